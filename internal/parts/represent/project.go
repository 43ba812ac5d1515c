package represent

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// mostProjected bounds the points of an element, since the work grows with their cube.
const mostProjected = 343

// project returns the L2 projection of quadrature data: in each element, the u whose
// integral against every polynomial v of its order is the quadrature's sum of f v.
func project(m *mesh.Mesh, f *mesh.Field) (mesh.Source, error) {
	space := basis.SpaceOf(m.Shapes[0], f.Order)
	if space.Size() > mostProjected {
		return nil, fmt.Errorf("quadrature data can be projected with at most %d points in an element, not %d", mostProjected, space.Size())
	}
	own := newRule(space, f.Order+1)
	exact := newRule(space, min(f.Order+1+m.Dim*m.Order/2, basis.MaxOrder+1))
	size := space.Size() * f.Components
	nodal := make([]float64, m.Len()*size)
	errs := parallel.Map(m.Len(), func(start, end int) error {
		var geometry, data basis.Bezier
		var weighted, weightedOwn, mass, load mat.Dense
		values := mat.NewDense(len(own.Points), f.Components, nil)
		for e := start; e < end; e++ {
			m.Geometry(e, &geometry)
			f.Values(e, &data)
			for i, x := range own.Points {
				data.Value(x, values.RawRowView(i))
			}
			mass.Mul(exact.weigh(&geometry, &weighted).T(), exact.functions)
			load.Mul(own.weigh(&geometry, &weightedOwn).T(), values)
			if err := mat.NewDense(space.Size(), f.Components, nodal[e*size:][:size]).Solve(&mass, &load); err != nil {
				return fmt.Errorf("the quadrature data cannot be projected on element %d, whose mass matrix is singular", e)
			}
		}
		return nil
	})
	gauss, _ := basis.GaussLegendre(f.Order + 1)
	toControls := basis.NewInterpolation(space.Shape, gauss)
	return func(e int, dst *basis.Bezier) {
		dst.Reset(space, f.Components, false)
		copy(dst.Coef, nodal[e*size:])
		toControls.Apply(dst)
	}, cmp.Or(errs...)
}

// A rule is a Gauss rule with, in a row for each point, the Lagrange polynomials of a space's own Gauss points.
type rule struct {
	basis.Rule
	functions *mat.Dense
}

func newRule(space *basis.Space, n int) rule {
	r := rule{Rule: basis.GaussRule(space.Shape, n, basis.Point{}, 1)}
	nodes, _ := basis.GaussLegendre(space.Order + 1)
	r.functions = mat.NewDense(len(r.Points), space.Size(), nil)
	r.functions.Apply(func(point, function int, _ float64) float64 {
		product := 1.0
		for axis, own := range space.Lattice[function][:space.Shape.Dim()] {
			for other := range nodes {
				if other != own {
					product *= (r.Points[point][axis] - nodes[other]) / (nodes[own] - nodes[other])
				}
			}
		}
		return product
	}, r.functions)
	return r
}

// weigh sets dst to the functions times each point's share of an element's measure.
func (r rule) weigh(geometry *basis.Bezier, dst *mat.Dense) *mat.Dense {
	var ev basis.Evaluator
	shares := make([]float64, len(r.Points))
	for i, x := range r.Points {
		shares[i] = r.Weights[i] * math.Abs(mesh.Jacobian(ev.At(geometry, x), geometry.Shape.Dim()))
	}
	dst.Apply(func(point, _ int, value float64) float64 { return shares[point] * value }, r.functions)
	return dst
}
