package nek5000

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fevis/scene/basis"
)

// modes is a hierarchical basis of the polynomials on [0,1]. Modes 0 and 1 are 1−x and x. Mode k ≥ 2 has degree k and
// vanishes at both ends, and these are orthonormal over a file's nodes, so that rounding has a small share in each.
// In a product of such bases, the coefficients on an edge or a face depend on the nodes there alone.
type modes struct {
	nodes   []float64
	atNodes [][]float64 // by mode and node
	// gains has the standard deviation of each coefficient, for independent errors of 1 at the nodes.
	gains []float64
	// controls has the Bézier control points of each mode, by order and mode.
	controls [][][]float64
	// norms[k] divides mode k in the recurrence.
	norms []float64
}

// newModes returns the basis for nodes that are symmetric about ½. It finds the three-term recurrence by Stieltjes's
// procedure (Gautschi, Orthogonal Polynomials: Computation and Approximation, 2004, section 2.2.3).
func newModes(nodes []float64) *modes {
	m := &modes{nodes: nodes}
	for k := range nodes {
		m.norms = append(m.norms, 1)
		values := make([]float64, len(nodes))
		for i, x := range nodes {
			values[i] = m.at(k, x)
		}
		gain := 1.0
		if k >= 2 {
			m.norms[k] = floats.Norm(values, 2)
			floats.Scale(1/m.norms[k], values)
			shareOfEnd := floats.Dot(values, nodes)
			gain = math.Sqrt(1 + 2*shareOfEnd*shareOfEnd)
		}
		m.atNodes = append(m.atNodes, values)
		m.gains = append(m.gains, gain)
	}
	m.controls = make([][][]float64, len(nodes))
	for order := 1; order < len(nodes); order++ {
		for k := range order + 1 {
			var b basis.Bezier
			b.Fit(basis.SpaceOf(basis.Segment, order), 1, false, func(x basis.Point, value []float64) { value[0] = m.at(k, x[0]) })
			m.controls[order] = append(m.controls[order], b.Coef)
		}
	}
	return m
}

func (m *modes) at(k int, x float64) float64 {
	switch k {
	case 0:
		return 1 - x
	case 1:
		return x
	}
	previous, current := 0.0, x*(1-x)/m.norms[2]
	for j := 3; j <= k; j++ {
		previous, current = current, ((2*x-1)*current-m.norms[j-1]*previous)/m.norms[j]
	}
	return current
}

// analyse turns values at the nodes into coefficients, along the fastest axis of src, which becomes the slowest of dst.
// It returns the part of dst that leaves out the last modes, as far as they are within some noise on every line.
func (m *modes) analyse(dst, src []float64, noise float64) []float64 {
	n := len(m.nodes)
	lines := len(src) / n
	kept := 2
	// Modes are even or odd about ½ as their degree is, so each needs one half of the line, folded.
	var folded [2][basis.MaxOrder / 2]float64
	half := m.nodes[1 : (n+1)/2]
	even, odd := folded[0][:len(half)], folded[1][:len(half)]
	for l := range lines {
		line := src[l*n:][:n]
		first, last := line[0], line[n-1]
		dst[l] = first
		dst[lines+l] = last
		for i, x := range half {
			low, high := line[1+i]-first, line[n-2-i]-last
			even[i] = low + high
			odd[i] = low - high - 2*x*(last-first)
		}
		if n%2 == 1 {
			even[len(half)-1] /= 2 // the middle node was counted twice
		}
		for k := 2; k < n; k++ {
			coefficient := 0.0
			values := folded[k%2][:len(half)]
			for i, weight := range m.atNodes[k][1:][:len(half)] {
				coefficient += weight * values[i]
			}
			dst[k*lines+l] = coefficient
			if k >= kept && math.Abs(coefficient) > noise*m.gains[k] {
				kept = k + 1
			}
		}
	}
	return dst[:kept*lines]
}

// synthesise turns the coefficients of some modes into the control points of an order. It moves the axes as analyse does.
func (m *modes) synthesise(dst, src []float64, count, order int) []float64 {
	lines := len(src) / count
	controls := m.controls[order]
	for l := range lines {
		line := src[l*count:][:count]
		dst[l] = line[0]
		dst[order*lines+l] = line[1]
		for i := 1; i < order; i++ {
			offset := controls[1][i] * (line[1] - line[0])
			for k := 2; k < min(count, order+1); k++ {
				offset += controls[k][i] * line[k]
			}
			dst[i*lines+l] = line[0] + offset
		}
	}
	return dst[:(order+1)*lines]
}
