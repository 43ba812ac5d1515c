package nektar

import (
	"slices"

	"fevis/internal/base/bulk"
	"fevis/loaders/internal/fill"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// addCells gives the mesh its elements, boundary and marks. The attribute of
// each is the ID of its composite.
func (r *reader) addCells(m *mesh.Mesh, composites []composite) {
	owners := r.assign(composites)
	r.addElements(m, owners[r.dim], composites)
	tagger, detached := fill.NewTagger(m), 0
	for dim := range r.dim {
		for position, owner := range owners[dim] {
			if owner != none && !r.tag(tagger, entity{dim, int32(position)}, composites[owner].id) {
				detached++
			}
		}
	}
	if detached > 0 {
		r.warn("members of composites that are part of no element are left out (%d)", detached)
	}
	for _, c := range composites {
		set := mesh.AttributeSet{Name: c.name, Attributes: []int32{c.id}}
		if c.name != "" && c.dim == r.dim {
			m.Sets = append(m.Sets, set)
		} else if c.name != "" && c.dim == r.dim-1 {
			m.BoundarySets = append(m.BoundarySets, set)
		}
	}
}

// assign returns, by dimension, the position of each entity's composite, or
// none. Of several it takes the first, preferring those in a domain.
func (r *reader) assign(composites []composite) (owners [4][]int32) {
	for dim := range r.dim + 1 {
		count := len(r.levels[dim].shapes)
		if dim == 0 {
			count = len(r.vertices)
		}
		owners[dim] = bulk.Repeat[int32](none, count)
	}
	var listed, existing, claimed int64
	for _, inDomain := range []bool{true, false} {
		for i, c := range composites {
			if inDomain != (c.domain != none) {
				continue
			}
			take := func(position int32) {
				owners[c.dim][position] = int32(i)
				claimed++
			}
			for _, l := range c.lists {
				for _, s := range l.spans {
					listed += s.length()
					for _, shape := range l.shapes() {
						existing += int64(r.ids[c.dim][shape].claim(s, take))
					}
				}
			}
		}
	}
	if listed > existing {
		r.warn("composites list IDs that are not defined (%d)", listed-existing)
	}
	if existing > claimed {
		r.warn("composites overlap (%d repeats); each member takes the attribute of just one", existing-claimed)
	}
	return owners
}

// addElements also adds the field "domain", unless it would be the same everywhere.
func (r *reader) addElements(m *mesh.Mesh, owners []int32, composites []composite) {
	shapes := r.levels[r.dim].shapes
	m.Grow(len(shapes), shapes[0])
	domains, outside := make([]float64, len(shapes)), 0
	var reordered []int32
	for e, shape := range shapes {
		c := composite{id: none, domain: none}
		if owners[e] != none {
			c = composites[owners[e]]
		}
		domains[e] = float64(c.domain)
		if c.domain == none {
			outside++
		}
		corners := r.corners(entity{r.dim, int32(e)})
		if order := references[shape].corners; order != nil {
			reordered = reordered[:0]
			for _, vertex := range order {
				reordered = append(reordered, corners[vertex])
			}
			corners = reordered
		}
		m.Add(shape, c.id, corners)
	}
	r.outside = outside
	if outside > 0 {
		r.warn("DOMAIN leaves out %d of the %d elements; the field \"domain\" is -1 on them", outside, len(shapes))
	}
	if outside > 0 || slices.Min(domains) < slices.Max(domains) {
		m.Fields = append(m.Fields, &mesh.Field{Name: "domain", Components: 1, Values: m.PerElement(domains, 1), Auxiliary: true})
	}
}

func (r *reader) tag(tagger *fill.Tagger, e entity, attribute int32) bool {
	if e.dim == 0 {
		return tagger.Tag(basis.Vertex, attribute, []int32{e.position})
	}
	return tagger.Tag(r.shape(e), attribute, r.corners(e))
}
