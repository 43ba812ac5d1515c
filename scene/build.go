package scene

import (
	"slices"

	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A memo keeps the latest result of some work, with the key of all that it depends on.
type memo[Key comparable, Result any] struct {
	key    Key
	result Result
	known  bool
}

func (m *memo[Key, Result]) get(key Key, work func() Result) Result {
	if !m.known || m.key != key {
		*m = memo[Key, Result]{key, work(), true}
	}
	return m.result
}

// memos let a change of one setting redo only what depends on it. Their results never change.
type memos struct {
	paintings                         memo[paintingKey, *painting]
	subsets                           memo[subsetKey, *subset]
	forms, displacedForms, lowerForms memo[formKey, *form]
	roles                             [roleCount]struct {
		surface   memo[surfaceKey, *tess.Surface]
		overview  memo[drawingKey, *tess.Drawing]
		closeUp   memo[drawingKey, *tess.Drawing]
		undefined memo[*tess.Buffers, bool]
	}
}

// A role is what a drawing stands for.
type role int

const (
	body role = iota
	cutFaces
	isosurfaces
	boundary
	lowerCells
	displacedMesh
	firstGridLines
	secondGridLines
	selected
	roleCount
)

type surfaceKey struct {
	painting *painting
	form     *form
	units    tess.Units
	subset   *subset
	filter   *Filter // of the boundary
	element  int     // the selected one

	facesHidden bool // for the lower cells
}

type drawingKey struct {
	surfaceKey
	detail tess.Detail
	view   tess.CloseUp
	plane  tess.Plane
	levels string
}

// A build is all the slow work for one state of the scene.
type build struct {
	stage
	data       *data
	detail     tess.Detail
	view       tess.CloseUp
	clip       tess.Plane // zero if there is none
	cutDepth   float64    // see Scene.cutDepth
	contours   []float64
	gridLevels [2]Levels
	raised     bool
	undefined  bool // some values in view are not finite
	warnings   []string
	// A role has a close-up if the view is one, an overview, both, or neither.
	overviews, closeUps [roleCount]*tess.Drawing
	marks               marks
}

// finest returns a role's drawing for the view that it was built for, or nil.
func (b *build) finest(r role) *tess.Drawing {
	if b.closeUps[r] != nil {
		return b.closeUps[r]
	}
	return b.overviews[r]
}

func (b *build) shortfall() (factor float64) {
	for r := range roleCount {
		if d := b.finest(r); d != nil {
			factor = max(factor, d.Shortfall)
		}
	}
	return factor
}

// Refine brings the drawing up to date.
func (s *Scene) Refine() {
	b := &build{stage: s.stage(), data: s.data, raised: s.selection.raised && s.Isolation == NoIsolation}
	p, sub := s.place(&b.stage), s.subset()
	b.detail, b.view = s.detail(&b.stage, p)
	if most := highestLevel(sub.size()); b.detail.Level > most {
		b.detail.Level, b.detail.Lines = most, 1
	}
	if s.Cut.Mode == CutThrough {
		b.clip = s.Cut.plane(b.units)
		b.cutDepth = s.cutDepth(b)
	}
	s.drawSurfaces(b)
	s.drawLower(b)
	if b.contours = s.IsoValues(); s.Solid() {
		s.drawSections(b)
		b.contours = nil
	}
	for r := range roleCount { // frees what is no longer shown
		if b.finest(r) == nil {
			s.roles[r] = memos{}.roles[r]
		}
	}
	for _, r := range b.roles(false) {
		if buffers := b.finest(r).Buffers; s.Look().ColourBar && s.roles[r].undefined.get(buffers, func() bool { return hasUndefined(buffers) }) {
			b.undefined = true
		}
	}
	b.marks = s.findMarks(b, p)
	b.warnings = append(s.warnings(b, p), b.warnings...)
	s.built = b
}

func (s *Scene) surfaceKey(st *stage) surfaceKey {
	return surfaceKey{painting: st.painting, form: s.form(&s.forms, s.Vectors.Warp), units: st.units, subset: s.subset()}
}

func (s *Scene) spec(key surfaceKey, parts []tess.Part) tess.Spec {
	spec := tess.Spec{
		Mesh: key.form.facts.mesh, Parts: parts, Geometry: key.form.onParts, Values: key.painting.onParts,
		Lift: key.painting.lift, Torn: key.form.torn(), Units: key.units, Check: s.stop.Check,
	}
	if spec.Mesh.SpaceDim == 1 {
		spec.Ribbon = ribbonShare * key.units.Length
	}
	return spec
}

func (s *Scene) surface(r role, key surfaceKey, parts func() []tess.Part) *tess.Surface {
	return s.roles[r].surface.get(key, func() *tess.Surface { return tess.NewSurface(s.spec(key, parts())) }).WithCheck(s.stop.Check)
}

func (s *Scene) bodySurface(st *stage) *tess.Surface {
	key := s.surfaceKey(st)
	if st.painting.boundary {
		key.filter = s.BoundaryAttributes
		return s.surface(body, key, key.boundaryParts)
	}
	return s.surface(body, key, func() []tess.Part {
		if r := st.painting.ranking; r != nil && s.Planar() { // an inverted element overlaps a neighbour, and must be drawn after it
			return slices.SortedStableFunc(slices.Values(key.subset.parts), func(a, b tess.Part) int {
				return r.compare(r.worst[b.Element], r.worst[a.Element])
			})
		}
		return key.subset.parts
	})
}

func (key surfaceKey) boundaryParts() []tess.Part {
	return slices.DeleteFunc(slices.Clone(key.form.mesh.Boundary), func(part tess.Part) bool {
		return !key.filter.shows(part.Attribute) || !key.subset.keeps(int(part.Element))
	})
}

func (s *Scene) drawSurfaces(b *build) {
	m, key := s.data.mesh, s.surfaceKey(&b.stage)
	s.draw(b, body, s.bodySurface(&b.stage))
	if b.painting.boundary {
		return
	}
	if len(key.subset.cutParts) > 0 && s.Cut.showsAnything() {
		s.draw(b, cutFaces, s.surface(cutFaces, key, func() []tess.Part { return key.subset.cutParts }))
	}
	if key := key; m.Dim == 2 && (s.Boundary != NoBoundary || s.Colouring == ByBoundaryAttribute) {
		key.filter = s.BoundaryAttributes
		s.draw(b, boundary, s.surface(boundary, key, key.boundaryParts))
	}
	if key := key; s.Vectors.DisplacedMesh && s.HasVectors() {
		key.form = s.form(&s.displacedForms, s.Vectors.Displacement)
		if s.Vectors.Grid != NoGrid && s.HasPlaneVectors() {
			s.drawGrid(b, key)
		} else {
			s.draw(b, displacedMesh, s.surface(displacedMesh, key, func() []tess.Part { return slices.Concat(key.subset.parts, key.subset.cutParts) }))
		}
	}
	if key.element = s.selection.element; key.element >= 0 {
		s.draw(b, selected, s.surface(selected, key, func() []tess.Part { return s.data.partsOf(key.element) }))
	}
}

// partsOf returns an element's cell, or its faces if it is solid.
func (f *facts) partsOf(e int) (parts []tess.Part) {
	for _, sibling := range siblings(f.mesh, e) {
		parts = append(parts, f.partsOfOne(int(sibling))...)
	}
	return slices.DeleteFunc(parts, func(part tess.Part) bool { return f.mesh.IsInnerSide(part.Side) })
}

func (f *facts) partsOfOne(e int) (parts []tess.Part) {
	if f.mesh.Dim < 3 {
		return []tess.Part{wholeElement(f.mesh, e)}
	}
	for index := range f.mesh.Shapes[e].Sides() {
		part := tess.Part{Side: mesh.Side{Element: int32(e), Index: uint8(index)}, Attribute: untagged}
		if i, found := slices.BinarySearchFunc(f.outside(), part.Side, func(p tess.Part, side mesh.Side) int { return p.Compare(side) }); found {
			part = f.outside()[i]
		}
		parts = append(parts, part)
	}
	return parts
}

func (s *Scene) draw(b *build, r role, surface *tess.Surface) {
	memos := &s.roles[r]
	key := drawingKey{surfaceKey: memos.surface.key, detail: b.detail}
	b.overviews[r] = memos.overview.get(key, func() *tess.Drawing {
		if memos.overview.key.surfaceKey != key.surfaceKey {
			return surface.Tessellate(b.detail, nil)
		}
		return surface.Tessellate(b.detail, memos.overview.result)
	})
	if key.view = b.view; b.view != (tess.CloseUp{}) {
		b.closeUps[r] = memos.closeUp.get(key, func() *tess.Drawing { return surface.CloseUp(b.overviews[r], b.detail, b.view) })
	}
}
