package scene

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// marks are drawn over the picture, each whole, at points of the model that can
// be seen. So the faces that they stand on cannot hide them.
type marks struct {
	probed                []mark // the selected point, if there is one
	labels, arrows, nodes []mark
	links                 [][2]r3.Vec
	centres               []mark
	ordering              Ordering
	greyArrows, heads     bool
}

// A mark is at a point, in the drawing's units.
type mark struct {
	at    r3.Vec
	text  string
	arrow r3.Vec  // from that point to its tip
	value float64 // for its colour
}

func (m *marks) addTo(f *Frame, p *placement) {
	m.addNodes(f, p)
	m.addOrdering(f, p)
	m.addArrows(f, p)
	m.addLabels(f, p)
}

// A surveyor finds the marks of a build.
type surveyor struct {
	*Scene
	build *build
	*placement
	frame *Frame // for the sizes of text and lines
	form  *form
	roles []role

	part             tess.Part // the one that these are on
	geometry, values basis.Bezier
}

// Of more parts in view than mostParts, only some get marks.
const mostParts = 20_000

func (s *Scene) findMarks(b *build, p *placement) (m marks) {
	v := surveyor{Scene: s, build: b, placement: p, frame: NewFrame(s.Width, s.Height, s.Density), form: s.form(&s.forms, s.Vectors.Warp)}
	if v.roles = b.roles(b.raised); s.Numbering != NoNumbers {
		m.labels = v.labels()
	}
	if m.ordering = s.Ordering; m.ordering != NoOrdering && !b.painting.boundary {
		m.centres = v.ordering()
	}
	if s.Nodes {
		m.nodes, m.links = v.nodes()
	}
	if style := s.Vectors.Arrows; style != NoArrows && s.HasVectors() {
		m.arrows, m.greyArrows, m.heads = v.arrows(), style == UniformGreyArrows || style == ScaledGreyArrows, style != DisplacementLines
	}
	if e := s.selection.element; e >= 0 {
		v.load(wholeElement(s.data.mesh, e))
		m.probed = []mark{v.markInDomain(s.selection.at)}
	}
	if c := s.selectedLower(b.painting); c >= 0 && b.finest(lowerCells) != nil {
		key, _ := s.lowerKey(&b.stage)
		part := wholeElement(key.form.mesh, c)
		key.form.onParts(part, &v.geometry)
		key.painting.onParts(part, &v.values)
		m.probed = []mark{v.markInDomain(s.selection.at)}
	}
	return m
}

// eachPart visits the middle of every part that is drawn, or of enough to fill the picture.
// On a section, the spot is the only one of the part that is drawn.
func (v *surveyor) eachPart(visit func(spot tess.Spot, onSection bool)) {
	for _, r := range v.roles {
		spots := v.build.finest(r).Centres()
		if len(spots) > mostParts {
			cell := math.Sqrt(v.size.X * v.size.Y / mostParts)
			spots = nearestInCells(v, spots, cell, v.layer(v.build, r).Clip, func(spot tess.Spot) r3.Vec { return spot.At })
		}
		for _, spot := range spots {
			v.load(spot.Part)
			visit(spot, v.Solid() && spot.Part.Index == tess.Whole)
		}
	}
}

func (v *surveyor) load(part tess.Part) {
	v.part = part
	v.form.onParts(part, &v.geometry)
	v.build.painting.onParts(part, &v.values)
}

// markAt returns a mark at a reference point of the loaded part.
func (v *surveyor) markAt(reference basis.Point) mark {
	return v.markInDomain(v.geometry.Shape.ToDomain(reference))
}

func (v *surveyor) markInDomain(x basis.Point) mark {
	var position basis.Point
	v.geometry.Value(x, position[:v.geometry.Components])
	return v.markOn(position, v.build.painting.scalarAt(&v.values, x))
}

// markOn returns the mark over a point of space at which the painting has a value.
func (v *surveyor) markOn(position basis.Point, value float64) mark {
	m := mark{at: toUnits(v.build.units, position), value: value}
	if v.data.mesh.SpaceDim == 1 {
		m.at.Y = 0
	}
	if v.build.painting.lift && math.Abs(value) < math.Inf(1) {
		m.at.Z = v.build.height(value)
	}
	return m
}

func (p *painting) scalarAt(values *basis.Bezier, x basis.Point) float64 {
	if p.angular {
		return directionAt(values, x)
	}
	components := make([]float64, values.Components)
	if values.Value(x, components); len(components) == 1 {
		return components[0]
	}
	return floats.Norm(components, 2)
}

// nearestInCells keeps, of the things in each square of the picture and not beyond a plane, the nearest to the eye.
func nearestInCells[Thing any](v *surveyor, things []Thing, side float64, clip tess.Plane, at func(Thing) r3.Vec) (kept []Thing) {
	cells := map[image.Point]int{}
	for _, thing := range things {
		pixel, inFront := v.pixel(at(thing))
		if !inFront || !(pixel.X >= 0 && pixel.X < v.size.X && pixel.Y >= 0 && pixel.Y < v.size.Y) || clip.Distance(at(thing)) > 2*v.pixelSize()/v.scaleAcross(clip.Normal) {
			continue
		}
		cell := image.Pt(int(pixel.X/side), int(pixel.Y/side))
		if i, taken := cells[cell]; !taken {
			cells[cell], kept = len(kept), append(kept, thing)
		} else if v.height(at(thing)) > v.height(at(kept[i]))+v.pixelSize() {
			kept[i] = thing
		}
	}
	return kept
}

// visible returns the marks that no face hides, at most one in each square of the picture.
func (v *surveyor) visible(marks []mark, side float64) []mark {
	marks = nearestInCells(v, marks, side, v.layer(v.build, v.roles[0]).Clip, func(m mark) r3.Vec { return m.at })
	hidden := v.hidden(marks)
	kept := marks[:0]
	for i, m := range marks {
		if !hidden[i] {
			kept = append(kept, m)
		}
	}
	return kept
}

// hidden reports for each mark whether a face is clearly in front of it.
func (v *surveyor) hidden(marks []mark) []bool {
	hidden, through := make([]bool, len(marks)), make([][2]float64, len(marks))
	if v.Planar() && v.Camera.fromAbove() {
		return hidden
	}
	for i, m := range marks {
		pixel, _ := v.pixel(m.at)
		through[i] = v.ray(pixel)
	}
	rays := tess.NewRays(v.toClip, through)
	for _, r := range v.opaque(v.build, slices.Clone(v.roles)) {
		rays.Cast(v.build.finest(r), v.layer(v.build, r).Clip)
	}
	for i, hit := range rays.Hits {
		hidden[i] = hit.Depth <= 1 && v.height(hit.At) > v.height(marks[i].at)+4*v.pixelSize()
	}
	return hidden
}

// spread keeps the marks whose rectangles, about their pixels, meet none of an earlier one.
func (v *surveyor) spread(marks []mark, rectangle func(mark) image.Rectangle) []mark {
	side := v.frame.em(4)
	taken := map[image.Point][]image.Rectangle{}
	return slices.DeleteFunc(marks, func(m mark) bool {
		pixel, _ := v.pixel(m.at)
		r := rectangle(m).Add(rounded(pixel))
		var cells []image.Point
		for y := r.Min.Y / side; y <= r.Max.Y/side; y++ {
			for x := r.Min.X / side; x <= r.Max.X/side; x++ {
				if cells = append(cells, image.Pt(x, y)); slices.ContainsFunc(taken[image.Pt(x, y)], r.Overlaps) {
					return true
				}
			}
		}
		for _, cell := range cells {
			taken[cell] = append(taken[cell], r)
		}
		return false
	})
}

func rounded(pixel r2.Vec) image.Point {
	return image.Pt(int(math.Round(pixel.X)), int(math.Round(pixel.Y)))
}

// lattice returns the points that cut each edge of a reference shape into n pieces.
func lattice(shape basis.Shape, n int) (points []basis.Point) {
	for _, at := range basis.SpaceOf(shape, n).Lattice {
		if shape != basis.Pyramid || max(at[0], at[1])+at[2] <= n {
			points = append(points, basis.Point{float64(at[0]) / float64(n), float64(at[1]) / float64(n), float64(at[2]) / float64(n)})
		}
	}
	return points
}

// verticesOf returns the vertices at a part's corners.
func verticesOf(m *mesh.Cells, part tess.Part) (vertices []int32) {
	shape, corners := m.Shapes[part.Element], m.Corners(int(part.Element))
	if part.Index == tess.Whole {
		return corners
	}
	for _, corner := range shape.Domain().Sides()[part.Index] {
		vertices = append(vertices, corners[shape.CornerOf(corner)])
	}
	return vertices
}
