package command

import (
	"fmt"
	"image"
	"math"
)

// A Host holds several views, and has commands of its own about them.
type Host[View any] interface {
	// Commands returns the host's own commands, for an input that came to some view.
	Commands(from View) []Bound
	// Dispatch applies an input that came to one view to each that it is meant for, or if once is set, to that view alone.
	Dispatch(from View, once bool, apply func(View) error) error
	// HasSeveralViews reports whether keys have more than one place to go.
	HasSeveralViews() bool
	// Size returns the size of the whole picture, in pixels.
	Size() image.Point
	SetSize(image.Point)
	// CommandLine returns the arguments with which fevis shows the whole picture.
	CommandLine() []string
}

// SizeFlags returns the arguments of the program that give its picture some size in pixels and some density.
func SizeFlags(size image.Point, density float64) []string {
	points := func(pixels int) string { return fmt.Sprint(max(math.Round(float64(pixels)/density), 1)) }
	flags := []string{"-ww", points(size.X), "-wh", points(size.Y)}
	if density != 1 {
		flags = append(flags, "-density", Exactly(density)[0])
	}
	return flags
}
