package keymap

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"fevis/scene"
)

// A command is a row of the command table.
type command struct {
	name, arguments, help string
	run                   func(s *Session, args []string) error

	// Any of these may be nil.
	current func(*Session) string   // the arguments that bring about the present picture
	state   func(*Session) string   // the present setting in words, if current does not say it well
	filling func(*Session) string   // the arguments that the command line opens with, if not the current ones
	names   func(*Session) []string // the arguments that can be completed, beside those in arguments
}

// errArguments makes Do answer with the command's usage.
var errArguments = errors.New("wrong arguments")

func (c *command) usage() string { return strings.TrimSpace(c.name + " " + c.arguments) }

func (c command) withState(state func(*Session) string) command {
	c.state = state
	return c
}

func (c command) withCurrent(current func(*Session) string) command {
	c.current = current
	return c
}

// apartFromPicture marks a setting that makes no difference to the picture.
func (c command) apartFromPicture() command {
	c.state, c.current = c.current, nil
	return c
}

// describe returns the present setting in words, or nothing if the command has none.
func (c *command) describe(s *Session) string {
	switch {
	case c.state != nil:
		return c.state(s)
	case c.current != nil:
		return c.current(s)
	}
	return ""
}

// exactly writes numbers as arguments, with all their digits.
func exactly(x ...float64) string { return withDigits(-1, x...) }

func withDigits(digits int, x ...float64) string {
	words := make([]string, len(x))
	for i := range x {
		words[i] = strconv.FormatFloat(x[i]+0, 'g', digits, 64)
	}
	return strings.Join(words, " ")
}

// quoted writes a text as one argument.
func quoted(text string) string {
	if text != "" && !strings.ContainsFunc(text, unicode.IsSpace) && !strings.ContainsAny(text[:1], `"'`) {
		return text
	}
	return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
}

func quotedAll(texts []string) string {
	words := make([]string, len(texts))
	for i, text := range texts {
		words[i] = quoted(text)
	}
	return strings.Join(words, " ")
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
		current: func(s *Session) string { return values[get(s)] },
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

// cycling makes a choice return to its first value after n of them. The rest must be named.
func (c command) cycling(n func(*Session) int) command {
	run, values := c.run, strings.Split(strings.Trim(c.arguments, "[]"), "|")
	c.run = func(s *Session, args []string) error {
		if len(args) == 0 && slices.Index(values, c.current(s)) >= n(s)-1 {
			args = values[:1]
		}
		return run(s, args)
	}
	return c
}

// adjustable makes a command for a number from least to most, which step changes by one step up or down.
func adjustable(name, argument, help string, least, most float64, field func(*scene.Scene) *float64, step func(x, steps float64) float64) command {
	return command{
		name: name, arguments: argument + "|more|less", help: help,
		current: func(s *Session) string { return exactly(*field(s.Scene)) },
		state:   func(s *Session) string { return withDigits(3, *field(s.Scene)) },
		run: func(s *Session, args []string) error {
			if steps := map[string]float64{"more": 1, "less": -1}[strings.Join(args, " ")]; steps != 0 {
				*field(s.Scene) = min(max(step(*field(s.Scene), steps), least), most)
				return nil
			}
			x, err := parseNumbers(args, 1)
			if err == nil && (x[0] < least || x[0] > most) {
				return fmt.Errorf("%s must be from %g to %g", name, least, most)
			} else if err == nil {
				*field(s.Scene) = x[0]
			}
			return err
		},
	}
}

// position returns where "next" or "previous" lead from one place in a ring of n, and whether args is either.
func position(args []string, from, n int) (to int, relative bool) {
	step, relative := map[string]int{"next": 1, "previous": n - 1}[strings.Join(args, " ")]
	return (from + step) % n, relative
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
