package scene

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// Arrows says how a vector field's arrows are drawn, in the order of GLVis's key.
type Arrows int

const (
	NoArrows          Arrows = iota
	DisplacementLines        // at their true length, without heads
	UniformArrows
	ScaledArrows // by their magnitude
	UniformGreyArrows
	ScaledGreyArrows
	LevelArrows    // those in Bands, throughout a solid
	BoundaryArrows // not within a solid, even if its faces are hidden
)

// Vectors has the settings for a field of two or three components.
type Vectors struct {
	Arrows Arrows
	Scale  float64 // of the arrows
	// Level is the number of arrows along an element's edge, up to basis.MaxOrder, or 0 to have it chosen.
	Level int
	// LevelArrows are drawn where the nearest level line is one of Bands in a row, from FirstBand on and round again.
	FirstBand, Bands int
	Grid             Grid // in place of the displaced edges
	// DisplacedMesh shows the edges moved by Displacement times the field.
	DisplacedMesh bool
	Displacement  float64
	// Warp moves the mesh itself by that multiple of the field.
	Warp float64
}

// HasVectors reports whether the field can be drawn as arrows or as a displacement.
func (s *Scene) HasVectors() bool {
	return s.data.field != nil && (s.data.field.Components == 2 || s.data.field.Components == 3)
}

// ArrowLevel returns Vectors.Level, or if that is 0, what gives a few hundred arrows at least.
func (s *Scene) ArrowLevel() int {
	if s.Vectors.Level > 0 {
		return s.Vectors.Level
	}
	m := s.data.mesh
	wanted := [4]float64{1: 20, 2: 200, 3: 400}[m.Dim]
	return min(int(math.Ceil(math.Pow(wanted/float64(m.Len()), 1/float64(m.Dim)))), 10)
}

// arrowPitch is the least distance between arrows, in multiples of the text size.
const arrowPitch = 0.9

// arrows returns the arrows that can be seen, no closer than arrowPitch.
func (v *surveyor) arrows() (arrows []mark) {
	m, level, field := v.data.mesh, v.ArrowLevel(), tess.OnParts(v.data.field.Values)
	longest := v.longestShown()
	var vectors basis.Bezier
	add := func(part tess.Part, references []basis.Point) {
		field(part, &vectors)
		for _, x := range references {
			var vector basis.Point
			vectors.Value(vectors.Shape.ToDomain(x), vector[:min(vectors.Components, m.SpaceDim)])
			arrow := v.markAt(x)
			arrow.arrow = mesh.Vec(vector)
			if r3.Norm(arrow.arrow) > 1e-12*longest {
				arrows = append(arrows, arrow)
			}
		}
	}
	if v.Solid() && v.Vectors.Arrows != BoundaryArrows && len(v.opaque(v.build, v.build.roles(v.build.raised))) == 0 { // all of the inside can be seen
		keeps := v.subset().keeps
		for e := 0; e < m.Len(); e += 1 + m.Len()/mostParts {
			if v.load(wholeElement(m, e)); keeps(e) {
				add(v.part, lattice(m.Shapes[e], level))
			}
		}
	} else {
		v.eachPart(func(spot tess.Spot, onSection bool) {
			if !onSection {
				add(spot.Part, lattice(v.geometry.Shape, level))
				return
			}
			if v.Vectors.Arrows == BoundaryArrows {
				return
			}
			count := len(arrows)
			if add(spot.Part, []basis.Point{spot.Reference}); len(arrows) > count {
				arrows[count].at = spot.At
			}
		})
	}
	if v.Vectors.Arrows == LevelArrows {
		scale, count := v.levelScale(v.build.painting), v.levelLines.count
		arrows = slices.DeleteFunc(arrows, func(arrow mark) bool {
			nearest := int(min(max(math.Round(scale.Share(arrow.value)*float64(count)), 0), float64(count)))
			return (nearest-v.Vectors.FirstBand%(count+1)+count+1)%(count+1) >= v.Vectors.Bands
		})
	}
	half := v.frame.em(arrowPitch / 2)
	arrows = v.spread(v.visible(arrows, v.frame.textSize/4), func(mark) image.Rectangle { return image.Rect(-half, -half, half, half) })
	v.scaleArrows(arrows, v.data.spacing()/float64(level))
	return arrows
}

// longestShown returns the magnitude that gets an arrow of full length: the field's greatest,
// unless that is far beyond the range of magnitudes that is shown.
func (v *surveyor) longestShown() float64 {
	const farBeyond = 16
	p, longest := v.build.painting, v.data.longest()
	ofMagnitudes := p.subject == subject{field: v.data.field.Name, component: basis.Magnitude}
	if shown := v.rangeOf(p).Max; ofMagnitudes && shown > 0 && longest > farBeyond*shown {
		return shown
	}
	return longest
}

// scaleArrows turns vectors into arrows, the longest of which is about as long as they are apart.
func (v *surveyor) scaleArrows(arrows []mark, apart float64) {
	pixel := v.pixelSize() / max(v.scale.X, v.scale.Y)
	full := min(max(apart/v.build.units.Length, 1.5*arrowPitch*v.frame.textSize*pixel), min(v.size.X, v.size.Y)/12*pixel)
	for i := range arrows {
		factor := full / max(v.longestShown(), r3.Norm(arrows[i].arrow))
		switch v.Vectors.Arrows {
		case DisplacementLines:
			factor = 1 / v.build.units.Length
		case UniformArrows, UniformGreyArrows:
			factor = 0.8 * full / r3.Norm(arrows[i].arrow)
		}
		arrows[i].arrow = r3.Scale(factor*v.Vectors.Scale, arrows[i].arrow)
	}
}

// addArrows gives each arrow a rim, since it may have the colour of the face beneath it.
func (m *marks) addArrows(f *Frame, p *placement) {
	for _, arrow := range m.arrows {
		tail, tailInFront := p.pixel(arrow.at)
		tip, inFront := p.pixel(r3.Add(arrow.at, arrow.arrow))
		if !inFront || !tailInFront {
			continue
		}
		if !m.heads {
			f.line(tail, tip, f.LineWidth, f.Ink)
			continue
		}
		colour, rim := f.colourOf(arrow.value), f.Ink
		if m.greyArrows {
			colour, rim = f.Ink, f.Background
		}
		f.arrow(tail, tip, colour, rim)
	}
}

func (f *Frame) arrow(tail, tip r2.Vec, colour, rim color.RGBA) {
	length := r2.Norm(r2.Sub(tip, tail))
	if !(length > 0) {
		return
	}
	along, unit := r2.Scale(1/length, r2.Sub(tip, tail)), f.textSize/14
	at := func(back, aside float64) r2.Vec {
		return r2.Vec{X: tip.X - back*along.X - aside*along.Y, Y: tip.Y - back*along.Y + aside*along.X}
	}
	head := min(0.4*length, 10*unit)
	for _, coat := range []Item{{Colour: rim}, {Colour: colour}} {
		extra := 0.0
		if coat.Colour == rim {
			extra = 0.8 * unit
		}
		f.line(at(length+extra, 0), at(head/2, 0), 1.3*unit+2*extra, coat.Colour)
		coat.Corners = [4]r2.Vec{at(-2.5*extra, 0), at(head+extra, 0.35*head+1.5*extra), at(head+extra, 0), at(head+extra, -0.35*head-1.5*extra)}
		f.Overlay = append(f.Overlay, coat)
	}
}
