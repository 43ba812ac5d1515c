package scene

import (
	"image"
	"reflect"
)

// Copy returns a scene that can be changed and refined while this one stays as it is. The two share what has been drawn.
func (s *Scene) Copy() *Scene {
	copied := *s
	return &copied
}

// Settings is all of a scene but its data, its drawing and the size of its picture.
type Settings struct{ scene *Scene }

// Settings returns a copy of the present settings.
func (s *Scene) Settings() Settings {
	c := s.Copy()
	c.data, c.work = nil, work{}
	c.Width, c.Height, c.Density = 0, 0, 0
	if len(c.ranges) == 0 {
		c.ranges = nil
	}
	return Settings{c}
}

// Equal reports whether two scenes had the same settings.
func (settings Settings) Equal(other Settings) bool { return reflect.DeepEqual(settings, other) }

// Restore takes settings in place of the present ones.
func (s *Scene) Restore(settings Settings) {
	restored := *settings.scene
	restored.data, restored.work = s.data, s.work
	restored.Width, restored.Height, restored.Density = s.Width, s.Height, s.Density
	*s = restored
	s.dropWhatIsMissing()
}

// PrintFrame returns the picture, fully refined, with up to a few times as many pixels along each side, and that factor.
func (s *Scene) PrintFrame() (f *Frame, factor int) {
	c := s.Copy()
	factor = PrintFactor(image.Pt(s.Width, s.Height))
	c.Width, c.Height, c.Density = factor*s.Width, factor*s.Height, float64(factor)*s.Density
	c.Refine()
	return c.Frame(), factor
}

// PrintFactor returns the factor by which PrintFrame enlarges a picture of some size.
func PrintFactor(size image.Point) int {
	const finest, longestSide = 3, 6000
	return min(max(longestSide/max(size.X, size.Y), 1), finest)
}

// finestModel is the highest subdivision that ModelFrame chooses.
const finestModel = 32

// ModelFrame returns a frame whose layers hold the whole model, wherever the camera
// is. They are subdivided evenly, so that the values at their vertices stand for all.
func (s *Scene) ModelFrame() *Frame {
	c := s.Copy()
	c.Camera.Perspective = true
	c.Camera.Reset()
	if c.level == 0 {
		c.level, c.gridLines = min(c.StartingLevel(), finestModel), 1
	}
	c.Refine()
	return c.Frame()
}
