// Package refdata finds the reference data that some tests read: real vocabularies, records and
// schemas that other people made and that the repository does not contain.
package refdata

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

const (
	folderVariable  = "WINNOW_REFERENCE_DATA"
	requireVariable = "WINNOW_TEST_REQUIRE_ALL"
)

// Path returns the path of a reference file, such as "vocab/agrovoc-2025.nt.gz". Where it is absent
// the test is skipped, or fails if WINNOW_TEST_REQUIRE_ALL is set.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	path := filepath.Join(folder(), filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		absent(tb, "the reference file "+name+" is absent: set "+folderVariable+" to the folder that holds it")
	}
	return path
}

// Tool returns the path of an outside program that a test checks our output with, on the same terms as Path.
func Tool(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		absent(tb, name+" is not installed")
	}
	return path
}

func absent(tb testing.TB, message string) {
	tb.Helper()
	if os.Getenv(requireVariable) != "" {
		tb.Fatal(message)
	}
	tb.Skip(message)
}

func folder() string {
	if dir := os.Getenv(folderVariable); dir != "" {
		return dir
	}
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "..", "shared", "data")
}
