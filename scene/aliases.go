package scene

import (
	"image"
	"time"

	"gonum.org/v1/gonum/spatial/r2"

	"fevis/internal/parts/camera"
	"fevis/internal/parts/canvas"
	"fevis/internal/parts/colour"
	"fevis/internal/parts/ui"
)

// The packages that a scene is built from are internal. This file gives programs their types and functions.

type (
	// A Camera says from where the model is seen.
	Camera = camera.Camera
	// An Eye is where the camera stands and looks, about the scaled and turned model.
	Eye = camera.Eye

	// A Scale lays a range of values evenly, or by their logarithms, over the shares from 0 to 1.
	Scale = colour.Scale
	// Levels are evenly spaced values, or values with evenly spaced logarithms.
	Levels = colour.Levels
	// Tint says how a palette is laid over the range of values.
	Tint = colour.Tint
	// Lighting is a Blinn-Phong model with distant lights that move with the eye.
	Lighting = colour.Lighting
	// A Light is one of the lights of a Lighting.
	Light = colour.Light
	// A Lamp is where the first light is. Zero leaves that to the material.
	Lamp = colour.Lamp

	// An Overlay is drawn over the scene, item by item, in pixels from the top left.
	Overlay = canvas.Overlay
	// An Item is text, if it has any; and otherwise a filled quadrilateral.
	Item = canvas.Item
	// A NumberFormat says how numbers are written. The zero value chooses the digits itself.
	NumberFormat = canvas.NumberFormat

	// A Fact is a line of a panel.
	Fact = ui.Fact
	// A HelpGroup is a heading and the keys under it.
	HelpGroup = ui.HelpGroup
	// A HelpRow is some keys, what they do, and the present setting, if there is one.
	HelpRow = ui.HelpRow
)

// The limits on a Tint.
const (
	MaxRepeat = colour.MaxRepeat
	MaxBands  = colour.MaxBands
)

// Materials is the number of lighting set-ups.
const Materials = colour.Materials

// PaletteNames returns the standard palettes' names, in GLVis's order.
func PaletteNames() []string { return colour.Standard().Names() }

// ParseNumberFormat takes a format such as "%+.3e".
func ParseNumberFormat(text string) (NumberFormat, error) { return canvas.ParseNumberFormat(text) }

// Corners returns the corners of a rectangle, clockwise from the top left.
func Corners(r image.Rectangle) [4]r2.Vec { return canvas.Corners(r) }

// HelpPages deals the groups out to as many pages as it takes for them to be legible.
func (f *Frame) HelpPages(groups []HelpGroup) [][]HelpGroup { return ui.HelpPages(f.Canvas(), groups) }

// AddHelp covers the picture with some groups, and a line at its foot.
func (f *Frame) AddHelp(groups []HelpGroup, footer string) { ui.Help(f.Canvas(), groups, footer) }

// AddStatus adds a message at the foot of the picture, on as many lines as it needs, and a hint if there is room.
func (f *Frame) AddStatus(message, hint string) { ui.Status(f.Canvas(), message, hint) }

// AddProgress adds a status line, and a bar above it that moves while some work goes on.
func (f *Frame) AddProgress(what string, elapsed time.Duration) {
	ui.Progress(f.Canvas(), what, elapsed)
}

// AddPrompt adds the command line, with a cursor between two parts of its text, and above it some suggestions.
func (f *Frame) AddPrompt(before, after string, suggestions []Fact) {
	ui.Prompt(f.Canvas(), before, after, suggestions)
}
