package gmsh

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/mat"

	"fevis/scene/basis"
)

// A scheme says, for some shapes, which function each of an element's values multiplies.
type scheme struct {
	shapes map[basis.Shape]functions
	fault  error
}

// functions are a scheme's entry for one shape.
type functions struct {
	count   int
	element func() *element
}

// schemeShapes maps the numbers by which a scheme names shapes.
var schemeShapes = map[int]basis.Shape{
	2: basis.Segment, 3: basis.Triangle, 4: basis.Quadrilateral, 5: basis.Tetrahedron, 6: basis.Pyramid, 7: basis.Wedge, 8: basis.Hexahedron,
}

// readScheme reads an $InterpolationScheme, which is text even in a binary file.
func (r *reader) readScheme(start int) {
	name := r.quoted("the scheme's name")
	shapes := map[basis.Shape]functions{}
	for i := r.text.Count("shapes"); i > 0 && r.err() == nil; i-- {
		shape, known := schemeShapes[r.text.Int("a shape's number")]
		// A second pair of matrices would describe the geometry, which the element's type decides.
		matrices := make([]*mat.Dense, r.text.Between("the number of matrices", 2, 4))
		for i := range matrices {
			matrices[i] = r.readMatrix()
		}
		if known && r.err() == nil && matrices[0] != nil && matrices[1] != nil {
			shapes[shape] = r.newFunctions(shape, matrices[0], matrices[1])
		}
	}
	r.schemes[name] = scheme{shapes, r.finishSection("InterpolationScheme", start)}
}

// readMatrix returns nil for an empty matrix.
func (r *reader) readMatrix() *mat.Dense {
	rows, columns := r.text.Count("rows"), r.text.Count("columns")
	if entries := r.text.Finites("a matrix's entry", rows*columns); len(entries) > 0 {
		return mat.NewDense(rows, columns, entries)
	}
	return nil
}

// newFunctions returns the functions that are the rows of coefficients times the monomials with the given exponents.
func (r *reader) newFunctions(shape basis.Shape, coefficients, exponents *mat.Dense) functions {
	count, terms := coefficients.Dims()
	if rows, _ := exponents.Dims(); rows != terms || count > terms {
		r.fail("the scheme for a %v has %d functions of %d terms, and %d monomials", shape, count, terms, rows)
		return functions{}
	}
	powers, order := make([]point, terms), 0
	for i := range powers {
		row := exponents.RawRowView(i)
		for k, power := range row[:min(len(row), shape.Dim())] {
			if power < 0 || power != math.Trunc(power) {
				r.fail("the scheme for a %v has the exponent %v", shape, power)
			}
			powers[i][k] = int(min(power, basis.MaxOrder+1))
		}
		order = max(order, degree(shape, powers[i]))
	}
	if order > basis.MaxOrder {
		r.fail("the scheme for a %v is of an order above %d", shape, basis.MaxOrder)
	}
	return functions{count, sync.OnceValue(func() *element {
		fit := basis.SpaceOf(shape, order).Lobatto()
		weights, monomials := mat.NewDense(fit.Size(), count, nil), mat.NewVecDense(terms, nil)
		for n, x := range fit.Nodes {
			for i := range powers {
				monomials.SetVec(i, monomial(shape, powers[i], x))
			}
			mat.NewVecDense(count, weights.RawRowView(n)).MulVec(coefficients, monomials)
		}
		return &element{fit: fit, sequence: sequence(count), weights: weights}
	})}
}
