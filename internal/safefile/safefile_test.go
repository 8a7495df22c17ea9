package safefile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func existingFile(t *testing.T, mode fs.FileMode) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "records.xml")
	if err := os.WriteFile(path, []byte("old"), mode); err != nil {
		t.Fatal(err)
	}
	return path
}

func assertAlone(t *testing.T, path, want string) {
	t.Helper()
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if string(content) != want || len(entries) != 1 {
		t.Errorf("the file holds %q, want %q; its folder holds %v", content, want, entries)
	}
}

func TestAFailedWriteLeavesTheOldFileAndNoLitter(t *testing.T) {
	path := existingFile(t, 0o644)
	failure := errors.New("cut off")
	err := Write(path, func(w io.Writer) error {
		_, _ = w.Write(make([]byte, 1<<20))
		return failure
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	assertAlone(t, path, "old")
}

func TestAReadOnlyFileIsRefused(t *testing.T) {
	path := existingFile(t, 0o444)
	if err := WriteBytes(path, []byte("new")); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v", err)
	}
	assertAlone(t, path, "old")
}

func TestWritingThroughALinkKeepsTheLinkAndTheMode(t *testing.T) {
	path := existingFile(t, 0o600)
	before, _ := os.Stat(path)
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(path, link); err != nil {
		t.Skip("no links here:", err)
	}
	if err := WriteBytes(link, []byte("new")); err != nil {
		t.Fatal(err)
	}
	assertAlone(t, path, "new")
	if after, _ := os.Stat(path); after.Mode() != before.Mode() {
		t.Errorf("the mode went from %v to %v", before.Mode(), after.Mode())
	}
}

func TestWhatAKilledWriterLeftIsRemoved(t *testing.T) {
	path := existingFile(t, 0o644)
	left := filepath.Join(filepath.Dir(path), ".records.xml"+asideMark+"99999999-00")
	if err := errors.Join(os.WriteFile(left, nil, 0o644), WriteBytes(path, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	assertAlone(t, path, "new")
}

func TestAFullDiskIsNamedWithItsRemedy(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	if err := WriteBytes("/dev/full", []byte("new")); err == nil || !strings.Contains(err.Error(), "free some space") {
		t.Errorf("got %v", err)
	}
}
