package store

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

const (
	cacheFolder = "cache"
	cachePrefix = "embedded-"
)

// Build tells this program from any other build of it, or is "" if it cannot. The Go linker puts a hash
// of all code and embedded files at the start of an executable, so reading that much is enough.
var Build = sync.OnceValue(func() string {
	path, err := os.Executable()
	if err != nil {
		return ""
	}
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return ""
	}
	sum, err := checksum(0, io.LimitReader(file, 1<<16))
	if err != nil {
		return ""
	}
	return fmt.Sprintf("%x-%08x", info.Size(), sum)
})

// HoldCache returns the folder for what this build derives from its embedded schemes, or nil if
// there can be none. Making it sweeps away those of other builds that are not running.
func HoldCache(dir string) *Version {
	if Build() == "" {
		return nil
	}
	parent := filepath.Join(dir, cacheFolder)
	cache := &Version{Name: cachePrefix + Build()}
	cache.Dir = filepath.Join(parent, cache.Name)
	if _, err := os.Stat(cache.Dir); err != nil {
		others, _ := os.ReadDir(parent)
		for _, other := range others {
			if strings.HasPrefix(other.Name(), cachePrefix) && other.Name() != cache.Name {
				removeUnheld(filepath.Join(parent, other.Name()))
			}
		}
		if os.MkdirAll(cache.Dir, 0o777) != nil {
			return nil
		}
	}
	cache.lock = share(cache.Dir)
	return cache
}
