package pfem

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"fevis/scene/basis"
)

// An element is the basis of one cell type at one order. No mode exceeds that
// order on the base or along an axis, so each has an exact Bézier form.
type element struct {
	*cellType
	order     int
	rowLength int
	parts     []*part     // those that have modes
	axisModes [][]float64 // the control points of each axisMode
}

// A part is a vertex, an edge, a face or the interior, with its modes.
type part struct {
	corners   []int // none for the interior
	positions []int // of its modes in a row
	// terms holds the modes for each orientation, converted on first use.
	terms []func() []term
}

// A term is a mode as control points on the base, and the place for them in an
// array that is laid out as the lattice is, but has axis modes along the axes.
type term struct {
	onBase []float64
	offset int
}

func newElement(t *cellType, order int) *element {
	el := &element{cellType: t, order: order}
	for n := range order + 1 {
		el.axisModes = append(el.axisModes, controlPoints(axisMode(n), basis.SpaceOf(basis.Segment, order)))
	}
	var vertices [][]int
	for corner := range t.shape.Corners() {
		vertices = append(vertices, []int{corner})
	}
	groups := [][]*part{el.newParts(vertices...), el.newParts(t.edges...), el.newParts(t.faces...), el.newParts(nil)}
	for n := 1; n <= order; n++ {
		for _, group := range groups {
			el.extendRow(group, n)
		}
	}
	el.parts = slices.DeleteFunc(slices.Concat(groups...), func(p *part) bool { return p.positions == nil })
	return el
}

func (el *element) newParts(cornerLists ...[]int) (parts []*part) {
	for _, corners := range cornerLists {
		p := &part{corners: corners}
		for orientation := range max(2*len(corners), 1) {
			p.terms = append(p.terms, sync.OnceValue(func() []term { return el.convertModes(p.oriented(orientation)) }))
		}
		parts = append(parts, p)
	}
	return parts
}

// extendRow adds the modes of degree n: the first of every part, then the second, and so on.
func (el *element) extendRow(parts []*part, n int) {
	counts, most := make([]int, len(parts)), 0
	for i, p := range parts {
		counts[i] = len(el.modes(p.corners, n))
		most = max(most, counts[i])
	}
	for j := range most {
		for i, p := range parts {
			if j < counts[i] {
				p.positions = append(p.positions, el.rowLength)
				el.rowLength++
			}
		}
	}
}

func (el *element) modes(corners []int, n int) []mode {
	if len(corners) == 0 {
		return el.interiorModes(n)
	}
	return el.sharedModes(corners, n)
}

// orientation returns twice the place of the corner with the lowest vertex
// number, plus one if the corner before it has a lower number than the one after.
func (p *part) orientation(row []int32) int {
	n := len(p.corners)
	if n < 2 {
		return 0
	}
	lowest := 0
	for i, corner := range p.corners {
		if row[corner] < row[p.corners[lowest]] {
			lowest = i
		}
	}
	if n > 2 && row[p.corners[(lowest+n-1)%n]] < row[p.corners[(lowest+1)%n]] {
		return 2*lowest + 1
	}
	return 2 * lowest
}

// oriented lists the corners as sharedModes takes them.
func (p *part) oriented(orientation int) []int {
	corners := slices.Concat(p.corners[orientation/2:], p.corners[:orientation/2])
	if orientation%2 == 1 {
		slices.Reverse(corners[1:])
	}
	return corners
}

func (el *element) convertModes(corners []int) (terms []term) {
	base := basis.SpaceOf(el.base, el.order)
	for n := 1; n <= el.order; n++ {
		for _, m := range el.modes(corners, n) {
			onBase := controlPoints(m.onBase, base)
			if m.negated {
				floats.Scale(-1, onBase)
			}
			terms = append(terms, term{onBase, base.Size() * (m.axes[0] + (el.order+1)*m.axes[1])})
		}
	}
	return terms
}

// controlPoints returns the Bézier form of a polynomial in the space of a simplex.
func controlPoints(f polynomial, space *basis.Space) []float64 {
	var b basis.Bezier
	b.Reset(space, 1, false)
	for i, x := range space.Lobatto().Nodes {
		b.Coef[i] = f(barycentric{1 - x[0] - x[1] - x[2], x[0], x[1], x[2]})
	}
	space.Lobatto().Apply(&b)
	return slices.Clone(b.Coef) // without the room that Apply worked in
}

// convert sets dst to the sum of the modes, each times the coefficient that the
// row names. Expanding one axis at a time makes a hexahedron cost p⁴, not p⁶.
func (el *element) convert(row []int32, coefficients []float64, dst *basis.Bezier) {
	dst.Reset(basis.SpaceOf(el.shape, el.order), 1, false)
	size := len(dst.Coef)
	room := slices.Grow(dst.Coef, size)[:2*size]
	dst.Coef = room[:size]
	sum, spare := room[:size], room[size:]
	clear(sum)
	for _, p := range el.parts {
		for i, t := range p.terms[p.orientation(row)]() {
			floats.AddScaled(sum[t.offset:][:len(t.onBase)], coefficients[row[p.positions[i]]], t.onBase)
		}
	}
	for step := basis.SpaceOf(el.base, el.order).Size(); step < size; step *= el.order + 1 {
		el.expandAxis(spare, sum, step)
		sum, spare = spare, sum
	}
	copy(dst.Coef, sum)
}

// expandAxis turns coefficients of axis modes, which are step apart, into control points.
func (el *element) expandAxis(dst, src []float64, step int) {
	clear(dst)
	for block := 0; block < len(src); block += step * len(el.axisModes) {
		for n, points := range el.axisModes {
			coefficients := src[block+n*step:][:step]
			for i, point := range points {
				floats.AddScaled(dst[block+i*step:][:step], point, coefficients)
			}
		}
	}
}
