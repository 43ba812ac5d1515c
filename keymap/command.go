package keymap

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fevis/scene"
)

// A command is a row of the command table.
type command struct {
	name, arguments, help string
	run                   func(s *Session, args []string) error
	state                 func(*Session) string // nil if it has none
}

// errArguments makes Do answer with the command's usage.
var errArguments = errors.New("wrong arguments")

func (c *command) usage() string { return strings.TrimSpace(c.name + " " + c.arguments) }

func (c command) withState(state func(*Session) string) command {
	c.state = state
	return c
}

// numeric makes a command that takes a finite number for each word of arguments.
func numeric(name, arguments, help string, run func(s *Session, x []float64) error) command {
	return command{name: name, arguments: arguments, help: help, run: func(s *Session, args []string) error {
		x, err := parseNumbers(args, len(strings.Fields(arguments)))
		if err != nil {
			return err
		}
		return run(s, x)
	}}
}

// action makes a command without arguments.
func action(name, help string, run func(*Session)) command {
	return numeric(name, "", help, func(s *Session, _ []float64) error {
		run(s)
		return nil
	})
}

func parseNumbers(args []string, count int) ([]float64, error) {
	if len(args) != count {
		return nil, errArguments
	}
	x := make([]float64, count)
	for i, arg := range args {
		var err error
		if x[i], err = strconv.ParseFloat(arg, 64); err != nil || !(math.Abs(x[i]) < 1e300) {
			return nil, errArguments
		}
	}
	return x, nil
}

// whole returns x if it is a whole number from least to most.
func whole(x float64, least, most int) (int, error) {
	if x != math.Trunc(x) || x < float64(least) || x > float64(most) {
		return 0, errArguments
	}
	return int(x), nil
}

// choice makes a command that sets one of some named values, or with no argument steps to the next.
func choice(name, help string, values []string, get func(*Session) int, set func(*Session, int)) command {
	return command{
		name: name, arguments: "[" + strings.Join(values, "|") + "]", help: help,
		state: func(s *Session) string { return values[get(s)] },
		run: func(s *Session, args []string) error {
			i := (get(s) + 1) % len(values)
			if len(args) > 0 {
				i = slices.Index(values, strings.Join(args, " "))
			}
			if i < 0 {
				return errArguments
			}
			set(s, i)
			return nil
		},
	}
}

// setting is choice for a field of the scene whose values count from 0.
func setting[T ~int](name, help string, values []string, field func(*scene.Scene) *T) command {
	return choice(name, help, values,
		func(s *Session) int { return int(*field(s.Scene)) },
		func(s *Session, i int) { *field(s.Scene) = T(i) })
}

var offOn = []string{"off", "on"}

// toggle is choice for a field that is false or true.
func toggle(name, help string, values []string, field func(*Session) *bool) command {
	return choice(name, help, values,
		func(s *Session) int { return index(*field(s)) },
		func(s *Session, i int) { *field(s) = i == 1 })
}

func index(on bool) int {
	if on {
		return 1
	}
	return 0
}

// withSkip makes a choice step on past the values that have no meaning in the
// present scene. The first value always has one.
func (c command) withSkip(meaningless func(*Session) bool) command {
	run := c.run
	c.run = func(s *Session, args []string) error {
		err := run(s, args)
		for err == nil && meaningless(s) {
			if err = run(s, nil); len(args) > 0 && !meaningless(s) {
				return fmt.Errorf("%s %s does not apply to this scene", c.name, args[0])
			}
		}
		return err
	}
	return c
}
