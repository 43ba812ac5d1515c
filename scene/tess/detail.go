package tess

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/matrix"
	"fevis/scene/mesh"
)

// A Shading says how far faces follow the elements.
type Shading int

// The shadings, in GLVis's order.
const (
	Flat       Shading = iota // one polygon per face, with its own normal
	Averaged                  // one polygon per face, with normals averaged at the vertices
	Subdivided                // curved faces with their true normals
)

// Detail says how finely to tessellate.
type Detail struct {
	Shading Shading
	// Level, if not 0, cuts every edge into that many pieces, and Lines, which
	// divides it, draws that many cells of the reference grid along an edge.
	Level, Lines int
	// Otherwise Tolerance is the distance allowed from the true surface, in the
	// drawing's units, in which a unit of a lifted value counts as HeightWeight.
	Tolerance, HeightWeight float64
	// Stretch is how much each coordinate counts on the screen, and so in the distances that Tolerance
	// applies to. Its components are powers of two, of which the largest is 1. Zero means that all are 1.
	Stretch r3.Vec
}

// metric returns the factors by which coordinates are multiplied before a distance is measured.
func (d Detail) metric() r3.Vec {
	if d.Stretch == (r3.Vec{}) {
		return r3.Vec{X: 1, Y: 1, Z: 1}
	}
	return d.Stretch
}

// manualLevel returns the level that every edge has, or 0 if that is automatic.
func (d Detail) manualLevel() int {
	if d.Shading != Subdivided {
		return 1
	}
	return d.Level
}

// The limits on a drawing's size.
const (
	MaxCells = 4_000_000 // grid cells, each one or two triangles, beyond one for each patch
	MaxLevel = 1024
)

// A CloseUp is a view of a small part of the model. A drawing for it holds only
// what is in view, in coordinates that are small there.
type CloseUp struct {
	// ToView is affine, from the drawing's units to those coordinates. Lens goes on to clip space.
	ToView, Lens matrix.M
	// Tolerance takes the place of the Detail's.
	Tolerance float64
}

// margin is how far a close-up reaches beyond the picture, as a multiple of its size.
const margin = 1.25

// sidesBeyond returns the set of the view's sides that a ball lies wholly beyond.
func sidesBeyond(toClip *matrix.M, centre r3.Vec, radius float64) (sides uint8) {
	q := toClip.Apply(centre)
	for k := range 2 {
		reach := margin * q[3]
		if radius > 0 {
			row := func(i int) float64 { return r3.Norm(r3.Vec{X: toClip[i][0], Y: toClip[i][1], Z: toClip[i][2]}) }
			reach += radius * (row(k) + margin*row(3))
		}
		sides |= set(q[k] > reach, -q[k] > reach) << (2 * k)
	}
	return sides
}

// mayShow reports whether a box reaches into the view.
func mayShow(toClip *matrix.M, box mesh.Box) bool {
	beyond := uint8(0b1111)
	for corner := 0; corner < 8 && beyond != 0; corner++ {
		pick := func(k int) float64 { return [2]float64{box[k].Min, box[k].Max}[corner>>k&1] }
		beyond &= sidesBeyond(toClip, r3.Vec{X: pick(0), Y: pick(1), Z: pick(2)}, 0)
	}
	return beyond == 0
}
