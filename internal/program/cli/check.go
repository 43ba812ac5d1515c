package cli

import (
	"errors"
	"fmt"
	"os"

	"fevis/internal/program/commandline"
	"fevis/internal/program/report"
)

// errInvalid says that check found an inverted element, and has reported it.
var errInvalid = errors.New("det J changes sign")

func (s *session) check(line *commandline.Line) error {
	in, err := s.open(line.Inputs[0].Request)
	if err != nil {
		return err
	}
	invalid, err := report.Check(s.stdout, in.Mesh, line.JSON, s.checkProgress(in.Mesh.Len()))
	if err == nil && invalid > 0 {
		return errInvalid
	}
	return err
}

// checkProgress returns what shows progress in one line that it erases at the
// end, or nil if standard error is not a terminal.
func (s *session) checkProgress(total int) func(done int) {
	file, ok := s.stderr.(*os.File)
	if !ok || total == 0 {
		return nil
	}
	if info, err := file.Stat(); err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return nil
	}
	show := func(done int) {
		line := fmt.Sprintf("checking %d elements: %3d%%", total, 100*done/total)
		if done == total {
			line = fmt.Sprintf("%*s\r", len(line), "")
		}
		fmt.Fprint(file, "\r", line)
	}
	show(0)
	return show
}
