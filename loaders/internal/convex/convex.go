// Package convex cuts a polyhedron into convex parts, and interpolates within it.
// A polyhedron is given by its surface: triangles that run anticlockwise from outside.
package convex

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// Measures returns a polyhedron's volume and the area of its surface.
func Measures(surface []r3.Triangle) (volume, area float64) {
	for _, t := range surface {
		volume += r3.Dot(t.Normal(), r3.Sub(t[0], surface[0][0])) / 6
		area += r3.Norm(t.Normal()) / 2
	}
	return volume, area
}

// Kernel returns the part of a polyhedron from which all of its surface is in sight, or nil.
// A point that is within slack of a plane lies in it.
func Kernel(surface []r3.Triangle, slack float64) Solid {
	kernel := boxRound(surface)
	for _, f := range facetsOf(surface, slack) {
		kernel, _ = f.splitSolid(kernel)
	}
	return kernel
}

// Parts cuts a polyhedron along the planes of its triangles, by a binary space partition (Thibault
// and Naylor, SIGGRAPH 1987). It returns nil if that takes more than most cuts.
func Parts(surface []r3.Triangle, slack float64, most int) []Solid {
	p := partition{surface: surface, slack: slack, cutsLeft: most}
	p.cut(boxRound(surface), facetsOf(surface, slack))
	if p.cutsLeft < 0 {
		return nil
	}
	return p.inside
}

type partition struct {
	surface  []r3.Triangle
	inside   []Solid
	slack    float64
	cutsLeft int
}

// A facet is a part of the surface, with the plane that it lies in.
type facet struct {
	plane
	polygon Polygon
}

// facetsOf leaves out the triangles that are too narrow to have a plane.
func facetsOf(surface []r3.Triangle, slack float64) (facets []facet) {
	for _, t := range surface {
		longest := max(r3.Norm(r3.Sub(t[1], t[0])), r3.Norm(r3.Sub(t[2], t[1])), r3.Norm(r3.Sub(t[0], t[2])))
		if r3.Norm(t.Normal()) > slack*longest {
			facets = append(facets, facet{plane{t[0], r3.Unit(t.Normal()), slack}, t[:]})
		}
	}
	return facets
}

// cut divides a region by the facets that lie in it.
func (p *partition) cut(region Solid, facets []facet) {
	if region == nil || p.cutsLeft < 0 {
		return
	}
	if len(facets) == 0 {
		// Facets that are nearly in one plane leave thin regions that no facet ends, and the side of the last cut misleads.
		volume, area := Measures(region.Surface())
		if volume > p.slack*area && windingNumber(p.surface, region.Centre()) > 0.5 {
			p.inside = append(p.inside, region)
		}
		return
	}
	p.cutsLeft--
	knife := facets[0].plane
	var behind, inFront []facet
	for _, f := range facets[1:] {
		back, front := knife.splitPolygon(f.polygon)
		if back != nil {
			behind = append(behind, facet{f.plane, back})
		}
		if front != nil {
			inFront = append(inFront, facet{f.plane, front})
		}
	}
	back, front := knife.splitSolid(region)
	p.cut(back, behind)
	p.cut(front, inFront)
}

// windingNumber returns 1 for a point inside a surface, and 0 for one outside. It
// sums the triangles' solid angles (Van Oosterom and Strackee, IEEE Trans. Biomed. Eng. 30, 1983).
func windingNumber(surface []r3.Triangle, x r3.Vec) (turns float64) {
	for _, t := range surface {
		a, b, c := r3.Unit(r3.Sub(t[0], x)), r3.Unit(r3.Sub(t[1], x)), r3.Unit(r3.Sub(t[2], x))
		turns += math.Atan2(r3.Dot(a, r3.Cross(b, c)), 1+r3.Dot(a, b)+r3.Dot(b, c)+r3.Dot(c, a)) / (2 * math.Pi)
	}
	return turns
}

// boxRound returns a box that holds a surface, with room to spare.
func boxRound(surface []r3.Triangle) Solid {
	origin, reach := surface[0][0], 0.0
	for _, t := range surface {
		for _, x := range t {
			reach = math.Max(reach, 2*r3.Norm(r3.Sub(x, origin)))
		}
	}
	var box Solid
	axes := [3]r3.Vec{{X: reach}, {Y: reach}, {Z: reach}}
	for k, across := range axes {
		var near, far Polygon
		for _, signs := range [][2]float64{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}} {
			along := r3.Add(r3.Scale(signs[0], axes[(k+1)%3]), r3.Scale(signs[1], axes[(k+2)%3]))
			near = append(near, r3.Add(origin, r3.Sub(along, across)))
			far = append(far, r3.Add(origin, r3.Add(along, across)))
		}
		slices.Reverse(near)
		box = append(box, near, far)
	}
	return box
}
