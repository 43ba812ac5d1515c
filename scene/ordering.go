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

// ordering returns the centres of the elements that are shown.
func (v *surveyor) ordering() (centres []mark) {
	m, keeps := v.data.mesh, v.subset().keeps
	for e, shape := range m.Shapes {
		if len(centres) == longestOrdering {
			v.build.warnings = append(v.build.warnings, fmt.Sprintf("the ordering curve ends after %d elements", longestOrdering))
			break
		}
		if keeps(e) {
			v.load(wholeElement(m, e))
			centres = append(centres, v.markInDomain(shape.Centre()))
		}
	}
	return centres
}

func (m *marks) addOrdering(f *Frame, p *placement) {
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
			f.arrow(from, to, colour, rim)
			continue
		}
		if r2.Norm(r2.Sub(to, from)) > f.textSize/2 {
			f.line(from, to, 3.5*f.LineWidth, rim)
		}
		f.line(from, to, 2*f.LineWidth, colour)
	}
}
