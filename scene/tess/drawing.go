package tess

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Vertex is a point of the surface, in the drawing's units.
type Vertex struct {
	Position, Normal [3]float32
	Reference        [2]float32 // on its patch
	Value            float32
	// Unless Form is 0, each pixel's value is to be evaluated from the control
	// points that start at Coefficients[First], not interpolated from Value.
	First, Form int32
}

// Form packs what the shader must know of a patch's values. The order takes the bits below these.
const (
	formTriangle        = 1 << 8
	formSegment         = 1 << 9
	formRational        = 1 << 10
	formComponentsShift = 11
)

// A Drawing is a tessellated surface. It does not change.
type Drawing struct {
	*Buffers
	Units Units
	Level int // the finest
	// Shortfall is 1, or the factor by which the limits on size made it miss the tolerance.
	Shortfall float64
}

// Buffers are what goes to the graphics card. The index lists refer to Vertices.
type Buffers struct {
	Vertices     []Vertex
	Coefficients []float32
	Triangles    []uint32
	Edges        []uint32 // line segments: the elements' edges, and the reference grid
	Boundary     []uint32 // line segments: the listed boundary of a 2D mesh
	Curves       []uint32 // line segments: elements that are curves
	Ends         []uint32 // points: the ends of those

	plan    []levels
	shading Shading
}

// Tessellate draws the surface. If that comes out as previous did, which may be
// nil or an earlier drawing of this surface, the two share their Buffers.
func (s *Surface) Tessellate(d Detail, previous *Drawing) *Drawing {
	plan, shortfall := s.plan(d)
	drawing := &Drawing{Units: s.Units, Level: finest(plan), Shortfall: shortfall}
	if previous != nil && previous.shading == d.Shading && slices.Equal(previous.plan, plan) {
		drawing.Buffers = previous.Buffers
		return drawing
	}
	b := &Buffers{plan: plan, shading: d.Shading}
	patterns, firstVertices := b.connect(s)
	var tables tableCache
	parallel.For(len(plan), func(start, end int) {
		f := filler{Surface: s, tables: &tables}
		for i := start; i < end; i++ {
			f.fill(b.Vertices[firstVertices[i]:firstVertices[i+1]], &s.patches[i], patterns[i])
		}
	})
	if d.Shading != Subdivided {
		s.facetNormals(b.Vertices, firstVertices, d.Shading == Averaged)
	}
	drawing.Buffers = b
	return drawing
}

// connect fills in everything but the vertices' places and values. It returns
// each patch's pattern and first vertex.
func (b *Buffers) connect(s *Surface) (patterns []*pattern, firstVertices []int) {
	patterns, firstVertices = make([]*pattern, len(b.plan)), make([]int, len(b.plan)+1)
	known, triangles := map[levels]*pattern{}, 0
	for i, l := range b.plan {
		l.exact = false
		if known[l] == nil {
			known[l] = newPattern(l)
		}
		patterns[i] = known[l]
		firstVertices[i+1] = firstVertices[i] + len(patterns[i].points)
		triangles += len(patterns[i].triangles)
	}
	b.Vertices = make([]Vertex, firstVertices[len(b.plan)])
	b.Triangles = make([]uint32, 0, triangles)
	for i, pt := range patterns {
		p := &s.patches[i]
		if b.plan[i].exact {
			b.addCoefficients(&p.values, b.Vertices[firstVertices[i]:firstVertices[i+1]])
		}
		b.addIndices(p, pt, uint32(firstVertices[i]))
	}
	return patterns, firstVertices
}

func (b *Buffers) addIndices(p *patch, pt *pattern, firstVertex uint32) {
	add := func(list *[]uint32, indices ...uint32) {
		for _, index := range indices {
			*list = append(*list, firstVertex+index)
		}
	}
	if pt.levels.shape == basis.Segment {
		add(&b.Curves, pt.edges[0]...)
		add(&b.Ends, 0, uint32(len(pt.points)-1))
		return
	}
	add(&b.Triangles, pt.triangles...)
	add(&b.Edges, pt.inner...)
	for j, edge := range pt.edges {
		if p.drawn>>j&1 == 1 {
			add(&b.Edges, edge...)
		}
		if p.boundary>>j&1 == 1 {
			add(&b.Boundary, edge...)
		}
	}
}

func (b *Buffers) addCoefficients(values *basis.Bezier, vertices []Vertex) {
	form := values.Order | values.Components<<formComponentsShift
	switch values.Shape {
	case basis.Triangle:
		form |= formTriangle
	case basis.Segment:
		form |= formSegment
	}
	if values.Rational {
		form |= formRational
	}
	for i := range vertices {
		vertices[i].First, vertices[i].Form = int32(len(b.Coefficients)), int32(form)
	}
	for _, coef := range values.Coef {
		b.Coefficients = append(b.Coefficients, float32(coef))
	}
}

// A tableCache holds the basis at the points of patterns.
type tableCache struct {
	sync.Mutex
	tables map[tableKey]*basis.Table
}

type tableKey struct {
	pattern *pattern
	space   *basis.Space
}

func (c *tableCache) get(pt *pattern, space *basis.Space) *basis.Table {
	c.Lock()
	defer c.Unlock()
	key := tableKey{pt, space}
	if c.tables == nil {
		c.tables = map[tableKey]*basis.Table{}
	}
	if c.tables[key] == nil {
		c.tables[key] = space.Tabulate(pt.points)
	}
	return c.tables[key]
}

// A filler evaluates patches at their vertices.
type filler struct {
	*Surface
	tables                *tableCache
	forGeometry, forValue basis.Evaluator
}

func (f *filler) fill(vertices []Vertex, p *patch, pt *pattern) {
	geometry, values := f.tables.get(pt, p.geometry.Space), f.tables.get(pt, p.values.Space)
	for i, x := range pt.points {
		position, normal, value := f.point(f.forGeometry.AtTable(&p.geometry, geometry, i), f.forValue.AtTable(&p.values, values, i))
		if normal == (r3.Vec{}) && pt.levels.shape != basis.Segment {
			// Where an edge collapses to a point, take the normal from just inside.
			centre := pt.levels.shape.Centre()
			inside := basis.Point{x[0] + 1e-4*(centre[0]-x[0]), x[1] + 1e-4*(centre[1]-x[1])}
			_, normal, _ = f.point(f.forGeometry.At(&p.geometry, inside), f.forValue.At(&p.values, inside))
		}
		v := &vertices[i]
		v.Position, v.Normal, v.Value = single(position), single(normal), float32(value)
		v.Reference = [2]float32{float32(x[0]), float32(x[1])}
	}
}

// point returns a point of the surface. Its unit normal is zero if it has none.
func (f *filler) point(geometry, values []basis.Jet) (position, normal r3.Vec, value float64) {
	jet := values[0]
	if len(values) > 1 {
		jet = magnitude(values)
		jet[0] += f.Units.Value(0)
	}
	position, u, v := mesh.Position(geometry), mesh.Tangent(geometry, 0), mesh.Tangent(geometry, 1)
	if f.Lift && math.Abs(jet[0]+jet[1]+jet[2]) < math.MaxFloat32 {
		position.Z, u.Z, v.Z = jet[0], jet[1], jet[2]
	}
	normal = r3.Cross(u, v)
	if !(r3.Norm2(normal) > 1e-20*r3.Norm2(u)*r3.Norm2(u)+1e-20*r3.Norm2(v)*r3.Norm2(v)) {
		return position, r3.Vec{}, jet[0]
	}
	return position, r3.Scale(1/math.Sqrt(r3.Norm2(normal)), normal), jet[0]
}

func magnitude(components []basis.Jet) (length basis.Jet) {
	for _, c := range components {
		for k := range length {
			length[k] += c[0] * c[k]
		}
	}
	if size := math.Sqrt(length[0]); size > 0 {
		for k := range length {
			length[k] /= size
		}
	}
	return length
}

func single(v r3.Vec) [3]float32 { return [3]float32{float32(v.X), float32(v.Y), float32(v.Z)} }

func double(v [3]float32) r3.Vec { return r3.Vec{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }
