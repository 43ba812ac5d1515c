// Package command declares commands with typed arguments. Their parsing, usage,
// completion and saved state all follow from the declaration.
package command

import (
	"errors"
	"fmt"
	"slices"
)

// ErrUsage marks a command that is unknown or has the wrong arguments.
var ErrUsage = errors.New("usage")

// ErrArguments, from a form, is answered with the command's usage.
var ErrArguments = errors.New("wrong arguments")

// A Command is a row of a table of commands, which act on some type of target.
type Command[Target any] struct {
	Name, Help string
	// Forms are tried in order, until the arguments fit one.
	Forms []Form[Target]
	// Once says that the command is about the whole window, so it is not repeated for each view.
	Once bool

	// Prepare is called before the arguments are read, and refuses a command that does not apply.
	// It may be nil, as may each of the functions below.
	Prepare func(Target) error
	// Applies reports whether the setting makes a difference at present.
	Applies func(Target) bool
	// Current returns the arguments that bring about the present setting, or nil if there is none.
	Current func(Target) []string
	// Entries takes the place of Current for a setting that takes one line for each of its entries.
	Entries func(Target) [][]string
	// Kept says whether share and save write the setting.
	Kept Keeping
	// State returns the setting in words, if Current does not say it well.
	State func(Target) string
	// Filling returns the arguments that the prompt is filled in with, if not the current ones.
	Filling func(Target) string
	// Names returns what a parameter of NameKind can be.
	Names func(Target) []string
}

// Keeping says which records of a view have a setting.
type Keeping int

const (
	Shared    Keeping = iota // both a shared command line and a saved file
	SavedOnly                // only a saved file: the picture does not need it
	NotKept                  // neither: it is about the window, or changes by itself
)

// WithState returns the command with a State.
func (c Command[T]) WithState(state func(T) string) Command[T] {
	c.State = state
	return c
}

// WithCurrent returns the command with a Current.
func (c Command[T]) WithCurrent(current func(T) []string) Command[T] {
	c.Current = current
	return c
}

// WithPrepare returns the command with a Prepare.
func (c Command[T]) WithPrepare(prepare func(T) error) Command[T] {
	c.Prepare = prepare
	return c
}

// KeptAs returns the command with another Kept.
func (c Command[T]) KeptAs(kept Keeping) Command[T] {
	c.Kept = kept
	return c
}

// OfWindow returns the command as one about the whole window, which is run once and not kept.
func (c Command[T]) OfWindow() Command[T] {
	c.Once, c.Kept = true, NotKept
	return c
}

// Lines returns the lines, with the command's name, that bring about its present setting.
func (c *Command[T]) Lines(target T) (lines [][]string) {
	var entries [][]string
	if c.Entries != nil {
		entries = c.Entries(target)
	} else if c.Current != nil {
		entries = [][]string{c.Current(target)}
	}
	for _, arguments := range entries {
		if arguments != nil {
			lines = append(lines, append([]string{c.Name}, arguments...))
		}
	}
	return lines
}

// Changes returns the Lines of a target that another target lacks.
func (c *Command[T]) Changes(target, from T) [][]string {
	had := c.Lines(from)
	return slices.DeleteFunc(c.Lines(target), func(line []string) bool {
		return slices.ContainsFunc(had, func(other []string) bool { return slices.Equal(line, other) })
	})
}

// IsSetting reports whether a saved file may hold the command.
func (c *Command[T]) IsSetting() bool {
	return c.Kept != NotKept && (c.Current != nil || c.Entries != nil)
}

// Run applies the command.
func (c *Command[T]) Run(target T, arguments []string) error {
	if c.Prepare != nil {
		if err := c.Prepare(target); err != nil {
			return err
		}
	}
	return c.Apply(target, arguments)
}

// Apply is Run without Prepare.
func (c *Command[T]) Apply(target T, arguments []string) error {
	err := c.runFittingForm(target, arguments)
	switch {
	case errors.Is(err, ErrArguments):
		return fmt.Errorf("%w: %s", ErrUsage, c.Signature().Usage())
	case errors.As(err, new(outOfRange)):
		return fmt.Errorf("%s %w", c.Name, err)
	}
	return err
}

func (c *Command[T]) runFittingForm(target T, arguments []string) error {
	for _, form := range c.Forms {
		run, err := form.parse(arguments)
		if err == nil {
			return run(target)
		}
		if !errors.Is(err, ErrArguments) {
			return err
		}
	}
	return ErrArguments
}

// Describe returns the present setting in words, or nothing if the command has none.
func (c *Command[T]) Describe(target T) string {
	switch {
	case c.State != nil:
		return c.State(target)
	case c.Current != nil && (c.Applies == nil || c.Applies(target)):
		return Join(c.Current(target))
	}
	return ""
}

// A Table is a list of commands.
type Table[Target any] []Command[Target]

// Find returns the command of some name, or nil.
func (t Table[T]) Find(name string) *Command[T] {
	for i := range t {
		if t[i].Name == name {
			return &t[i]
		}
	}
	return nil
}

// Changes returns the changed lines of every command, in the order of the table.
func (t Table[T]) Changes(target, from T) (lines [][]string) {
	for i := range t {
		lines = append(lines, t[i].Changes(target, from)...)
	}
	return lines
}

// Signatures returns the signature of every command.
func (t Table[T]) Signatures() (all []Signature) {
	for i := range t {
		all = append(all, t[i].Signature())
	}
	return all
}
