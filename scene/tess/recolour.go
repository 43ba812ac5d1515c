package tess

import (
	"slices"

	"fevis/internal/base/parallel"
)

// Recolour returns a drawing with the same triangles and lines as another, and the spec's values in place of its own.
func (s *Spec) Recolour(d *Drawing) *Drawing {
	buffers := *d.Buffers
	buffers.Vertices, buffers.Coefficients, buffers.plan = slices.Clone(d.Vertices), nil, nil
	type chunk struct {
		vertices     []Vertex
		coefficients []float32
	}
	chunks := parallel.Map(len(d.parts), func(start, end int) (c chunk) {
		maker := patchMaker{Spec: s}
		for i := start; i < end; i++ {
			s.check()
			values, vertices := &maker.extract(d.parts[i]).values, buffers.verticesOf(i)
			if d.windows != nil && d.windows[i] != wholeWindow {
				values = d.windows[i].restrict(values)
			}
			for k := range vertices {
				v := &vertices[k]
				x := values.Shape.ToDomain(pointOf(double(v.Reference)))
				v.Value, v.First, v.Form = float32(s.Units.scalarAt(values, x)), 0, 0
			}
			if needsExactValues(values) {
				c.coefficients = appendCoefficients(c.coefficients, values, 0, vertices)
			}
		}
		c.vertices = buffers.Vertices[d.firstVertices[start]:d.firstVertices[end]]
		return c
	})
	for _, c := range chunks {
		for k := range c.vertices {
			c.vertices[k].First += int32(len(buffers.Coefficients))
		}
		buffers.Coefficients = append(buffers.Coefficients, c.coefficients...)
	}
	recoloured := *d
	recoloured.Buffers, recoloured.Units = &buffers, s.Units
	return &recoloured
}
