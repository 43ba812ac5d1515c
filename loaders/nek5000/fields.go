package nek5000

import (
	"fmt"
	"slices"
	"sync/atomic"

	"fevis/internal/base/bulk"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// readFields reads the step's fields, for the mesh that came from a file of some name.
func (s *step) readFields(g *geometry, meshName string) (fields []*mesh.Field, err error) {
	if err := s.checkElements(g.mesh, meshName); err != nil {
		return nil, fmt.Errorf("%s: this is a solution for another mesh: %w", s.name(), err)
	}
	variables := s.variables()
	if s.coordinates {
		variables = variables[1:]
	}
	atNodes := basis.NewInterpolation(s.shape(), g.spacing(s.side))
	for _, v := range variables {
		interpolation := atNodes
		if v.name == "pressure" && s.gaussPressure {
			points, _ := basis.GaussLegendre(s.side - 2)
			interpolation = basis.NewInterpolation(s.shape(), points)
		}
		field, err := s.readField(v, interpolation)
		if err != nil {
			return nil, err
		}
		fields = append(fields, field)
	}
	return fields, nil
}

// checkElements returns an error unless the step has the elements of a mesh.
func (s *step) checkElements(m *mesh.Mesh, meshName string) error {
	switch {
	case s.dim != m.Dim:
		return fmt.Errorf("it is in %dD, and %s in %dD", s.dim, meshName, m.Dim)
	case len(s.ids) != m.Len():
		return fmt.Errorf("it has %d elements, and %s has %d", len(s.ids), meshName, m.Len())
	case !slices.Equal(s.ids, m.IDs):
		return fmt.Errorf("its elements have other numbers than those of %s", meshName)
	}
	return nil
}

// nodalValues are a field's numbers as the file has them, which in single precision saves half of the memory.
type nodalValues struct {
	interpolation *basis.Interpolation
	raw           []byte
	positions     []int32
	components    int
	componentSize int
	wordSize      int
}

func (s *step) readField(v variable, interpolation *basis.Interpolation) (*mesh.Field, error) {
	values := &nodalValues{
		interpolation: interpolation, positions: s.positions,
		components: v.components, componentSize: s.componentSize(), wordSize: s.wordSize,
	}
	values.raw = bulk.Make[byte](s.totalElements * v.components * values.componentSize)
	var nonFinite atomic.Int64
	err := s.inParallel(func(start, end int) error {
		return s.readBatches(v, start, end, values.raw, func(_ int, raw []byte) error {
			nonFinite.Add(int64(countNonFinite(raw, s.wordSize)))
			return nil
		})
	})
	return &mesh.Field{
		Name: v.name, Components: v.components, Order: interpolation.Order, Values: values.on, NonFinite: int(nonFinite.Load()),
	}, err
}

func (n *nodalValues) on(e int, dst *basis.Bezier) {
	dst.Reset(n.interpolation.Space, n.components, false)
	element := n.raw[int(n.positions[e])*n.components*n.componentSize:]
	for c := range n.components {
		unpack(dst.Coef[c:], n.components, element[c*n.componentSize:][:dst.Size()*n.wordSize], n.wordSize)
	}
	n.interpolation.Apply(dst)
}
