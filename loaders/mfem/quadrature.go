package mfem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A quadratureFunction has values at the points of a rule in each element. Its
// file gives the rule's order, but neither the points nor the version of MFEM.
type quadratureFunction struct {
	cells      *mesh.Cells
	order      int
	components int
	values     []float64
	// versions are those whose rules have as many points as there are values.
	versions []*ruleSet
	counts   dofCounts
}

// readQuadrature reads what follows "QuadratureSpace".
func readQuadrature(s *input.Scanner, m *mesh.Mesh) *mesh.Field {
	q := quadratureFunction{cells: &m.Cells}
	s.Expect("Type: default_quadrature Order:")
	q.order = s.Between("the order of the quadrature", 0, 2*basis.MaxOrder+1)
	s.Expect("VDim:")
	q.components = s.Between("VDim", 1, maxComponents)
	if s.Err() == nil {
		q.readValues(s)
	}
	if s.Err() != nil {
		return new(mesh.Field)
	}
	return q.field()
}

func (q *quadratureFunction) pointCounts(version *ruleSet) (counts dofCounts) {
	for _, shape := range shapesOf(q.cells) {
		counts[shape] = version.points(shape, q.order)
	}
	return counts
}

func (q *quadratureFunction) size(counts dofCounts) (values int) {
	for _, shape := range q.cells.Shapes {
		values += counts[shape] * q.components
	}
	return values
}

func (q *quadratureFunction) readValues(s *input.Scanner) {
	newer, older := q.pointCounts(&newerRules), q.pointCounts(&olderRules)
	switch {
	case newer == older:
		q.counts, q.versions = newer, []*ruleSet{&newerRules, &olderRules}
	case q.size(older) == s.CountNumbers():
		q.counts, q.versions = older, []*ruleSet{&olderRules}
	default:
		q.counts, q.versions = newer, []*ruleSet{&newerRules}
	}
	q.values = readValues(s, fmt.Sprint("a quadrature of order ", q.order), q.size(q.counts), ofSolution)
}

// A fit turns an element's values into a polynomial.
type fit struct {
	space *basis.Space
	apply func(values []float64, dst *basis.Bezier)
}

func (q *quadratureFunction) field() *mesh.Field {
	field := &mesh.Field{Components: q.components, Kind: mesh.Quadrature, NonFinite: input.CountNonFinite(q.values)}
	var fits [basis.Pyramid + 1]fit
	for _, shape := range shapesOf(q.cells) {
		var warning string
		fits[shape], warning = q.fit(shape)
		field.Order, field.Warning = max(field.Order, fits[shape].space.Order), cmp.Or(field.Warning, warning)
	}
	starts := newNumbering(q.cells, q.counts).innerDofs
	field.Values = func(e int, dst *basis.Bezier) {
		shape := q.cells.Shapes[e]
		dst.Reset(fits[shape].space, q.components, false)
		fits[shape].apply(q.values[starts[e]*q.components:][:q.counts[shape]*q.components], dst)
	}
	return field
}

// fit interpolates values at Gauss points. On other shapes it projects them as GLVis
// does, or takes their mean if their points cannot be found.
func (q *quadratureFunction) fit(shape basis.Shape) (f fit, warning string) {
	degree, simplex := q.order/2, factorShapes(shape)[0]
	if degree == 0 || simplex == basis.Segment || simplex == basis.Pyramid {
		gauss := basis.NewInterpolation(shape, gaussPoints(degree+1))
		return fit{gauss.Space, func(values []float64, dst *basis.Bezier) {
			copy(dst.Coef, values)
			gauss.Apply(dst)
		}}, ""
	}
	r, whyNot := q.findRule(shape)
	var matrix *mat.Dense
	switch n := q.counts[shape]; {
	case r == nil:
		degree, matrix = 0, mat.NewDense(1, n, slices.Repeat([]float64{1 / float64(n)}, n))
		warning = fmt.Sprintf("%s, so each %s shows the mean of its %d values", whyNot, shape, n)
	case shape == basis.Wedge:
		points, weights := basis.GaussLegendre(degree + 1)
		upright := rule{shape: basis.Segment, points: spread(basis.Segment, points), weights: weights}
		matrix = new(mat.Dense)
		matrix.Kronecker(upright.projection(degree), r.projection(degree))
	default:
		degree = r.degree / 2
		matrix = r.projection(degree)
	}
	return fit{basis.SpaceOf(shape, degree), func(values []float64, dst *basis.Bezier) {
		multiply(dst.Coef, matrix.RawMatrix().Data, values, q.components)
	}}, warning
}

// clearMargin is how many times rougher a file's data must be in one version's conventions, to rule that version out.
const clearMargin = 2

// findRule returns the rule on a tetrahedron, a triangle or a wedge's triangles, or else why it is not known.
// Between two versions of MFEM the values decide, since smooth data looks rough at the wrong points.
func (q *quadratureFunction) findRule(shape basis.Shape) (r *rule, whyNot string) {
	simplex := factorShapes(shape)[0]
	var candidates []*symmetricRule
	for _, version := range q.versions {
		candidates = append(candidates, version.rule(simplex, q.order))
	}
	candidates = slices.Compact(candidates)
	place := fmt.Sprintf("the quadrature points of order %d in a %s", q.order, shape)
	switch {
	case slices.Contains(candidates, nil):
		return nil, "the file does not give " + place
	case len(candidates) == 1:
		return candidates[0].solve(simplex), ""
	}
	samples := q.variation(shape, q.versions[0].points(simplex, q.order))
	misfit := func(r *rule) float64 { return mat.Norm(r.roughPart(samples), 2) }
	r, other := candidates[0].solve(simplex), candidates[1].solve(simplex)
	if misfit(other) < misfit(r) {
		r, other = other, r
	}
	if misfit(other) < clearMargin*misfit(r) {
		return nil, place + " changed after MFEM 4.9, and the values do not tell which are meant"
	}
	return r, ""
}

// variation returns a square matrix whose columns stand for how the values vary among n points, in all
// elements of a shape: any linear map gives both the same sum of squares. A wedge counts layer by layer.
func (q *quadratureFunction) variation(shape basis.Shape, n int) *mat.Dense {
	products, sample := mat.NewSymDense(n, nil), make([]float64, n)
	vector, rest := mat.NewVecDense(n, sample), q.values
	for _, own := range q.cells.Shapes {
		values := rest[:q.counts[own]*q.components]
		rest = rest[len(values):]
		if own != shape {
			continue
		}
		for layer := range slices.Chunk(values, n*q.components) {
			for c := range q.components {
				for i := range sample {
					sample[i] = layer[i*q.components+c]
				}
				floats.AddConst(-sample[0], sample) // so that a constant leaves no rounding
				floats.AddConst(-stat.Mean(sample, nil), sample)
				if floats.Dot(sample, sample) < 1e200 { // it has no NaN, and the sum cannot overflow
					products.SymRankOne(products, 1, vector)
				}
			}
		}
	}
	var eigen mat.EigenSym
	columns := mat.NewDense(n, n, nil)
	if eigen.Factorize(products, true) {
		eigen.VectorsTo(columns)
		squares := eigen.Values(nil)
		columns.Apply(func(_, j int, x float64) float64 { return x * math.Sqrt(max(squares[j], 0)) }, columns)
	}
	return columns
}
