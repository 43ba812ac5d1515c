//go:build !nowindow

package viewer

import (
	"errors"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fsnotify/fsnotify"
)

// A file counts as changed once it has been left alone for settleTime.
const settleTime = 150 * time.Millisecond

// A watcher notices when files change. It watches their folders, since many programs replace a file by another.
type watcher struct {
	wake    func()
	notify  *fsnotify.Watcher // nil until there is something to watch
	pending atomic.Bool

	lock  sync.Mutex
	files map[string]bool
}

func newWatcher(wake func()) *watcher { return &watcher{wake: wake} }

// watch replaces the files that are watched.
func (w *watcher) watch(paths []string) (err error) {
	if w.notify == nil && len(paths) > 0 {
		if w.notify, err = fsnotify.NewWatcher(); err != nil {
			return err
		}
		go w.listen(w.notify)
	}
	files, folders := map[string]bool{}, map[string]bool{}
	for _, path := range paths {
		target, _ := filepath.EvalSymlinks(path)
		for _, name := range slices.DeleteFunc([]string{path, target}, func(name string) bool { return name == "" }) {
			if name, err := filepath.Abs(name); err == nil {
				files[name], folders[filepath.Dir(name)] = true, true
			}
		}
	}
	w.lock.Lock()
	w.files = files
	w.lock.Unlock()
	if w.notify != nil {
		for _, folder := range w.notify.WatchList() {
			if !folders[folder] {
				_ = w.notify.Remove(folder) // it may be gone, and then so is the watch
			}
		}
	}
	for folder := range folders {
		err = errors.Join(err, w.notify.Add(folder))
	}
	return err
}

func (w *watcher) listen(notify *fsnotify.Watcher) {
	settled := time.AfterFunc(time.Hour, func() {
		w.pending.Store(true)
		w.wake()
	})
	settled.Stop()
	defer settled.Stop()
	for {
		select {
		case e, open := <-notify.Events:
			if !open {
				return
			}
			w.lock.Lock()
			if w.files[e.Name] && e.Has(fsnotify.Write|fsnotify.Create) {
				settled.Reset(settleTime)
			}
			w.lock.Unlock()
		case <-notify.Errors: // events were lost
			settled.Reset(settleTime)
		}
	}
}

// changed reports whether a file has changed since the last call.
func (w *watcher) changed() bool { return w.pending.Swap(false) }

func (w *watcher) close() {
	if w.notify != nil {
		w.notify.Close()
	}
}
