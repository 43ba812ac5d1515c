// Package stamp records the state of each file just before it is read, and notices when that state changes.
//
// Loaders call File and Listing for all that they look at. The record is kept here and not in their results,
// since a read that fails has no result, and its files are the ones to wait for.
package stamp

import (
	"os"
	"slices"
	"strings"
	"sync"
	"time"
)

// A stamp is the state that a file or a listing had.
type stamp struct {
	key     key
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

// Changed reports whether reading again might give something else.
func (s *Set) Changed() bool {
	return s != nil && slices.ContainsFunc(s.stamps, func(each stamp) bool { return each.changed() || each.isPipe() })
}

// isPipe reports whether a stamp is of a pipe or a device, whose state says nothing of what it will give.
func (s stamp) isPipe() bool {
	if s.key.isListing || s.seen != (state{}) {
		return false
	}
	info, err := os.Stat(s.key.name)
	return err != nil || !info.IsDir()
}

// Replay gives the stamps to the calls of Record that are under way. It is for a result that is reused in place of a read.
func (s *Set) Replay() {
	if s == nil {
		return
	}
	for _, each := range s.stamps {
		add(each)
	}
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
	add(stamp{key{name: path}, current(), current})
}

// Listing stamps the paths that were found for a name, such as a pattern. The function finds them again.
func Listing(name string, found []string, find func() []string) {
	stateOfPaths := func(paths []string) state { return state{names: strings.Join(paths, "\x00")} }
	add(stamp{key{name: name, isListing: true}, stateOfPaths(found), func() state { return stateOfPaths(find()) }})
}

// add keeps only the first stamp of a key, since any later change may have missed the first read.
func add(s stamp) {
	mutex.Lock()
	defer mutex.Unlock()
	for r := range recordings {
		if !r.has[s.key] {
			r.has[s.key] = true
			r.stamps = append(r.stamps, s)
		}
	}
}
