package tess

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/matrix"
)

// A Vertex is a point of a drawing.
type Vertex struct {
	Position, Normal [3]float32
	Reference        [3]float32 // on its part, or on a window of that
	Value            float32
	// Unless Form is 0, each pixel's value is to be evaluated from the control
	// points that start at Coefficients[First], not interpolated from Value.
	First, Form int32
}

// Form packs what the shader must know of a part's values. The order takes the bits below these.
const (
	formDimShift        = 5 // two bits
	formJointShift      = 7 // two bits: the number of axes that make up the shape's first simplex
	formPyramid         = 1 << 9
	formRational        = 1 << 10
	formComponentsShift = 11
)

// A Drawing is a tessellated surface or section. It does not change.
type Drawing struct {
	*Buffers
	// Units has the origin of the values, which a close-up moves to a value in view.
	Units Units
	// ToUnits takes the vertices' positions to the drawing's units. Their normals are in those already.
	ToUnits matrix.M
	Level   int // the finest, or 0 if the drawing is not made of grids
	// Shortfall is 1, or the factor by which the limits on size made it miss the tolerance.
	Shortfall float64
}

// Buffers are what goes to the graphics card. The index lists refer to Vertices.
type Buffers struct {
	Vertices     []Vertex
	Coefficients []float32
	Triangles    []uint32
	Edges        []uint32 // line segments: the elements' edges, and the reference grid
	Curves       []uint32 // line segments: parts that are curves
	Ends         []uint32 // points: the ends of those

	// The vertices from firstVertices[i] to firstVertices[i+1] lie on parts[i].
	parts         []Part
	firstVertices []int
	windows       []window // of a close-up: where on each part its vertices' reference points are

	plan    []levels
	shading Shading
}

// spot returns the point of part i whose reference point and position are as the vertices have them.
func (d *Drawing) spot(i int, reference, position r3.Vec) Spot {
	if d.windows != nil {
		reference = d.windows[i].toPart(reference)
	}
	return Spot{d.parts[i], pointOf(reference), d.ToUnits.Move(position)}
}

// appendCoefficients has some vertices' values evaluated from a function, less an offset.
func appendCoefficients(all []float32, values *basis.Bezier, offset float64, vertices []Vertex) []float32 {
	joint := [...]int{basis.Triangle: 2, basis.Wedge: 2, basis.Tetrahedron: 3, basis.Pyramid: 0}[values.Shape]
	form := values.Order | values.Shape.Dim()<<formDimShift | joint<<formJointShift | values.Components<<formComponentsShift
	if values.Shape == basis.Pyramid {
		form |= formPyramid
	}
	if values.Rational {
		form |= formRational
	}
	for i := range vertices {
		vertices[i].First, vertices[i].Form = int32(len(all)), int32(form)
	}
	for i := range values.Size() {
		for c, coef := range values.Control(i) {
			if c == 0 && values.Components == 1 { // the shader takes the offset off a magnitude
				coef -= offset * values.Weight(i)
			}
			all = append(all, float32(coef))
		}
	}
	return all
}

func single(v r3.Vec) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }

func double(v [3]float32) r3.Vec { return r3.Vec{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }

func pointOf(v r3.Vec) basis.Point { return basis.Point{v.X, v.Y, v.Z} }
