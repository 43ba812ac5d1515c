// Package scene holds one mesh, the quantities that are drawn of it, and the settings that choose
// them. It describes each picture as a Frame, and knows nothing of OpenGL.
package scene

import (
	"image/color"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/parallel"
	"fevis/internal/parts/camera"
	"fevis/internal/parts/colour"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// MaxSide is the most pixels that a picture has in either direction.
const MaxSide = 16384

// A Scene is a mesh, perhaps a field on it, and all that says how they are
// drawn. Its exported fields may be changed between frames.
type Scene struct {
	Camera        Camera
	Width, Height int     // of the picture, in pixels
	Density       float64 // pixels to a point

	Axes      Axes
	AxisNames [3]string
	Lines     Lines
	Elements  Elements
	Colouring Colouring
	Component basis.Scalar // of a field that has several
	Boundary  Boundary
	Shading   tess.Shading
	// HideLower hides the fractures, shells and beams among the elements.
	HideLower bool

	Cut       Cut
	Iso       Iso
	Shrink    Shrink
	Threshold Threshold
	Isolation Isolation
	// Attributes and BoundaryAttributes say which are shown.
	Attributes, BoundaryAttributes *Filter

	Numbering   Numbering
	RankNumbers bool // count within each rank of a parallel run
	Ordering    Ordering
	Ruler       Ruler
	// Relief moves faces in space along their normals: those of the highest value by this share of the box's diagonal.
	Relief  float64
	Nodes   bool
	Vectors Vectors
	// VectorField and IsoField name the mesh's fields that Vectors and Iso draw. An empty name stands for what is coloured.
	VectorField, IsoField string
	// Flat keeps a mesh in a plane from rising by its values.
	Flat bool

	Tint        Tint
	Logarithmic bool // where the range of values is positive
	Lamp        Lamp
	Autoscale   Autoscale
	// SharesRange makes the range, unless one is fixed, that of all such scenes that are refined together.
	SharesRange bool
	// LineColour is that of edges and level lines. Zero stands for black, or white on a dark background.
	LineColour color.RGBA

	AxisFormat, ColourBarFormat NumberFormat

	Lit, Antialias, Dark bool
	// Caption is shown with the colour bar, unless HideCaption is set.
	Caption     string
	HideCaption bool

	data      *fieldData
	palettes  colour.Palettes
	box       mesh.Box // that the camera and the axes are fitted to
	looks     [2]Look  // without and with a Colouring
	unitCube  bool
	stretch   r3.Vec
	selection Selection
	tour      Colouring // the quality whose tour led to the selection

	level, gridLines int                        // 0 for automatic subdivision
	ranges           map[Subject]basis.Interval // replaced, never changed, since a Refinement may be reading it
	levelLines       levelLines

	work
}

// work is the part of a scene that is no setting.
type work struct {
	memos
	built        *build
	sharedRange  sharedRange
	barElsewhere bool // see ShareColourBar
	// These are zero unless this is the snapshot of a Refinement.
	stop *parallel.Stop
	pool pool
}

// New returns the scene of a mesh and a field, which may be nil, with GLVis's defaults.
func New(m *mesh.Mesh, field *mesh.Field, width, height int) *Scene {
	d := newFieldData(newStructure(m), m, field)
	go d.outside() // on a core that the search for the bounds leaves free
	return newScene(d, width, height)
}

// Fresh is New for this scene's mesh and size. It costs next to nothing.
func (s *Scene) Fresh(field *mesh.Field) *Scene {
	fresh := newScene(s.data.with(s.data.mesh, field), s.Width, s.Height)
	fresh.Density = s.Density
	return fresh
}

func newScene(d *fieldData, width, height int) *Scene {
	s := &Scene{
		Width: width, Height: height, Density: 1, AxisNames: [3]string{"x", "y", "z"},
		Component: basis.Magnitude, Shading: tess.Subdivided, Lit: true,
		Iso: Iso{Count: 1}, Shrink: Shrink{1, 1, 1}, Vectors: Vectors{Scale: 1, Bands: 1},
		Tint: Tint{Repeat: 1, Opacity: 1, OpaqueAt: 0.5}, Autoscale: ScaleBoth, palettes: colour.Standard(),
		data: d, stretch: r3.Vec{X: 1, Y: 1, Z: 1}, selection: noSelection, levelLines: levelLines{count: StandardIntervals},
	}
	s.Refit()
	s.Cut.Theta = 180
	s.looks = [2]Look{s.data.standardLook(), {Palette: paletteIndex("turbo"), Material: 2, ColourBar: true}}
	s.Camera.Perspective = true
	s.Camera.Reset()
	switch {
	case d.field != nil:
	case s.Planar():
		s.Lit, s.Camera.Perspective = false, false
		s.Camera.Zoom(1.8, 0, 0)
	default:
		s.Axes, s.Lines = LabelledBox, MeshLines
	}
	s.Straighten()
	return s
}

// Mesh returns the mesh that is shown.
func (s *Scene) Mesh() *mesh.Mesh { return s.data.mesh }

// Field returns the field that is shown, or nil.
func (s *Scene) Field() *mesh.Field { return s.data.field }

// Show puts another field, or another mesh too, in the place of the present
// ones. The settings stay, as does the box that the camera is fitted to.
func (s *Scene) Show(m *mesh.Mesh, field *mesh.Field) {
	previous := s.data
	s.data = previous.with(m, field)
	if s.looks[0].Palette == previous.standardLook().Palette {
		s.looks[0].Palette = s.data.standardLook().Palette
	}
	if s.looks[0].Material == previous.standardLook().Material {
		s.looks[0].Material = s.data.standardLook().Material
	}
	s.dropWhatIsMissing()
}

// dropWhatIsMissing ends the choice of a component or a selection that the data lacks.
func (s *Scene) dropWhatIsMissing() {
	field := s.data.field
	if field == nil || int(s.Component) >= field.Components || s.Component < basis.Magnitude && !s.HasPlaneVectors() {
		s.Component = basis.Magnitude
	}
	if s.selection.Element >= s.data.mesh.Len() {
		s.Deselect()
	}
}

// Refit fits the camera and the axes to the present mesh. A cut that is not shown returns to its middle.
func (s *Scene) Refit() {
	s.box = s.data.bounds()
	if s.data.mesh.SpaceDim == 1 {
		s.box[1].Max = ribbonShare * s.box[0].Length()
	}
	if s.Cut.Mode == NoCut {
		s.Cut.Point = middle(s.box)
	}
}

// Bounds returns the box round the mesh.
func (s *Scene) Bounds() mesh.Box { return s.data.bounds() }

func middle(box mesh.Box) basis.Point {
	return basis.Point{box[0].Middle(), box[1].Middle(), box[2].Middle()}
}

// ribbonShare is the width of the strip that shows a mesh on a line, as a share of its length.
const ribbonShare = 0.1

// Planar reports whether the mesh lies on a line or in a plane, so that values are drawn as heights.
func (s *Scene) Planar() bool { return s.data.mesh.SpaceDim < 3 }

// Solid reports whether the elements have three dimensions.
func (s *Scene) Solid() bool { return s.data.mesh.Dim == 3 }

// Straighten turns the model back to how it was first shown.
func (s *Scene) Straighten() {
	if s.Planar() && s.data.field == nil {
		s.Camera.Look(0, 0)
	} else {
		s.Camera.Look(60, 40)
	}
}

// Stretch scales the model along its axes.
func (s *Scene) Stretch(x, y, z float64) {
	s.stretch = r3.Vec{X: camera.ClampFactor(s.stretch.X * x), Y: camera.ClampFactor(s.stretch.Y * y), Z: camera.ClampFactor(s.stretch.Z * z)}
}

// Stretched returns the product of all stretching.
func (s *Scene) Stretched() r3.Vec { return s.stretch }

// UnitCube reports whether each side of the bounding box is scaled to the same length.
func (s *Scene) UnitCube() bool { return s.unitCube }

// SetUnitCube chooses between the unit cube and true proportions, and undoes all stretching.
func (s *Scene) SetUnitCube(on bool) { s.unitCube, s.stretch = on, r3.Vec{X: 1, Y: 1, Z: 1} }
