package derive

import (
	"math"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// Directions returns the range of the directions of vectors in the plane, from samples.
func Directions(m *mesh.Mesh, vectors mesh.Source) basis.Interval {
	all := basis.Empty()
	for _, some := range parallel.Map(m.Len(), func(start, end int) basis.Interval {
		var b basis.Bezier
		angles := basis.Empty()
		for e := start; e < end; e++ {
			vectors(e, &b)
			own := basis.Empty()
			for _, x := range basis.SpaceOf(b.Shape, min(3*b.Order, basis.MaxOrder)).LobattoNodes() {
				own.Add(DirectionAt(&b, x))
			}
			angles.Join(own)
			if own.Length() > 1.5*math.Pi { // it crosses the branch cut
				return basis.Interval{Min: -math.Pi, Max: math.Pi}
			}
		}
		return angles
	}) {
		all.Join(some)
	}
	return all
}

// DirectionAt returns the angle from the x axis of the vector at a point of an element, from −π to π.
func DirectionAt(vectors *basis.Bezier, x basis.Point) float64 {
	var v [2]float64
	vectors.Value(x, v[:])
	return math.Atan2(v[1], v[0])
}
