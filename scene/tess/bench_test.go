package tess

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
)

func wavySpec(shape basis.Shape, cells, order int) Spec {
	bend := func(x r3.Vec) r3.Vec {
		return r3.Add(x, r3.Scale(0.1, r3.Vec{X: math.Sin(5 * x.Y), Y: math.Sin(5 * x.X)}))
	}
	return specOf(specimen.Grid{Shape: shape, Cells: cells, Order: order, Bend: bend}.Mesh(order, func(x r3.Vec) []float64 {
		return []float64{math.Sin(9*x.X) * math.Cos(7*x.Y+x.Z)}
	}))
}

func BenchmarkSurface(b *testing.B) {
	spec := wavySpec(basis.Quadrilateral, 100, 3)
	for b.Loop() {
		NewSurface(spec).Tessellate(within(1e-4), nil)
	}
}

func BenchmarkSection(b *testing.B) {
	for name, s := range map[string]*Section{
		"cut":        {Spec: wavySpec(basis.Tetrahedron, 6, 3), Order: 3, Plane: Plane{Normal: r3.Vec{X: 1}, Offset: 0.55}},
		"isosurface": {Spec: wavySpec(basis.Hexahedron, 12, 2), Order: 2, Levels: []float64{-0.6}},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s.Tessellate(within(5e-4), CloseUp{})
			}
		})
	}
}
