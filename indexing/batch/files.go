package batch

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"winnow/indexing/decisions"
	"winnow/internal/safefile"
	"winnow/record/recordfile"
)

func targetOf(batch decisions.Batch) string { return cmp.Or(batch.Output, batch.File) }

// realPath is the same for every name of a file, whether or not the file exists yet.
func realPath(name string) (string, error) {
	path, err := filepath.Abs(name)
	if err != nil {
		return "", err
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved, nil
	}
	folder, err := filepath.EvalSymlinks(filepath.Dir(path))
	if err != nil {
		return "", fmt.Errorf("cannot write %s, as there is no folder %s: create it first", name, filepath.Dir(name))
	}
	return filepath.Join(folder, filepath.Base(path)), nil
}

// outputPath returns the real path of a file to save to, or "" if that is the file being read.
func (b *Batch) outputPath(name string) (string, error) {
	path, err := realPath(name)
	if err != nil || path == b.progress.File {
		return "", err
	}
	output, _ := os.Stat(path)
	input, _ := os.Stat(b.progress.File)
	switch {
	case output != nil && !output.Mode().IsRegular():
		return "", fmt.Errorf("%s is not a plain file: give the name of a file to save to", name)
	case strings.EqualFold(path, b.progress.File) && os.SameFile(input, output):
		return "", nil // The volume ignores case.
	}
	return path, nil
}

func isReadOnly(path string) bool {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS)
	}
	defer file.Close()
	info, err := file.Stat()
	return err == nil && info.Mode().Perm()&0o222 == 0
}

// hashOf returns the hash of a file's bytes, or "" if it is missing or empty and so has nothing to lose.
func hashOf(path string) (string, error) {
	hash, err := copyFile(io.Discard, path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return hash, err
}

// copyFile writes the file at path to w, and returns the hash of what it wrote.
func copyFile(w io.Writer, path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	if size, err := io.Copy(io.MultiWriter(w, hash), file); err != nil || size == 0 {
		return "", err
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:12])
}

func (b *Batch) copyPath() string {
	return filepath.Join(b.home(), deskFolder, fmt.Sprint(b.progress.ID, ".base"))
}

// copyBase makes the private copy of a file that is still the base. It is not synced, since its
// hash is checked before it is used after a crash.
func (b *Batch) copyBase() error {
	private, err := os.OpenFile(b.copyPath(), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	hash, err := copyFile(private, b.progress.File)
	if err = cmp.Or(err, private.Close()); err == nil && hash != b.progress.Base {
		err = fmt.Errorf("%s %w", b.name, ErrChanged)
	}
	if b.hasCopy = err == nil; !b.hasCopy {
		os.Remove(b.copyPath())
	}
	return err
}

// base returns the file that a save reads. Where the home has no room for the copy, the user's file
// can stand in for it, but not while it is being replaced.
func (b *Batch) base() (*recordfile.File, error) {
	opts := b.opts.Records
	opts.Progress = nil
	if b.hasCopy {
		return recordfile.Open(b.copyPath(), opts)
	}
	err := b.copyBase()
	if err == nil {
		return b.base()
	}
	if hash, _ := hashOf(b.progress.File); hash == b.progress.Base && b.progress.Output != "" {
		return recordfile.Open(b.progress.File, opts)
	}
	return nil, fmt.Errorf("cannot keep a working copy of %s (%w): free some space, or save to another disk", b.name, err)
}

// backUp keeps the file as NAME.orig, or NAME.orig2 and so on where that is taken by other content.
func (b *Batch) backUp() (string, error) {
	info, err := os.Stat(b.progress.File)
	if err != nil {
		return "", err
	}
	path := b.progress.File + ".orig"
	for n := 2; exists(path); n++ {
		if hash, _ := hashOf(path); hash == b.progress.InFile.Hash {
			return path, nil
		}
		path = fmt.Sprint(b.progress.File, ".orig", n)
	}
	err = safefile.Write(path, func(w io.Writer) error {
		_, err := copyFile(w, b.progress.File)
		return err
	})
	if err != nil {
		return "", err
	}
	_ = os.Chmod(path, info.Mode().Perm()) // Not every volume has modes.
	return path, nil
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
