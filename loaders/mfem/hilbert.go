package mfem

// A ray is a run of grid cells along one axis, forwards or backwards.
type ray struct{ axis, sign, length int }

func (r ray) back() ray { return ray{r.axis, -r.sign, r.length} }

// halves cuts the ray in two, the first part even if it can be.
func (r ray) halves() (first, second ray) {
	first, second = r, r
	first.length = r.length / 2
	if first.length%2 == 1 && r.length > 2 {
		first.length++
	}
	second.length -= first.length
	return first, second
}

// A cell is a position in the grid.
type cell [3]int

func (c cell) move(r ray, steps int) cell {
	c[r.axis] += r.sign * steps
	return c
}

// past moves just beyond a ray that starts at c, and last to its last cell.
func (c cell) past(r ray) cell { return c.move(r, r.length) }
func (c cell) last(r ray) cell { return c.move(r, r.length-1) }

// hilbertOrder visits the cells of a grid along Červený's generalized Hilbert
// curve, which is the element order of MFEM's inline quadrilaterals and
// hexahedra. A 2D grid has 0 as its third count.
func hilbertOrder(counts [3]int, visit func([3]int)) {
	x, y, z := ray{0, 1, counts[0]}, ray{1, 1, counts[1]}, ray{2, 1, max(counts[2], 1)}
	curve := hilbert(visit)
	switch {
	case counts[2] == 0 && x.length >= y.length:
		curve.rectangle(cell{}, x, y)
	case counts[2] == 0:
		curve.rectangle(cell{}, y, x)
	case x.length >= y.length && x.length >= z.length:
		curve.box(cell{}, x, y, z)
	case y.length >= z.length:
		curve.box(cell{}, y, x, z)
	default:
		curve.box(cell{}, z, x, y)
	}
}

type hilbert func([3]int)

// row visits a block that is one cell thick in all directions but one, and reports whether it was.
func (visit hilbert) row(start cell, rays ...ray) bool {
	long, cells := rays[0], 1
	for _, r := range rays {
		cells *= r.length
		if r.length > long.length {
			long = r
		}
	}
	if cells > long.length {
		return false
	}
	for i := range cells {
		visit(start.move(long, i))
	}
	return true
}

// rectangle runs from start to the far end of a.
func (visit hilbert) rectangle(start cell, a, b ray) {
	if visit.row(start, a, b) {
		return
	}
	if 2*a.length > 3*b.length {
		a1, a2 := a.halves()
		visit.rectangle(start, a1, b)
		visit.rectangle(start.past(a1), a2, b)
		return
	}
	a1, a2 := ray{a.axis, a.sign, a.length / 2}, ray{a.axis, a.sign, a.length - a.length/2}
	b1, b2 := b.halves()
	visit.rectangle(start, b1, a1)
	visit.rectangle(start.past(b1), a, b2)
	visit.rectangle(start.last(a).last(b1), b1.back(), a2.back())
}

// box runs from start to the far end of a.
func (visit hilbert) box(start cell, a, b, c ray) {
	if visit.row(start, a, b, c) {
		return
	}
	a1, a2 := a.halves()
	b1, b2 := b.halves()
	c1, c2 := c.halves()
	switch {
	case 2*a.length > 3*b.length && 2*a.length > 3*c.length:
		visit.box(start, a1, b, c)
		visit.box(start.past(a1), a2, b, c)
	case 3*b.length > 4*c.length:
		visit.box(start, b1, c, a1)
		visit.box(start.past(b1), a, b2, c)
		visit.box(start.last(a).last(b1), b1.back(), c, a2.back())
	case 3*c.length > 4*b.length:
		visit.box(start, c1, a1, b)
		visit.box(start.past(c1), a, b, c2)
		visit.box(start.last(a).last(c1), c1.back(), a2.back(), b)
	default:
		visit.box(start, b1, c1, a1)
		visit.box(start.past(b1), c, a1, b2)
		visit.box(start.last(b1).last(c), a, b1.back(), c2.back())
		visit.box(start.last(a).past(b1).last(c), c.back(), a2.back(), b2)
		visit.box(start.last(a).last(b1), b1.back(), c1, a2.back())
	}
}
