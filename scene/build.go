package scene

import (
	"math"
	"slices"

	"fevis/scene/basis"
	"fevis/scene/tess"
)

// A build is all the slow work for one state of the scene.
type build struct {
	stage
	data     *fieldData
	detail   tess.Detail
	view     tess.CloseUp
	clip     tess.Plane // zero if there is none
	cutDepth float64    // see Scene.cutDepth

	sheets    []*sheet
	marks     []markSet
	probed    *mark          // the selected point, or nil
	isoValues basis.Interval // the range of the isosurfaces' field
	undefined bool           // some values in view are not finite
	warnings  []string
}

// A sheet is the triangles and lines that a quantity yields. It becomes a layer of each frame.
type sheet struct {
	quantity string
	kind     sheetKind
	// A sheet has a close-up if the view is one, an overview, or both.
	overview, closeUp *tess.Drawing
	// values is the range of the values in the drawings.
	values basis.Interval
	// style returns how the sheet is shown. It is asked for each frame, so that what it reads needs no refinement.
	style func(s *Scene, b *build) Layer
}

// A sheetKind says what marks and clicks make of a sheet.
type sheetKind int

const (
	decoration sheetKind = iota // marks and clicks ignore it
	ofElements
	ofLowerCells
	raisedElement // the selected element, in front of the rest
)

// finest returns the drawing for the view that the sheet was built for.
func (sh *sheet) finest() *tess.Drawing {
	if sh.closeUp != nil {
		return sh.closeUp
	}
	return sh.overview
}

func (b *build) sheetsOfKind(kind sheetKind) []*sheet {
	return slices.DeleteFunc(slices.Clone(b.sheets), func(sh *sheet) bool { return sh.kind != kind })
}

// sheetOf returns nil if the quantity has yielded none.
func (b *build) sheetOf(q quantity) *sheet {
	for _, sh := range b.sheets {
		if sh.quantity == q.name() {
			return sh
		}
	}
	return nil
}

// withFaces returns the sheets, among some, whose faces are shown.
func (s *Scene) withFaces(b *build, sheets []*sheet) []*sheet {
	return slices.DeleteFunc(slices.Clone(sheets), func(sh *sheet) bool { return !sh.style(s, b).Faces })
}

func (b *build) shortfall() (factor float64) {
	for _, sh := range b.sheets {
		factor = max(factor, sh.finest().Shortfall)
	}
	return factor
}

// keptSide returns the plane beyond which a cut hides things, or zero. A face that lies in the cutting plane is kept.
func (b *build) keptSide() tess.Plane {
	plane := b.clip
	plane.Offset += b.cutDepth
	return plane
}

// A builder is what a quantity draws with.
type builder struct {
	*Scene
	build     *build
	placement *placement
	// The name and the memo of the quantity that is being drawn.
	quantity string
	memo     *quantityMemo
}

// Refine brings the drawing up to date.
func (s *Scene) Refine() {
	b := &build{stage: s.stage(), data: s.data}
	p := s.place(&b.stage)
	b.detail, b.view = s.detail(&b.stage, p)
	most := s.HighestLevel()
	if b.detail.Level > most {
		b.detail.Level, b.detail.Lines = most, 1
	}
	if s.Cut.Mode == CutThrough {
		b.clip = s.Cut.plane(b.units)
		b.cutDepth = s.cutDepth(b)
	}
	quantities := s.quantities(b.painting)
	for _, q := range quantities {
		s.withMemo(q, func(m *quantityMemo) { q.draw(&builder{s, b, p, q.name(), m}) })
	}
	s.keepMemosOf(quantities)
	b.warnings = append(s.warnings(b, p), b.warnings...)
	s.built = b
}

func (b *builder) warn(warning string) {
	if !slices.Contains(b.build.warnings, warning) {
		b.build.warnings = append(b.build.warnings, warning)
	}
}

// add gives the build a sheet of the quantity that is being drawn.
func (b *builder) add(sh *sheet) {
	sh.quantity = b.quantity
	b.build.sheets = append(b.build.sheets, sh)
	if sh.kind != ofElements || !b.Look().ColourBar {
		return
	}
	buffers := sh.finest().Buffers
	if b.memo.undefined.get(buffers, nil, func() bool { return hasUndefined(buffers) }) {
		b.build.undefined = true
	}
}

// hasUndefined reports whether any of a drawing's values is not finite.
func hasUndefined(b *tess.Buffers) bool {
	for i := range b.Vertices {
		if !(math.Abs(float64(b.Vertices[i].Value)) <= math.MaxFloat32) {
			return true
		}
	}
	return false
}
