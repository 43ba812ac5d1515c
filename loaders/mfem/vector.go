package mfem

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A vectorSpace is a Nédélec or Raviart-Thomas space.
type vectorSpace struct {
	numbering
	collection collection
	piola      *piola
	layouts    [basis.Pyramid + 1]func() *vectorLayout
}

// A vectorLayout turns an element's degrees of freedom into a field on its reference shape.
// They go first into slots, which are the degrees of freedom of its blocks.
type vectorLayout struct {
	space  *basis.Space
	blocks []block
	slots  []functional
	shared [][][]term // by shared part and orientation
	inner  []term
}

// A block is a product of factors, of which one is a vector element.
type block struct {
	factors   []factor
	vector    int // which one
	firstAxis int // of that factor
	slots     int
}

// A term adds a multiple of a part's degree of freedom to a slot.
type term struct {
	slot, dof int32
	weight    float64
}

func newVectorSpace(m *mesh.Mesh, c collection) *vectorSpace {
	counts := c.vectorCounts(m.Dim)
	sp := &vectorSpace{numbering: newNumbering(&m.Cells, counts), collection: c}
	sp.piola = &piola{geometry: m.Geometry, covariant: c.family == nedelec}
	for _, shape := range shapesOf(&m.Cells) {
		sp.layouts[shape] = sync.OnceValue(func() *vectorLayout { return c.vectorElement(shape).layout(shape, counts) })
	}
	return sp
}

func (v vectorElement) layout(shape basis.Shape, counts dofCounts) *vectorLayout {
	l := &vectorLayout{space: basis.SpaceOf(shape, v.degree)}
	for vector := range factorShapes(shape) {
		l.addBlock(v, vector)
	}
	slotsAt := map[[3]float64][]int32{}
	for i, slot := range l.slots {
		slotsAt[rounded(slot.at)] = append(slotsAt[rounded(slot.at)], int32(i))
	}
	for _, corners := range counts.sharedParts(shape) {
		var turns [][]term
		for o := range orientation(2 * len(corners)) {
			turns = append(turns, l.terms(v.onPart(shape, o.apply(corners)), slotsAt))
		}
		l.shared = append(l.shared, turns)
	}
	l.inner = l.terms(v.inside(shape), slotsAt)
	return l
}

func (l *vectorLayout) addBlock(v vectorElement, vector int) {
	b, slots, axis := block{vector: vector}, []functional{{}}, 0
	for i, shape := range factorShapes(l.space.Shape) {
		f := v.factor(shape, i == vector)
		shift := func(x r3.Vec) r3.Vec { return [...]r3.Vec{x, {Y: x.X}, {Z: x.X}}[axis] }
		var product []functional
		for _, dof := range f.dofs {
			for _, slot := range slots {
				if slot.at = r3.Add(slot.at, shift(dof.at)); i == vector {
					slot.direction, b.firstAxis = shift(dof.direction), axis
				}
				product = append(product, slot)
			}
		}
		b.factors, slots, axis = append(b.factors, f), product, axis+shape.Dim()
	}
	b.slots = len(slots)
	l.blocks, l.slots = append(l.blocks, b), append(l.slots, slots...)
}

// terms writes the direction of each slot at a probe as a combination of the
// probe's, where it is one. That covers changes of sign and order, and also the
// mixing of ND's two directions on a triangular face that is seen from another corner.
func (l *vectorLayout) terms(probes []probe, slotsAt map[[3]float64][]int32) (terms []term) {
	const rounding = 1e-9
	first := 0
	for _, p := range probes {
		directions := mat.NewDense(3, len(p.directions), nil)
		for i, d := range p.directions {
			directions.SetCol(i, []float64{d.X, d.Y, d.Z})
		}
		for _, slot := range slotsAt[rounded(p.at)] {
			rest := l.slots[slot].direction
			var weights mat.VecDense
			_ = weights.SolveVec(directions, mat.NewVecDense(3, []float64{rest.X, rest.Y, rest.Z})) // the directions are independent
			before := len(terms)
			for i, d := range p.directions {
				if weight := weights.AtVec(i); math.Abs(weight) > rounding {
					terms, rest = append(terms, term{slot, int32(first + i), weight}), r3.Sub(rest, r3.Scale(weight, d))
				}
			}
			if r3.Norm(rest) > rounding {
				terms = terms[:before]
			}
		}
		first += len(p.directions)
	}
	return terms
}

func (sp *vectorSpace) order() int { return sp.collection.order }

// vectorScratch is the working storage for one element.
type vectorScratch struct {
	slots     []float64
	products  [2][]float64
	reference basis.Bezier
	piolaScratch
}

var vectorScratches = sync.Pool{New: func() any { return new(vectorScratch) }}

// source returns as many vectors, side by side, as there are components in a degree of freedom.
func (sp *vectorSpace) source(values []float64, vectors int) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		s := vectorScratches.Get().(*vectorScratch)
		defer vectorScratches.Put(s)
		l := sp.layouts[sp.cells.Shapes[e]]()
		dim := l.space.Shape.Dim()
		s.reference.Reset(l.space, vectors*dim, false)
		for vector := range vectors {
			s.slots = zeros(s.slots, len(l.slots))
			add := func(terms []term, firstDof int) {
				for _, t := range terms {
					s.slots[t.slot] += t.weight * values[(firstDof+int(t.dof))*vectors+vector]
				}
			}
			for i, part := range sp.sharedBy(e) {
				add(l.shared[i][part.turn], int(part.firstDof))
			}
			if sp.innerDofs != nil {
				add(l.inner, sp.innerDofs[e])
			}
			slots := s.slots
			for _, b := range l.blocks {
				b.expand(slots[:b.slots], s, vector*dim)
				slots = slots[b.slots:]
			}
		}
		sp.piola.apply(e, &s.reference, dst, &s.piolaScratch)
	}
}

func zeros(room []float64, n int) []float64 {
	room = slices.Grow(room[:0], n)[:n]
	clear(room)
	return room
}

// expand sets the block's components of s.reference, in which the vector starts at component first.
func (b *block) expand(slots []float64, s *vectorScratch, first int) {
	for c := range b.factors[b.vector].components {
		from, step := slots, 1
		for i, f := range b.factors {
			matrix := f.matrix.RawMatrix()
			points := matrix.Rows / f.components
			s.products[i%2] = zeros(s.products[i%2], len(from)/matrix.Cols*points)
			to := s.products[i%2]
			for outer := range len(from) / (matrix.Cols * step) {
				for point := range points {
					row := matrix.Data[(point*f.components+c%f.components)*matrix.Stride:][:matrix.Cols]
					line := to[(outer*points+point)*step:][:step]
					for j, entry := range row {
						for k, value := range from[(outer*matrix.Cols+j)*step:][:step] {
							line[k] += entry * value
						}
					}
				}
			}
			from, step = to, step*points
		}
		for point, value := range from {
			s.reference.Control(point)[first+b.firstAxis+c] = value
		}
	}
}
