// Package cli is the command line: it parses flags and joins the other packages.
package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"sync"

	"fevis/internal/base/plain"
	"fevis/internal/program/report"
)

// A session is one run of the program.
type session struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	opened         openedFiles
	saying         sync.Mutex
}

// A usageError is a mistake in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

var subcommands = map[string]func(*session, []string) error{
	"check":   (*session).check,
	"convert": (*session).convert,
	"info":    (*session).info,
	"probe":   (*session).probe,
}

// Run runs fevis and returns its exit status. It must be called on the main goroutine.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := &session{stdin: stdin, stdout: stdout, stderr: stderr}
	run := (*session).view
	if len(args) > 0 && subcommands[args[0]] != nil {
		run, args = subcommands[args[0]], args[1:]
	}
	switch err := run(s, args); {
	case err == nil:
		return 0
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(stdout, usage)
		return 0
	case errors.Is(err, errInvalid):
		return 3
	case errors.As(err, new(usageError)):
		s.say(err.Error() + " (fevis -h shows the usage)")
		return 2
	default:
		s.say(err.Error())
		return 1
	}
}

// say writes one line to standard error.
func (s *session) say(message string) {
	s.saying.Lock()
	defer s.saying.Unlock()
	fmt.Fprintln(s.stderr, "fevis:", plain.Text(message))
}

func (s *session) warn(message string) { s.say("warning: " + message) }

func (s *session) info(args []string) error {
	flags := newFlags()
	asJSON := flags.Bool("json", false, "")
	in, err := s.parseAndLoad(flags, args)
	if err != nil {
		return err
	}
	return report.Info(s.stdout, in.Document, *asJSON)
}

func (s *session) probe(args []string) error {
	flags := newFlags()
	asJSON := flags.Bool("json", false, "")
	if err := flags.parseAll(args); err != nil {
		return err
	}
	if flags.readsStdin() > 0 {
		return usagef("probe reads its points from standard input, so the mesh and the solution must be files")
	}
	in, err := s.load(flags)
	if err != nil {
		return err
	}
	return report.Probe(s.stdout, s.stdin, in.Mesh, in.field, *asJSON)
}
