package basis

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// An Interpolation turns values at nodes into Bézier control points.
type Interpolation struct {
	*Space
	Nodes []Point // in the domain, in lattice order

	inverses [][]float64 // each factor's inverse Vandermonde matrix; none if all are the identity
}

// NewInterpolation returns the interpolation whose nodes lie along each axis as
// line does: distinct points of [0,1], symmetric about ½, one more than the order.
func NewInterpolation(shape Shape, line []float64) *Interpolation {
	space := SpaceOf(shape, len(line)-1)
	in := &Interpolation{Space: space, Nodes: space.nodes(line)}
	if space.Order == 0 || space.Order == 1 && line[0] == 0 {
		return in
	}
	for _, factor := range space.factors {
		matrix := mat.NewDense(factor.Size(), factor.Size(), factor.vandermonde(factor.nodes(line)))
		var inverse mat.Dense
		_ = inverse.Inverse(matrix) // only a warning about the condition, which MaxOrder limits
		in.inverses = append(in.inverses, inverse.RawMatrix().Data)
	}
	return in
}

// Lobatto returns the interpolation at Gauss-Lobatto nodes, the best choice for
// a function that can be sampled anywhere.
func (s *Space) Lobatto() *Interpolation { return s.lobatto() }

// Apply replaces the values at the nodes, which b.Coef holds, by control points.
func (in *Interpolation) Apply(b *Bezier) {
	if in.inverses == nil {
		return
	}
	// Working relative to the first node keeps the rounding error in proportion
	// to the element's size, however far it is from the origin.
	stride, n := b.Stride(), len(b.Coef)
	room := slices.Grow(b.Coef, n+stride)[:2*n+stride]
	values, scratch, origin := room[:n], room[n:2*n], room[2*n:]
	b.Coef = values
	copy(origin, values)
	shift(values, origin, -1)
	step := stride
	for f, factor := range in.factors {
		size := factor.Size()
		multiply(scratch, in.inverses[f], values, size, step)
		values, scratch = scratch, values
		step *= size
	}
	copy(b.Coef, values)
	shift(b.Coef, origin, 1)
}

func shift(points, by []float64, sign float64) {
	for c, offset := range by {
		for i := c; i < len(points); i += len(by) {
			points[i] += sign * offset
		}
	}
}

// multiply applies a size×size matrix to every line of src whose entries are step apart.
func multiply(dst, matrix, src []float64, size, step int) {
	for block := 0; block < len(src); block += size * step {
		for start := block; start < block+step; start++ {
			for i := range size {
				sum := 0.0
				for j, entry := range matrix[i*size : (i+1)*size] {
					sum += entry * src[start+j*step]
				}
				dst[start+i*step] = sum
			}
		}
	}
}

// Fit sets b to the function that sample gives at the Gauss-Lobatto nodes of a
// space. If rational, sample gives the numerators and then the denominator.
func (b *Bezier) Fit(space *Space, components int, rational bool, sample func(x Point, value []float64)) {
	b.Reset(space, components, rational)
	fit := space.Lobatto()
	for i, node := range fit.Nodes {
		sample(node, b.Control(i))
	}
	fit.Apply(b)
}
