package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"fevis/scene/basis"
	"fevis/scene/tess"
)

// The distances from a line within which a click is on it, in points.
const curveReach, edgeReach = 5, 3

// Pick selects what the latest frame shows at a pixel, and reports whether there is anything.
func (s *Scene) Pick(x, y float64) bool {
	b := s.built
	if b == nil || b.data != s.data {
		return false
	}
	p, pixel := s.place(&b.stage), r2.Vec{X: x, Y: y}
	if hit := s.cast(p, pixel, b.sheetsOfKind(raisedElement)); hit.Depth <= 1 {
		s.selectSpot(hit.Spot, true)
		return true
	}
	all := b.sheetsOfKind(ofElements)
	for _, sheets := range [][]*sheet{s.withFaces(b, all), all} {
		hit := s.cast(p, pixel, sheets)
		if s.pickLower(p, pixel, hit.Depth) {
			return true
		}
		if hit.Depth <= 1 {
			s.selectSpot(hit.Spot, false)
			return true
		}
	}
	return false
}

// DistanceAt returns how far from the eye the faces or edges are that the latest frame shows at a pixel, in
// pixels' lengths, or +Inf if it shows none. Those of scenes in one view can be compared.
func (s *Scene) DistanceAt(x, y float64) float64 {
	b := s.built
	if b == nil {
		return math.Inf(1)
	}
	p, pixel := s.place(&b.stage), r2.Vec{X: x, Y: y}
	sheets := slices.Concat(b.sheetsOfKind(ofElements), b.sheetsOfKind(ofLowerCells))
	rays := s.rays(p, pixel, s.withFaces(b, sheets))
	for _, sh := range sheets {
		if l := sh.style(s, b); l.EdgeWidth > 0 {
			edges := *sh.finest()
			edges.Buffers = new(*edges.Buffers)
			edges.Curves = slices.Concat(edges.Edges, edges.Curves)
			rays.CastAtCurves(&edges, l.Clip, s.reach(edgeReach))
		}
	}
	if hit := rays.Hits[0]; hit.Depth <= 1 {
		return -p.height(hit.At) / s.pixelSize()
	}
	return math.Inf(1)
}

// reach converts a distance in points to shares of half the picture's width and height.
func (s *Scene) reach(points float64) [2]float64 {
	return [2]float64{2 * points * s.Density / float64(s.Width), 2 * points * s.Density / float64(s.Height)}
}

// rays returns the ray through a pixel, cast at the faces and curves of some sheets.
func (s *Scene) rays(p *placement, pixel r2.Vec, sheets []*sheet) *tess.Rays {
	rays := tess.NewRays(p.toClip, [][2]float64{p.ray(pixel)})
	for _, sh := range sheets {
		clip := sh.style(s, s.built).Clip
		rays.Cast(sh.finest(), clip)
		rays.CastAtCurves(sh.finest(), clip, s.reach(curveReach))
	}
	return rays
}

// cast returns the nearest of what some sheets draw at a pixel.
func (s *Scene) cast(p *placement, pixel r2.Vec, sheets []*sheet) tess.Hit {
	return s.rays(p, pixel, sheets).Hits[0]
}

func (s *Scene) selectSpot(spot tess.Spot, raised bool) {
	shape := s.data.mesh.Shapes[spot.Part.Element]
	picked := Selection{Element: int(spot.Part.Element), At: shape.ToDomain(spot.Reference), Boundary: untagged, Raised: raised}
	if spot.Part.Index != tess.Whole {
		picked.At, picked.Boundary = shape.FromSide(int(spot.Part.Index), spot.Reference), spot.Part.Attribute
	}
	clear(picked.At[shape.Dim():])
	picked.At = shape.Clamp(picked.At)
	s.selection, s.tour = picked, NoColouring
}

// pickLower selects the lower cell at a pixel, unless the faces at some depth hide it.
func (s *Scene) pickLower(p *placement, pixel r2.Vec, depth float64) bool {
	b := s.built
	if b.painting.lift && s.Camera.FromAbove() {
		depth = math.Inf(1)
	}
	hit := s.cast(p, pixel, b.sheetsOfKind(ofLowerCells))
	if hit.Depth > 1 || hit.Depth-ForwardShare*s.seamDepth(p) > depth {
		return false
	}
	lower, c := b.painting.lower, hit.Part.Element
	var at basis.Point
	copy(at[:], hit.Reference[:lower.mesh.Shapes[c].Dim()])
	s.selection = Selection{Element: -1, Lower: lower.places[c].Number, At: lower.mesh.Shapes[c].Clamp(at), Boundary: untagged}
	s.tour = NoColouring
	return true
}
