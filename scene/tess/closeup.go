package tess

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// CloseUp draws what a view shows of the surface. It bisects the triangles of
// overview, which Tessellate made with the detail d.
func (s *Surface) CloseUp(overview *Drawing, d Detail, view CloseUp) *Drawing {
	return build(&s.Spec, len(s.patches), 0, view, func(b *builder, start, end int) {
		patterns, sheet := new(patternCache), &patchSheet{patchSampler: patchSampler{Surface: s}, metric: s.metric(d)}
		for i := start; i < end; i++ {
			p := &s.patches[i]
			if !mayShow(b.toClip, p.box) {
				continue
			}
			size := s.size(p, d)
			b.metric, sheet.wall = sheet.metric, overview.plan[i].wall
			if sheet.wall { // only the width of its edges counts, and its colours follow from its heights
				b.metric.Z, size = 0, 0
			}
			sheet.moveTo(i)
			b.addPatch(sheet, patterns.get(overview.plan[i]))
			b.closePart(s.Parts[i], size, new(sheet.values.Clone()))
		}
	})
}

func (b *builder) addPatch(sheet *patchSheet, pt *pattern) {
	b.reset(sheet)
	for _, x := range pt.points {
		b.add(sheet.point(mesh.Vec(x)))
	}
	for t := range slices.Chunk(pt.triangles, 3) {
		b.addTriangle([3]int32{int32(t[0]), int32(t[1]), int32(t[2])})
	}
	list, drawn := &b.Edges, sheet.drawn
	if pt.levels.shape == basis.Segment {
		list, drawn = &b.Curves, 1
		b.Ends = append(b.Ends, b.index(0), b.index(int32(len(pt.points)-1)))
	}
	for j, edge := range pt.edges {
		for k := 0; k < len(edge) && drawn>>j&1 == 1; k += 2 {
			b.addLine(list, int32(edge[k]), int32(edge[k+1]))
		}
	}
}

// A patchSheet is a patch, as a bisector sees it.
type patchSheet struct {
	patchSampler
	metric r3.Vec
	wall   bool // see asWall
}

func (ps *patchSheet) point(reference r3.Vec) point {
	p := point{reference: reference, at: positionAt(&ps.geometry, pointOf(reference))}
	if ps.Lift {
		if height := ps.Units.scalarAt(&ps.values, pointOf(reference)); math.Abs(height) < math.MaxFloat32 {
			p.at.Z = ps.Units.DrawnHeight(height)
		}
	}
	return p
}

func (ps *patchSheet) between(a, b *point, t, _ float64) (point, float64) {
	p := ps.point(mix(a.reference, b.reference, t))
	gap := distanceIn(ps.metric, p.at, mix(a.at, b.at, t))
	if ps.wall {
		gap = min(gap, distanceIn(r3.Vec{X: ps.metric.X, Y: ps.metric.Y}, a.at, b.at))
	}
	return p, gap
}

func (ps *patchSheet) shade(p *point) (normal r3.Vec, value float64) {
	_, normal, value = ps.at(pointOf(p.reference))
	if ps.wall {
		value = ps.Units.cappedValue(value)
	}
	return normal, value
}
