package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/scratch"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A relief moves faces along their normals: not at all at the start of a scale, and by height at its end.
type relief struct {
	height   float64
	painting *painting
	scale    Scale
}

func (s *Scene) relief() relief {
	if s.Relief == 0 || s.Planar() || s.data.mesh.Dim < 2 {
		return relief{}
	}
	return relief{s.Relief * s.box.Diagonal(), s.painting(), s.Scale()}
}

// reliefOrder is the least to which a moved face is fitted, unless it is a flat triangle.
const reliefOrder = 6

// raise returns the geometry of the moved faces.
func (r relief) raise(geometry tess.Source) tess.Source {
	return func(part tess.Part, dst *basis.Bezier) {
		geometry(part, dst)
		if dst.Shape.Dim() != 2 {
			return
		}
		still, values := dst.Clone(), scratch.Bezier()
		defer scratch.Release(values)
		r.painting.onParts(part, values)
		order := max(still.Order, values.Order)
		if still.Size() > 3 || values.Components > 1 || values.Rational || r.scale.Logarithmic {
			order = max(order, reliefOrder)
		}
		var ev basis.Evaluator
		dst.Fit(basis.SpaceOf(still.Shape, order), 3, false, func(x basis.Point, position []float64) {
			moved := mesh.Position(ev.At(&still, x))
			inside := r3.Add(r3.Scale(1-1e-6, mesh.Vec(x)), r3.Scale(1e-6, mesh.Vec(still.Shape.Centre()))) // a collapsed edge has no normal
			jets := ev.At(&still, basis.Point{inside.X, inside.Y})
			normal := r3.Unit(r3.Cross(mesh.Tangent(jets, 0), mesh.Tangent(jets, 1)))
			share := min(max(r.scale.Share(r.painting.scalarAt(values, x)), 0), 1)
			by := r3.Scale(r.height*share, normal)
			if !math.IsNaN(r3.Norm2(by)) {
				moved = r3.Add(moved, by)
			}
			position[0], position[1], position[2] = moved.X, moved.Y, moved.Z
		})
	}
}
