package mfem

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

var unit = []r3.Vec{{X: 1}, {Y: 1}, {Z: 1}}

func isTensor(shape basis.Shape) bool { return len(shape.Corners()) == 1<<shape.Dim() }

func cornerOf(shape basis.Shape, corner int) r3.Vec {
	at := shape.Corners()[corner]
	return r3.Vec{X: float64(at[0]), Y: float64(at[1]), Z: float64(at[2])}
}

// A frame places an edge's or a face's own coordinates on a reference shape.
// An edge's second axis is z, so that the axes' cross product is its normal in the plane.
type frame struct{ origin, first, second r3.Vec }

func frameOf(shape basis.Shape, corners []int) frame {
	origin := cornerOf(shape, corners[0])
	f := frame{origin, r3.Sub(cornerOf(shape, corners[1]), origin), unit[2]}
	if len(corners) > 2 {
		f.second = r3.Sub(cornerOf(shape, corners[len(corners)-1]), origin)
	}
	return f
}

func (f frame) vector(x r3.Vec) r3.Vec {
	return r3.Add(r3.Scale(x.X, f.first), r3.Scale(x.Y, f.second))
}
func (f frame) point(x r3.Vec) r3.Vec { return r3.Add(f.origin, f.vector(x)) }

// spread returns the nodes that a line of points gives a shape, in lattice order.
func spread(shape basis.Shape, line []float64) (points []r3.Vec) {
	if len(line) == 0 {
		return nil
	}
	for _, node := range basis.Spread(shape, line) {
		points = append(points, mesh.Vec(node))
	}
	return points
}

// innerNodes is spread without the nodes on the boundary of a triangle or a tensor shape.
func innerNodes(shape basis.Shape, closed []float64) []r3.Vec {
	if shape == basis.Triangle {
		return slices.DeleteFunc(spread(shape, closed), func(x r3.Vec) bool { return min(x.X, x.Y, 1-x.X-x.Y) < 1e-9 })
	}
	return spread(shape, closed[1:len(closed)-1])
}

// rounded makes a point of a reference shape fit to be a map's key.
func rounded(x r3.Vec) [3]float64 {
	const scale = 1 << 20
	return [3]float64{math.Round(x.X * scale), math.Round(x.Y * scale), math.Round(x.Z * scale)}
}
