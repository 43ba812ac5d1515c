package pieces

import (
	"cmp"
	"fmt"
	"math"

	"fevis/loaders/internal/fill"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// fields joins the parts' fields by name, in the order in which they first appear.
func (s *sequence) fields() (fields []*mesh.Field, err error) {
	type key struct {
		name    string
		earlier int // the part's earlier fields of that name
	}
	positions := map[key]int{}
	var sources [][]mesh.Source // by field and part
	var dofs [][]*mesh.Dofs     // likewise
	for p, part := range s.parts {
		seen := map[string]int{}
		for _, f := range part.Fields {
			k := key{f.Name, seen[f.Name]}
			seen[f.Name]++
			i, known := positions[k]
			if !known {
				i, positions[k] = len(fields), len(fields)
				whole := *f
				whole.NonFinite = 0
				fields, sources = append(fields, &whole), append(sources, make([]mesh.Source, len(s.parts)))
				dofs = append(dofs, make([]*mesh.Dofs, len(s.parts)))
			}
			if f.Components != fields[i].Components {
				return nil, fmt.Errorf("the field %q has %d components in one piece and %d in another", f.Name, fields[i].Components, f.Components)
			}
			fields[i].Order, sources[i][p], dofs[i][p] = max(fields[i].Order, f.Order), f.Values, f.Dofs
			fields[i].NonFinite += f.NonFinite
			fields[i].Warning = cmp.Or(fields[i].Warning, f.Warning)
			if f.Values != nil {
				fields[i].Values = s.values(sources[i], f.Components)
			}
		}
	}
	for i, f := range fields {
		f.Dofs = s.dofs(dofs[i])
	}
	return fields, nil
}

// values returns the function that is each part's source on that part, or NaN where that is nil.
func (s *sequence) values(sources []mesh.Source, components int) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		p, local := s.find(e)
		if sources[p] != nil {
			sources[p](local, dst)
			return
		}
		fill.Constant(dst, s.parts[p].Shapes[local], components, math.NaN())
	}
}
