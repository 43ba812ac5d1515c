package scene

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/parallel"
	"fevis/internal/parts/scratch"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A subsetKey is all that decides which elements and faces are drawn.
type subsetKey struct {
	*structure
	attributes, boundaryAttributes *Filter
	threshold                      Threshold
	isolation                      Isolation
	isolated                       int
	cut                            Cut // if it keeps whole elements
	// Shrinking exposes the faces between elements, or between attributes. Where a mesh
	// has no skin, as a periodic one that wraps round through itself, any face may be outermost.
	elementsApart, regionsApart bool
}

// A subset is the elements and the parts that are drawn.
type subset struct {
	keeps func(e int) bool
	parts []tess.Part
	// cutParts are the faces against the elements that a cut takes away whole. They are not among the parts.
	cutParts []tess.Part
	// tooMany says that the faces between elements were left out.
	tooMany bool
}

func (sub *subset) size() int { return len(sub.parts) + len(sub.cutParts) }

// mostFaces bounds the memory that shrinking or a threshold takes, to about a gigabyte.
const mostFaces = 1_500_000

func (s *Scene) subset() *subset {
	key := s.subsetKey()
	return s.subsets.get(key, s.pool.subsets, func() *subset { return key.subset(s.stop) })
}

func (s *Scene) subsetKey() subsetKey {
	key := subsetKey{structure: s.data.structure, attributes: s.Attributes, threshold: s.Threshold}
	if s.Solid() {
		key.boundaryAttributes, key.elementsApart, key.regionsApart = s.BoundaryAttributes, s.Shrink.Elements != 1, s.Shrink.Regions != 1
	}
	if s.Isolation != NoIsolation && s.selection.Element >= 0 {
		key.isolation, key.isolated = s.Isolation, s.selection.Element
	}
	c := s.Cut
	if c.Mode == CutWholeElements {
		key.cut = Cut{Mode: c.Mode, Point: c.Point, Theta: c.Theta, Phi: c.Phi}
	}
	return key
}

func (key subsetKey) subset(stop *parallel.Stop) *subset {
	key.elementsApart = key.elementsApart || key.skinless()
	if key == (subsetKey{structure: key.structure}) {
		return &subset{keeps: func(int) bool { return true }, parts: key.outside()}
	}
	sub := &subset{keeps: key.keeper()}
	sub.parts = slices.DeleteFunc(slices.Clone(key.outside()), func(part tess.Part) bool { return !sub.keeps(int(part.Element)) })
	if key.mesh.Dim < 3 {
		return sub
	}
	exposed := key.exposed(sub.keeps, stop)
	sub.tooMany = len(exposed) > mostFaces && key.elementsApart
	if sub.tooMany {
		key.elementsApart = false
		exposed = key.exposed(sub.keeps, stop)
	}
	sub.parts = distinct(append(sub.parts, exposed...))
	if key.cut.Mode != NoCut {
		key.separateCut(sub)
	}
	sub.parts = slices.DeleteFunc(sub.parts, func(part tess.Part) bool { return !key.boundaryAttributes.shows(part.Attribute) })
	return sub
}

// separateCut moves a subset's cutParts out of its parts.
func (key subsetKey) separateCut(sub *subset) {
	key.cut = Cut{}
	keptUncut := key.keeper()
	sub.parts = slices.DeleteFunc(sub.parts, func(part tess.Part) bool {
		other, found := key.mesh.Across(part.Side)
		onCut := found && !sub.keeps(other) && keptUncut(other)
		if onCut {
			sub.cutParts = append(sub.cutParts, part)
		}
		return onCut
	})
}

func (key subsetKey) keeper() func(e int) bool {
	m, isolated := key.mesh, key.isolatedElements()
	isBehind := key.cut.behind(m, key.cut.slack(key.bounds()))
	var ranking *ranking
	if key.threshold.Quality != NoColouring {
		ranking = key.rankingBy(key.threshold.Quality)
	}
	return func(e int) bool {
		switch {
		case isolated != nil:
			_, found := slices.BinarySearch(isolated, int32(e))
			return found
		case !key.attributes.shows(m.Attributes[e]):
			return false
		case ranking != nil && ranking.compare(ranking.worst[e], key.threshold.Value) > 0:
			return false
		case key.cut.Mode == NoCut:
			return true
		}
		return isBehind(e)
	}
}

// behind returns the test of whether all corners of an element's cell are behind the plane.
func (c Cut) behind(m *mesh.Mesh, slack float64) func(e int) bool {
	normal := c.Normal()
	isBehind := func(e int) bool {
		geometry := scratch.Bezier()
		defer scratch.Release(geometry)
		m.Geometry(e, geometry)
		farthest := math.Inf(-1)
		for corner := range m.Shapes[e].Corners() {
			farthest = max(farthest, r3.Dot(normal, r3.Sub(mesh.Vec(geometry.Corner(corner)), mesh.Vec(c.Point))))
		}
		return farthest <= slack
	}
	if m.Fragments == nil || c.Mode == NoCut {
		return isBehind
	}
	cells := perCell(m, func(first, end int) bool {
		for first < end && isBehind(first) {
			first++
		}
		return first == end
	})
	return func(e int) bool { return cells[e] }
}

// isolatedElements returns the elements that an isolation shows, ascending, or nil if all are shown.
func (key subsetKey) isolatedElements() (elements []int32) {
	if key.isolation == NoIsolation {
		return nil
	}
	own := siblings(key.mesh, key.isolated)
	for _, e := range own {
		if key.isolation == WithNeighbours {
			for _, other := range key.mesh.Neighbours(int(e)) {
				elements = append(elements, siblings(key.mesh, other)...)
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(append(elements, own...))))
}

// exposed returns the faces of kept solids that no kept solid lies against.
func (key subsetKey) exposed(keeps func(e int) bool, stop *parallel.Stop) []tess.Part {
	m := key.mesh
	suspects, all := key.suspects()
	count := len(suspects)
	if all {
		count = m.Len()
	}
	return slices.Concat(parallel.Map(count, func(start, end int) (parts []tess.Part) {
		for i := start; i < end; i++ {
			stop.Check()
			e := i
			if !all {
				e = int(suspects[i])
			}
			if !keeps(e) {
				continue
			}
			for index := range m.Shapes[e].Sides() {
				side := mesh.Side{Element: int32(e), Index: uint8(index)}
				other, found := m.Across(side)
				if m.IsInnerSide(side) && (!found || keeps(other)) {
					continue
				}
				if key.elementsApart || !found || !keeps(other) || key.regionsApart && m.Attributes[other] != m.Attributes[e] {
					parts = append(parts, tess.Part{Side: side, Attribute: untagged})
				}
			}
		}
		return parts
	})...)
}

// suspects returns the elements that may have exposed faces, or that all may.
func (key subsetKey) suspects() (elements []int32, all bool) {
	switch {
	case key.isolation != NoIsolation:
		return key.isolatedElements(), false
	case key.attributes != nil || key.threshold.Quality != NoColouring || key.elementsApart || key.regionsApart:
		return nil, true
	case key.cut.Mode == NoCut:
		return nil, false
	case key.mesh.Fragments != nil:
		return nil, true
	}
	// An exposed face belongs to an element that the plane cuts, too.
	depth, normal := 0.0, key.cut.Normal()
	var geometry basis.Bezier
	for _, e := range key.cut.near(key.mesh, 1e-6*key.bounds().Diagonal()) {
		key.mesh.Geometry(int(e), &geometry)
		box := mesh.HullBox(&geometry)
		if d := distances(&box, key.cut.Point, normal); d.Max >= 0 {
			depth = max(depth, -d.Min)
		}
	}
	return key.cut.near(key.mesh, depth+1e-6*key.bounds().Diagonal()), false
}
