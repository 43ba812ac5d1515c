package scene

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/canvas"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A markSet is drawn over the picture, each mark whole, at points of the model that
// can be seen. So the faces that the marks stand on cannot hide them.
type markSet interface {
	addTo(f *Frame, p *placement)
}

// A mark is at a point, in the drawing's units.
type mark struct {
	at    r3.Vec
	text  string
	arrow r3.Vec  // from that point to its tip
	value float64 // for its colour
}

// A markPlacer finds where on a build's sheets there can be marks.
type markPlacer struct {
	*builder
	*placement
	canvas *canvas.Canvas // for the sizes of text and lines
	form   *form
	sheets []*sheet
	raised bool // the only sheet is that of the selected element

	part             tess.Part // the loaded part, whose geometry and values follow
	geometry, values basis.Bezier
}

// Of more parts in view than mostParts, only some get marks.
const mostParts = 20_000

func (b *builder) markPlacer() *markPlacer {
	v := &markPlacer{builder: b, placement: b.placement, canvas: b.Blank(b.Width, b.Height).Canvas(), form: b.form()}
	v.sheets = b.build.sheetsOfKind(raisedElement)
	v.raised = len(v.sheets) > 0
	if !v.raised {
		v.sheets = b.build.sheetsOfKind(ofElements)
	}
	return v
}

// clip returns the plane beyond which a sheet is hidden.
func (v *markPlacer) clip(sh *sheet) tess.Plane { return sh.style(v.Scene, v.build).Clip }

// eachPart visits the middle of every part that is drawn, or of enough to fill the picture.
// On a section, the spot is the only one of the part that is drawn.
func (v *markPlacer) eachPart(visit func(spot tess.Spot, onSection bool)) {
	for _, sh := range v.sheets {
		spots := sh.finest().Centres()
		if len(spots) > mostParts {
			cell := math.Sqrt(v.size.X * v.size.Y / mostParts)
			spots = nearestInCells(v, spots, cell, v.clip(sh), func(spot tess.Spot) r3.Vec { return spot.At })
		}
		for _, spot := range spots {
			v.load(spot.Part)
			visit(spot, v.Solid() && spot.Part.Index == tess.Whole)
		}
	}
}

func (v *markPlacer) load(part tess.Part) {
	v.part = part
	v.form.onParts(part, &v.geometry)
	v.build.painting.onParts(part, &v.values)
}

// markAt returns a mark at a reference point of the loaded part.
func (v *markPlacer) markAt(reference basis.Point) mark {
	return v.markInDomain(v.geometry.Shape.ToDomain(reference))
}

func (v *markPlacer) markInDomain(x basis.Point) mark {
	var position basis.Point
	v.geometry.Value(x, position[:v.geometry.Components])
	return v.markOn(position, v.build.painting.scalarAt(&v.values, x))
}

// markOn returns the mark over a point of space at which the painting has a value.
func (v *markPlacer) markOn(position basis.Point, value float64) mark {
	m := mark{at: toUnits(v.build.units, position), value: value}
	if v.data.mesh.SpaceDim == 1 {
		m.at.Y = 0
	}
	if v.build.painting.lift && math.Abs(value) < math.Inf(1) {
		m.at.Z = v.build.height(value)
	}
	return m
}

// nearestInCells keeps, of the things in each square of the picture and not beyond a plane, the nearest to the eye.
func nearestInCells[Thing any](v *markPlacer, things []Thing, side float64, clip tess.Plane, at func(Thing) r3.Vec) (kept []Thing) {
	cells := map[image.Point]int{}
	for _, thing := range things {
		pixel, inFront := v.pixel(at(thing))
		inPicture := inFront && pixel.X >= 0 && pixel.X < v.size.X && pixel.Y >= 0 && pixel.Y < v.size.Y
		if !inPicture || clip.Distance(at(thing)) > 2*v.pixelSize()/v.scaleAcross(clip.Normal) {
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
func (v *markPlacer) visible(marks []mark, side float64) []mark {
	marks = nearestInCells(v, marks, side, v.clip(v.sheets[0]), func(m mark) r3.Vec { return m.at })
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
func (v *markPlacer) hidden(marks []mark) []bool {
	hidden, through := make([]bool, len(marks)), make([][2]float64, len(marks))
	if v.Planar() && v.Camera.FromAbove() {
		return hidden
	}
	for i, m := range marks {
		pixel, _ := v.pixel(m.at)
		through[i] = v.ray(pixel)
	}
	rays := tess.NewRays(v.toClip, through)
	for _, sh := range v.withFaces(v.build, v.sheets) {
		rays.Cast(sh.finest(), v.clip(sh))
	}
	for i, hit := range rays.Hits {
		hidden[i] = hit.Depth <= 1 && v.height(hit.At) > v.height(marks[i].at)+4*v.pixelSize()
	}
	return hidden
}

// spread keeps the marks whose rectangles, about their pixels, meet none of an earlier one.
func (v *markPlacer) spread(marks []mark, rectangle func(mark) image.Rectangle) []mark {
	side := v.canvas.Em(4)
	taken := map[image.Point][]image.Rectangle{}
	return slices.DeleteFunc(marks, func(m mark) bool {
		pixel, _ := v.pixel(m.at)
		r := rectangle(m).Add(canvas.Rounded(pixel))
		var cells []image.Point
		for y := r.Min.Y / side; y <= r.Max.Y/side; y++ {
			for x := r.Min.X / side; x <= r.Max.X/side; x++ {
				cells = append(cells, image.Pt(x, y))
				if slices.ContainsFunc(taken[image.Pt(x, y)], r.Overlaps) {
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
