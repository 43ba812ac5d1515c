package scene

import (
	"cmp"
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/camera"
	"fevis/scene/matrix"
	"fevis/scene/tess"
)

const (
	// pixelTolerance is how far automatic subdivision may stray from the true surface.
	pixelTolerance = 0.5
	// Beyond this magnification, only what is in view is refined further.
	closeUpZoom = 4
)

// detail returns how finely to draw the whole model, and the close-up, which is zero unless the view is one.
// The detail's numbers are rounded, so that most moves of the camera leave it as it is.
func (s *Scene) detail(st *stage, p *placement) (d tess.Detail, view tess.CloseUp) {
	d = tess.Detail{Shading: s.Shading, Level: s.level, Lines: s.gridLines}
	if s.level > 0 || s.Shading != tess.Subdivided {
		return d, view
	}
	spaceScale := max(p.scale.X, p.scale.Y)
	if !s.Planar() {
		spaceScale = max(spaceScale, p.scale.Z)
	}
	weight := func(scale float64) float64 { return 1 / powerOfTwoBelow(spaceScale/scale) }
	d.Stretch = r3.Vec{X: weight(p.scale.X), Y: weight(p.scale.Y), Z: 1}
	if !s.Planar() {
		d.Stretch.Z = weight(p.scale.Z)
	}
	if st.painting.lift && (s.Lit || !s.Camera.FromAbove()) {
		d.HeightWeight = weight(p.scale.Z)
	}
	halfSide := float64(min(s.Width, s.Height)) / 2
	// From within a vast model, most of what is seen is far away.
	pixelsPerUnit := halfSide * spaceScale * s.Camera.ScaleAt(max(s.Camera.Distance()-p.radius, 3*camera.Nearest, p.radius/30))
	d.Tolerance = powerOfTwoBelow(pixelTolerance / pixelsPerUnit)
	overview := powerOfTwoBelow(pixelTolerance / halfSide * st.longestSide(d.Stretch))
	if d.Tolerance*closeUpZoom < overview {
		// The close-up's coordinates are the eye's, about the middle of the picture.
		centre := r3.Vec{X: s.Camera.Centre[0], Y: s.Camera.Centre[1], Z: -s.Camera.Focus()}
		view.ToView, view.Lens = matrix.Translation(r3.Scale(-1, centre)).Times(p.modelView), p.projection.Times(matrix.Translation(centre))
		view.Tolerance, d.Tolerance = d.Tolerance, overview
	}
	return d, view
}

// longestSide returns that of the box in the drawing's units, once each is multiplied by a factor.
func (st *stage) longestSide(factors r3.Vec) float64 {
	longest := max(factors.X*st.box[0].Length(), factors.Y*st.box[1].Length(), factors.Z*st.box[2].Length())
	return cmp.Or(longest/st.units.Length, 1)
}

func powerOfTwoBelow(x float64) float64 { return math.Exp2(math.Floor(math.Log2(x))) }

// Subdivision returns the manual level and the number of grid cells drawn along
// an edge, or zeros if subdivision is automatic.
func (s *Scene) Subdivision() (level, lines int) { return s.level, s.gridLines }

// SetSubdivision cuts every edge into level pieces, rounded up to a multiple of
// lines. A level of 0 returns to automatic subdivision.
func (s *Scene) SetSubdivision(level, lines int) error {
	if level == 0 {
		s.level, s.gridLines = 0, 0
		return nil
	}
	lines = max(lines, 1)
	if !s.Planar() {
		lines = 1
	}
	level = (level + lines - 1) / lines * lines
	most := s.HighestLevel()
	if level < 1 || level > most {
		return fmt.Errorf("the subdivision level must be from 1 to %d for this mesh", most)
	}
	s.level, s.gridLines = level, lines
	return nil
}

// HighestLevel returns the finest manual subdivision that the limits on size allow.
func (s *Scene) HighestLevel() int { return highestLevel(s.subset().size()) }

func highestLevel(parts int) int {
	return min(max(int(math.Sqrt(tess.MaxCells/float64(max(parts, 1)))), 2), tess.MaxLevel)
}

// StartingLevel returns the level from which manual subdivision starts: the one
// that GLVis would choose, or the finest that this view has, if that is finer.
func (s *Scene) StartingLevel() int {
	st := s.stage()
	order := max(s.data.mesh.Order, st.painting.order)
	var surface *tess.Surface
	s.withMemo(faces{}, func(m *quantityMemo) {
		b := &builder{Scene: s, build: &build{stage: st}, quantity: faces{}.name(), memo: m}
		surface = b.surface(faces{}.parts(b))
	})
	// The rule is under "Auto-refinement" in GLVis's README.
	count := len(surface.Parts) + len(s.subset().cutParts)
	vertices := min(max(count*(order+1)*(order+1), 100_000), 2_000_000)
	level := 1
	for level < 16 && count*(level+2)*(level+2) <= vertices {
		level++
	}
	d, view := s.detail(&st, s.place(&st))
	if view.Tolerance > 0 {
		d.Tolerance = view.Tolerance
	}
	return max(level, min(surface.Finest(d), s.HighestLevel()-1))
}

// Accuracy describes the subdivision of the latest frame in a few words.
func (s *Scene) Accuracy() string {
	b := s.built
	switch {
	case b == nil:
		return ""
	case b.detail.Shading != tess.Subdivided:
		return "not subdivided"
	case b.detail.Level > 0:
		return fmt.Sprintf("subdivision %d", b.detail.Level)
	case b.shortfall() > 1:
		return fmt.Sprintf("subdivision is at its limit: within %.2g px", pixelTolerance*b.shortfall())
	case b.detail.HeightWeight > 0 && (b.units.Angular || b.units.IsLogarithmic()):
		return "the heights are subdivided by an estimate"
	}
	return fmt.Sprintf("within %g px", pixelTolerance)
}
