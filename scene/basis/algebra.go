package basis

// The operations here act on control points alone, so their rounding error
// stays in proportion to the control points at any order (Farouki and Rajan,
// Algorithms for polynomials in Bernstein form, CAGD 5, 1988).

// A slopeTerm adds a multiple of the difference of two control points to one of a derivative.
type slopeTerm struct {
	target, plus, minus int32
	factor              float64
}

// findSlopes lists the terms of each derivative, raised to the space's own order:
// d_α = Σ_i α_i (b_(α−e_i+e_axis) − b_(α−e_i+e_0)), over the axis's simplex.
func (s *Space) findSlopes() (slopes [][]slopeTerm) {
	first := 0
	for _, dim := range shapes[s.Shape].factors {
		for axis := first; axis < first+dim; axis++ {
			var terms []slopeTerm
			add := func(target int, minus [3]int, factor int) {
				plus := minus
				plus[axis]++
				terms = append(terms, slopeTerm{int32(target), int32(s.Index(plus)), int32(s.Index(minus)), float64(factor)})
			}
			for n, at := range s.Lattice {
				rest := s.Order
				for i := first; i < first+dim; i++ {
					if lower := at; at[i] > 0 {
						lower[i]--
						add(n, lower, at[i])
						rest -= at[i]
					}
				}
				if rest > 0 {
					add(n, at, rest)
				}
			}
			slopes = append(slopes, terms)
		}
		first += dim
	}
	return slopes
}

// AddDerivative differentiates count components of a polynomial along an axis,
// starting at component from, and adds the results to those starting at to.
func (b *Bezier) AddDerivative(axis, from, to, count int) {
	coef, stride := b.Coef, b.Stride()
	for _, term := range b.slopes()[axis] {
		target := coef[int(term.target)*stride+to:][:count]
		plus, minus := coef[int(term.plus)*stride+from:][:count], coef[int(term.minus)*stride+from:][:count]
		for c := range target {
			target[c] += term.factor * (plus[c] - minus[c])
		}
	}
}

// Uncollapse divides one component of a polynomial on a pyramid by the distance
// 1 − w from the apex, where it must vanish.
func (b *Bezier) Uncollapse(component int) {
	p, stride := b.Order, b.Stride()
	layer := (p + 1) * (p + 1) * stride
	for start := component; start < layer && p > 0; start += stride {
		// The quotient has order p−1 and the control points b_k p/(p−k); this raises it to p.
		below := 0.0
		for k := range p + 1 {
			value := &b.Coef[start+k*layer]
			quotient := 0.0
			if k < p {
				quotient = *value / float64(p-k)
			}
			*value, below = float64(k)*below+float64(p-k)*quotient, quotient
		}
	}
}

func (s *Space) findMultinomials() []float64 {
	factorials := []float64{1}
	for n := 1; n <= s.Order; n++ {
		factorials = append(factorials, factorials[n-1]*float64(n))
	}
	multinomials := make([]float64, s.Size())
	for n, at := range s.Lattice {
		product, indices := 1.0, at[:]
		for _, dim := range shapes[s.Shape].factors {
			factor, rest := factorials[s.Order], s.Order
			for _, i := range indices[:dim] {
				factor /= factorials[i]
				rest -= i
			}
			product, indices = product*(factor/factorials[rest]), indices[dim:]
		}
		multinomials[n] = product
	}
	return multinomials
}

// A Term is a multiple of the product of one component of each of two polynomials.
type Term struct {
	Factor      float64
	Left, Right int
}

// A Multiplier multiplies polynomials. The zero value is ready.
type Multiplier struct {
	cube, scaled []float64
	offsets      []int
}

// Multiply sets each component of dst, which must be neither left nor right, to a
// sum of terms. The orders add, up to eight times MaxOrder; beyond MaxOrder, dst
// can be bounded and split but not evaluated.
func (m *Multiplier) Multiply(dst, left, right *Bezier, sums ...[]Term) {
	space := SpaceOf(left.Shape, left.Order+right.Order)
	dst.Reset(space, len(sums), false)
	m.cube, m.scaled, m.offsets = resized(m.cube, len(space.index)), resized(m.scaled, right.Size()), m.offsets[:0]
	for _, at := range right.Lattice {
		m.offsets = append(m.offsets, space.inCube(at))
	}
	// Without their multinomials, Bernstein polynomials multiply by adding indices.
	for c, sum := range sums {
		clear(m.cube)
		for _, term := range sum {
			for j, multinomial := range right.multinomials() {
				m.scaled[j] = term.Factor * multinomial * right.Control(j)[term.Right]
			}
			for i, multinomial := range left.multinomials() {
				m.add(space.inCube(left.Lattice[i]), multinomial*left.Control(i)[term.Left])
			}
		}
		for n, multinomial := range space.multinomials() {
			dst.Control(n)[c] = m.cube[space.inCube(space.Lattice[n])] / multinomial
		}
	}
}

func (m *Multiplier) add(origin int, factor float64) {
	if factor == 0 {
		return
	}
	cube, scaled := m.cube[origin:], m.scaled[:len(m.offsets)]
	for j, offset := range m.offsets {
		cube[offset] += factor * scaled[j]
	}
}
