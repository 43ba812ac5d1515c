// Package stamp records the state of each file just before it is read, and notices when that state changes.
//
// Loaders call File and Listing for all that they look at. The record is kept here and not in their results,
// since a read that fails has no result, and its files are the ones to wait for.
package stamp

import (
	"slices"
	"strings"
	"sync"
	"time"
)

// A stamp is the state that a file or a listing had.
type stamp struct {
	seen    state
	current func() state
}

func (s stamp) changed() bool { return s.current() != s.seen }

// A state is equal to an earlier one only if reading again would give the same.
type state struct {
	failure           string // why there is no file to read
	device, inode     uint64
	size              int64
	modified, changed int64 // in nanoseconds; unlike the first, the second cannot be set back
	recent            bool  // a further write might leave the times as they are
	names             string
}

// isRecent reports whether a file's time may be that of its next write too, on a file system that
// keeps whole seconds, as Lustre does, or even ones, as FAT does. Such a file is read once more when that has passed.
func isRecent(written, now time.Time) bool {
	return written.Nanosecond() == 0 && now.Sub(written).Abs() < 2*time.Second
}

// A Set is the stamps of all that some read looked at. It does not change, and nil is empty.
type Set struct{ stamps []stamp }

// Join returns the stamps of both sets.
func Join(a, b *Set) *Set {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	return &Set{slices.Concat(a.stamps, b.stamps)}
}

// A key tells a file from a listing of the same name.
type key struct {
	name      string
	isListing bool
}

type recording struct {
	stamps []stamp
	has    map[key]bool
}

var (
	mutex      sync.Mutex
	recordings = map[*recording]bool{} // that are under way
)

// Record calls read, and returns the stamps of all that was looked at meanwhile, on any goroutine.
// So reads that overlap get each other's stamps too, which at worst makes one of them read again.
func Record(read func()) *Set {
	r := &recording{has: map[key]bool{}}
	mutex.Lock()
	recordings[r] = true
	mutex.Unlock()

	read()

	mutex.Lock()
	defer mutex.Unlock()
	delete(recordings, r)
	if r.stamps == nil {
		return nil
	}
	return &Set{r.stamps}
}

// File stamps a file that is about to be read. It need not exist.
func File(path string) {
	current := func() state { return stateOf(path) }
	add(key{name: path}, stamp{current(), current})
}

// Listing stamps the paths that were found for a name, such as a pattern. The function finds them again.
func Listing(name string, found []string, find func() []string) {
	stateOfPaths := func(paths []string) state { return state{names: strings.Join(paths, "\x00")} }
	add(key{name: name, isListing: true}, stamp{stateOfPaths(found), func() state { return stateOfPaths(find()) }})
}

// add keeps only the first stamp of a key, since any later change may have missed the first read.
func add(k key, s stamp) {
	mutex.Lock()
	defer mutex.Unlock()
	for r := range recordings {
		if !r.has[k] {
			r.has[k] = true
			r.stamps = append(r.stamps, s)
		}
	}
}
