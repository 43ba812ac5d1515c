package tess

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// A solid's regular shape is the one whose edges all have length 1. A polynomial looks the same on it
// however thin the element is, and lengths on a face are the same from both of the elements that share it.

// regularCosines holds the cosines between the reference axes on each regular shape: x and y, y and z, z and x.
var regularCosines = [...][3]float64{
	basis.Tetrahedron: {0.5, 0.5, 0.5},
	basis.Wedge:       {0.5, 0, 0},
	basis.Pyramid:     {0, 0.5, 0.5},
}

// regularDot returns the dot product that two reference vectors have on the regular shape.
func regularDot(shape basis.Shape, a, b r3.Vec) float64 {
	cosines := &regularCosines[shape]
	return r3.Dot(a, b) + cosines[0]*(a.X*b.Y+a.Y*b.X) + cosines[1]*(a.Y*b.Z+a.Z*b.Y) + cosines[2]*(a.Z*b.X+a.X*b.Z)
}

// regularDistance returns the distance between two reference points on the regular shape.
func regularDistance(shape basis.Shape, a, b r3.Vec) float64 {
	d := r3.Sub(a, b)
	return math.Sqrt(regularDot(shape, d, d))
}

// freeDirections spans, for each solid and set of its sides, the reference
// directions that stay on all of those. They are orthonormal on the regular shape.
var freeDirections = func() (spans [basis.Pyramid + 1][64][]r3.Vec) {
	for shape := basis.Tetrahedron; shape <= basis.Pyramid; shape++ {
		spans[shape][0] = orthonormal(shape, r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1})
		from := func(a, b int) r3.Vec { return r3.Sub(cornerOf(shape, b), cornerOf(shape, a)) }
		for i, side := range shape.Sides() {
			spans[shape][1<<i] = orthonormal(shape, from(side[0], side[1]), from(side[0], side[len(side)-1]))
		}
		for _, edge := range shape.Edges() {
			spans[shape][sidesAt(shape, edge[0])&sidesAt(shape, edge[1])] = orthonormal(shape, from(edge[0], edge[1]))
		}
	}
	return spans
}()

// orthonormal applies Gram-Schmidt to reference vectors, on the regular shape.
func orthonormal(shape basis.Shape, vectors ...r3.Vec) []r3.Vec {
	for i, v := range vectors {
		for _, earlier := range vectors[:i] {
			v = r3.Sub(v, r3.Scale(regularDot(shape, v, earlier), earlier))
		}
		vectors[i] = r3.Scale(1/math.Sqrt(regularDot(shape, v, v)), v)
	}
	return vectors
}

func cornerOf(shape basis.Shape, corner int) r3.Vec {
	at := shape.Corners()[corner]
	return r3.Vec{X: float64(at[0]), Y: float64(at[1]), Z: float64(at[2])}
}

// sidesThrough returns the set of the sides that a reference point lies on.
func sidesThrough(shape basis.Shape, x r3.Vec) (sides uint8) {
	for i, side := range shape.Sides() {
		along := freeDirections[shape][1<<i]
		if math.Abs(r3.Dot(r3.Cross(along[0], along[1]), r3.Sub(x, cornerOf(shape, side[0])))) < 1e-12 {
			sides |= 1 << i
		}
	}
	return sides
}

// sidesAt returns the set of the sides that meet at a corner.
func sidesAt(shape basis.Shape, corner int) (sides uint8) {
	for i, side := range shape.Sides() {
		if slices.Contains(side, corner) {
			sides |= 1 << i
		}
	}
	return sides
}

// degreeAlong returns the highest degree that a function of order 1 has along a line on a set of sides.
func degreeAlong(shape basis.Shape, sides uint8) int {
	switch {
	case shape == basis.Tetrahedron || bits.OnesCount8(sides) > 1:
		return 1
	case sides == 0:
		return 3
	}
	return len(shape.Sides()[bits.TrailingZeros8(sides)]) - 2
}
