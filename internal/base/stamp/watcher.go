package stamp

import (
	"os"
	"slices"
	"sync/atomic"
	"time"
)

const (
	// interval is the least time between two looks at the files, and for how long changed ones must be left alone.
	interval = 200 * time.Millisecond
	// lookTime ends a look, so that many files cost no more than a few. The next look goes on from there.
	lookTime = time.Millisecond
	// One listing may take longer than lookTime. The pause then grows in proportion, up to longestPause.
	longestPause = 5 * time.Second
	// Files that are never left alone count as changed after mostIntervals.
	mostIntervals = 10
)

// workingDirectory is the name that it had at the start.
var workingDirectory, _ = os.Getwd()

// A Watcher polls the files of a set. Events would save little, and are not sent
// for a file on another machine, nor for the folders and links that lead to a file.
type Watcher struct {
	set     atomic.Pointer[Set]
	changed atomic.Bool
	closed  chan struct{}
}

// NewWatcher returns a watcher that calls wake, on another goroutine, when Changed has become true.
// While it watches, it keeps the process in whichever folder has the name of its first working directory.
func NewWatcher(wake func()) *Watcher {
	w := &Watcher{closed: make(chan struct{})}
	go w.poll(wake)
	return w
}

// Watch replaces the set that is watched.
func (w *Watcher) Watch(set *Set) { w.set.Store(set) }

// Changed reports, once for each set, that a file no longer matches its stamp.
func (w *Watcher) Changed() bool { return w.changed.Swap(false) && w.set.Load() != nil }

// Close ends the polling.
func (w *Watcher) Close() { close(w.closed) }

func (w *Watcher) poll(wake func()) {
	var reported *Set
	var next cursor
	for pause := interval; w.sleep(pause); {
		set := w.set.Load()
		if set == nil || set == reported {
			continue
		}
		start := time.Now()
		// If the directory has been replaced, relative paths are to lead to the new one. If it is gone, the old one stays.
		_ = os.Chdir(workingDirectory)
		if !next.findsChange(set, lookTime) {
			pause = min(max(time.Since(start)*(interval/lookTime), interval), longestPause)
			continue
		}
		w.awaitRest(set)
		pause, reported = interval, set
		w.changed.Store(true)
		wake()
	}
}

// sleep reports whether the watcher is still open after some time.
func (w *Watcher) sleep(duration time.Duration) bool {
	select {
	case <-w.closed:
		return false
	case <-time.After(duration):
		return true
	}
}

// awaitRest waits until the files have been left alone, so that they are seldom read while half written.
func (w *Watcher) awaitRest(set *Set) {
	before := set.currentStates()
	for range mostIntervals {
		if !w.sleep(interval) {
			return
		}
		after := set.currentStates()
		if slices.Equal(before, after) {
			return
		}
		before = after
	}
}

func (set *Set) currentStates() []state {
	states := make([]state, len(set.stamps))
	for i, s := range set.stamps {
		states[i] = s.current()
	}
	return states
}

// A cursor goes round the stamps of a set.
type cursor struct{ at int }

// findsChange compares the next stamps with their files: at least one, and no more than fit in some time.
func (c *cursor) findsChange(set *Set, longest time.Duration) bool {
	start := time.Now()
	for range set.stamps {
		c.at = (c.at + 1) % len(set.stamps)
		if set.stamps[c.at].changed() {
			return true
		}
		if time.Since(start) >= longest {
			break
		}
	}
	return false
}
