package export

import (
	"fmt"
	"math"
	"slices"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A plan holds the decisions that all the files of one export share.
type plan struct {
	Options
	mesh     *mesh.Mesh
	unfolded *mesh.Cells

	// nodal is the geometry, followed by the fields that become point data.
	// constant is the fields that become cell data.
	nodal, constant table
	orders          []uint8 // of each element's cell
	mirrored        []bool  // the elements whose Jacobian is negative
	patterns        map[patternKey]*pattern
	notes           notes
}

// A table lays functions side by side in a row of numbers.
type table struct {
	columns []column
	width   int
}

type column struct {
	*mesh.Field
	start, end int
}

func (t *table) add(f *mesh.Field, width int) {
	t.columns = append(t.columns, column{f, t.width, t.width + width})
	t.width += width
}

func newPlan(m *mesh.Mesh, options Options) *plan {
	m, options.Fields = withLower(m, options.Fields)
	p := &plan{Options: options, mesh: m, unfolded: m.Unfolded(), patterns: map[patternKey]*pattern{}}
	p.nodal.add(&mesh.Field{Components: m.SpaceDim, Values: m.Geometry}, 3)
	for _, f := range options.Fields {
		switch {
		case f.Values == nil:
			p.notes.leftOut = append(p.notes.leftOut, f.Name)
		case f.Auxiliary && f.Name == material: // the attributes, which are written anyway
		case options.allNodal || p.varies(f):
			p.nodal.add(f, f.Components)
		default:
			p.constant.add(f, f.Components)
		}
	}
	if rational := p.findOrientationsAndOrders(); rational && p.Linear == 0 {
		p.approximate()
	}
	return p
}

// varies reports whether a field is more than a constant in some element.
func (p *plan) varies(f *mesh.Field) bool {
	var b basis.Bezier
	for e := range p.mesh.Len() {
		if f.Values(e, &b); b.Order > 0 {
			return true
		}
	}
	return false
}

// findOrientationsAndOrders finds each element's orientation and the order of its polynomials. It
// reports whether any function is no polynomial.
func (p *plan) findOrientationsAndOrders() (rational bool) {
	m := p.mesh
	p.orders, p.mirrored = make([]uint8, m.Len()), make([]bool, m.Len())
	return slices.Contains(parallel.Map(m.Len(), func(start, end int) (rational bool) {
		var b basis.Bezier
		var ev basis.Evaluator
		for e := start; e < end; e++ {
			order := 1
			for i, c := range p.nodal.columns {
				if c.Values(e, &b); isPolynomial(&b) {
					order = max(order, b.Order)
				} else {
					rational = true
				}
				if i == 0 && m.Dim > 1 {
					p.mirrored[e] = mesh.Jacobian(ev.At(&b, b.Shape.Centre()), m.Dim) < 0
				}
			}
			p.orders[e] = uint8(order)
		}
		return rational
	}), true)
}

// isPolynomial reports whether the weights, if there are any, are equal but for rounding.
func isPolynomial(b *basis.Bezier) bool {
	for i := 1; b.Rational && i < b.Size(); i++ {
		if math.Abs(b.Weight(i)-b.Weight(0)) > rounding*math.Abs(b.Weight(0)) {
			return false
		}
	}
	return true
}

// maxLinearBytes bounds what subdivision can ask for, counted before points are shared.
const maxLinearBytes = 2 << 30

// checkSize refuses an output that is too large, before any work goes into it.
func (p *plan) checkSize(path string, parts []part) error {
	total := sizeOf(parts)
	bytes := 8*total.nodes*p.nodal.width + 4*total.references + total.cells*(9+8*p.constant.width)
	switch {
	case p.Linear > 1 && bytes > maxLinearBytes:
		return fmt.Errorf("%s: -linear %d would make %d cells and up to %.1f GiB; the limit is %d GiB",
			path, p.Linear, total.cells, float64(bytes)/(1<<30), maxLinearBytes>>30)
	case total.references+total.cells > math.MaxInt32:
		return fmt.Errorf("%s: the cells have %d nodes, too many for 32-bit indices", path, total.references)
	}
	return nil
}
