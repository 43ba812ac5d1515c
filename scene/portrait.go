package scene

// copied returns a scene that can be changed and refined while this one stays as it is.
func (s *Scene) copied() *Scene {
	copied := *s
	return &copied
}

// PrintFrame returns the picture, fully refined, with up to a few times as many pixels along each side, and that factor.
func (s *Scene) PrintFrame() (f *Frame, factor int) {
	const finest, longestSide = 3, 6000
	c := s.copied()
	factor = min(max(longestSide/max(s.Width, s.Height), 1), finest)
	c.Width, c.Height, c.Density = factor*s.Width, factor*s.Height, float64(factor)*s.Density
	c.Refine()
	return c.Frame(), factor
}

// finestModel is the highest subdivision that ModelFrame chooses.
const finestModel = 32

// ModelFrame returns a frame whose layers hold the whole model, wherever the camera
// is. They are subdivided evenly, so that the values at their vertices stand for all.
func (s *Scene) ModelFrame() *Frame {
	c := s.copied()
	c.Camera.Perspective = true
	c.Camera.Reset()
	if c.level == 0 {
		c.level, c.gridLines = min(c.StartingLevel(), finestModel), 1
	}
	c.Refine()
	return c.Frame()
}
