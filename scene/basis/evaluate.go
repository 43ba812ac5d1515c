package basis

import "slices"

// A Jet is a value, followed by its derivatives along the three reference axes.
type Jet [4]float64

// An Evaluator evaluates Bézier functions without allocating. The zero value is
// ready. What a method returns is valid until the next call.
type Evaluator struct {
	row, factor, result []Jet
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
	row := slices.Grow(ev.row[:0], s.Size())[:s.Size()]
	ev.row = row
	row[0] = Jet{1}
	filled, axis := 1, 0
	for _, factor := range s.factors {
		ev.factor = factor.appendSimplexBasis(ev.factor[:0], x, axis)
		for j := len(ev.factor) - 1; j >= 0; j-- { // downwards, because row[:filled] is the input
			g := ev.factor[j]
			for i, f := range row[:filled] {
				row[j*filled+i] = Jet{f[0] * g[0], f[1]*g[0] + f[0]*g[1], f[2]*g[0] + f[0]*g[2], f[3]*g[0] + f[0]*g[3]}
			}
		}
		filled *= factor.Size()
		axis += factor.Shape.Dim()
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
	// power[k][n+1] is λ_k^n / n!, whose derivative is power[k][n].
	var power [4][MaxOrder + 2]float64
	for k := range power {
		power[k][1] = 1
	}
	factorial := 1.0
	for n := 1; n <= p; n++ {
		factorial *= float64(n)
		for k := range dim + 1 {
			power[k][n+1] = power[k][n] * lambda[k] / float64(n)
		}
	}
	for _, at := range s.Lattice {
		rest := p - at[0] - at[1] - at[2]
		a, b, c := power[1][at[0]+1], power[2][at[1]+1], power[3][at[2]+1]
		first, dFirst := factorial*power[0][rest+1], factorial*power[0][rest]
		slopes := [3]float64{power[1][at[0]] * b * c, a * power[2][at[1]] * c, a * b * power[3][at[2]]}
		jet := Jet{first * a * b * c}
		for k := range dim {
			jet[1+axis+k] = first*slopes[k] - dFirst*a*b*c
		}
		dst = append(dst, jet)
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
