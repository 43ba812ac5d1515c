//go:build !nowindow

package viewer

import (
	"time"

	"fevis/internal/program/workspace"
)

// A refinement is the job that brings the workspace's drawings up to date.
type refinement struct {
	*job
	work workspace.Refinement
}

// slow reports whether a job has taken long enough to show its progress. Only then is a
// refinement ever cancelled, so that a key that is held down still gives picture after picture.
func (j *job) slow() bool { return time.Since(j.started) >= progressTime }

// refine starts the work that the views need, unless some is under way or the user has cancelled just that.
func (v *viewer) refine() {
	if v.refinement != nil || !v.stale {
		return
	}
	v.stale = false
	if v.cancelled != nil && v.cancelled.Suits(v.workspace) {
		return
	}
	work := v.workspace.Refinement()
	v.cancelled = nil
	v.refinement = &refinement{work: work, job: start("Drawing (Escape cancels)", work.Run, func() error {
		if !work.Finish() {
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
	if r := v.refinement; r != nil && (v.workspace.Quit() || r.slow() && !r.work.Suits(v.workspace)) {
		r.work.Cancel()
	}
}

// escape cancels a slow refinement, or takes up one that was cancelled, and reports whether there was either.
func (v *viewer) escape() bool {
	switch {
	case v.workspace.Focus().Prompt.Open || v.workspace.Focus().ShowHelp:
		return false
	case v.cancelled != nil:
		v.cancelled = nil
	case v.refinement != nil && v.refinement.slow():
		v.refinement.work.Cancel()
		v.cancelled = v.workspace.Refinement()
	default:
		return false
	}
	return true
}

const cancelledNotice = "drawing was cancelled, so the picture is out of date; Escape takes it up again"
