package basis

import "math"

// A cut halves the domain across one edge direction of a simplex factor.
type cut struct {
	axis, dim int // the factor's first axis and dimension
	from, to  int // the edge's ends, as corners of the factor
	// lines are the rows of control points that run parallel to the edge.
	lines [][]int32
}

func (s *Space) findCuts() (cuts []cut) {
	axis := 0
	for _, dim := range shapes[s.Shape].factors {
		for to := 1; to <= dim; to++ {
			for from := range to {
				c := cut{axis: axis, dim: dim, from: from, to: to}
				c.lines = s.lines(c)
				cuts = append(cuts, c)
			}
		}
		axis += dim
	}
	return cuts
}

func (s *Space) lines(c cut) (lines [][]int32) {
	to, from := c.axis+c.to-1, c.axis+c.from-1
	for _, point := range s.Lattice {
		if point[to] != 0 {
			continue
		}
		var line []int32
		for s.Shape.contains(point, s.Order) && (c.from == 0 || point[from] >= 0) {
			line = append(line, int32(s.Index(point)))
			point[to]++
			if c.from > 0 {
				point[from]--
			}
		}
		if len(line) > 1 {
			lines = append(lines, line)
		}
	}
	return lines
}

// A Piece is a function on a part of its domain, as a Bezier of its own.
type Piece struct {
	Bezier
	origin Point
	axes   [3]Point // the piece's axes in the whole domain
}

// Whole returns the piece that is all of b. It shares b's storage.
func (b *Bezier) Whole() Piece {
	return Piece{Bezier: *b, axes: [3]Point{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}
}

// InWhole maps a point of the piece's own domain to the whole one.
func (p *Piece) InWhole(x Point) Point {
	whole := p.origin
	for k, axis := range p.axes {
		for i := range whole {
			whole[i] += x[k] * axis[i]
		}
	}
	return whole
}

// Halve splits the piece across the direction in which it changes most.
func (p *Piece) Halve() [2]Piece { return p.split(p.steepest()) }

func (p *Piece) split(c *cut) [2]Piece {
	near, far := *p, *p
	near.Bezier, far.Bezier = p.Clone(), p.Clone()
	c.apply(&near.Bezier, &far.Bezier)
	near.moveHalfway(c, c.to, c.from)
	far.moveHalfway(c, c.from, c.to)
	return [2]Piece{near, far}
}

func (b *Bezier) steepest() *cut {
	if b.Components == 3 && !b.Rational {
		return b.bestCut(b.largestChangeOfThree)
	}
	return b.bestCut(func(line []int32) (largest float64) {
		for i := 1; i < len(line); i++ {
			from, to := b.Control(int(line[i-1])), b.Control(int(line[i]))
			fromWeight, toWeight, change := b.Weight(int(line[i-1])), b.Weight(int(line[i])), 0.0
			for c := range b.Components {
				change += math.Abs(to[c]/toWeight - from[c]/fromWeight)
			}
			if change > largest {
				largest = change
			}
		}
		return largest
	})
}

// largestChangeOfThree is the score of steepest for the usual vector, in a faster loop.
func (b *Bezier) largestChangeOfThree(line []int32) (largest float64) {
	from := (*[3]float64)(b.Coef[3*int(line[0]):])
	for _, point := range line[1:] {
		to := (*[3]float64)(b.Coef[3*int(point):])
		change := math.Abs(to[0]-from[0]) + math.Abs(to[1]-from[1]) + math.Abs(to[2]-from[2])
		if change > largest {
			largest = change
		}
		from = to
	}
	return largest
}

// bestCut returns the cut that has the line with the highest score.
func (s *Space) bestCut(score func(line []int32) float64) *cut {
	cuts := s.cuts()
	best, highest := 0, 0.0
	for i := range cuts {
		for _, line := range cuts[i].lines {
			if x := score(line); x > highest {
				best, highest = i, x
			}
		}
	}
	return &cuts[best]
}

// apply makes two copies of a function its halves, by de Casteljau's algorithm at ½ along each line.
func (c *cut) apply(near, far *Bezier) {
	stride := far.Stride()
	for k := range stride {
		if c.dim == 1 && far.Order == 7 {
			c.applyAtOrder7(near.Coef[k:], far.Coef[k:], stride)
			continue
		}
		nearCoef, farCoef := near.Coef[k:], far.Coef[k:]
		for _, line := range c.lines {
			for level := 1; level < len(line); level++ {
				for i, point := range line[:len(line)-level] {
					at := int(point) * stride
					farCoef[at] = (farCoef[at] + farCoef[int(line[i+1])*stride]) / 2
				}
				nearCoef[int(line[level])*stride] = farCoef[int(line[0])*stride]
			}
		}
	}
}

// applyAtOrder7 is apply for one component on lines of eight points, which it keeps in registers.
// Spectral element codes mostly run at that order.
func (c *cut) applyAtOrder7(near, far []float64, stride int) {
	for _, line := range c.lines {
		at := int(line[0]) * stride
		step := int(line[1]-line[0]) * stride
		x0, x1, x2, x3 := far[at], far[at+step], far[at+2*step], far[at+3*step]
		x4, x5, x6, x7 := far[at+4*step], far[at+5*step], far[at+6*step], far[at+7*step]
		x0, x1, x2, x3, x4, x5, x6 = (x0+x1)/2, (x1+x2)/2, (x2+x3)/2, (x3+x4)/2, (x4+x5)/2, (x5+x6)/2, (x6+x7)/2
		near[at+step], far[at+6*step] = x0, x6
		x0, x1, x2, x3, x4, x5 = (x0+x1)/2, (x1+x2)/2, (x2+x3)/2, (x3+x4)/2, (x4+x5)/2, (x5+x6)/2
		near[at+2*step], far[at+5*step] = x0, x5
		x0, x1, x2, x3, x4 = (x0+x1)/2, (x1+x2)/2, (x2+x3)/2, (x3+x4)/2, (x4+x5)/2
		near[at+3*step], far[at+4*step] = x0, x4
		x0, x1, x2, x3 = (x0+x1)/2, (x1+x2)/2, (x2+x3)/2, (x3+x4)/2
		near[at+4*step], far[at+3*step] = x0, x3
		x0, x1, x2 = (x0+x1)/2, (x1+x2)/2, (x2+x3)/2
		near[at+5*step], far[at+2*step] = x0, x2
		x0, x1 = (x0+x1)/2, (x1+x2)/2
		near[at+6*step], far[at+step] = x0, x1
		x0 = (x0 + x1) / 2
		near[at+7*step], far[at] = x0, x0
	}
}

// moveHalfway moves one corner of the cut's factor halfway to another.
func (p *Piece) moveHalfway(c *cut, corner, towards int) {
	var target Point // relative to the origin, which is corner 0
	if towards > 0 {
		target = p.axes[c.axis+towards-1]
	}
	for i, t := range target {
		if corner > 0 {
			axis := &p.axes[c.axis+corner-1]
			axis[i] = (axis[i] + t) / 2
			continue
		}
		p.origin[i] += t / 2
		for k := range c.dim {
			p.axes[c.axis+k][i] -= t / 2
		}
	}
}
