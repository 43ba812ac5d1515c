package nek5000

import (
	"math"

	"fevis/scene/basis"
)

// A smoother turns the nodes of one element after another into control points, less the modes that rounding explains.
//
// The polynomial through nodes in single precision has ripples of a unit in the last place. They can fold a thin
// element that was sound in the solver, and they swell many thousandfold in the control points, whose hull everything
// relies on. Without them an element also gets the order that it really has, which is mostly 1 or 2.
type smoother struct {
	modes    *modes
	shape    basis.Shape
	wordSize int

	coordinates [3]expansion
	spare       []float64
	block       []float64 // has room for the control points of the next elements
}

// An expansion is one coordinate of an element in a product of modes.
type expansion struct {
	coefficients []float64
	counts       [3]int // of the modes along each axis
}

// largestCoordinate leaves room for the sums that make control points.
const largestCoordinate = 1e250

func newSmoother(m *modes, shape basis.Shape, wordSize int) *smoother {
	size := basis.SpaceOf(shape, len(m.nodes)-1).Size()
	s := &smoother{modes: m, shape: shape, wordSize: wordSize, spare: make([]float64, size)}
	for k := range shape.Dim() {
		s.coordinates[k].coefficients = make([]float64, size)
	}
	return s
}

// smooth sets dst to the element whose coordinates a file gives, and reports whether they are all usable numbers.
func (s *smoother) smooth(raw []byte, dst *basis.Bezier) bool {
	dim := s.shape.Dim()
	size := len(raw) / dim
	order := 1
	for k := range dim {
		x := &s.coordinates[k]
		x.coefficients = x.coefficients[:size/s.wordSize]
		unpack(x.coefficients, 1, raw[k*size:][:size], s.wordSize)
		noise, usable := noiseOf(x.coefficients, s.wordSize)
		if !usable {
			return false
		}
		x.counts = [3]int{1, 1, 1}
		for axis := range dim {
			lines := len(x.coefficients) / len(s.modes.nodes)
			x.coefficients, s.spare = s.modes.analyse(s.spare[:cap(s.spare)], x.coefficients, noise), x.coefficients
			x.counts[axis] = len(x.coefficients) / lines
		}
		order = max(order, x.dropNoise(noise, s.modes.gains))
	}
	space := basis.SpaceOf(s.shape, order)
	*dst = basis.Bezier{Space: space, Components: dim, Coef: s.allocate(dim * space.Size())}
	for k := range dim {
		x := &s.coordinates[k]
		for _, count := range x.counts[:dim] {
			x.coefficients, s.spare = s.modes.synthesise(s.spare[:cap(s.spare)], x.coefficients, count, order), x.coefficients
		}
		for i, control := range x.coefficients {
			dst.Coef[i*dim+k] = control
		}
	}
	return true
}

// allocate returns room for some numbers, from blocks that grow so that small meshes stay small.
func (s *smoother) allocate(n int) []float64 {
	const largestBlock = 1 << 15
	if cap(s.block)-len(s.block) < n {
		s.block = make([]float64, 0, max(n, min(2*cap(s.block), largestBlock)))
	}
	start := len(s.block)
	s.block = s.block[:start+n]
	return s.block[start : start+n : start+n]
}

// noiseOf returns the error up to which one coordinate of an element's nodes is taken for rounding.
func noiseOf(values []float64, wordSize int) (noise float64, usable bool) {
	const (
		// 1.5 units in the last place are five standard deviations of one rounding.
		singleNoise = 1.5 * 0x1p-24
		// Doubles have been rounded at each step of the solver's arithmetic.
		doubleNoise = 16 * 0x1p-53
	)
	var largestBits uint64 // without the sign, numbers are ordered as their bits are, and NaN comes last
	for _, x := range values {
		largestBits = max(largestBits, math.Float64bits(x)<<1)
	}
	largest := math.Float64frombits(largestBits >> 1)
	_, exponent := math.Frexp(largest)
	if wordSize == 4 || wereSingle(values) {
		return math.Ldexp(singleNoise, exponent), largest <= largestCoordinate
	}
	return math.Ldexp(doubleNoise, exponent), largest <= largestCoordinate
}

// wereSingle reports whether doubles have only the digits of single precision, as after a restart from such a file.
func wereSingle(values []float64) bool {
	for _, x := range values {
		if float64(float32(x)) != x {
			return false
		}
	}
	return true
}

// dropNoise clears the coefficients that noise at the nodes explains, but for the corners. It returns the order of the rest.
func (x *expansion) dropNoise(noise float64, gains []float64) (order int) {
	at := 0
	for k := range x.counts[2] {
		for j := range x.counts[1] {
			limit := noise * gains[k] * gains[j]
			for i := range x.counts[0] {
				degree := max(i, j, k)
				if degree < 2 || math.Abs(x.coefficients[at]) > limit*gains[i] {
					order = max(order, degree)
				} else {
					x.coefficients[at] = 0
				}
				at++
			}
		}
	}
	return order
}
