package command

import "slices"

// A Form is one way to give a command its arguments, and what it then does to its target.
type Form[Target any] struct {
	parameters []Parameter
	// parse returns the action that some words stand for.
	parse func(words []string) (run func(Target) error, err error)
}

// Bare is the form without arguments.
func Bare[T any](run func(T) error) Form[T] {
	return Form[T]{parse: func(words []string) (func(T) error, error) {
		if len(words) > 0 {
			return nil, ErrArguments
		}
		return run, nil
	}}
}

// Keyword is the form that is one fixed word.
func Keyword[T any](keyword string, run func(T) error) Form[T] {
	return With(Choice(keyword), func(target T, _ int) error { return run(target) })
}

// With is the form with one argument.
func With[T, A any](a Argument[A], run func(T, A) error) Form[T] {
	return Form[T]{a.parameters, func(words []string) (func(T) error, error) {
		value, rest, err := a.read(words)
		if len(rest) > 0 {
			return nil, ErrArguments
		}
		return func(target T) error { return run(target, value) }, err
	}}
}

// With2 is the form with two arguments.
func With2[T, A, B any](a Argument[A], b Argument[B], run func(T, A, B) error) Form[T] {
	return With(both(a, b), func(target T, p pair[A, B]) error { return run(target, p.first, p.second) })
}

// With3 is the form with three arguments.
func With3[T, A, B, C any](a Argument[A], b Argument[B], c Argument[C], run func(T, A, B, C) error) Form[T] {
	return With2(both(a, b), c, func(target T, p pair[A, B], third C) error { return run(target, p.first, p.second, third) })
}

type pair[A, B any] struct {
	first  A
	second B
}

func both[A, B any](a Argument[A], b Argument[B]) Argument[pair[A, B]] {
	return Argument[pair[A, B]]{slices.Concat(a.parameters, b.parameters), func(words []string) (p pair[A, B], rest []string, err error) {
		p.first, rest, err = a.read(words)
		if err == nil {
			p.second, rest, err = b.read(rest)
		}
		return p, rest, err
	}}
}
