package tess

import (
	"math"

	"fevis/scene/matrix"
)

// A Visibility says how near some triangles or segments come to being seen. The higher, the nearer.
type Visibility int

const (
	Absent    Visibility = iota // there are none
	CutAway                     // beyond the clipping plane
	OutOfView                   // outside the picture
	TooSmall                    // together they cover less than a pixel
	InSight                     // though others may hide them
)

// A View is a picture of some size in pixels, without what is beyond a plane, which may be zero.
type View struct {
	ToClip        matrix.M // from the drawing's units
	Width, Height float64
	Clip          Plane
}

// OfTriangles returns the visibility of a drawing's faces.
func (v *View) OfTriangles(d *Drawing) Visibility { return v.of(d, d.Triangles, 3) }

// OfSegments returns that of one of its lists of segments.
func (v *View) OfSegments(d *Drawing, indices []uint32) Visibility { return v.of(d, indices, 2) }

// A corner is a point in clip space, followed by its distance from the clipping plane.
type corner [5]float64

// pictureSides are the linear functions of a corner that are not negative within the picture.
var pictureSides = [...]corner{{0: 1, 3: 1}, {0: -1, 3: 1}, {1: 1, 3: 1}, {1: -1, 3: 1}, {2: 1, 3: 1}}

// of stops at the first few cells of most drawings, since it takes them in strides from all over.
func (v *View) of(d *Drawing, indices []uint32, corners int) (best Visibility) {
	const stride = 1009
	covered, count := 0.0, len(indices)/corners
	var polygon, spare []corner
	for start := range min(stride, count) {
		for cell := start; cell < count; cell += stride {
			polygon = polygon[:0]
			for _, i := range indices[corners*cell:][:corners] {
				at := d.ToUnits.Move(double(d.Vertices[i].Position))
				q := v.ToClip.Apply(at)
				polygon = append(polygon, corner{q[0], q[1], q[2], q[3], v.Clip.Distance(at)})
			}
			best = max(best, CutAway)
			polygon, spare = clipped(spare[:0], polygon, corner{4: -1}), polygon
			if len(polygon) > 0 {
				best = max(best, OutOfView)
			}
			for _, side := range pictureSides {
				polygon, spare = clipped(spare[:0], polygon, side), polygon
			}
			if len(polygon) > 0 {
				best = TooSmall
			}
			covered += v.cover(polygon, corners == 2)
			if covered >= 1 {
				return InSight
			}
		}
	}
	return best
}

// clipped appends the part of a polygon where a linear function is not negative (Sutherland and Hodgman, CACM 17, 1974).
func clipped(kept, polygon []corner, function corner) []corner {
	for k, from := range polygon {
		to := polygon[(k+1)%len(polygon)]
		var here, there float64
		for i, factor := range function {
			here, there = here+factor*from[i], there+factor*to[i]
		}
		if here >= 0 {
			kept = append(kept, from)
		}
		if (here >= 0) != (there >= 0) {
			for i := range from {
				from[i] += (to[i] - from[i]) * here / (here - there)
			}
			kept = append(kept, from)
		}
	}
	return kept
}

// cover returns the pixels in a polygon, by the shoelace formula. Even the shortest line covers one.
func (v *View) cover(polygon []corner, isLine bool) (pixels float64) {
	if isLine {
		return float64(min(len(polygon), 1))
	}
	for k, from := range polygon {
		to := polygon[(k+1)%len(polygon)]
		pixels += (from[0]*to[1] - from[1]*to[0]) / (from[3] * to[3]) * v.Width * v.Height / 8
	}
	return math.Abs(pixels)
}
