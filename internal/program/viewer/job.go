//go:build !nowindow

package viewer

import (
	"errors"
	"time"

	"fevis/internal/parts/ui"
	"fevis/render"
	"fevis/scene"
)

// Work that takes longer than progressTime shows its progress, and again each time that passes.
const progressTime = 300 * time.Millisecond

// A job is slow work on a goroutine of its own, and what the window's goroutine has to do after it.
type job struct {
	what    string
	started time.Time
	done    chan struct{}
	finish  func() error
}

func start(what string, work func(), finish func() error) *job {
	j := &job{what, time.Now(), make(chan struct{}), finish}
	go func() {
		work()
		close(j.done)
		render.Wake()
	}()
	return j
}

// wait reports whether the work is done within some time.
func (j *job) wait(longest time.Duration) bool {
	select {
	case <-j.done:
		return true
	default:
	}
	select {
	case <-j.done:
		return true
	case <-time.After(longest):
		return false
	}
}

// ErrClosed says that the user closed the window.
var ErrClosed = errors.New("the window was closed")

// Await waits for work. If that is slow, the window opens and shows progress.
func Await(w Window, what string, work func()) error {
	j := start(what, work, nil)
	for done := j.wait(progressTime); !done; done = j.wait(0) {
		frame := scene.NewFrame(w.Pixels())
		ui.Progress(frame.Canvas(), what, time.Since(j.started))
		if err := w.Show(frame); err != nil {
			return err
		}
		render.Wait(progressTime / 3)
		for _, e := range w.Events() {
			if e.Kind == render.Closed || e.Input == "q" {
				return ErrClosed
			}
		}
	}
	return nil
}
