package basis

// Value sets dst to b's first components at a point of its domain. It is
// several times faster than an Evaluator, which also finds derivatives.
func (b *Bezier) Value(x Point, dst []float64) {
	var w weights
	w.set(b.Space, x)
	stride := b.Stride()
	for c := range dst {
		dst[c] = w.sum(b.Coef[c:], stride)
	}
	if b.Rational {
		weight := w.sum(b.Coef[b.Components:], stride)
		for c := range dst {
			dst[c] /= weight
		}
	}
}

// weights holds the Bernstein polynomials at a point, in factors: the one of
// control point i, j, k is along[0][i] along[1][j] along[2][k] rest[n], where
// n points follow it in its row.
type weights struct {
	along [3][MaxOrder + 1]float64
	rest  [MaxOrder + 1]float64
	last  [3]int
	joint int // the number of axes that make up the first simplex
}

var reciprocals, factorials = func() (r, f [MaxOrder + 1]float64) {
	f[0] = 1
	for n := 1; n <= MaxOrder; n++ {
		r[n], f[n] = 1/float64(n), f[n-1]*float64(n)
	}
	return r, f
}()

// powers sets dst[n] to first xⁿ / n!.
func powers(dst []float64, first, x float64) {
	dst[0] = first
	for n := 1; n < len(dst); n++ {
		dst[n] = dst[n-1] * x * reciprocals[n]
	}
}

func (w *weights) set(s *Space, x Point) {
	p, facts := s.Order, &shapes[s.Shape]
	w.along[0][0], w.along[1][0], w.along[2][0] = 1, 1, 1
	if facts.dim > 0 {
		w.joint = facts.factors[0]
	}
	remainder := 1.0
	for k := range facts.dim {
		w.last[k] = p
		powers(w.along[k][:p+1], 1, x[k])
		if k < w.joint {
			remainder -= x[k]
			continue
		}
		powers(w.rest[:p+1], factorials[p], 1-x[k])
		for i := range p + 1 {
			w.along[k][i] *= w.rest[p-i]
		}
	}
	powers(w.rest[:p+1], factorials[w.last[0]], remainder)
}

func (w *weights) sum(coef []float64, stride int) (sum float64) {
	at := 0
	for k := range w.last[2] + 1 {
		lastRow := w.last[1]
		if w.joint == 3 {
			lastRow -= k
		}
		for j := range lastRow + 1 {
			last, row := w.last[0], 0.0
			if w.joint > 1 {
				last = lastRow - j
			}
			for i, weight := range w.along[0][:last+1] {
				row += coef[at] * weight * w.rest[last-i]
				at += stride
			}
			sum += row * w.along[1][j] * w.along[2][k]
		}
	}
	return sum
}

// ToDomain maps a point of the shape to its domain, which differs for a pyramid only.
func (s Shape) ToDomain(x Point) Point {
	if s != Pyramid {
		return x
	}
	if x[2] >= 1 {
		return Point{0, 0, x[2]}
	}
	return Point{x[0] / (1 - x[2]), x[1] / (1 - x[2]), x[2]}
}

// ClampReference is Clamp for a point of the shape itself, not of its domain.
func (s Shape) ClampReference(x Point) Point {
	if x = s.Clamp(x); s == Pyramid {
		x[0], x[1] = min(x[0], 1-x[2]), min(x[1], 1-x[2])
	}
	return x
}
