// Package scene holds what is shown and how: the camera, the view's settings,
// the colours and the overlay. It describes each picture as a Frame, and knows
// nothing of OpenGL.
package scene

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// MaxSide is the most pixels that a picture has in either direction.
const MaxSide = 16384

// Axes says how the bounding box is drawn.
type Axes int

// The settings of each kind are in the order in which GLVis's keys cycle through them.
const (
	NoAxes Axes = iota
	LabelledBox
	PlainBox
	ColouredAxes
)

// Lines says which lines are drawn on the elements.
type Lines int

const (
	NoLines Lines = iota
	MeshLines
	LevelLines
)

// Elements says what the elements show. All but the first two are for planar scenes.
type Elements int

const (
	Solution Elements = iota
	Hidden
	Attribute
	Determinant
	InverseDeterminant
	Condition
	ConditionPlusInverse
)

// Boundary says how the boundary of a 2D mesh is drawn.
type Boundary int

const (
	NoBoundary Boundary = iota
	PlainBoundary
	BoundaryAttributes // in place of the elements
)

// A Scene is a mesh, perhaps a field on it, and all that says how they are
// drawn. Its exported fields may be changed between frames.
type Scene struct {
	Camera        Camera
	Width, Height int // of the picture, in pixels

	Axes      Axes
	AxisNames [3]string
	Lines     Lines
	Elements  Elements
	Boundary  Boundary
	Shading   tess.Shading

	Palette   int // an index of PaletteNames
	Material  int // below Materials
	Lit       bool
	Antialias bool
	Dark      bool
	ColourBar bool
	// Caption is shown with the colour bar, unless HideCaption is set.
	Caption     string
	HideCaption bool

	mesh     *mesh.Mesh
	field    *mesh.Field
	bounds   mesh.Box
	unitCube bool
	stretch  r3.Vec

	level, gridLines int // 0 for automatic subdivision
	ranges           map[content]basis.Interval
	levelLines       levelLines
	layer            *layer
}

// New returns the scene of a mesh and a field, which may be nil, with GLVis's defaults.
func New(m *mesh.Mesh, field *mesh.Field, width, height int) *Scene {
	s := &Scene{
		Width: width, Height: height, AxisNames: [3]string{"x", "y", "z"},
		Shading: tess.Subdivided, Material: 3, Lit: true,
		mesh: m, field: field, bounds: m.Bounds(), stretch: r3.Vec{X: 1, Y: 1, Z: 1},
		ranges: map[content]basis.Interval{}, levelLines: standardLevelLines,
	}
	if m.SpaceDim == 1 {
		s.bounds[1].Max = ribbonShare * s.bounds[0].Length()
	}
	s.Camera.Perspective = true
	s.Camera.Reset()
	switch {
	case field != nil && s.Planar():
		s.Palette = paletteIndex("jet-like")
	case field != nil:
		s.Palette = paletteIndex("vivid")
	case s.Planar():
		s.Palette, s.Lit, s.Camera.Perspective = paletteIndex("bone"), false, false
		s.Camera.Zoom(1.8, 0, 0)
	case m.Dim == 3:
		s.Palette, s.Material, s.Axes, s.Lines = paletteIndex("white"), 4, LabelledBox, MeshLines
	default:
		s.Palette, s.Axes, s.Lines = paletteIndex("bone"), LabelledBox, MeshLines
	}
	s.Straighten()
	return s
}

// ribbonShare is the width of the strip that shows a mesh on a line, as a share of its length.
const ribbonShare = 0.1

// Planar reports whether the mesh lies on a line or in a plane, so that values are drawn as heights.
func (s *Scene) Planar() bool { return s.mesh.SpaceDim < 3 }

// Straighten turns the model back to how it was first shown.
func (s *Scene) Straighten() {
	if s.Planar() && s.field == nil {
		s.Camera.Look(0, 0)
	} else {
		s.Camera.Look(60, 40)
	}
}

// Stretch scales the model along its axes.
func (s *Scene) Stretch(x, y, z float64) {
	s.stretch = r3.Vec{X: limited(s.stretch.X * x), Y: limited(s.stretch.Y * y), Z: limited(s.stretch.Z * z)}
}

// UnitCube reports whether each side of the bounding box is scaled to the same length.
func (s *Scene) UnitCube() bool { return s.unitCube }

// SetUnitCube chooses that scaling or true proportions, and undoes all stretching.
func (s *Scene) SetUnitCube(on bool) { s.unitCube, s.stretch = on, r3.Vec{X: 1, Y: 1, Z: 1} }
