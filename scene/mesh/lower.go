package mesh

import (
	"math"
	"slices"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
)

// LowerCells are the cells of a mesh's Lower that are more than tags on its elements, the curves first.
type LowerCells struct {
	*Mesh
	Places []LowerPlace // of each
}

// A LowerPlace says how a cell of a lower dimension lies among the elements.
type LowerPlace struct {
	// Number counts on from the last element, through all of the mesh's Lower.
	Number int
	// Beneath is the element whose side on the skin the cell is, or else −1.
	Beneath int
	// Repeats says that the cell is within the mesh, and has only the values that the elements have there.
	Repeats bool
}

// LowerCells returns the cells of a lower dimension that add something, with some fields on them, or nil.
// They are those that are no side or edge of another cell, and those on which a field has values. But if a
// field merely repeats the values of the cells beneath, as shared points make it, the skin is left to those.
func (m *Mesh) LowerCells(fields ...*Field) *LowerCells {
	if m.Lower == nil {
		return nil
	}
	classes := slices.Concat(parallel.Map(m.Lower.Len(), func(start, end int) (classes []lowerClass) {
		classifier := lowerClassifier{Mesh: m, fields: fields}
		for c := start; c < end; c++ {
			classes = append(classes, classifier.classify(c))
		}
		return classes
	})...)
	differs := make([]bool, len(fields))
	for _, class := range classes {
		for _, f := range class.differing {
			differs[f] = true
		}
	}
	var places []LowerPlace
	for c, class := range classes {
		own := class.loose || slices.ContainsFunc(class.defined, func(f int) bool { return differs[f] })
		if own || len(class.defined) > 0 && !class.onSkin {
			places = append(places, LowerPlace{m.Len() + c, class.beneath, !own})
		}
	}
	if places == nil {
		return nil
	}
	dim := func(p LowerPlace) int { return m.Lower.Shapes[p.Number-m.Len()].Dim() }
	slices.SortStableFunc(places, func(a, b LowerPlace) int { return dim(a) - dim(b) })
	return m.selectLower(places, fields)
}

func (m *Mesh) selectLower(places []LowerPlace, fields []*Field) *LowerCells {
	all := m.Lower
	some := &Mesh{Dim: all.Dim, SpaceDim: m.SpaceDim, Order: all.Order}
	for _, place := range places {
		c := place.Number - m.Len()
		some.Add(all.Shapes[c], all.Attributes[c], all.Corners(c))
		some.Fragments = append(some.Fragments, all.Fragment(c))
		// A polygon may have values on only some of its fragments.
		if n := some.Len(); n == 1 || places[n-2].Number != place.Number-1 {
			some.Fragments[n-1].Continues = false
		}
	}
	selected := func(source Source) Source {
		return func(c int, dst *basis.Bezier) { source(places[c].Number-m.Len(), dst) }
	}
	some.Geometry = selected(all.Geometry)
	for _, f := range fields {
		values := f.OnLower
		if values == nil {
			values = all.undefined(f.Components)
		}
		some.Fields = append(some.Fields, &Field{Name: f.Name, Components: f.Components, Order: f.Order, Values: selected(values)})
	}
	return &LowerCells{some, places}
}

// undefined returns the function that is NaN everywhere.
func (c *Cells) undefined(components int) Source {
	return func(e int, dst *basis.Bezier) {
		dst.Reset(basis.SpaceOf(c.Shapes[e], 0), components, false)
		for k := range dst.Coef {
			dst.Coef[k] = math.NaN()
		}
	}
}

// A lowerClass says how one cell lies among the others, and what values it adds to theirs.
type lowerClass struct {
	loose   bool // it is no side or edge of another cell
	onSkin  bool
	beneath int // as in LowerPlace
	// These list the fields that have values on the cell, and those of them whose values no element there has.
	defined, differing []int
}

type lowerClassifier struct {
	*Mesh
	fields     []*Field
	hosts      []int32      // the cells whose side or edge the present one is
	cell, host basis.Bezier // a field on each
}

func (s *lowerClassifier) classify(c int) lowerClass {
	corners, isSide := s.Lower.Corners(c), s.Lower.Shapes[c].Dim() == s.Dim-1
	s.findHosts(s.Mesh, corners, isSide)
	onShell := len(s.hosts) == 0 && !isSide
	if onShell {
		s.findHosts(s.Lower, corners, false)
	}
	found := lowerClass{loose: len(s.hosts) == 0, beneath: -1}
	if found.loose {
		return found
	}
	for i, f := range s.fields {
		if f.OnLower == nil || f.Auxiliary {
			continue
		}
		f.OnLower(c, &s.cell)
		if slices.ContainsFunc(s.cell.Coef, math.IsNaN) {
			continue
		}
		found.defined = append(found.defined, i)
		cells, values := &s.Cells, f.Values
		if onShell {
			cells, values = &s.Lower.Cells, f.OnLower
		}
		agrees := func(host int32) bool {
			values(int(host), &s.host)
			return s.agrees(corners, cells.Corners(int(host)))
		}
		if !slices.ContainsFunc(s.hosts, agrees) {
			found.differing = append(found.differing, i)
		}
	}
	switch {
	case onShell:
		found.onSkin = true
	case isSide && len(s.hosts) == 1:
		found.onSkin, found.beneath = true, int(s.hosts[0])
	case !isSide && found.defined != nil:
		found.onSkin = slices.ContainsFunc(s.hosts, func(e int32) bool { return s.touchesSkin(e, corners) })
	}
	return found
}

// findHosts lists the faces and solids of a mesh that have a side, or else an edge, with just some vertices.
func (s *lowerClassifier) findHosts(m *Mesh, vertices []int32, isSide bool) {
	s.hosts = s.hosts[:0]
	t := m.asListed()
	if int(slices.Max(vertices)) >= t.vertexCount() {
		return
	}
	if isSide {
		vertices = slices.Compact(slices.Clone(vertices)) // a collapsed quadrilateral is a triangle
		t.eachSide(sideVertices(vertices, []int{0, 1, 2, 3}[:len(vertices)]), func(side Side, _ sideKey) {
			s.hosts = append(s.hosts, side.Element)
		})
		return
	}
	from, to := vertices[0], vertices[1]
	if len(t.cellsAt(to)) < len(t.cellsAt(from)) {
		from, to = to, from
	}
	for _, e := range t.cellsAt(from) {
		if m.Shapes[e] != basis.Segment && m.edgeBetween(int(e), from, to) >= 0 {
			s.hosts = append(s.hosts, e)
		}
	}
}

// touchesSkin reports whether an edge of element e is on one of its sides that has nothing beyond it.
func (s *lowerClassifier) touchesSkin(e int32, ends []int32) bool {
	for i, side := range s.Shapes[e].Sides() {
		vertices := sideVertices(s.Corners(int(e)), side)
		if !slices.Contains(vertices[:], ends[0]) || !slices.Contains(vertices[:], ends[1]) {
			continue
		}
		if _, shared := s.Across(Side{e, uint8(i)}); !shared {
			return true
		}
	}
	return false
}

// agrees reports whether the field has the same values on the host as on the cell, at the cell's corners.
func (s *lowerClassifier) agrees(corners, hostCorners []int32) bool {
	rounding := 1e-9 * max(slices.Max(s.host.Coef), -slices.Min(s.host.Coef))
	own, beneath := make([]float64, s.cell.Components), make([]float64, s.cell.Components)
	for corner, vertex := range corners {
		valueAtCorner(&s.cell, corner, own)
		valueAtCorner(&s.host, slices.Index(hostCorners, vertex), beneath)
		for k := range own {
			if own[k] != beneath[k] && !(math.Abs(own[k]-beneath[k]) <= rounding) {
				return false
			}
		}
	}
	return true
}

func valueAtCorner(b *basis.Bezier, corner int, dst []float64) {
	at := b.Shape.Corners()[corner]
	b.Value(b.Shape.ToDomain(basis.Point{float64(at[0]), float64(at[1]), float64(at[2])}), dst)
}

// FieldRange returns the range of a field's Scalar, over the elements and the cells of a lower dimension.
func (m *Mesh) FieldRange(f *Field) basis.Interval {
	values := m.Range(f.Values, f.Scalar())
	if lower := m.LowerCells(f); lower != nil {
		values.Join(lower.Range(lower.Fields[0].Values, f.Scalar()))
	}
	return values
}
