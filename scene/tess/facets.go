package tess

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// facetNormals replaces the true normals of undivided patches by those of their
// polygons, or by the mean of those that meet at a vertex and share an attribute.
func (s *Surface) facetNormals(vertices []Vertex, firstVertices []int, averaged bool) {
	type joint struct{ vertex, attribute int32 }
	sums := map[joint]r3.Vec{}
	eachCorner := func(visit func(j joint, v *Vertex, facet r3.Vec)) {
		for i := range s.patches {
			p, own := &s.patches[i], vertices[firstVertices[i]:firstVertices[i+1]]
			if p.shape == basis.Segment {
				continue
			}
			at := func(i int) r3.Vec { return double(own[i].Position) }
			facet := r3.Unit(r3.Cross(r3.Sub(at(1), at(2)), r3.Sub(at(len(own)-1), at(0))))
			for corner, x := range p.shape.Corners() {
				visit(joint{p.vertices[corner], s.Parts[i].Attribute}, &own[x[0]+2*x[1]], facet)
			}
		}
	}
	// Neighbours may face opposite ways, so a normal counts with the sign that agrees.
	agreeing := func(v, with r3.Vec) r3.Vec {
		if r3.Dot(v, with) < -0.5*r3.Norm(v)*r3.Norm(with) {
			return r3.Scale(-1, v)
		}
		return v
	}
	eachCorner(func(j joint, v *Vertex, facet r3.Vec) {
		v.Normal = single(facet)
		if averaged {
			sums[j] = r3.Add(sums[j], agreeing(facet, sums[j]))
		}
	})
	if averaged {
		eachCorner(func(j joint, v *Vertex, facet r3.Vec) { v.Normal = single(agreeing(r3.Unit(sums[j]), facet)) })
	}
}
