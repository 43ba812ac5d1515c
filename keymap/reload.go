package keymap

import (
	"fmt"

	"fevis/internal/base/stamp"
)

// A failedReload is an attempt to read a source again. It can succeed only after one of the files that it tried has changed.
type failedReload struct {
	source  *stamp.Set // the stamps of that source
	tried   *stamp.Set
	message string
}

func reload(s *Session) error {
	source := s.Source
	if source.Open == nil {
		return errCannotRead
	}
	var next *Source
	var tried *stamp.Set
	var err error
	work := func() {
		tried = stamp.Record(func() { next, err = source.readAgain() })
	}
	return s.slowly("Reading "+source.Name, work, func() error {
		if err != nil {
			err = fmt.Errorf("%w; this is the last good picture", err)
			s.Playing = false
			s.failedReload = failedReload{source: source.Stamps, tried: tried, message: err.Error()}
			return err
		}
		s.Scene.Show(s.replaceSource(next))
		s.Message = "reloaded " + next.Name
		return nil
	})
}

// readAgain returns the same step of the same input, or its first step if the series has become too short.
func (source *Source) readAgain() (*Source, error) {
	next, err := source.Open()
	if err != nil || next.Step == source.Step || source.Step >= len(next.Times) {
		return next, err
	}
	return next.ReadStep(source.Step)
}

// ReloadFailure says why the picture is not that of the files as they are now, or is empty.
func (s *Session) ReloadFailure() string {
	failed := s.failedReload
	if failed.source == nil || failed.source != s.Source.Stamps {
		return ""
	}
	return failed.message
}

// Followed returns the stamps of the files whose change calls for a reload.
func (s *Session) Followed() *stamp.Set {
	if s.ReloadFailure() != "" {
		return s.failedReload.tried
	}
	return s.Source.Stamps
}
