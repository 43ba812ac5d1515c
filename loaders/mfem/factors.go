package mfem

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A shape is a product of segments and simplices, and its vector element is a
// sum of blocks, one for each of them: a vector element on that factor times
// scalar elements on the others (Arnold, Boffi and Bonizzoni, Numer. Math. 129, 2015).
// So each matrix is only as large as a factor. A pyramid counts as one factor.

// A factor is an element on a segment, simplex or pyramid.
type factor struct {
	shape      basis.Shape
	dofs       []functional
	components int
	// matrix turns degrees of freedom into control points: a row for each component of each point.
	matrix *mat.Dense
}

// A functional measures a field at a point along a direction, which for a scalar is the first axis.
type functional struct{ at, direction r3.Vec }

func factorShapes(shape basis.Shape) []basis.Shape {
	switch {
	case isTensor(shape):
		return []basis.Shape{basis.Segment, basis.Segment, basis.Segment}[:shape.Dim()]
	case shape == basis.Wedge:
		return []basis.Shape{basis.Triangle, basis.Segment}
	}
	return []basis.Shape{shape}
}

// factor returns the vector element on a factor's shape, or the scalar element that goes with such elements.
func (v vectorElement) factor(shape basis.Shape, isVector bool) factor {
	f := factor{shape: shape, components: 1}
	var probes []probe
	var span func(x r3.Vec) []r3.Vec
	var measure func(dof int) []float64
	if isVector && shape != basis.Segment {
		counts := dofCounts{basis.Segment: 1, basis.Triangle: 1, basis.Quadrilateral: 1}
		for _, corners := range counts.sharedParts(shape) {
			if v.family == nedelec || min(len(corners), 3) == shape.Dim() {
				probes = append(probes, v.onPart(shape, corners)...)
			}
		}
		probes, f.components = append(probes, v.inside(shape)...), shape.Dim()
		span = func(x r3.Vec) []r3.Vec { return v.span(shape, x) }
	} else {
		line, kind := v.closed, v.closedBasis
		if isVector == (v.family == nedelec) {
			line, kind = v.open, v.openBasis
		}
		functions := polynomials
		switch kind {
		case bernsteinBasis:
			functions = bernstein
			measure = func(dof int) []float64 { return oneHot(len(f.dofs), dof) }
		case integratedBasis:
			measure = func(dof int) []float64 { return subcellIntegrals(span, v.degree, dof) }
		}
		probes = probesAt(spread(shape, line), unit[0])
		span = func(x r3.Vec) []r3.Vec { return times(functions(shape, len(line)-1, x), unit[0]) }
	}
	for _, p := range probes {
		for _, direction := range p.directions {
			f.dofs = append(f.dofs, functional{p.at, direction})
		}
	}
	f.solve(basis.SpaceOf(shape, v.degree), span, measure)
	return f
}

// solve finds the matrix, given a basis of the element's space and what each
// degree of freedom measures of each basis function; if that is nil, they are nodal.
func (f *factor) solve(space *basis.Space, span func(x r3.Vec) []r3.Vec, measure func(dof int) []float64) {
	n := len(f.dofs)
	measured := mat.NewDense(n, n, nil)
	for dof := range n {
		if measure != nil {
			measured.SetRow(dof, measure(dof))
		} else {
			measured.SetRow(dof, dots(span(inDomain(f.shape, f.dofs[dof].at)), f.dofs[dof].direction))
		}
	}
	var sampled basis.Bezier
	sampled.Reset(space, f.components*n, false)
	for i, node := range space.Lobatto().Nodes {
		functions := span(mesh.Vec(node))
		for c := range f.components {
			copy(sampled.Control(i)[c*n:], dots(functions, unit[c]))
		}
	}
	values := mat.NewDense(space.Size()*f.components, n, sampled.Coef)
	var transposed mat.Dense
	_ = transposed.Solve(measured.T(), values.T()) // only a warning about the condition
	values.Copy(transposed.T())
	space.Lobatto().Apply(&sampled)
	f.matrix = mat.NewDense(space.Size()*f.components, n, sampled.Coef)
}

// oneHot returns n numbers, of which one is 1 and the others are 0.
func oneHot(n, one int) []float64 {
	numbers := make([]float64, n)
	numbers[one] = 1
	return numbers
}

func dots(vectors []r3.Vec, direction r3.Vec) []float64 {
	products := make([]float64, len(vectors))
	for i, v := range vectors {
		products[i] = r3.Dot(v, direction)
	}
	return products
}

// polynomials returns a well-conditioned basis of the polynomials of a degree on
// a simplex: products of Chebyshev polynomials in its barycentric coordinates, in lattice order.
func polynomials(shape basis.Shape, degree int, x r3.Vec) (values []float64) {
	chebyshev := func(n int, t float64) float64 { return math.Cos(float64(n) * math.Acos(max(min(2*t-1, 1), -1))) }
	for _, at := range basis.SpaceOf(shape, degree).Lattice {
		value := chebyshev(at[0], x.X) * chebyshev(at[1], x.Y) * chebyshev(at[2], x.Z)
		if shape != basis.Segment {
			value *= chebyshev(degree-at[0]-at[1]-at[2], 1-x.X-x.Y-x.Z)
		}
		values = append(values, value)
	}
	return values
}

func times(values []float64, directions ...r3.Vec) (vectors []r3.Vec) {
	for _, value := range values {
		for _, direction := range directions {
			vectors = append(vectors, r3.Scale(value, direction))
		}
	}
	return vectors
}

// span returns a basis of the vector element's space on a simplex: all fields
// of one degree less, and those of full degree that point along x (RT) or
// across it (ND) (Nédélec, Numer. Math. 35, 1980).
func (v vectorElement) span(shape basis.Shape, x r3.Vec) []r3.Vec {
	if shape == basis.Pyramid {
		return v.pyramidSpan(x)
	}
	lower := polynomials(shape, v.degree-1, x)
	functions := times(lower, unit[:shape.Dim()]...)
	radius := r3.Sub(x, mesh.Vec(shape.Centre()))
	for i, at := range basis.SpaceOf(shape, v.degree-1).Lattice {
		var directions []r3.Vec
		switch {
		case at[0]+at[1]+at[2] < v.degree-1:
		case v.family == raviartThomas:
			directions = []r3.Vec{radius}
		case shape == basis.Triangle:
			directions = []r3.Vec{r3.Cross(radius, unit[2])}
		default:
			directions = []r3.Vec{r3.Cross(radius, unit[2]), r3.Cross(radius, unit[1])}
			if at[0] == 0 {
				directions = append(directions, r3.Cross(radius, unit[0]))
			}
		}
		functions = append(functions, times(lower[i:i+1], directions...)...)
	}
	return functions
}
