package scene

import (
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/colour"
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

// vectorData returns the field that the scene's Vectors are about, or nil if there is none of two or three components.
func (s *Scene) vectorData() *fieldData {
	d := s.data
	if s.VectorField != "" && (d.field == nil || d.field.Name != s.VectorField) {
		d = d.other(s.VectorField)
	}
	if d == nil || !d.isVector() {
		return nil
	}
	return d
}

// ShownVectors returns the field of the arrows and the displacement, or nil if there is none.
func (s *Scene) ShownVectors() *mesh.Field {
	if d := s.vectorData(); d != nil {
		return d.field
	}
	return nil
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

// arrows draws a vector field where it can be seen, with no two arrows closer than arrowPitch. They take the scene's colours.
type arrows struct{ vectors *fieldData }

func (arrows) name() string { return "arrows" }

func (q arrows) draw(b *builder) {
	v := b.markPlacer()
	longest := q.longestShown(b)
	found := v.findArrows(tess.OnParts(q.vectors.field.Values), longest)
	if b.Vectors.Arrows == LevelArrows {
		found = slices.DeleteFunc(found, b.isOutsideBands)
	}
	half := v.canvas.Em(arrowPitch / 2)
	found = v.spread(v.visible(found, v.canvas.TextSize/4), func(mark) image.Rectangle { return image.Rect(-half, -half, half, half) })
	v.scaleArrows(found, longest)
	if len(found) > 0 {
		b.build.marks = append(b.build.marks, arrowMarks{found, b.Vectors.Arrows})
	}
}

// findArrows returns marks whose arrows are the field's own vectors.
func (v *markPlacer) findArrows(field tess.Source, longest float64) (arrows []mark) {
	m, level := v.data.mesh, v.ArrowLevel()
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
	if v.Solid() && v.Vectors.Arrows != BoundaryArrows && len(v.withFaces(v.build, v.sheets)) == 0 { // all of the inside can be seen
		keeps := v.subset().keeps
		for e := 0; e < m.Len(); e += 1 + m.Len()/mostParts {
			if keeps(e) {
				v.load(wholeElement(m, e))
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
			add(spot.Part, []basis.Point{spot.Reference})
			if len(arrows) > count {
				arrows[count].at = spot.At
			}
		})
	}
	return arrows
}

// isOutsideBands reports whether the level line nearest to a mark's value is none of those that have LevelArrows.
func (b *builder) isOutsideBands(m mark) bool {
	scale, intervals := b.levelScale(b.build.painting), b.levelLines.count
	nearest := int(min(max(math.Round(scale.Share(m.value)*float64(intervals)), 0), float64(intervals)))
	lines := intervals + 1
	return (nearest-b.Vectors.FirstBand%lines+lines)%lines >= b.Vectors.Bands
}

// longestShown returns the magnitude that gets an arrow of full length: the field's greatest,
// unless that is far beyond the range of magnitudes that is shown.
func (q arrows) longestShown(b *builder) float64 {
	const farBeyond = 16
	p, longest := b.build.painting, q.vectors.longest()
	shown := b.rangeOf(p).Max
	if p.Subject == magnitudeOf(q.vectors.field.Name) && shown > 0 && longest > farBeyond*shown {
		return shown
	}
	return longest
}

// scaleArrows turns vectors into arrows, the longest of which is about as long as they are apart.
func (v *markPlacer) scaleArrows(arrows []mark, longest float64) {
	apart := v.data.spacing() / float64(v.ArrowLevel())
	pixel := v.pixelSize() / max(v.scale.X, v.scale.Y)
	full := min(max(apart/v.build.units.Length, 1.5*arrowPitch*v.canvas.TextSize*pixel), min(v.size.X, v.size.Y)/12*pixel)
	for i := range arrows {
		factor := full / max(longest, r3.Norm(arrows[i].arrow))
		switch v.Vectors.Arrows {
		case DisplacementLines:
			factor = 1 / v.build.units.Length
		case UniformArrows, UniformGreyArrows:
			factor = 0.8 * full / r3.Norm(arrows[i].arrow)
		}
		arrows[i].arrow = r3.Scale(factor*v.Vectors.Scale, arrows[i].arrow)
	}
}

type arrowMarks struct {
	arrows []mark
	style  Arrows
}

func (m arrowMarks) addTo(f *Frame, p *placement) {
	c := f.Canvas()
	for _, arrow := range m.arrows {
		tail, tailInFront := p.pixel(arrow.at)
		tip, inFront := p.pixel(r3.Add(arrow.at, arrow.arrow))
		switch {
		case !inFront || !tailInFront:
		case m.style == DisplacementLines:
			c.Line(tail, tip, f.LineWidth, f.Ink)
		case m.style == UniformGreyArrows || m.style == ScaledGreyArrows || math.IsNaN(arrow.value):
			c.Arrow(tail, tip, f.Ink, f.Background)
		default:
			c.Arrow(tail, tip, colour.At(f.Palette, f.Values.Share(arrow.value)), f.Ink)
		}
	}
}
