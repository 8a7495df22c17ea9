package home

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestTheFlagBeatsTheVariableWhichBeatsTheDataFolder(t *testing.T) {
	data, variable, flag := t.TempDir(), t.TempDir(), t.TempDir()
	t.Setenv("XDG_DATA_HOME", data)
	t.Setenv("LOCALAPPDATA", data)
	for _, c := range []struct{ flag, variable, want string }{
		{flag, variable, flag}, {"", variable, variable}, {"", "", filepath.Join(data, "winnow")},
	} {
		t.Setenv("WINNOW_HOME", c.variable)
		if got, err := Dir(c.flag); got != c.want || err != nil {
			t.Errorf("got %s (%v), want %s", got, err, c.want)
		}
	}
}

func TestPrepareMarksAHomeUnlessItIsNewer(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "home")
	if err := Prepare(dir); err != nil || markedFormat(dir) != format {
		t.Fatalf("a new home has the format %d (%v)", markedFormat(dir), err)
	}
	for _, c := range []struct {
		marker, after string
		err           error
	}{
		{"winn", "winnow home 1\n", nil},
		{"winnow home 1\r\n", "winnow home 1\r\n", nil},
		{"winnow home 12\nmore\n", "winnow home 12\nmore\n", ErrNewer},
	} {
		path := filepath.Join(dir, markerName)
		if err := os.WriteFile(path, []byte(c.marker), 0o666); err != nil {
			t.Fatal(err)
		}
		err := Prepare(dir)
		if after, _ := os.ReadFile(path); !errors.Is(err, c.err) || string(after) != c.after {
			t.Errorf("%q gives %v, and becomes %q", c.marker, err, after)
		}
	}
}
