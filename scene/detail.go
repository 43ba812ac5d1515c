package scene

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/mesh"
	"fevis/scene/tess"
)

const (
	// pixelTolerance is how far automatic subdivision may stray from the true surface.
	pixelTolerance = 0.5
	// Beyond this magnification, what is out of view is left as coarse as it was.
	cullingZoom = 4
)

// A viewKey holds all of the view that a drawing depends on. Its numbers are
// rounded, so that most moves of the camera leave it as it is.
type viewKey struct {
	shading                                  tess.Shading
	level, lines                             int
	tolerance, hiddenTolerance, heightWeight float64
	toClip                                   Matrix // zero unless zoomed far in
}

func (s *Scene) viewKey() viewKey {
	key := viewKey{shading: s.Shading, level: s.level, lines: s.gridLines}
	if s.level > 0 || s.Shading != tess.Subdivided {
		return key
	}
	p, lifted := s.place(), s.shown().surface.Lift
	spaceScale := max(p.scale.X, p.scale.Y)
	if !s.Planar() {
		spaceScale = max(spaceScale, p.scale.Z)
	}
	// Seen from straight above and unlit, heights make no difference.
	fromAbove := !s.Camera.Perspective && math.Abs(s.Camera.rotation[2][2]) > 1-1e-14
	if lifted && (s.Lit || !fromAbove) {
		key.heightWeight = 1 / powerOfTwoBelow(spaceScale/p.scale.Z)
	}
	halfSide := float64(min(s.Width, s.Height)) / 2
	pixelsPerUnit := halfSide * spaceScale * s.Camera.scaleAt(max(eyeDistance-p.radius, 3*nearest))
	key.tolerance = powerOfTwoBelow(pixelTolerance / pixelsPerUnit)
	if overview := powerOfTwoBelow(pixelTolerance / halfSide); key.tolerance*cullingZoom < overview {
		key.hiddenTolerance, key.toClip = overview, p.projection.Times(p.modelView)
	}
	return key
}

func powerOfTwoBelow(x float64) float64 { return math.Exp2(math.Floor(math.Log2(x))) }

func (key viewKey) detail() tess.Detail {
	d := tess.Detail{
		Shading: key.shading, Level: key.level, Lines: key.lines,
		Tolerance: key.tolerance, HiddenTolerance: key.hiddenTolerance, HeightWeight: key.heightWeight,
	}
	if key.hiddenTolerance > 0 {
		d.Visible = key.mayShow
	}
	return d
}

// mayShow reports whether a box reaches the picture, or the margin that a small move brings into it.
func (key viewKey) mayShow(box mesh.Box) bool {
	const margin = 1.25
	beyond := 0b1111 // the picture's sides that every corner is beyond
	for corner := range 8 {
		pick := func(k int) float64 { return [2]float64{box[k].Min, box[k].Max}[corner>>k&1] }
		q := key.toClip.apply(r3.Vec{X: pick(0), Y: pick(1), Z: pick(2)})
		for side, distance := range [4]float64{q[0], -q[0], q[1], -q[1]} {
			if !(distance > margin*q[3]) {
				beyond &^= 1 << side
			}
		}
	}
	return beyond == 0
}

// A Refinement brings the drawing up to date with the view.
type Refinement struct {
	layer   *layer
	key     viewKey
	drawing *tess.Drawing
}

// Refinement returns the work that the view needs, or nil if there is none.
func (s *Scene) Refinement() *Refinement {
	l, key := s.shown(), s.viewKey()
	if l.drawing != nil && l.drawnAs == key {
		return nil
	}
	return &Refinement{l, key, l.drawing}
}

// Run does the work. It may run on another goroutine while the scene is used and changed.
func (r *Refinement) Run() { r.drawing = r.layer.surface.Tessellate(r.key.detail(), r.drawing) }

// Finish hands the result of Run to the scene, on the scene's goroutine.
func (r *Refinement) Finish() { r.layer.drawing, r.layer.drawnAs = r.drawing, r.key }

// Refine runs the refinement, if one is needed.
func (s *Scene) Refine() {
	if r := s.Refinement(); r != nil {
		r.Run()
		r.Finish()
	}
}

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
	if lines = max(lines, 1); !s.Planar() {
		lines = 1
	}
	level = (level + lines - 1) / lines * lines
	if most := s.HighestLevel(); level < 1 || level > most {
		return fmt.Errorf("the subdivision level must be from 1 to %d for this mesh", most)
	}
	s.level, s.gridLines = level, lines
	return nil
}

// HighestLevel returns the finest manual subdivision that the limits on size allow.
func (s *Scene) HighestLevel() int {
	return min(max(int(math.Sqrt(tess.MaxCells/float64(s.shown().surface.Len()))), 2), tess.MaxLevel)
}

// StartingLevel returns the level from which manual subdivision starts: the one
// that GLVis would choose, or the finest that this view has, if that is finer.
func (s *Scene) StartingLevel() int {
	surface, order := s.shown().surface, s.mesh.Order
	if s.field != nil {
		order = max(order, s.field.Order)
	}
	// The rule is under "Auto-refinement" in GLVis's README.
	faces := surface.Len()
	vertices := min(max(faces*(order+1)*(order+1), 100_000), 2_000_000)
	level := 1
	for level < 16 && faces*(level+2)*(level+2) <= vertices {
		level++
	}
	return max(level, min(surface.Finest(s.viewKey().detail()), s.HighestLevel()-1))
}

// Accuracy describes the subdivision of the latest frame in a few words.
func (s *Scene) Accuracy() string {
	drawing := s.shown().drawing
	switch {
	case s.Shading != tess.Subdivided:
		return "not subdivided"
	case s.level > 0:
		return fmt.Sprintf("subdivision %d", s.level)
	case drawing == nil:
		return "automatic subdivision"
	case drawing.Shortfall > 1:
		return fmt.Sprintf("subdivision is at its limit: within %.2g px", pixelTolerance*drawing.Shortfall)
	}
	return fmt.Sprintf("automatic subdivision, up to %d", drawing.Level)
}

// FallsShort reports whether the limits on size kept the latest frame from being true to half a pixel.
func (s *Scene) FallsShort() bool {
	return s.layer != nil && s.layer.drawing != nil && s.layer.drawing.Shortfall > 1
}
