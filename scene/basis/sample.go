package basis

import "slices"

// A Sampler finds a function's values, without derivatives and without
// allocating. They are laid out as control points are, so those of a rational
// function are numerators and a weight, and are valid until the next call.
type Sampler struct {
	ev              Evaluator
	values, scratch []float64
}

// At returns b at a point of its domain.
func (s *Sampler) At(b *Bezier, x Point) []float64 {
	values, axis := b.Coef, b.Shape.Dim()
	for _, factor := range slices.Backward(b.factors) {
		axis -= factor.Shape.Dim()
		s.ev.factor = factor.appendSimplexBasis(s.ev.factor[:0], x, axis)
		sum := s.next(len(values) / factor.Size())
		for i := range s.ev.factor {
			addMultiple(sum, s.ev.factor[i][0], values[i*len(sum):])
		}
		values = sum
	}
	return values
}

// AtNodes returns b at the Gauss-Lobatto nodes of an order, one after another.
// It sums over one factor of the shape at a time.
func (s *Sampler) AtNodes(b *Bezier, order int) []float64 {
	values, step := b.Coef, b.Stride()
	for _, factor := range b.factors {
		matrix, size := factor.basisAtNodes(order), factor.Size()
		nodes := len(matrix) / size
		sums := s.next(len(values) / size * nodes)
		for block := range len(values) / (size * step) {
			from, to := values[block*size*step:], sums[block*nodes*step:]
			for i := range nodes {
				addRows(to[i*step:(i+1)*step], matrix[i*size:(i+1)*size], from)
			}
		}
		values, step = sums, step*nodes
	}
	return values
}

// LobattoNodes returns the nodes of Lobatto, without the cost of its matrices.
func (s *Space) LobattoNodes() []Point { return s.lobattoNodes() }

// next returns n zeros, apart from those that it returned last.
func (s *Sampler) next(n int) []float64 {
	s.values, s.scratch = resized(s.scratch, n), s.values
	clear(s.values)
	return s.values
}

func (s *Space) basisAtNodes(order int) []float64 {
	slot := &s.atNodes[order]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, new(s.vandermonde(SpaceOf(s.Shape, order).LobattoNodes())))
	}
	return *slot.Load()
}

// vandermonde returns a row of all the Bernstein polynomials for each point.
func (s *Space) vandermonde(points []Point) []float64 {
	var ev Evaluator
	matrix := make([]float64, 0, len(points)*s.Size())
	for _, x := range points {
		for _, jet := range ev.basis(s, x) {
			matrix = append(matrix, jet[0])
		}
	}
	return matrix
}

// addRows adds a multiple of each row of values to sum, three at a time for speed.
func addRows(sum, factors, values []float64) {
	n := len(sum)
	for ; len(factors) >= 3; factors, values = factors[3:], values[3*n:] {
		f, g, h := factors[0], factors[1], factors[2]
		first, second, third := values[:n], values[n:][:n], values[2*n:][:n]
		for i := range sum {
			sum[i] += f*first[i] + g*second[i] + h*third[i]
		}
	}
	for j, factor := range factors {
		addMultiple(sum, factor, values[j*n:])
	}
}

func addMultiple(sum []float64, factor float64, values []float64) {
	values = values[:len(sum)]
	for i := range sum {
		sum[i] += factor * values[i]
	}
}

// resized returns n undefined numbers, in the given storage if it suffices.
func resized(storage []float64, n int) []float64 { return slices.Grow(storage[:0], n)[:n] }
