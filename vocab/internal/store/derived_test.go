package store

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

func TestALargeFileIsCheckedOnceItHasBeenTouched(t *testing.T) {
	path := filepath.Join(t.TempDir(), "table")
	if err := WriteDerived(path, make([]byte, alwaysChecked+1)); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		name  string
		touch func() error
		whole bool
	}{
		{"as written", func() error { return nil }, true},
		{"with a new date", func() error { return os.Chtimes(path, time.Now(), time.Now()) }, true},
		{"with a byte changed", func() error {
			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			if err != nil {
				return err
			}
			defer file.Close()
			_, err = file.WriteAt([]byte{1}, 1000)
			return err
		}, false},
	} {
		if err := step.touch(); err != nil {
			t.Fatal(err)
		}
		mapping, err := MapDerived(path)
		if whole := err == nil && len(mapping.Bytes) == alwaysChecked+1; whole != step.whole {
			t.Errorf("%s: whole is %v (%v)", step.name, whole, err)
		}
		_ = mapping.Close()
	}
}
