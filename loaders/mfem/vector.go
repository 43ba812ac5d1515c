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
	perVertex  int // degrees of freedom
	piola      *piola
	layouts    [basis.Pyramid + 1]func() *vectorLayout
}

// A vectorLayout turns an element's degrees of freedom into a field on its reference shape.
// They go first into slots, which are the degrees of freedom of its blocks.
type vectorLayout struct {
	space   *basis.Space
	blocks  []block
	slots   []functional
	axes    int // the components of a vector
	corners [][]term
	shared  [][][]term // by shared part and orientation
	inner   []term
}

// A block is a product of factors, of which one is a vector element, or none for an invariant axis.
type block struct {
	factors         []factor
	firstAxis, axes int // the components that it gives
	slots           int
}

// A term adds a multiple of a part's degree of freedom to a slot.
type term struct {
	slot, dof int32
	weight    float64
}

func newVectorSpace(m *mesh.Mesh, c collection) *vectorSpace {
	usual := c.vectorCounts(m.Dim)
	counts := usual
	if c.broken {
		counts = dofCounts{}
	}
	sp := &vectorSpace{collection: c, perVertex: counts[basis.Vertex]}
	sp.piola = &piola{geometry: m.Geometry, covariant: c.family == nedelec, invariantAxes: c.invariantAxes}
	for _, shape := range shapesOf(&m.Cells) {
		v := c.vectorElement(shape)
		if c.broken {
			v.inner = v.unshared(shape, usual)
			counts[shape] = countDofs(v.inner)
		}
		sp.layouts[shape] = sync.OnceValue(func() *vectorLayout { return v.layout(shape, counts) })
	}
	sp.numbering = newNumbering(&m.Cells, counts)
	return sp
}

// unshared returns the probes of the edges and faces, followed by the inner ones.
func (v vectorElement) unshared(shape basis.Shape, counts dofCounts) (probes []probe) {
	for _, corners := range counts.sharedParts(shape) {
		probes = append(probes, v.onPart(shape, corners)...)
	}
	return append(probes, v.inside(shape)...)
}

func (v vectorElement) layout(shape basis.Shape, counts dofCounts) *vectorLayout {
	l := &vectorLayout{space: basis.SpaceOf(shape, v.degree)}
	for vector := range factorShapes(shape) {
		l.addBlock(v, vector, r3.Vec{})
	}
	for _, axis := range v.invariant {
		l.addBlock(v, -1, axis)
	}
	slotsAt := map[[3]float64][]int32{}
	for i, slot := range l.slots {
		slotsAt[rounded(slot.at)] = append(slotsAt[rounded(slot.at)], int32(i))
	}
	if counts[basis.Vertex] > 0 {
		for corner := range shape.Corners() {
			l.corners = append(l.corners, l.terms(v.atCorner(shape.Dim(), cornerOf(shape, corner)), slotsAt))
		}
	}
	for _, corners := range counts.sharedParts(shape) {
		var turns [][]term
		for o := range orientation(2 * len(corners)) {
			turned := o.apply(corners)
			turns = append(turns, l.terms(append(v.onPart(shape, turned), v.invariantOnEdge(shape, turned)...), slotsAt))
		}
		l.shared = append(l.shared, turns)
	}
	l.inner = l.terms(append(v.inside(shape), v.invariantInside(shape)...), slotsAt)
	return l
}

// addBlock adds the block in which one factor is the vector element or, if that is -1, whose direction is given.
func (l *vectorLayout) addBlock(v vectorElement, vector int, direction r3.Vec) {
	b, slots, axis := block{firstAxis: l.axes, axes: 1}, []functional{{direction: direction}}, 0
	for i, shape := range factorShapes(l.space.Shape) {
		f := v.factor(shape, i == vector)
		shift := func(x r3.Vec) r3.Vec { return [...]r3.Vec{x, {Y: x.X}, {Z: x.X}}[axis] }
		var product []functional
		for _, dof := range f.dofs {
			for _, slot := range slots {
				slot.at = r3.Add(slot.at, shift(dof.at))
				if i == vector {
					slot.direction, b.axes = shift(dof.direction), f.components
				}
				product = append(product, slot)
			}
		}
		b.factors, slots, axis = append(b.factors, f), product, axis+shape.Dim()
	}
	b.slots = len(slots)
	l.axes += b.axes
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
		dim := l.axes
		s.reference.Reset(l.space, vectors*dim, false)
		for vector := range vectors {
			s.slots = zeros(s.slots, len(l.slots))
			add := func(terms []term, firstDof int) {
				for _, t := range terms {
					s.slots[t.slot] += t.weight * values[(firstDof+int(t.dof))*vectors+vector]
				}
			}
			for corner, terms := range l.corners {
				add(terms, int(sp.vertexDofs[sp.cells.Corners(e)[corner]])*sp.perVertex)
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
	for c := range b.axes {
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
