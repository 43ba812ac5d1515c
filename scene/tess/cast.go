package tess

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/matrix"
)

// A Spot is a point of a drawing.
type Spot struct {
	Part      Part
	Reference basis.Point // on the part
	At        r3.Vec      // in the drawing's units
}

// Centres returns the mean of the vertices on each part.
func (d *Drawing) Centres() []Spot {
	spots := make([]Spot, len(d.parts))
	for i := range d.parts {
		var reference, at r3.Vec
		vertices := d.verticesOf(i)
		for j := range vertices {
			reference, at = r3.Add(reference, double(vertices[j].Reference)), r3.Add(at, double(vertices[j].Position))
		}
		share := 1 / float64(len(vertices))
		spots[i] = d.spot(i, r3.Scale(share, reference), r3.Scale(share, at))
	}
	return spots
}

// Rays are lines of sight, and the nearest spot that each has met so far.
type Rays struct {
	Hits []Hit

	toClip  matrix.M
	through [][2]float64
	cells   [raysGrid][raysGrid][]int32 // the rays in each part of the picture
}

// A Hit is where a ray meets a drawing. Its depth runs from −1 to 1, and is infinite if there is none.
type Hit struct {
	Spot
	Depth float64
}

const raysGrid = 64

// NewRays returns the rays through points of the picture, which runs from −1 to 1 each way.
// toClip starts from the drawing's units.
func NewRays(toClip matrix.M, through [][2]float64) *Rays {
	r := &Rays{Hits: slices.Repeat([]Hit{{Depth: math.Inf(1)}}, len(through)), toClip: toClip, through: through}
	for i, p := range through {
		cell := &r.cells[gridCell(p[1])][gridCell(p[0])]
		*cell = append(*cell, int32(i))
	}
	return r
}

func gridCell(x float64) int { return min(max(int((min(max(x, -1), 1)+1)*raysGrid/2), 0), raysGrid-1) }

// Cast brings the hits up to date with a drawing's triangles, less what is beyond a plane, which may be zero.
func (r *Rays) Cast(d *Drawing, clip Plane) {
	toClip := r.toClip.Times(d.ToUnits)
	cells := cellsOf(d.Vertices, &toClip)
	for t := range slices.Chunk(d.Triangles, 3) {
		p, q, s := cells[t[0]], cells[t[1]], cells[t[2]]
		left, right, bottom, top := min(p.left, q.left, s.left), max(p.right, q.right, s.right), min(p.bottom, q.bottom, s.bottom), max(p.top, q.top, s.top)
		for y := bottom; y <= top; y++ {
			for _, cell := range r.cells[y][left : right+1] {
				if len(cell) == 0 {
					continue
				}
				a, b, c := d.project(&toClip, t[0]), d.project(&toClip, t[1]), d.project(&toClip, t[2])
				for _, ray := range cell {
					// The weights that put a point of the triangle on the ray, even if a corner is behind the eye.
					off := func(k int) r3.Vec {
						p := r.through[ray][k]
						return r3.Vec{X: a[k] - p*a[3], Y: b[k] - p*b[3], Z: c[k] - p*c[3]}
					}
					w := r3.Cross(off(0), off(1))
					w = r3.Scale(1/(w.X+w.Y+w.Z), w)
					if min(w.X, w.Y, w.Z) >= -1e-9 {
						r.meet(int(ray), d, clip, t, []float64{w.X, w.Y, w.Z})
					}
				}
			}
		}
	}
}

// CastAtCurves is Cast for the drawing's curves, which a ray meets within reach along each axis of the picture.
func (r *Rays) CastAtCurves(d *Drawing, clip Plane, reach [2]float64) {
	toClip := r.toClip.Times(d.ToUnits)
	for ray, p := range r.through {
		for s := range slices.Chunk(d.Curves, 2) {
			off := func(q [4]float64) r3.Vec {
				return r3.Vec{X: (q[0] - p[0]*q[3]) / reach[0], Y: (q[1] - p[1]*q[3]) / reach[1]}
			}
			a, b := d.project(&toClip, s[0]), d.project(&toClip, s[1])
			along := r3.Sub(off(b), off(a))
			t := min(max(-r3.Dot(off(a), along)/r3.Norm2(along), 0), 1)
			if r3.Norm(mix(off(a), off(b), t)) < (1-t)*a[3]+t*b[3] {
				r.meet(ray, d, clip, s, []float64{1 - t, t})
			}
		}
	}
}

func (d *Drawing) project(toClip *matrix.M, vertex uint32) [4]float64 {
	return toClip.Apply(double(d.Vertices[vertex].Position))
}

// A cellRange is the first and last cells of the grid in each direction.
type cellRange struct{ left, right, bottom, top uint8 }

// cellsOf returns each vertex's cell of the grid, or all if it is behind the eye.
func cellsOf(vertices []Vertex, toClip *matrix.M) []cellRange {
	cells := bulk.Make[cellRange](len(vertices))
	parallel.For(len(vertices), func(start, end int) {
		for i := start; i < end; i++ {
			p := double(vertices[i].Position)
			along := func(row *[4]float64) float64 { return row[0]*p.X + row[1]*p.Y + row[2]*p.Z + row[3] }
			cells[i] = cellRange{0, raysGrid - 1, 0, raysGrid - 1}
			if w := along(&toClip[3]); w > 0 {
				x, y := uint8(gridCell(along(&toClip[0])/w)), uint8(gridCell(along(&toClip[1])/w))
				cells[i] = cellRange{x, x, y, y}
			}
		}
	})
	return cells
}

// sameDepth allows for rounding, and is far less than a depth buffer tells apart.
const sameDepth = 1e-12

// meet records a weighted mean of vertices as a ray's hit, if it is the nearest. Of two
// at the same depth it takes the later, which is drawn over the other.
func (r *Rays) meet(ray int, d *Drawing, clip Plane, vertices []uint32, weights []float64) {
	var at, reference r3.Vec
	for k, v := range vertices {
		at = r3.Add(at, r3.Scale(weights[k], double(d.Vertices[v].Position)))
		reference = r3.Add(reference, r3.Scale(weights[k], double(d.Vertices[v].Reference)))
	}
	next, _ := slices.BinarySearch(d.firstVertices, int(vertices[0])+1)
	spot := d.spot(next-1, reference, at)
	q := r.toClip.Apply(spot.At)
	if depth := q[2] / q[3]; q[3] > 0 && depth >= -1 && depth < r.Hits[ray].Depth+sameDepth && clip.Distance(spot.At) <= 0 {
		r.Hits[ray] = Hit{spot, depth}
	}
}
