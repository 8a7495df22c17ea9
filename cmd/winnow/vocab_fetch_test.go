package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestVocabFetchLoadsFromAMirrorAndSaysWhatToDoOffline(t *testing.T) {
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, "id,en\nc_t1,teff\n")
	}))
	defer mirror.Close()
	home, address := t.TempDir(), mirror.URL+"/terms.csv"
	expect := func(wantStatus int, want string, args ...string) {
		t.Helper()
		var output strings.Builder
		status := run(&app{out: &output, notes: &output}, append([]string{"--home", home, "vocab", "fetch"}, args...))
		if status != wantStatus || !strings.Contains(output.String(), want) {
			t.Errorf("%v: status %d, output %q; want %d, %q", args, status, output.String(), wantStatus, want)
		}
	}
	expect(statusDone, "Loaded agrovoc: 1 concept", "agrovoc", "--url", address)
	expect(statusDone, "agrovoc is up to date", "agrovoc", "--url", address)
	expect(statusDone, `"unchanged": true`, "agrovoc", "--url", address, "--format", "json")
	expect(statusFailure, "no address for nalt", "nalt")
	expect(statusFailure, "`winnow vocab load agrovoc FILE`", "agrovoc", "--url", "terms.csv")
	mirror.Close()
	expect(statusFailure, "run `winnow vocab load agrovoc terms.csv`", "agrovoc", "--url", address)
}
