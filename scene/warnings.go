package scene

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"fevis/scene/basis"
	"fevis/scene/tess"
)

// Warning says how the latest frame falls short of what the settings ask for, if it does.
func (s *Scene) Warning() string {
	b := s.built
	if b == nil {
		return ""
	}
	warnings := slices.Clip(b.warnings)
	if b.shortfall() > 1 {
		warnings = append(warnings, s.Accuracy())
	}
	return strings.Join(warnings, "; ")
}

func (s *Scene) warnings(b *build, p *placement) (warnings []string) {
	if why := s.whyEmpty(b, p); why != "" {
		warnings = append(warnings, "nothing of the mesh shows: "+why)
	}
	tooMany := s.subset().tooMany
	switch {
	case tooMany && s.data.skinless():
		warnings = append(warnings, "every face is shared by two elements, and they are too many to draw: cut the mesh, or hide some")
	case tooMany:
		warnings = append(warnings, "too many faces to draw between the shrunk elements: cut the mesh, or hide some")
	case s.data.skinless():
		warnings = append(warnings, "every face is shared by two elements, as in a periodic mesh without nodes, so all are drawn")
	}
	why := s.whyNotLogarithmic(b.painting)
	if s.Logarithmic && why != "" {
		warnings = append(warnings, "the scale is not logarithmic: "+why)
	}
	if s.VectorField != "" && s.vectorData() == nil {
		warnings = append(warnings, fmt.Sprintf("there is no vector field %q to draw", s.VectorField))
	}
	if s.isoData() == nil {
		warnings = append(warnings, fmt.Sprintf("there is no field %q to draw the levels of", s.IsoField))
	}
	return warnings
}

// whyEmpty says why a build shows nothing of the model, if that is so.
func (s *Scene) whyEmpty(b *build, p *placement) string {
	if len(b.marks) > 0 {
		return ""
	}
	seen := s.sight(b, p)
	switch {
	case seen.ink >= tess.InSight:
		return ""
	case seen.faces >= tess.InSight:
		return s.whyFacesVanish(b)
	case seen.best() == tess.TooSmall && s.data.bounds().Diagonal() == 0:
		return "all its points are in one place"
	case seen.best() == tess.TooSmall:
		return "it covers no pixel, being seen edge on or from too far away"
	case seen.best() == tess.OutOfView && b.painting.lift && !overlap(b.painting.values, s.rangeOf(b.painting)):
		return "its heights are out of view, since " + describeValues(b.painting.values) + "; valuerange auto fits them"
	case seen.best() == tess.OutOfView:
		return "it is out of view; r brings it back"
	case seen.best() == tess.CutAway:
		return "the cutting plane hides all of it"
	}
	return s.whyNothingIsDrawn(b)
}

// A sight is how well the best of a build's faces, and of its lines in ink, can be seen.
type sight struct{ faces, ink tess.Visibility }

func (seen sight) best() tess.Visibility { return max(seen.faces, seen.ink) }

func (s *Scene) sight(b *build, p *placement) (seen sight) {
	for _, sh := range b.sheets {
		l := sh.style(s, b)
		view := tess.View{ToClip: p.toClip, Width: p.size.X, Height: p.size.Y, Clip: l.Clip}
		visibility := func(of func(*tess.Drawing) tess.Visibility) tess.Visibility {
			found := of(sh.finest())
			if found != tess.Absent || sh.overview == nil {
				return found
			}
			return min(of(sh.overview), tess.OutOfView) // which a close-up has left out
		}
		curves := func(d *tess.Drawing) tess.Visibility { return view.OfSegments(d, d.Curves) }
		edges := func(d *tess.Drawing) tess.Visibility { return view.OfSegments(d, d.Edges) }
		if l.Faces && seen.faces < tess.InSight {
			seen.faces = max(seen.faces, visibility(view.OfTriangles), visibility(curves))
		}
		if l.EdgeWidth > 0 && seen.ink < tess.InSight {
			seen.ink = max(seen.ink, visibility(edges), visibility(curves))
		}
		if (l.InkRim || l.hasLineWithin(sh.values)) && seen.ink < tess.InSight {
			seen.ink = max(seen.ink, visibility(view.OfTriangles))
		}
	}
	return seen
}

// hasLineWithin reports whether one of a layer's level lines or contours is at a value within some range.
func (l *Layer) hasLineWithin(values basis.Interval) bool {
	levels := slices.Clone(l.Contours)
	for i := range l.Levels.Count {
		levels = append(levels, l.Levels.Value(i))
	}
	return slices.ContainsFunc(levels, func(level float64) bool { return values.Min <= level && level <= values.Max })
}

func overlap(a, b basis.Interval) bool { return a.Min <= b.Max && b.Min <= a.Max }

func describeValues(values basis.Interval) string {
	return fmt.Sprintf("the values run from %.4g to %.4g", values.Min, values.Max)
}

// whyFacesVanish says why faces that are in sight cannot be told from the background, if that is so.
func (s *Scene) whyFacesVanish(b *build) string {
	palette := s.palette(b.painting)
	background, _ := s.backgroundAndInk()
	switch {
	case !slices.ContainsFunc(palette, func(c color.RGBA) bool { return c.A > 0 }):
		return "the faces are wholly transparent"
	case !s.Lit && !slices.ContainsFunc(palette, func(c color.RGBA) bool { return c != background }):
		return "the faces have the colour of the background, and are not lit"
	}
	return ""
}

// whyNothingIsDrawn names the setting that leaves no faces or lines.
func (s *Scene) whyNothingIsDrawn(b *build) string {
	sub, m := s.subset(), s.data.mesh
	switch {
	case sub.size() == 0 && s.Threshold.Quality != NoColouring && s.Beyond(s.Threshold) == 0:
		return "no element is as bad as the threshold"
	case sub.size() == 0 && !slices.ContainsFunc(m.Attributes, s.Attributes.shows):
		return "all its attributes are hidden"
	case sub.size() == 0 && s.Solid() && s.BoundaryAttributes != nil:
		return "no face has a boundary attribute that is shown"
	case sub.size() == 0 && s.Cut.Mode == CutWholeElements:
		return "no element is wholly behind the cutting plane"
	case sub.size() == 0:
		return "none of its faces is left to draw"
	case b.painting.Boundary:
		return "all its boundary attributes are hidden"
	case s.Solid() && b.sheetOf(isosurfaces{}) != nil && b.view == tess.CloseUp{}:
		return "the faces are hidden (e), and there is no isosurface at those levels; " + describeValues(b.isoValues)
	case s.Solid() && b.sheetOf(isosurfaces{}) != nil || b.sheetOf(cutFaces{}) != nil:
		return "the faces are hidden (e), and no cut or isosurface is in view"
	case !s.Solid() && b.sheetOf(isosurfaces{}) != nil:
		return "the faces are hidden (e), and there is no contour at those levels; " + describeValues(b.isoValues)
	case s.Lines&LevelLines != 0 || len(s.IsoValues()) > 0 && !s.Solid():
		return "the faces are hidden (e), and there is no line at those levels; " + describeValues(b.painting.values)
	case s.Vectors.Arrows != NoArrows && s.vectorData() != nil:
		return "the faces are hidden (e), and no arrow is in view"
	}
	return "the faces are hidden (e), and so are the lines (m)"
}
