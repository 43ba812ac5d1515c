package export

import (
	"slices"
	"sync"

	"fevis/scene/basis"
)

// A sampler evaluates Bézier functions on an evenly spaced lattice. It takes
// one simplex factor of the shape at a time (sum factorisation), which for a
// hexahedron of order p costs p⁴ where point after point would cost p⁶.
type sampler struct {
	lattice []node      // the first axis fastest
	layers  [][]*factor // the lattice is the product of each layer's factors in turn
}

// factorDims gives the dimensions of the simplices whose product a domain is.
var factorDims = [...][]int{
	basis.Segment: {1}, basis.Triangle: {2}, basis.Tetrahedron: {3},
	basis.Quadrilateral: {1, 1}, basis.Hexahedron: {1, 1, 1}, basis.Wedge: {2, 1},
}

// newSampler returns the sampler with so many steps along each edge of a domain.
func newSampler(domain basis.Shape, steps int) *sampler {
	var factors []*factor
	for _, dim := range factorDims[domain] {
		factors = append(factors, newFactor(dim, steps))
	}
	return &sampler{product(factors), [][]*factor{factors}}
}

// newTaperedSampler returns the sampler for a square or cube whose top is
// collapsed. Each layer has one step less than the one below.
func newTaperedSampler(dim, steps int) *sampler {
	s := new(sampler)
	for k := range steps + 1 {
		height := &factor{dim: 1, steps: steps, nodes: []node{{k}}}
		layer := append(slices.Repeat([]*factor{newFactor(1, steps-k)}, dim-1), height)
		s.layers = append(s.layers, layer)
		s.lattice = append(s.lattice, product(layer)...)
	}
	return s
}

// scratch is the storage that one goroutine reuses from sample to sample.
type scratch [3][]float64

// sample writes b's components at each node to dst, where nodes are width apart.
func (s *sampler) sample(b *basis.Bezier, dst []float64, width int, room *scratch) {
	stride, at := b.Stride(), 0
	for _, layer := range s.layers {
		values, run := b.Coef, stride
		for i, f := range layer {
			room[i] = f.apply(room[i], values, b.Order, run)
			values, run = room[i], run*len(f.nodes)
		}
		for ; len(values) > 0; values, at = values[stride:], at+width {
			for c, value := range values[:b.Components] {
				if b.Rational {
					value /= values[b.Components]
				}
				dst[at+c] = value
			}
		}
	}
}

// A factor is some nodes of a simplex.
type factor struct {
	dim, steps int
	nodes      []node
	tables     [basis.MaxOrder + 1]struct {
		once sync.Once
		rows [][]float64
	}
}

func newFactor(dim, steps int) *factor {
	f := &factor{dim: dim, steps: steps}
	var last node
	for k := range dim {
		last[k] = steps
	}
	for k := 0; k <= last[2]; k++ {
		for j := 0; j <= last[1]; j++ {
			for i := 0; i+j+k <= steps; i++ {
				f.nodes = append(f.nodes, node{i, j, k})
			}
		}
	}
	return f
}

// product combines the nodes of some factors in every way, the first fastest.
func product(factors []*factor) []node {
	nodes, axis := []node{{}}, 0
	for _, f := range factors {
		var longer []node
		for _, tail := range f.nodes {
			for _, n := range nodes {
				copy(n[axis:], tail[:f.dim])
				longer = append(longer, n)
			}
		}
		nodes, axis = longer, axis+f.dim
	}
	return nodes
}

// apply turns control points into values along the factor, reusing dst. Both
// are runs of so many numbers, and src holds one set of them after another.
func (f *factor) apply(dst, src []float64, order, run int) []float64 {
	rows := f.table(order)
	set := len(rows[0]) * run
	n := len(src) / set * len(rows) * run
	dst = slices.Grow(dst[:0], n)[:n]
	clear(dst)
	for rest := dst; len(src) > 0; src = src[set:] {
		for _, row := range rows {
			sum := rest[:run]
			for j, weight := range row {
				if weight == 0 { // also keeps a NaN from the sides that it is not on
					continue
				}
				for i, x := range src[j*run:][:len(sum)] {
					sum[i] += weight * x
				}
			}
			rest = rest[run:]
		}
	}
	return dst
}

// table returns the Bernstein polynomials of an order at each node.
func (f *factor) table(order int) [][]float64 {
	t := &f.tables[order]
	t.once.Do(func() {
		controls := newFactor(f.dim, order).nodes
		for _, at := range f.nodes {
			row := make([]float64, len(controls))
			for j, control := range controls {
				row[j] = bernstein(control, order, at, max(f.steps, 1))
			}
			t.rows = append(t.rows, row)
		}
	})
	return t.rows
}

// bernstein returns B_α = p! ∏ λ_k^α_k / α_k!, where λ is a node over steps.
func bernstein(control node, order int, at node, steps int) float64 {
	barycentric := func(n node, sum int) [4]int { return [4]int{sum - n[0] - n[1] - n[2], n[0], n[1], n[2]} }
	alpha, lambda := barycentric(control, order), barycentric(at, steps)
	value, taken := 1.0, 0
	for k := range alpha {
		for i := 1; i <= alpha[k]; i++ {
			taken++
			value *= float64(taken*lambda[k]) / float64(i*steps)
		}
	}
	return value
}
