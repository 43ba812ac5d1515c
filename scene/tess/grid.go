package tess

import (
	"slices"
	"sync"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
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
	patterns, firstCoefficients := b.connect(s)
	var shared tableCache
	parallel.For(len(plan), func(start, end int) {
		sampler := patchSampler{Surface: s}
		var forGeometry, forValues tabulated
		for i := start; i < end; i++ {
			sampler.moveTo(i)
			pt, vertices := patterns[i], b.verticesOf(i)
			sampler.fill(vertices, shared.get(&forGeometry, pt, sampler.geometry.Space), shared.get(&forValues, pt, sampler.values.Space))
			if plan[i].exact {
				appendCoefficients(b.Coefficients[:firstCoefficients[i]], &sampler.values, 0, vertices)
			}
			for k := 0; k < len(vertices) && plan[i].wall; k++ {
				vertices[k].Value = float32(s.Units.cappedValue(float64(vertices[k].Value)))
			}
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

// connect fills in the index lists, and makes room for the rest. It returns each patch's pattern and first coefficient.
func (b *Buffers) connect(s *Surface) (patterns []*pattern, firstCoefficients []int) {
	patterns, firstCoefficients = bulk.Make[*pattern](len(b.plan)), bulk.Make[int](len(b.plan))
	b.firstVertices = bulk.Make[int](len(b.plan) + 1)
	var known patternCache
	var triangles, edges, coefficients int
	for i, l := range b.plan {
		pt := known.get(l)
		patterns[i], firstCoefficients[i], b.firstVertices[i+1] = pt, coefficients, b.firstVertices[i]+len(pt.points)
		triangles, edges = triangles+len(pt.triangles), edges+len(pt.inner)
		for j := range pt.edges {
			edges += len(pt.edges[j]) * int(s.patches[i].drawn>>j&1)
		}
		if l.exact {
			coefficients += int(s.patches[i].coefficients)
		}
	}
	b.Vertices, b.Coefficients = bulk.Make[Vertex](b.firstVertices[len(b.plan)]), bulk.Make[float32](coefficients)
	b.Triangles, b.Edges = bulk.Make[uint32](triangles)[:0], bulk.Make[uint32](edges)[:0]
	for i, pt := range patterns {
		b.addIndices(&s.patches[i], pt, uint32(b.firstVertices[i]))
	}
	return patterns, firstCoefficients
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

type patternCache struct {
	patterns map[levels]*pattern
	last     *pattern // which is most often the next as well
}

func (c *patternCache) get(l levels) *pattern {
	l.exact, l.wall = false, false
	if c.last != nil && c.last.levels == l {
		return c.last
	}
	if c.patterns == nil {
		c.patterns = map[levels]*pattern{}
	}
	c.last = c.patterns[l]
	if c.last == nil {
		c.last = newPattern(l)
		c.patterns[l] = c.last
	}
	return c.last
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

type tabulated struct {
	tableKey
	table *basis.Table
}

// get returns a table. last is the caller's note of the one before, which mostly spares the lock.
func (c *tableCache) get(last *tabulated, pt *pattern, space *basis.Space) *basis.Table {
	key := tableKey{pt, space}
	if last.tableKey == key {
		return last.table
	}
	c.Lock()
	defer c.Unlock()
	if c.tables == nil {
		c.tables = map[tableKey]*basis.Table{}
	}
	if c.tables[key] == nil {
		c.tables[key] = space.Tabulate(pt.points)
	}
	*last = tabulated{key, c.tables[key]}
	return last.table
}

func (ps *patchSampler) fill(vertices []Vertex, geometry, values *basis.Table) {
	for i, x := range geometry.Points {
		position, normal, value := ps.from(x, ps.forGeometry.AtTable(&ps.geometry, geometry, i), ps.forValue.AtTable(&ps.values, values, i))
		v := &vertices[i]
		v.Position, v.Normal, v.Value, v.Reference = single(position), single(normal), float32(value), single(mesh.Vec(x))
	}
}
