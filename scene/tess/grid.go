package tess

import (
	"slices"
	"sync"

	"fevis/internal/parallel"
	"fevis/scene/basis"
	"fevis/scene/matrix"
	"fevis/scene/mesh"
)

// Tessellate draws all of the surface, each patch as a grid. If that comes out as previous
// did, which may be nil or an earlier drawing of this surface, the two share their Buffers.
func (s *Surface) Tessellate(d Detail, previous *Drawing) *Drawing {
	plan, shortfall := s.plan(d)
	drawing := &Drawing{Units: s.Units, ToUnits: matrix.Identity(), Level: finest(plan), Shortfall: shortfall}
	if previous != nil && previous.shading == d.Shading && slices.Equal(previous.plan, plan) {
		drawing.Buffers = previous.Buffers
		return drawing
	}
	b := &Buffers{parts: s.Parts, plan: plan, shading: d.Shading}
	patterns := b.connect(s)
	var tables tableCache
	parallel.For(len(plan), func(start, end int) {
		sampler := patchSampler{Surface: s}
		for i := start; i < end; i++ {
			sampler.patch = &s.patches[i]
			sampler.fill(b.verticesOf(i), patterns[i], &tables)
		}
	})
	if d.Shading != Subdivided {
		s.facetNormals(b.Vertices, b.firstVertices, d.Shading == Averaged)
	}
	drawing.Buffers = b
	return drawing
}

func (b *Buffers) verticesOf(part int) []Vertex {
	return b.Vertices[b.firstVertices[part]:b.firstVertices[part+1]]
}

// connect fills in everything but the vertices' places and values. It returns each patch's pattern.
func (b *Buffers) connect(s *Surface) []*pattern {
	patterns, known, triangles := make([]*pattern, len(b.plan)), patternCache{}, 0
	b.firstVertices = make([]int, len(b.plan)+1)
	for i, l := range b.plan {
		patterns[i] = known.get(l)
		b.firstVertices[i+1] = b.firstVertices[i] + len(patterns[i].points)
		triangles += len(patterns[i].triangles)
	}
	b.Vertices = make([]Vertex, b.firstVertices[len(b.plan)])
	b.Triangles = make([]uint32, 0, triangles)
	for i, pt := range patterns {
		p := &s.patches[i]
		if b.plan[i].exact {
			b.addCoefficients(&p.values, 0, b.verticesOf(i))
		}
		b.addIndices(p, pt, uint32(b.firstVertices[i]))
	}
	return patterns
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
	}
}

type patternCache map[levels]*pattern

func (c patternCache) get(l levels) *pattern {
	if l.exact = false; c[l] == nil {
		c[l] = newPattern(l)
	}
	return c[l]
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

func (ps *patchSampler) fill(vertices []Vertex, pt *pattern, tables *tableCache) {
	geometry, values := tables.get(pt, ps.geometry.Space), tables.get(pt, ps.values.Space)
	for i, x := range pt.points {
		position, normal, value := ps.from(x, ps.forGeometry.AtTable(&ps.geometry, geometry, i), ps.forValue.AtTable(&ps.values, values, i))
		v := &vertices[i]
		v.Position, v.Normal, v.Value, v.Reference = single(position), single(normal), float32(value), single(mesh.Vec(x))
	}
}
