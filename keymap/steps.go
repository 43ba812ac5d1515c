package keymap

import "fmt"

func (source *Source) lastStep() int { return max(len(source.Times)-1, 0) }

func stepState(s *Session) string {
	if s.Source.Times == nil {
		return "no series"
	}
	return fmt.Sprintf("%d of 0–%d, t = %.6g", s.Source.Step, s.Source.lastStep(), s.Source.Times[s.Source.Step])
}

func step(s *Session, i int) error {
	if i == s.Source.Step {
		s.Playing = false
		return nil
	}
	s.Scene.HoldRange()
	return s.readStep(i, func() {
		s.Playing = s.Playing && i < s.Source.lastStep()
		s.report("step")
	})
}

// readStep shows another step with the same settings, and then goes on.
func (s *Session) readStep(i int, then func()) error {
	source := s.Source
	if source.ReadStep == nil {
		return fmt.Errorf("%s: there is no step %d: this is not a series", source.Name, i)
	}
	return s.read(fmt.Sprint("Reading step ", i), func() (*Source, error) { return source.ReadStep(i) }, func(next *Source) {
		s.Scene.Show(s.replaceSource(next))
		then()
	})
}

// Advance shows the step that comes next while playing: after the last, the first.
func (s *Session) Advance() error {
	return s.run([]string{"step", fmt.Sprint(cyclicStep(s.Source.Step, 1, s.Source.lastStep()+1))})
}
