package keymap

import (
	"math"
	"slices"
	"strconv"

	"fevis/internal/parts/command"
	"fevis/scene"
)

type (
	table = command.Table[*Session]
	entry = command.Command[*Session]
	forms = []command.Form[*Session]
	ring  = command.Ring[*Session]
)

// commands is the table of every command of a view. Where GLVis's scripts have the same command, it has their name.
var commands table

func init() { // not an initialiser, because some commands lead back to the table
	// In this order, the commands' current arguments bring about a picture.
	commands = slices.Concat(
		sourceCommands, fieldCommands, representationCommands, componentCommands, boxCommands, elementCommands, inspectionCommands,
		selectionCommands, rangeCommands, attributeCommands, shrinkCommands, cutCommands, isoCommands, vectorCommands, paletteCommands,
		appearanceCommands, cameraCommands, placingCommands, subdivisionCommands, feedCommands, motionCommands, outputCommands, windowCommands)
}

// action makes a command without arguments.
func action(name, help string, run func(*Session) error) entry {
	return entry{Name: name, Help: help, Forms: forms{command.Bare(run)}}
}

// infallible makes an action of something that cannot fail.
func infallible(run func(*Session)) func(*Session) error {
	return func(s *Session) error {
		run(s)
		return nil
	}
}

// assign makes the action of a form that stores its argument in a variable.
func assign[Value any](field func(*Session) *Value) func(*Session, Value) error {
	return func(s *Session, value Value) error {
		*field(s) = value
		return nil
	}
}

// choice makes the ring of a field of the scene whose values count from 0.
func choice[Value ~int](name, help string, values []string, field func(*scene.Scene) *Value) ring {
	return command.Field(name, help, values, func(s *Session) *Value { return field(s.Scene) })
}

// toggle makes the command of a field of the scene that is false or true.
func toggle(name, help string, values []string, field func(*scene.Scene) *bool) entry {
	return command.Switch(name, help, values, func(s *Session) *bool { return field(s.Scene) }).Command()
}

var (
	offOn = command.OffOn
	onOff = []string{"on", "off"}

	moreOrLess     = command.Step("more", "less")
	moreOrFewer    = command.Step("more", "fewer")
	upOrDown       = command.Step("up", "down")
	nextOrPrevious = command.Step("next", "previous")
)

// cyclicStep returns the index that a step leads to among n, going on from the last to the first.
func cyclicStep(from, step, n int) int { return (from + step + n) % n }

// An amount declares a command for a number of the scene, which "more" and "less" change by a step.
type amount struct {
	name, label, help string
	least, most       float64
	field             func(*scene.Scene) *float64
	step              func(x, steps float64) float64
}

func (a amount) command() entry {
	value := func(s *Session) *float64 { return a.field(s.Scene) }
	return entry{
		Name: a.name, Help: a.help,
		Forms:   forms{command.With(command.Between(a.label, a.least, a.most), assign(value)), command.With(moreOrLess, a.change)},
		Current: func(s *Session) []string { return command.Exactly(*value(s)) },
		State:   a.describe,
	}
}

func (a amount) change(s *Session, steps int) error {
	x := a.field(s.Scene)
	*x = min(max(a.step(*x, float64(steps)), a.least), a.most)
	return nil
}

func (a amount) describe(s *Session) string { return withDigits(3, *a.field(s.Scene)) }

// inSteps returns the step of an amount that takes n of them from 0 to 1.
func inSteps(n float64) func(x, steps float64) float64 {
	return func(x, steps float64) float64 { return (math.Round(n*x) + steps) / n }
}

func withDigits(digits int, x ...float64) string { return command.Join(command.Rounded(digits, x...)) }

func integers(x ...int) (words []string) {
	for _, n := range x {
		words = append(words, strconv.Itoa(n))
	}
	return words
}

// orWord returns some arguments, or if there are none, a keyword.
func orWord(arguments []string, keyword string) []string {
	if len(arguments) == 0 {
		return []string{keyword}
	}
	return arguments
}
