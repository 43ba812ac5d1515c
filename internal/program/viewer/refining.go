//go:build !nowindow

package viewer

import (
	"time"

	"fevis/scene"
)

// A refinement is the job that brings a scene's drawing up to date.
type refinement struct {
	*job
	work *scene.Refinement
}

// slow reports whether a job has taken long enough to show its progress. Only then is a
// refinement ever cancelled, so that a key that is held down still gives picture after picture.
func (j *job) slow() bool { return time.Since(j.started) >= progressTime }

// refine starts the work that the view needs, unless some is under way or the user has cancelled just that.
func (v *viewer) refine() {
	if v.refinement != nil || !v.stale {
		return
	}
	s := v.session.Scene
	v.stale = false
	if v.cancelled != nil && v.cancelled.Suits(s) {
		return
	}
	work := s.Refinement()
	v.cancelled = nil
	v.refinement = &refinement{work: work, job: start("Drawing (Escape cancels)", work.Run, func() error {
		work.Finish()
		if work.Finished() {
			v.refined = s
		} else {
			v.stale = true
		}
		return nil
	})}
}

func (v *viewer) finishRefinement() {
	v.report(v.refinement.finish())
	v.refinement = nil
}

// dropUselessRefinement cancels one whose result nobody would see.
func (v *viewer) dropUselessRefinement() {
	if r := v.refinement; r != nil && (v.session.Quit || r.slow() && !r.work.Suits(v.session.Scene)) {
		r.work.Cancel()
	}
}

// escape cancels a slow refinement, or takes up one that was cancelled, and reports whether there was either.
func (v *viewer) escape() bool {
	switch {
	case v.session.Prompt.Open || v.session.ShowHelp:
		return false
	case v.cancelled != nil:
		v.cancelled = nil
	case v.refinement != nil && v.refinement.slow():
		v.refinement.work.Cancel()
		v.cancelled = v.session.Scene.Refinement()
	default:
		return false
	}
	return true
}

const cancelledNotice = "drawing was cancelled, so the picture is out of date; Escape takes it up again"
