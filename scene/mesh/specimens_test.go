package mesh

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

type point = basis.Point

// A mapping takes the unit reference shape into space.
type mapping func(x point) point

func eachShape(t *testing.T, test func(t *testing.T, shape basis.Shape, random *rand.Rand)) {
	for shape := basis.Segment; shape <= basis.Pyramid; shape++ {
		t.Run(fmt.Sprint(shape), func(t *testing.T) { test(t, shape, rand.New(rand.NewPCG(1, uint64(shape)))) })
	}
}

// meshOf returns a mesh of elements that share no vertex.
func meshOf(elements ...*basis.Bezier) *Mesh {
	m := &Mesh{Dim: elements[0].Shape.Dim(), SpaceDim: elements[0].Components, Order: elements[0].Order}
	for e, element := range elements {
		var corners []int32
		for corner := range element.Shape.Corners() {
			corners = append(corners, int32(8*e+corner))
		}
		m.Add(element.Shape, 1, corners)
	}
	m.Geometry = func(e int, dst *basis.Bezier) { dst.Set(elements[e]) }
	return m
}

func toReference(shape basis.Shape, x point) point {
	if shape == basis.Pyramid {
		return point{x[0] * (1 - x[2]), x[1] * (1 - x[2]), x[2]}
	}
	return x
}

// mapped interpolates some mappings, applied one after another.
func mapped(shape basis.Shape, order, spaceDim int, mappings ...mapping) *basis.Bezier {
	var b basis.Bezier
	b.Fit(basis.SpaceOf(shape, order), spaceDim, false, func(x point, value []float64) {
		x = toReference(shape, x)
		for _, f := range mappings {
			x = f(x)
		}
		copy(value, x[:])
	})
	return &b
}

func pointOf(v r3.Vec) point { return point{v.X, v.Y, v.Z} }

func scaled(by point) mapping {
	return func(x point) point { return point{by[0] * x[0], by[1] * x[1], by[2] * x[2]} }
}

func moved(by float64) mapping {
	return func(x point) point { return point{x[0] + by, x[1] - by, x[2] + by} }
}

func tilted(x point) point { return pointOf(r3.Rotate(Vec(x), 1, r3.Vec{X: 1, Y: 2, Z: 3})) }

// ideal maps a shape to the one whose edges all have length 1.
func ideal(shape basis.Shape) mapping {
	j := frame{{X: 1}, {Y: 1}, {Z: 1}}
	switch shape {
	case basis.Tetrahedron:
		j[2] = r3.Vec{X: 0.5, Y: math.Sqrt(1.0 / 12), Z: math.Sqrt(2.0 / 3)}
		fallthrough
	case basis.Triangle, basis.Wedge:
		j[1] = r3.Vec{X: 0.5, Y: math.Sqrt(0.75)}
	case basis.Pyramid:
		j[2] = r3.Vec{X: 0.5, Y: 0.5, Z: math.Sqrt(0.5)}
	}
	return func(x point) point { return pointOf(j.along(Vec(x))) }
}

// dip is the cubic map whose det J is bottom plus the squared distance from a
// point inside every shape, on which no node or split lands.
func dip(shape basis.Shape, bottom float64) mapping {
	return func(x point) point {
		slope, centre := bottom, point{0.21, 0.33, 0.17}
		for k := 1; k < shape.Dim(); k++ {
			slope += (x[k] - centre[k]) * (x[k] - centre[k])
		}
		return point{slope*x[0] + math.Pow(x[0]-centre[0], 3)/3, x[1], x[2]}
	}
}

// wavy is a random smooth distortion of about the given size.
func wavy(size float64, random *rand.Rand) mapping {
	var waves [3][4]float64
	for i := range 12 {
		waves[i/4][i%4] = 6*random.Float64() - 3
	}
	return func(x point) (y point) {
		for k, w := range waves {
			y[k] = x[k] + size*math.Sin(w[0]*x[0]+w[1]*x[1]+w[2]*x[2]+w[3])
		}
		return y
	}
}

func randomPoint(shape basis.Shape, random *rand.Rand) (x point) {
	for k := range shape.Dim() {
		x[k] = 1.2*random.Float64() - 0.1 // often on the boundary
	}
	return shape.Clamp(x)
}

// reweighted returns a rational element that is the same map, times a linear weight over itself.
func reweighted(b *basis.Bezier) *basis.Bezier {
	var rational basis.Bezier
	var ev basis.Evaluator
	rational.Fit(basis.SpaceOf(b.Shape, b.Order+1), b.Components, true, func(x point, value []float64) {
		reference := toReference(b.Shape, x)
		w := 1 + reference[0]/2 - reference[1]/4 + reference[2]/3
		for c, jet := range ev.At(b, x) {
			value[c] = w * jet[0]
		}
		value[b.Components] = w
	})
	return &rational
}

// revolved returns an exact rational element. Its first axis is a quarter of a
// circle about z. Its second is a quarter meridian if round, and else runs along
// the radius, as a third does.
func revolved(shape basis.Shape, round bool, inner, outer float64) *basis.Bezier {
	arc := [3][3]float64{{1, 0, 1}, {1, 1, math.Sqrt(0.5)}, {0, 1, 1}} // x, y and weight
	spaceDim := 2
	if round {
		spaceDim = 3
	}
	var b basis.Bezier
	b.Reset(basis.SpaceOf(shape, 2), spaceDim, true)
	for i, at := range b.Lattice {
		around, up, step := arc[at[0]], arc[0], at[1]
		if round {
			up, step = arc[at[1]], at[2]
		}
		w := around[2] * up[2]
		r := w * (outer + (inner-outer)*float64(step)/2)
		copy(b.Control(i), []float64{r * around[0] * up[0], r * around[1] * up[0], r * up[1]})
		b.Control(i)[spaceDim] = w
	}
	return &b
}

// straight returns a first-order mesh of one shape.
func straight(shape basis.Shape, spaceDim int, coordinates []float64, cells ...[]int32) *Mesh {
	m := &Mesh{Dim: shape.Dim(), SpaceDim: spaceDim, Order: 1}
	for _, corners := range cells {
		m.Add(shape, 1, corners)
	}
	m.Geometry = m.AtVertices(coordinates, spaceDim)
	return m
}

// grid returns n unit squares or cubes a side. If periodic, opposite sides share their vertices.
func grid(shape basis.Shape, n int, periodic bool) *Mesh {
	dim, side := shape.Dim(), n+1
	if periodic {
		side = n
	}
	origin := func(e int) [3]int { return [3]int{e % n, e / n % n, e / n / n} }
	m := &Mesh{Dim: dim, SpaceDim: dim, Order: 1, Periodic: periodic}
	for e := range int(math.Pow(float64(n), float64(dim))) {
		var corners []int32
		for _, c := range shape.Corners() {
			at := origin(e)
			corners = append(corners, int32((at[0]+c[0])%side+side*((at[1]+c[1])%side+side*((at[2]+c[2])%side))))
		}
		m.Add(shape, 1, corners)
	}
	m.Geometry = func(e int, dst *basis.Bezier) {
		dst.Fit(basis.SpaceOf(shape, 1), dim, false, func(x point, value []float64) {
			for k := range value {
				value[k] = float64(origin(e)[k]) + x[k]
			}
		})
	}
	return m
}
