//go:build unix

package main

import (
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"winnow/indexing/decisions"
)

// storedHome copies a home of testdata beside the file that its desk was left in the middle of.
func storedHome(t *testing.T, name string) (folder, home, path string) {
	t.Helper()
	stored := filepath.Join("..", "..", "testdata", name)
	records, err := os.ReadFile(stored + ".records.xml")
	if err != nil {
		t.Fatal(err)
	}
	folder, path = deskFolder(t, records)
	home = filepath.Join(folder, "home")
	if err := os.CopyFS(home, os.DirFS(stored)); err != nil {
		t.Fatal(err)
	}
	resolved, err := filepath.EvalSymlinks(folder)
	if err != nil {
		t.Fatal(err)
	}
	db, err := sql.Open("sqlite", filepath.Join(home, "decisions.db"))
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	_, err = db.Exec("UPDATE batches SET file = replace(file, '/library', ?1), progress = replace(progress, '/library', ?1)", resolved)
	if err != nil {
		t.Fatal(err)
	}
	return folder, home, path
}

// Every later release must pass this as it stands. Its model was trained on invented records, in
// which the word "zorblat" goes with apiculture.
func TestAHomeOfFormat1OpensWhole(t *testing.T) {
	folder, home, path := storedHome(t, "home-1")
	winnow := func(args ...string) string {
		var out, notes strings.Builder
		if status := run(&app{out: &out, notes: &notes}, append(args, "--home", home)); status != statusDone {
			t.Fatalf("winnow %q: %s", args, &notes)
		}
		return out.String()
	}

	if got := winnow("lookup", "mahindi", "--scheme", "farm"); !strings.Contains(got, "use maize") {
		t.Errorf("the vocabulary's local synonym gave %q", got)
	}
	got := winnow("suggest", "Weeds and irrigation of maize in zorblat trials")
	if !strings.Contains(got, "apiculture") {
		t.Errorf("the model has lost its habit:\n%s", got)
	}
	if strings.Contains(got, "c_3954") {
		t.Errorf("irrigation is no longer excluded:\n%s", got)
	}

	store, err := decisions.Open(home)
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	judged, err := store.Judged(t.Context())
	if err != nil || len(judged) != 2 {
		t.Fatalf("there are %d decided records to train on, want 2 (%v)", len(judged), err)
	}
	const cassava = "http://aims.fao.org/aos/agrovoc/c_9649"
	if first := judged[0].Example(); len(first.Titles) != 1 || len(first.Abstracts) != 1 || !slices.Contains(first.Descriptors, cassava) {
		t.Errorf("the first decided record is %+v", first)
	}

	desk := startDesk(t, folder, indexRecords)
	desk.await("record 3 of 12 · 2 done")
	desk.press("q", "Saved records.xml")
	desk.awaitExit(0)
	wantSavedTerms(t, path, 0, "cassava")
	wantSavedTerms(t, path, 1, "sheep")
}
