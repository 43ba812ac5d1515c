package basis

import "slices"

// A Bezier is a function on a reference shape, given by its control points.
// The zero value is ready for Reset, which reuses its storage.
type Bezier struct {
	*Space
	Components int
	Rational   bool
	// Coef holds the control points in lattice order. A rational one is its
	// components times its weight, followed by the weight.
	Coef []float64
}

// Reset makes room for a function of the given kind. Coef is left undefined.
func (b *Bezier) Reset(space *Space, components int, rational bool) {
	b.Space, b.Components, b.Rational = space, components, rational
	b.Coef = resized(b.Coef, space.Size()*b.Stride())
}

// Stride returns the count of numbers in a control point.
func (b *Bezier) Stride() int {
	if b.Rational {
		return b.Components + 1
	}
	return b.Components
}

// Control returns control point i, as part of Coef.
func (b *Bezier) Control(i int) []float64 {
	stride := b.Stride()
	return b.Coef[i*stride : (i+1)*stride]
}

// Weight returns the weight of control point i.
func (b *Bezier) Weight(i int) float64 {
	if b.Rational {
		return b.Coef[(i+1)*(b.Components+1)-1]
	}
	return 1
}

// Position returns the first three components of control point i, over its weight.
func (b *Bezier) Position(i int) (x Point) {
	for k, value := range b.Control(i)[:min(b.Components, 3)] {
		x[k] = value
	}
	if b.Rational {
		w := b.Weight(i)
		x = Point{x[0] / w, x[1] / w, x[2] / w}
	}
	return x
}

// Corner returns the function's first three components at a corner of the domain.
func (b *Bezier) Corner(corner int) Point { return b.Position(int(b.corners[corner])) }

// Side sets dst to the function on one side, whose shape is Shape.SideShape(side).
func (b *Bezier) Side(side int, dst *Bezier) {
	dst.Reset(SpaceOf(b.Shape.SideShape(side), b.Order), b.Components, b.Rational)
	for i, from := range b.sides[side] {
		copy(dst.Control(i), b.Control(int(from)))
	}
}

// Keep drops all components but one.
func (b *Bezier) Keep(component int) {
	kept, stride := b.Coef[:0], b.Stride()
	for point := range slices.Chunk(b.Coef, stride) {
		kept = append(kept, point[component])
		if b.Rational {
			kept = append(kept, point[stride-1])
		}
	}
	b.Components, b.Coef = 1, kept
}

// Set makes b a copy of another function, in its own storage.
func (b *Bezier) Set(other *Bezier) {
	b.Reset(other.Space, other.Components, other.Rational)
	copy(b.Coef, other.Coef)
}

// Clone returns a copy with storage of its own.
func (b *Bezier) Clone() Bezier {
	clone := *b
	clone.Coef = slices.Clone(b.Coef)
	return clone
}
