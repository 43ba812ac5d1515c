// Package cli is the command line: it runs each command, and joins the other packages.
package cli

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"fevis/internal/base/plain"
	"fevis/internal/program/commandline"
	"fevis/internal/program/report"
	"fevis/loaders"
)

// A session is one run of the program.
type session struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	library        loaders.Library
	opened         openedFiles
	saying         sync.Mutex
}

func newRun(stdin io.Reader, stdout, stderr io.Writer) *session {
	s := &session{stdin: stdin, stdout: stdout, stderr: stderr}
	s.library.Stdin, s.library.Warn = stdin, s.warn
	return s
}

var usagef = commandline.Usagef

var commands = map[string]func(*session, *commandline.Line) error{
	commandline.Draw:    (*session).view,
	commandline.Check:   (*session).check,
	commandline.Convert: (*session).convert,
	commandline.Info:    (*session).info,
	commandline.Probe:   (*session).probe,
}

// Run runs fevis and returns its exit status. It must be called on the main goroutine.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := newRun(stdin, stdout, stderr)
	line, err := commandline.Parse(args)
	if err == nil && line.Command != commandline.Draw {
		err = useFirstSavedInput(line)
	}
	if err == nil {
		err = commands[line.Command](s, line)
	}
	switch {
	case err == nil:
		return 0
	case errors.Is(err, commandline.ErrHelp):
		fmt.Fprint(stdout, commandline.Help())
		return 0
	case errors.Is(err, errInvalid):
		return 3
	case errors.As(err, new(commandline.UsageError)), errors.As(err, new(loaders.RequestError)):
		s.say(err.Error() + " (fevis -h shows the usage)")
		return 2
	default:
		s.say(err.Error())
		return 1
	}
}

// useFirstSavedInput has a subcommand report on the first input of a saved workspace, if it is given one.
func useFirstSavedInput(line *commandline.Line) error {
	saved, err := savedAt(line.Inputs[0].Request)
	if saved != nil {
		line.Inputs[0].Request = saved.FirstRequest()
	}
	return err
}

// say writes one line to standard error.
func (s *session) say(message string) {
	s.saying.Lock()
	defer s.saying.Unlock()
	fmt.Fprintln(s.stderr, "fevis:", plain.Text(message))
}

func (s *session) warn(message string) { s.say("warning: " + message) }

func (s *session) info(line *commandline.Line) error {
	in, err := s.open(line.Inputs[0].Request)
	if err != nil {
		return err
	}
	return report.Info(s.stdout, in.Document, line.JSON)
}

func (s *session) probe(line *commandline.Line) error {
	for _, input := range line.Inputs {
		if input.Request.StdinCount() > 0 {
			return usagef("probe reads its points from standard input, so the mesh and the solution must be files")
		}
	}
	in, err := s.open(line.Inputs[0].Request)
	if err != nil {
		return err
	}
	return report.Probe(s.stdout, s.stdin, in.Mesh, in.Field, line.JSON)
}
