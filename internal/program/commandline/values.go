package commandline

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fevis/loaders"
)

// A Value says what follows a flag, and where that goes.
type Value struct {
	Kind        Kind
	Placeholder string   // stands for it in the help
	Choices     []string // that a shell can offer
	// set takes the value of the flag, which was spelt as name.
	set func(l *Line, name, word string) error
}

// A Kind says how a flag's value is completed.
type Kind int

const (
	Switch Kind = iota // there is no value
	Word
	File
)

// typed returns a Value that is parsed and stored in a place.
func typed[T any](kind Kind, placeholder string, place func(*Line) *T, parse func(string) (T, error)) Value {
	return Value{Kind: kind, Placeholder: placeholder, set: func(l *Line, _, word string) error {
		value, err := parse(word)
		switch {
		case errors.Is(err, strconv.ErrSyntax):
			return errors.New("parse error")
		case errors.Is(err, strconv.ErrRange):
			return strconv.ErrRange
		}
		*place(l) = value
		return err
	}}
}

func asItIs(word string) (string, error) { return word, nil }

func text(placeholder string, place func(*Line) *string) Value {
	return typed(Word, placeholder, place, asItIs)
}

func file(placeholder string, place func(*Line) *string) Value {
	return typed(File, placeholder, place, asItIs)
}

func choice(placeholder string, place func(*Line) *string, choices ...string) Value {
	value := typed(Word, placeholder, place, func(word string) (string, error) {
		if !slices.Contains(choices, word) {
			return "", errors.New("it must be " + strings.Join(choices, " or "))
		}
		return word, nil
	})
	value.Choices = choices
	return value
}

func integer(placeholder string, place func(*Line) *int) Value {
	return typed(Word, placeholder, place, func(word string) (int, error) {
		n, err := strconv.ParseInt(word, 0, strconv.IntSize)
		return int(n), err
	})
}

func between(placeholder string, place func(*Line) *int, least, most int) Value {
	return typed(Word, placeholder, place, func(word string) (int, error) {
		n, err := strconv.Atoi(word)
		if err != nil || n < least || n > most {
			return 0, fmt.Errorf("give a whole number from %d to %d", least, most)
		}
		return n, nil
	})
}

func number(placeholder string, place func(*Line) *float64) Value {
	return typed(Word, placeholder, place, func(word string) (float64, error) { return strconv.ParseFloat(word, 64) })
}

func on(place func(*Line) *bool) Value { return typed(Switch, "", place, strconv.ParseBool) }

func off(place func(*Line) *bool) Value {
	return typed(Switch, "", place, func(word string) (bool, error) {
		given, err := strconv.ParseBool(word)
		return !given, err
	})
}

func solution(kind loaders.SolutionKind) Value {
	return Value{Kind: File, Placeholder: "FILE", set: func(l *Line, _, path string) error {
		r := l.request()
		if path != "" {
			r.Solutions = append(r.Solutions, loaders.Solution{Path: path, Kind: kind})
		}
		return nil
	}}
}

func step(placeholder string, isKeys bool) Value {
	return Value{Kind: Word, Placeholder: placeholder, set: func(l *Line, _, word string) error {
		view := l.view()
		view.Steps = append(view.Steps, Step{IsKeys: isKeys, Text: word})
		return nil
	}}
}

// setStep takes the value of -step.
func setStep(l *Line, _, word string) error {
	if word == "last" {
		l.request().Step = loaders.LastStep
		return nil
	}
	n, err := strconv.Atoi(word)
	if err != nil || n < 0 {
		return errors.New(`give a step's number, counted from 0, or "last"`)
	}
	l.request().Step = n
	return nil
}

// ignored is the Value of a flag that has no effect. Unless the reason is empty, a warning gives it.
func ignored(kind Kind, reason string) Value {
	return Value{Kind: kind, set: func(l *Line, name, _ string) error {
		if reason != "" {
			l.Warnings = append(l.Warnings, "-"+name+" has no effect: "+reason)
		}
		return nil
	}}
}

// refused is the Value of a flag that ends the run with a reason.
func refused(reason string) Value {
	return Value{Kind: Switch, set: func(l *Line, name, _ string) error {
		l.refusal = errors.New("-" + name + ": " + reason)
		return nil
	}}
}
