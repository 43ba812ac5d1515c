package basis

import "slices"

// A Jet is a value, followed by its derivatives along the three reference axes.
type Jet [4]float64

// An Evaluator evaluates Bézier functions without allocating. The zero value is
// ready. What a method returns is valid until the next call.
type Evaluator struct {
	row, factor, result []Jet
	// row is the basis of this space at this point, which several functions often share.
	space *Space
	at    Point
}

// At returns each component of b at a point of its domain.
func (ev *Evaluator) At(b *Bezier, x Point) []Jet {
	return ev.combine(b, ev.basis(b.Space, x))
}

// AtTable returns each component of b at point i of a table for its space.
func (ev *Evaluator) AtTable(b *Bezier, t *Table, i int) []Jet {
	if t.rows == nil {
		return ev.At(b, t.Points[i])
	}
	n := b.Size()
	return ev.combine(b, t.rows[i*n:(i+1)*n])
}

func (ev *Evaluator) combine(b *Bezier, row []Jet) []Jet {
	stride := b.Stride()
	ev.result = slices.Grow(ev.result[:0], stride)[:stride]
	for c := range stride {
		var value, du, dv, dw float64
		for i := range row {
			coef, f := b.Coef[i*stride+c], &row[i]
			value += coef * f[0]
			du += coef * f[1]
			dv += coef * f[2]
			dw += coef * f[3]
		}
		ev.result[c] = Jet{value, du, dv, dw}
	}
	result := ev.result[:b.Components]
	if b.Rational {
		w := ev.result[b.Components]
		for c, top := range result {
			value := top[0] / w[0]
			result[c] = Jet{value, (top[1] - value*w[1]) / w[0], (top[2] - value*w[2]) / w[0], (top[3] - value*w[3]) / w[0]}
		}
	}
	return result
}

// basis returns every Bernstein polynomial of a space at x, as the tensor
// product of those of its factors.
func (ev *Evaluator) basis(s *Space, x Point) []Jet {
	if ev.space == s && ev.at == x {
		return ev.row
	}
	row := slices.Grow(ev.row[:0], s.Size())[:s.Size()]
	ev.row, ev.space, ev.at = row, s, x
	filled, axis := len(s.factors[0].appendSimplexBasis(row[:0], x, 0)), s.simplexDim()
	for _, segment := range s.factors[1:] {
		ev.factor = segment.appendSimplexBasis(ev.factor[:0], x, axis)
		for j := len(ev.factor) - 1; j >= 0; j-- { // downwards, because row[:filled] is the input
			g, slope, products := ev.factor[j][0], ev.factor[j][1+axis], row[j*filled:][:filled]
			for i := range products {
				f, product := &row[i], &products[i]
				value := f[0]
				product[0], product[1], product[2], product[3] = value*g, f[1]*g, f[2]*g, 0
				product[1+axis] = value * slope
			}
		}
		filled *= len(ev.factor)
		axis++
	}
	return row
}

// appendSimplexBasis appends B_α = p! ∏ λ_k^α_k / α_k! for the simplex whose
// coordinates start at x[axis] (Farin, Curves and Surfaces for CAGD).
func (s *Space) appendSimplexBasis(dst []Jet, x Point, axis int) []Jet {
	p, dim := s.Order, s.Shape.Dim()
	lambda := [4]float64{1}
	for k := range dim {
		lambda[k+1] = x[axis+k]
		lambda[0] -= x[axis+k]
	}
	// power[n+1][k] is λ_k^n / n!, whose derivative is power[n][k].
	var small [6][4]float64
	power := small[:]
	if p+2 > len(small) {
		power = make([][4]float64, MaxOrder+2)
	}
	power[1] = [4]float64{factorials[p], 1, 1, 1}
	for n := 1; n <= p; n++ {
		r, from, to := reciprocals[n], &power[n], &power[n+1]
		to[0], to[1], to[2], to[3] = from[0]*lambda[0]*r, from[1]*lambda[1]*r, from[2]*lambda[2]*r, from[3]*lambda[3]*r
	}
	start := len(dst)
	dst = slices.Grow(dst, s.Size())[:start+s.Size()]
	for n := range s.Lattice {
		at, jet := &s.Lattice[n], &dst[start+n]
		i, j, k := at[0], at[1], at[2]
		a, b, c := power[i+1][1], power[j+1][2], power[k+1][3]
		first, fall := power[p-i-j-k+1][0], power[p-i-j-k][0]*a*b*c
		jet[0], jet[1], jet[2], jet[3] = first*a*b*c, 0, 0, 0
		switch dim {
		case 3:
			jet[3] = first*a*b*power[k][3] - fall
			fallthrough
		case 2:
			jet[2] = first*a*power[j][2]*c - fall
			fallthrough
		case 1:
			jet[1+axis] = first*power[i][1]*b*c - fall
		}
	}
	return dst
}

// A Table holds a space's basis at points that many elements are evaluated at.
type Table struct {
	Points []Point
	rows   []Jet // nil if that would outgrow the processor's cache
}

const maxTableJets = 1 << 17

// Tabulate returns the table of s at some points of its domain.
func (s *Space) Tabulate(points []Point) *Table {
	t := &Table{Points: points}
	if len(points)*s.Size() <= maxTableJets {
		var ev Evaluator
		for _, x := range points {
			t.rows = append(t.rows, ev.basis(s, x)...)
		}
	}
	return t
}
