package scene

// The settings of each kind are in the order in which GLVis's keys cycle through them.

// Axes says how the bounding box is drawn.
type Axes int

const (
	NoAxes Axes = iota
	LabelledBox
	PlainBox
	ColouredAxes
)

// Lines is the set of the lines that are drawn on faces.
type Lines int

const (
	NoLines Lines = iota
	MeshLines
	LevelLines
	AllLines
)

// Elements says what the elements show. All but the first two are for planar scenes, and are drawn as heights.
type Elements int

const (
	Solution Elements = iota
	Hidden
	Attribute
	Determinant
	InverseDeterminant
	Condition
	ConditionPlusInverse
	// These compare det J with that of the mesh displaced by vectors in the plane.
	Compression
	Expansion
)

// A Colouring is a property of the mesh that takes the place of the solution.
type Colouring int

const (
	NoColouring Colouring = iota
	ByJacobian
	ByScaledJacobian
	ByCondition
	ByDeviation
	ByCurvature
	ByAttribute
	ByBoundaryAttribute
)

// IsQuality reports whether the colouring is a measure of the elements' shapes.
func (c Colouring) IsQuality() bool { return c >= ByJacobian && c <= ByCurvature }

// Boundary says how the boundary of a 2D mesh is drawn.
type Boundary int

const (
	NoBoundary Boundary = iota
	PlainBoundary
	BoundaryAttributes // in place of the elements
)

// Numbering says what is labelled with its number.
type Numbering int

const (
	NoNumbers Numbering = iota
	ElementNumbers
	EdgeNumbers
	VertexNumbers
	DofNumbers // of the field
)
