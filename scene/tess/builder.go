package tess

import (
	"math"
	"sync/atomic"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/matrix"
)

// A builder gathers bisected sheets into buffers.
type builder struct {
	bisector
	Buffers
	toView matrix.M
	values []float64       // of the vertices, until their origin is known
	exact  []*basis.Bezier // for each part, what to evaluate at its pixels, or nil
	// recoloured gives every part of a close-up a window, for the values that will take the place of these.
	recoloured bool

	budget *atomic.Int64 // shared by all builders of a drawing
	spent  int
	check  func()
}

// The budget of a bisected drawing, in triangles and tetrahedra.
const baseBudget, budgetPerPart = 3_000_000, 100

// build draws n parts on all cores, with a larger tolerance if the budget requires that. view may be zero.
func build(spec *Spec, n int, tolerance float64, view CloseUp, draw func(b *builder, start, end int)) *Drawing {
	template := builder{toView: matrix.Identity(), budget: new(atomic.Int64), check: spec.check, recoloured: spec.Recoloured}
	template.metric = r3.Vec{X: 1, Y: 1, Z: 1}
	if view != (CloseUp{}) {
		toClip := view.Lens.Times(view.ToView)
		template.toView, template.toClip, tolerance = view.ToView, &toClip, view.Tolerance
	}
	for shortfall := 1.0; ; shortfall = max(4, shortfall*shortfall) {
		template.tolerance, template.shortfall = tolerance*shortfall, shortfall
		template.budget.Store(int64(baseBudget + budgetPerPart*n))
		chunks := parallel.Map(n, func(start, end int) *builder {
			b := template
			draw(&b, start, end)
			b.budget.Add(-int64(b.spent))
			return &b
		})
		if template.budget.Load() >= 0 || !(template.tolerance < 1) {
			drawing := &Drawing{Units: spec.Units, ToUnits: template.toView.Inverse(), Shortfall: shortfall}
			drawing.join(chunks, template.toClip != nil)
			return drawing
		}
	}
}

// spend counts a step of work, and reports whether the budget allows more.
func (b *builder) spend() bool {
	b.check()
	b.spent++
	if b.spent == 1024 {
		b.budget.Add(-int64(b.spent))
		b.spent = 0
	}
	return b.budget.Load() >= 0
}

// index returns a point's place among the vertices, adding it if need be.
func (b *builder) index(i int32) uint32 {
	p := &b.points[i]
	if p.vertex == 0 {
		normal, value := b.shade(p)
		b.Vertices = append(b.Vertices, Vertex{Position: single(b.toView.Move(p.at)), Normal: single(normal), Reference: single(p.reference)})
		b.values, p.vertex = append(b.values, value), int32(len(b.Vertices))
	}
	return uint32(p.vertex - 1)
}

// addTriangle bisects a triangle, and turns each piece to run anticlockwise about its normals.
func (b *builder) addTriangle(corners [3]int32) {
	b.triangle(corners, 0, func(piece [3]int32) bool {
		var indices [3]uint32
		var normals r3.Vec
		for k, p := range piece {
			indices[k] = b.index(p)
			normals = r3.Add(normals, double(b.Vertices[indices[k]].Normal))
		}
		if facet := (r3.Triangle{b.points[piece[0]].at, b.points[piece[1]].at, b.points[piece[2]].at}); r3.Dot(facet.Normal(), normals) < 0 {
			indices[1], indices[2] = indices[2], indices[1]
		}
		b.Triangles = append(b.Triangles, indices[:]...)
		return b.spend()
	})
}

func (b *builder) addLine(list *[]uint32, from, to int32) {
	b.line(from, to, 0, func(from, to int32) { *list = append(*list, b.index(from), b.index(to)) })
}

// closePart says that the vertices since the last call lie on a part of some
// size. It reports whether it keeps values, to evaluate them at each pixel.
func (b *builder) closePart(part Part, size float64, values *basis.Bezier) (kept bool) {
	if len(b.firstVertices) == 0 {
		b.firstVertices = []int{0}
	}
	if len(b.Vertices) == b.firstVertices[len(b.parts)] {
		return false
	}
	shape := values.Shape
	if !needsExactValues(values) || size < tiny*b.tolerance {
		values = nil
	}
	if b.toClip != nil {
		w := wholeWindow
		if values != nil || b.recoloured {
			w = windowRound(shape, b.points)
		}
		b.windows = append(b.windows, w)
		if w != wholeWindow && values != nil {
			values = w.restrict(values)
		}
		if w != wholeWindow {
			for _, p := range b.points {
				if p.vertex != 0 {
					b.Vertices[p.vertex-1].Reference = single(w.fromPart(p.reference))
				}
			}
		}
	}
	b.parts, b.exact, b.firstVertices = append(b.parts, part), append(b.exact, values), append(b.firstVertices, len(b.Vertices))
	return values != nil
}

// join puts the builders' buffers end to end.
func (d *Drawing) join(chunks []*builder, closeUp bool) {
	offset, vertices, triangles, edges := 0.0, 0, 0, 0
	if closeUp && !d.Units.IsLogarithmic() {
		offset = valueOffset(chunks)
		d.Units.ValueOrigin += offset * d.Units.ValueUnit
	}
	for _, c := range chunks {
		vertices, triangles, edges = vertices+len(c.Vertices), triangles+len(c.Triangles), edges+len(c.Edges)
	}
	d.Buffers = &Buffers{Vertices: bulk.Make[Vertex](vertices)[:0], Triangles: make([]uint32, 0, triangles), Edges: make([]uint32, 0, edges), firstVertices: []int{0}}
	for _, c := range chunks {
		first := len(d.Vertices)
		for i, value := range c.values {
			c.Vertices[i].Value = float32(value - offset)
		}
		for i, values := range c.exact {
			d.firstVertices = append(d.firstVertices, first+c.firstVertices[i+1])
			if values != nil {
				d.Coefficients = appendCoefficients(d.Coefficients, values, offset, c.verticesOf(i))
			}
		}
		d.Vertices, d.parts = append(d.Vertices, c.Vertices...), append(d.parts, c.parts...)
		d.windows = append(d.windows, c.windows...)
		for _, lists := range [][2]*[]uint32{{&d.Triangles, &c.Triangles}, {&d.Edges, &c.Edges}, {&d.Curves, &c.Curves}, {&d.Ends, &c.Ends}} {
			for _, index := range *lists[1] {
				*lists[0] = append(*lists[0], uint32(first)+index)
			}
		}
	}
}

// valueOffset returns what a close-up takes off its values, so that their small differences keep their
// digits: the value that is nearest to the eye, unless that would cost far smaller values theirs.
func valueOffset(chunks []*builder) (value float64) {
	nearest, smallest := float32(math.Inf(-1)), math.Inf(1)
	for _, c := range chunks {
		for i := range c.Vertices {
			size := math.Abs(c.values[i])
			if size < smallest {
				smallest = size
			}
			if z := c.Vertices[i].Position[2]; z > nearest && size < 1e3 {
				nearest, value = z, c.values[i]
			}
		}
	}
	if smallest < math.Abs(value)/64 {
		return 0
	}
	return value
}
