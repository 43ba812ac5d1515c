package convex

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Polygon is the corners of a flat, convex face.
type Polygon []r3.Vec

// A Solid is the faces of a convex polyhedron, anticlockwise from outside.
type Solid []Polygon

// Centre returns the mean of the corners.
func (p Polygon) Centre() (centre r3.Vec) {
	for _, x := range p {
		centre = r3.Add(centre, r3.Sub(x, p[0]))
	}
	return r3.Add(p[0], r3.Scale(1/float64(len(p)), centre))
}

// Centre returns a point well inside.
func (s Solid) Centre() r3.Vec { return slices.Concat(s...).Centre() }

// Fan returns the triangles that join each edge to a point.
func (p Polygon) Fan(apex r3.Vec) (triangles []r3.Triangle) {
	for i, x := range p {
		triangles = append(triangles, r3.Triangle{x, p[(i+1)%len(p)], apex})
	}
	return triangles
}

// Surface returns the faces as triangles.
func (s Solid) Surface() (triangles []r3.Triangle) {
	for _, face := range s {
		triangles = append(triangles, face.Fan(face.Centre())...)
	}
	return triangles
}

// A plane has a unit normal, which points to its front. What is within slack of it lies in it.
type plane struct {
	point, normal r3.Vec
	slack         float64
}

func (p plane) distance(x r3.Vec) float64 {
	d := r3.Dot(p.normal, r3.Sub(x, p.point))
	if math.Abs(d) <= p.slack {
		return 0
	}
	return d
}

// splitPolygon returns the parts on either side, or nil for each that there is not (Sutherland and Hodgman, CACM 17, 1974).
func (p plane) splitPolygon(polygon Polygon) (back, front Polygon) {
	least, most := 0.0, 0.0
	for i, a := range polygon {
		b := polygon[(i+1)%len(polygon)]
		toA, toB := p.distance(a), p.distance(b)
		least, most = min(least, toA), max(most, toA)
		if toA <= 0 {
			back = append(back, a)
		}
		if toA >= 0 {
			front = append(front, a)
		}
		if min(toA, toB) < 0 && max(toA, toB) > 0 {
			// This is the same, to the last bit, from either end.
			crossing := r3.Scale(1/(toB-toA), r3.Sub(r3.Scale(toB, a), r3.Scale(toA, b)))
			back, front = append(back, crossing), append(front, crossing)
		}
	}
	if least == 0 {
		back = nil
	}
	if most == 0 {
		front = nil
	}
	return back, front
}

// splitSolid is splitPolygon for a solid. It takes far less slack, with which the parts might not be convex.
func (p plane) splitSolid(solid Solid) (back, front Solid) {
	p.slack = max(1e-6*p.slack, 1e-15*r3.Norm(p.point))
	var rim Polygon
	for _, face := range solid {
		behind, inFront := p.splitPolygon(face)
		if behind != nil {
			back = append(back, behind)
		}
		if inFront != nil {
			front = append(front, inFront)
		}
		for _, x := range behind {
			if p.distance(x) == 0 && !slices.Contains(rim, x) {
				rim = append(rim, x)
			}
		}
	}
	switch {
	case back == nil:
		return nil, solid
	case front == nil || len(rim) < 3:
		return solid, nil
	}
	p.sortAnticlockwise(rim)
	back = append(back, slices.Clone(rim))
	slices.Reverse(rim)
	return back, append(front, rim)
}

// sortAnticlockwise orders the corners of a polygon in the plane, as seen from the front.
func (p plane) sortAnticlockwise(polygon Polygon) {
	centre := polygon.Centre()
	u := r3.Sub(polygon[0], centre)
	v := r3.Cross(p.normal, u)
	angle := func(x r3.Vec) float64 { return math.Atan2(r3.Dot(v, r3.Sub(x, centre)), r3.Dot(u, r3.Sub(x, centre))) }
	slices.SortFunc(polygon, func(a, b r3.Vec) int { return cmp.Compare(angle(a), angle(b)) })
}
