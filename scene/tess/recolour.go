package tess

import (
	"slices"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
)

// Recolour returns a drawing with the same triangles and lines as another, and the spec's values in place of its own.
func (s *Spec) Recolour(d *Drawing) *Drawing {
	offset := s.valueOffsetOn(d)
	buffers := *d.Buffers
	buffers.Vertices, buffers.Coefficients, buffers.plan = slices.Clone(d.Vertices), nil, nil
	type chunk struct {
		vertices     []Vertex
		coefficients []float32
	}
	chunks := parallel.Map(len(d.parts), func(start, end int) (c chunk) {
		maker := patchMaker{Spec: s}
		for i := start; i < end; i++ {
			values, vertices := maker.valuesOn(d, i), buffers.verticesOf(i)
			for k := range vertices {
				v := &vertices[k]
				v.Value, v.First, v.Form = float32(s.valueAt(values, v)-offset), 0, 0
			}
			if needsExactValues(values) {
				c.coefficients = appendCoefficients(c.coefficients, values, offset, vertices)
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
	recoloured.Units.ValueOrigin += offset * s.Units.ValueUnit
	return &recoloured
}

// valueOffsetOn returns the valueOffset of the spec's values on a drawing, which is 0 unless that is a close-up.
func (s *Spec) valueOffsetOn(d *Drawing) float64 {
	if d.windows == nil || s.Units.IsLogarithmic() {
		return 0
	}
	return valueOffset(parallel.Map(len(d.parts), func(start, end int) *builder {
		b, maker := new(builder), patchMaker{Spec: s}
		b.Vertices = d.Vertices[d.firstVertices[start]:d.firstVertices[end]]
		for i := start; i < end; i++ {
			values := maker.valuesOn(d, i)
			for _, v := range d.verticesOf(i) {
				b.values = append(b.values, s.valueAt(values, &v))
			}
		}
		return b
	}))
}

// valuesOn returns the values on part i of a drawing, or on its window. They are valid until the next call.
func (pm *patchMaker) valuesOn(d *Drawing, i int) *basis.Bezier {
	pm.check()
	values := &pm.extract(d.parts[i]).values
	if d.windows != nil && d.windows[i] != wholeWindow {
		return d.windows[i].restrict(values)
	}
	return values
}

func (s *Spec) valueAt(values *basis.Bezier, v *Vertex) float64 {
	return s.Units.scalarAt(values, values.Shape.ToDomain(pointOf(double(v.Reference))))
}
