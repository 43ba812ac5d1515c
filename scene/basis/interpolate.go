package basis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// An Interpolation turns values at nodes into Bézier control points.
type Interpolation struct {
	*Space
	Nodes []Point // in the domain, in lattice order

	passes []pass // one for each factor; none if the values are the control points
}

// A pass applies a factor's inverse Vandermonde matrix to every line of points that runs along that factor.
type pass struct {
	starts []int // the first point of each line
	rows   []row // but for those of the identity
	// eight has the inner rows in full if the lines have eight points, of which the ends stay. Otherwise it is nil.
	eight *[6][8]float64
	step  int // between the points of a line
}

// A row adds to a point of a line multiples of its differences from others. That suffices because the
// matrix's rows sum to 1, and keeps rounding in proportion to the element's size, however far it is from the origin.
type row struct {
	point int
	terms []term
}

type term struct {
	offset int // from the row's point
	weight float64
}

// NewInterpolation returns the interpolation whose nodes lie along each axis as
// line does: distinct points of [0,1], symmetric about ½, one more than the order.
func NewInterpolation(shape Shape, line []float64) *Interpolation {
	space := SpaceOf(shape, len(line)-1)
	in := &Interpolation{Space: space, Nodes: space.nodes(line)}
	if space.Order == 0 || space.Order == 1 && line[0] == 0 {
		return in
	}
	step := 1
	for _, factor := range space.factors {
		matrix := mat.NewDense(factor.Size(), factor.Size(), factor.vandermonde(factor.nodes(line)))
		var inverse mat.Dense
		_ = inverse.Inverse(matrix) // only a warning about the condition, which MaxOrder limits
		if line[0] == 0 {
			factor.clearOffSides(&inverse)
		}
		in.passes = append(in.passes, newPass(&inverse, step, space.Size()))
		step *= factor.Size()
	}
	return in
}

// clearOffSides makes exact the zeros of a simplex's inverse Vandermonde matrix by which a control point on a side
// depends on the nodes there alone. Their rounding would carry a share of a huge value to sides that it is not on.
func (s *Space) clearOffSides(inverse *mat.Dense) {
	barycentric := func(at [3]int) [4]int { return [4]int{at[0], at[1], at[2], s.Order - at[0] - at[1] - at[2]} }
	for i, control := range s.Lattice {
		for j, node := range s.Lattice {
			for k, weight := range barycentric(control) {
				if weight == 0 && barycentric(node)[k] != 0 {
					inverse.Set(i, j, 0)
				}
			}
		}
	}
}

// newPass returns the pass over some points, whose lines go in steps.
func newPass(inverse *mat.Dense, step, points int) (p pass) {
	const roundedZero = 1e-14
	size, _ := inverse.Dims()
	for point := range points {
		if point/step%size == 0 {
			p.starts = append(p.starts, point)
		}
	}
	for i := range size {
		r := row{point: i * step}
		for j, weight := range inverse.RawRowView(i) {
			if j != i && math.Abs(weight) > roundedZero {
				r.terms = append(r.terms, term{(j - i) * step, weight})
			}
		}
		if r.terms != nil {
			p.rows = append(p.rows, r)
		}
	}
	p.step = step
	if size == 8 && len(p.rows) == 6 {
		p.eight = new([6][8]float64)
		for i, r := range p.rows {
			for _, t := range r.terms {
				p.eight[i][(r.point+t.offset)/step] = t.weight
			}
		}
	}
	return p
}

// Lobatto returns the interpolation at Gauss-Lobatto nodes, the best choice for
// a function that can be sampled anywhere.
func (s *Space) Lobatto() *Interpolation { return s.lobatto() }

// Apply replaces the values at the nodes, which b.Coef holds, by control points.
func (in *Interpolation) Apply(b *Bezier) {
	if in.passes == nil {
		return
	}
	stride, n := b.Stride(), len(b.Coef)
	b.Coef = slices.Grow(b.Coef, n)
	before := b.Coef[n : 2*n]
	for i := range in.passes {
		if in.passes[i].eight != nil {
			in.passes[i].applyAtOrder7(b.Coef, stride)
			continue
		}
		copy(before, b.Coef)
		for c := 0; c < stride; {
			switch p := &in.passes[i]; stride - c {
			case 1:
				p.applyToOne(b.Coef[c:], before[c:], stride)
				c++
			case 2, 4:
				p.applyToTwo(b.Coef[c:], before[c:], stride)
				c += 2
			default:
				p.applyToThree(b.Coef[c:], before[c:], stride)
				c += 3
			}
		}
	}
}

// Every element goes through these loops, so each keeps its number of components in registers.

func (p *pass) applyToOne(dst, src []float64, stride int) {
	for _, r := range p.rows {
		for _, start := range p.starts {
			at := (start + r.point) * stride
			own, x := src[at], 0.0
			for _, t := range r.terms {
				x += t.weight * (src[at+t.offset*stride] - own)
			}
			dst[at] = own + x
		}
	}
}

func (p *pass) applyToTwo(dst, src []float64, stride int) {
	for _, r := range p.rows {
		for _, start := range p.starts {
			at := (start + r.point) * stride
			ownX, ownY, x, y := src[at], src[at+1], 0.0, 0.0
			for _, t := range r.terms {
				from := at + t.offset*stride
				x, y = x+t.weight*(src[from]-ownX), y+t.weight*(src[from+1]-ownY)
			}
			dst[at], dst[at+1] = ownX+x, ownY+y
		}
	}
}

func (p *pass) applyToThree(dst, src []float64, stride int) {
	for _, r := range p.rows {
		for _, start := range p.starts {
			at := (start + r.point) * stride
			ownX, ownY, ownZ, x, y, z := src[at], src[at+1], src[at+2], 0.0, 0.0, 0.0
			for _, t := range r.terms {
				from := at + t.offset*stride
				x, y, z = x+t.weight*(src[from]-ownX), y+t.weight*(src[from+1]-ownY), z+t.weight*(src[from+2]-ownZ)
			}
			dst[at], dst[at+1], dst[at+2] = ownX+x, ownY+y, ownZ+z
		}
	}
}

// applyAtOrder7 keeps a whole line in registers, and so works in place. Spectral element codes mostly run at that order.
func (p *pass) applyAtOrder7(coef []float64, stride int) {
	step := p.step * stride
	for _, start := range p.starts {
		for at := start * stride; at < (start+1)*stride; at++ {
			x0, x1, x2, x3 := coef[at], coef[at+step], coef[at+2*step], coef[at+3*step]
			x4, x5, x6, x7 := coef[at+4*step], coef[at+5*step], coef[at+6*step], coef[at+7*step]
			point := at
			for i := range p.eight {
				point += step
				w, own := &p.eight[i], coef[point]
				coef[point] = own + (w[0]*(x0-own) + w[1]*(x1-own) + w[2]*(x2-own) + w[3]*(x3-own) +
					w[4]*(x4-own) + w[5]*(x5-own) + w[6]*(x6-own) + w[7]*(x7-own))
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
