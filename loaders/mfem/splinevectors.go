package mfem

import (
	"sync"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A splineVectorSpace is the H(div) or H(curl) splines on one patch (Buffa, Sangalli and
// Vázquez, Isogeometric analysis in electromagnetics, 2010). Each reference component is a
// spline without weights, one order higher along its own axis for H(div), and along the
// others for H(curl). The degrees of freedom are those of each component in turn.
type splineVectorSpace struct {
	base       *splineSpace
	components []*splineSpace
	piola      *piola
}

func newSplineVectorSpace(s *input.Scanner, m *mesh.Mesh, base *splineSpace, isCurl bool) *splineVectorSpace {
	w := base.patches
	switch {
	case w.Len() > 1 || w.Dim == 1:
		s.Fail("H(div) and H(curl) splines need a mesh of one patch, in two or three dimensions")
	case base.order() == basis.MaxOrder:
		s.Fail("the highest order of H(div) and H(curl) splines is %d", basis.MaxOrder-1)
	}
	for axis, d := range w.directions[0] {
		if d.knotVector != axis { // MFEM would raise the order along another axis than its elements do
			s.Fail("H(div) and H(curl) splines need knot vector %d along axis %d of the patch, not %d", axis, axis, d.knotVector)
		}
	}
	sp := &splineVectorSpace{base: base, piola: &piola{geometry: m.Geometry, covariant: isCurl}}
	for c := range w.Dim {
		component := w.raisedSpace(s, func(_, axis int) int {
			if (axis == c) == isCurl {
				return base.knots[0][axis].order
			}
			return base.knots[0][axis].order + 1
		}, base.seams)
		if s.Err() != nil {
			break
		}
		component.leastOrder = base.order() + 1
		sp.components = append(sp.components, component)
	}
	return sp
}

func (sp *splineVectorSpace) size() (count int) {
	for _, component := range sp.components {
		count += component.size()
	}
	return count
}

func (sp *splineVectorSpace) order() int { return sp.base.order() }

type splineVectorScratch struct {
	component, reference basis.Bezier
	piolaScratch
}

var splineVectorScratches = sync.Pool{New: func() any { return new(splineVectorScratch) }}

// source returns as many vectors, side by side, as there are components in a degree of freedom.
func (sp *splineVectorSpace) source(values []float64, vectors int) mesh.Source {
	var sources []mesh.Source
	first := 0
	for _, component := range sp.components {
		sources = append(sources, component.source(values[min(first, len(values)):], vectors))
		first += component.size() * vectors
	}
	dim := len(sources)
	return func(e int, dst *basis.Bezier) {
		s := splineVectorScratches.Get().(*splineVectorScratch)
		defer splineVectorScratches.Put(s)
		for axis, source := range sources {
			source(e, &s.component)
			if axis == 0 {
				s.reference.Reset(s.component.Space, vectors*dim, false)
			}
			for i, value := range s.component.Coef {
				s.reference.Coef[i*dim+axis] = value
			}
		}
		sp.piola.apply(e, &s.reference, dst, &s.piolaScratch)
	}
}
