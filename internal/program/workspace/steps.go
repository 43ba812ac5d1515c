package workspace

import (
	"fmt"
	"slices"

	"fevis/internal/parts/command"
	"fevis/keymap"
)

// A Step is a key string or a command of the program's command line.
type Step struct {
	// Input is the session of the input that it follows, or nil if it goes to every view.
	Input  *keymap.Session
	IsKeys bool
	Text   string
}

// recorders are the commands that act once, on the whole workspace, to record it.
var recorders = []string{"save", "share", "screenshot", "snapshot", "pdf"}

func (step Step) records() bool {
	words, _ := command.Split(step.Text) // a faulty line is reported when it is run
	return !step.IsKeys && len(words) > 0 && slices.Contains(recorders, words[0])
}

// Run applies the steps of a command line with some number of inputs. With several, each view's own steps
// leave the other cameras alone, and afterwards the cameras follow the first view's.
func (w *Workspace) Run(steps []Step, inputs int) error {
	if inputs > 1 {
		steps, w.camerasWait = withRecordersLast(steps), true
	}
	for i, step := range steps {
		// A step can move the focus, as split does, and the input's further steps then go there.
		if step.Input != nil && (i == 0 || step.Input != steps[i-1].Input) && inputs > 1 && w.indexOf(step.Input) >= 0 {
			w.setFocus(step.Input)
		}
		if err := w.runStep(step); err != nil {
			return err
		}
	}
	if inputs > 1 {
		w.joinCameras()
		w.setFocus(w.views[0].active)
		w.ForgetHistory()
	}
	return nil
}

// HoldCamerasApart lets each view have its own until Run, for several inputs, has said whether they are linked.
func (w *Workspace) HoldCamerasApart() { w.camerasWait = true }

// withRecordersLast holds back those that end an input's steps until all views have had theirs.
func withRecordersLast(steps []Step) []Step {
	var first, last []Step
	for i, step := range steps {
		isFollowed := slices.ContainsFunc(steps[i:], func(later Step) bool { return later.Input == step.Input && !later.records() })
		if isFollowed {
			first = append(first, step)
		} else {
			last = append(last, step)
		}
	}
	return append(first, last...)
}

func (w *Workspace) runStep(step Step) error {
	w.toEvery = step.Input == nil
	defer func() { w.toEvery = false }()
	if step.IsKeys {
		w.focus.Keys(step.Text)
		return nil
	}
	if err := w.focus.Do(step.Text); err != nil {
		return fmt.Errorf("-do %q: %w", step.Text, err)
	}
	return nil
}

// series returns the inputs that have steps, or none if a script is there to choose those.
func (w *Workspace) series() []*keymap.Session {
	if slices.ContainsFunc(w.Feeds(), func(feed *keymap.Feed) bool { return feed.Script }) {
		return nil
	}
	return slices.DeleteFunc(w.Sessions(), func(s *keymap.Session) bool { return s.Source.Times == nil })
}

// StepCount returns the number of steps of the longest series, or 1.
func (w *Workspace) StepCount() int {
	count := 1
	for _, s := range w.series() {
		count = max(count, len(s.Source.Times))
	}
	return count
}

// ShowStep takes each series to a step, or to its last. If steps are linked, the longest series leads.
func (w *Workspace) ShowStep(step int) error {
	series := w.series()
	slices.SortStableFunc(series, func(a, b *keymap.Session) int { return len(b.Source.Times) - len(a.Source.Times) })
	if w.links[stepLink] {
		series = series[:min(len(series), 1)]
	}
	return w.act(w.nextGesture(), func() error {
		return w.applyLinked(series, func(s *keymap.Session) error {
			return s.Do(fmt.Sprint("step ", min(step, len(s.Source.Times)-1)))
		})
	})
}
