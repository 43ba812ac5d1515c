package command

import "fmt"

// A Ring declares a command that sets one of some named values, or with no argument steps to the next.
type Ring[Target any] struct {
	Name, Help string
	Values     []string
	Get        func(Target) int
	Set        func(Target, int)

	// Length, if not nil, returns how many of the values the stepping goes through. The rest must be named.
	Length func(Target) int
	// Lacks, if not nil, reports whether a value has no meaning at present, so that it is refused or stepped over. The first always has one.
	Lacks func(target Target, value int) bool
}

// OffOn is the values of a switch.
var OffOn = []string{"off", "on"}

// Index returns 1 for true and 0 for false.
func Index(on bool) int {
	if on {
		return 1
	}
	return 0
}

// Field returns the ring of a variable whose values count from 0.
func Field[T any, Value ~int](name, help string, values []string, field func(T) *Value) Ring[T] {
	return Ring[T]{
		Name: name, Help: help, Values: values,
		Get: func(target T) int { return int(*field(target)) },
		Set: func(target T, i int) { *field(target) = Value(i) },
	}
}

// Switch returns the ring of a variable that is false or true.
func Switch[T any](name, help string, values []string, field func(T) *bool) Ring[T] {
	return Ring[T]{
		Name: name, Help: help, Values: values,
		Get: func(target T) int { return Index(*field(target)) },
		Set: func(target T, i int) { *field(target) = i == 1 },
	}
}

// Next returns the value that stepping leads to.
func (r Ring[T]) Next(target T) int {
	length := len(r.Values)
	if r.Length != nil {
		length = r.Length(target)
	}
	for next := r.Get(target) + 1; next < length; next++ {
		if r.Lacks == nil || !r.Lacks(target, next) {
			return next
		}
	}
	return 0
}

// Command returns the command that the ring declares.
func (r Ring[T]) Command() Command[T] {
	choose := func(target T, i int) error {
		if r.Lacks != nil && r.Lacks(target, i) {
			return fmt.Errorf("%s %s does not apply to this scene", r.Name, r.Values[i])
		}
		r.Set(target, i)
		return nil
	}
	return Command[T]{
		Name: r.Name, Help: r.Help,
		Forms:   []Form[T]{With(Choice(r.Values...), choose), Bare(func(target T) error { return choose(target, r.Next(target)) })},
		Current: func(target T) []string { return []string{r.Values[r.Get(target)]} },
	}
}
