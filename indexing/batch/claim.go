package batch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
)

// ErrInUse is wrapped by the error for a file that another desk is going to write.
var ErrInUse = errors.New("is open in another desk")

// deskFolder, in the home, holds locks and the copies of open files.
const deskFolder = "desk"

// A claim is the sole right to write a file. The system takes it from a process that dies.
type claim struct{ locks []*flock.Flock }

// claimFile locks in the home, which is always writable, and also beside the file where it can, so
// that colleagues with homes of their own see the lock too.
func (b *Batch) claimFile(path string) (*claim, error) {
	folder := filepath.Join(b.home(), deskFolder)
	c := &claim{}
	err := os.MkdirAll(folder, 0o700)
	if err == nil {
		err = c.lock(filepath.Join(folder, digest(path)+".lock"))
	}
	if errors.Is(err, ErrInUse) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("cannot lock in %s (%w): make it writable, or choose another --home", folder, err)
	}
	if err := c.lock(filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".winnow-lock")); errors.Is(err, ErrInUse) {
		c.release()
		return nil, err
	}
	return c, nil
}

func (c *claim) lock(path string) error {
	// The last holder removes the file as it leaves, and a lock on a removed file keeps nobody out.
	for range 3 {
		lock := flock.New(path, flock.SetPermissions(0o666))
		if locked, err := lock.TryLock(); err != nil {
			return err
		} else if !locked {
			break
		}
		held, _ := lock.Stat()
		if named, err := os.Stat(path); err == nil && os.SameFile(held, named) {
			c.locks = append(c.locks, lock)
			return nil
		}
		lock.Close()
	}
	return ErrInUse
}

func (c *claim) release() {
	if c == nil {
		return
	}
	for _, lock := range c.locks {
		err := os.Remove(lock.Path())
		lock.Close()
		if err != nil {
			os.Remove(lock.Path()) // Windows removes only what is closed.
		}
	}
	c.locks = nil
}
