package scene

import (
	"fmt"

	"gonum.org/v1/gonum/spatial/r2"
)

// Ordering says how the curve through the elements' centres, in the order of their numbers, is drawn.
type Ordering int

const (
	NoOrdering    Ordering = iota
	OrderingCurve          // through the palette, from the first element to the last
	OrderingArrows
	PlainOrderingCurve
	PlainOrderingArrows
)

// longestOrdering is the most elements that the curve goes through.
const longestOrdering = 100_000

// orderingCurve joins the centres of the elements that are shown.
type orderingCurve struct{}

func (orderingCurve) name() string { return "ordering" }

func (orderingCurve) draw(b *builder) {
	v, m, keeps := b.markPlacer(), b.data.mesh, b.subset().keeps
	found := orderingMarks{ordering: b.Ordering}
	for e, shape := range m.Shapes {
		if len(found.centres) == longestOrdering {
			b.warn(fmt.Sprintf("the ordering curve ends after %d elements", longestOrdering))
			break
		}
		if keeps(e) {
			v.load(wholeElement(m, e))
			found.centres = append(found.centres, v.markInDomain(shape.Centre()))
		}
	}
	if len(found.centres) > 0 {
		b.build.marks = append(b.build.marks, found)
	}
}

type orderingMarks struct {
	ordering Ordering
	centres  []mark
}

func (m orderingMarks) addTo(f *Frame, p *placement) {
	c := f.Canvas()
	for i := 1; i < len(m.centres); i++ {
		from, fromInFront := p.pixel(m.centres[i-1].at)
		to, inFront := p.pixel(m.centres[i].at)
		if !inFront || !fromInFront {
			continue
		}
		colour, rim := f.Palette[i*len(f.Palette)/len(m.centres)], f.Ink
		if m.ordering >= PlainOrderingCurve {
			colour, rim = f.Ink, f.Background
		}
		if m.ordering == OrderingArrows || m.ordering == PlainOrderingArrows {
			c.Arrow(from, to, colour, rim)
			continue
		}
		if r2.Norm(r2.Sub(to, from)) > f.textSize/2 {
			c.Line(from, to, 3.5*f.LineWidth, rim)
		}
		c.Line(from, to, 2*f.LineWidth, colour)
	}
}
