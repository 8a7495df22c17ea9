// Package safefile replaces a file so that a reader, or a crash, sees the old content or the new and never a part.
package safefile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
)

const asideMark = ".winnow-part-"

// Write fills a file beside path, syncs it and renames it to path. If anything fails, path is as it
// was. A replaced file keeps its permissions, a link keeps pointing at it, and a read-only one is refused.
// A device or a pipe is written to directly.
func Write(path string, fill func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	existing, err := os.Stat(path)
	switch {
	case err != nil:
		existing = nil
	case existing.IsDir():
		return fmt.Errorf("%s is a folder: give the name of a file", path)
	case !existing.Mode().IsRegular():
		return writeDevice(path, fill)
	case existing.Mode().Perm()&0o222 == 0:
		return explain(path, fs.ErrPermission)
	}

	prefix := "." + filepath.Base(path) + asideMark
	sweep(filepath.Dir(path), prefix)
	aside := filepath.Join(filepath.Dir(path), fmt.Sprintf("%s%d-%08x", prefix, os.Getpid(), rand.Uint32()))
	file, err := os.OpenFile(aside, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return explain(path, err)
	}
	defer os.Remove(aside)
	defer file.Close()
	if existing != nil {
		// Some network and FAT volumes have no modes; the content matters more.
		_ = file.Chmod(existing.Mode().Perm())
	}
	if err := fillBuffered(path, file, fill); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return explain(path, err)
	}
	return explain(path, Rename(aside, path))
}

// WriteBytes is Write for content that is already in memory.
func WriteBytes(path string, content []byte) error {
	return Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// Rename moves a file or folder into place and makes the move durable.
func Rename(from, to string) error {
	err := os.Rename(from, to)
	// Windows refuses while a reader or a virus scanner has either name open, which is usually brief.
	for wait := time.Millisecond; err != nil && runtime.GOOS == "windows" && wait < 2*time.Second; wait *= 2 {
		time.Sleep(wait)
		err = os.Rename(from, to)
	}
	if err != nil {
		return err
	}
	if dir, err := os.Open(filepath.Dir(to)); err == nil {
		_ = dir.Sync() // Not every system can sync a folder.
		dir.Close()
	}
	return nil
}

func writeDevice(path string, fill func(io.Writer) error) error {
	device, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return explain(path, err)
	}
	defer device.Close()
	return fillBuffered(path, device, fill)
}

func fillBuffered(path string, file *os.File, fill func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(explainingWriter{path, file}, 1<<16)
	if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// explainingWriter names the user's file in a write error, not the one beside it.
type explainingWriter struct {
	path string
	file *os.File
}

func (w explainingWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	return n, explain(w.path, err)
}

// sweep removes what killed writers left beside a file.
func sweep(dir, prefix string) {
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		var pid int
		if rest, ok := strings.CutPrefix(entry.Name(), prefix); ok {
			if _, err := fmt.Sscanf(rest, "%d-", &pid); err == nil && !running(pid) {
				os.Remove(filepath.Join(dir, entry.Name()))
			}
		}
	}
}

func running(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	remedy := "try another place"
	switch {
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT), errors.Is(err, syscall.EFBIG):
		remedy = "free some space, or write to another disk"
	case errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		remedy = "make it and its folder writable, or write to another place"
	case errors.Is(err, fs.ErrNotExist):
		remedy = "create its folder first"
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		err = errno
	}
	return fmt.Errorf("cannot write %s (%w): %s", path, err, remedy)
}
