package scene

import (
	"maps"
	"math"
	"slices"
	"sync"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A structure is what has been found out about a mesh, whatever its fields. Its functions are safe on any goroutine.
type structure struct {
	mesh                           *mesh.Mesh
	bounds                         func() mesh.Box
	loose                          func() *lowerData  // the cells that lie on no element, or nil
	outside                        func() []tess.Part // the elements, or of a solid mesh the skin and the listed faces
	skinless                       func() bool        // the mesh is solid, and all its faces are shared
	attributes, boundaryAttributes func() []int32     // ascending
	rankings                       [mesh.Curvature + 1]lazyRanking
	edgeNumbers                    func() map[[2]int32]int
	spacing                        func() float64 // the width of a typical element
}

// untagged is the attribute of a face that the file does not list.
const untagged = math.MinInt32

func newStructure(m *mesh.Mesh) *structure {
	m = m.WithFields(nil) // since it outlives the step that it was made for
	loose := sync.OnceValue(func() *lowerData { return newLowerData(m, nil) })
	return &structure{
		mesh: m, loose: loose,
		bounds: sync.OnceValue(func() mesh.Box {
			box := m.Bounds()
			if cells := loose(); cells != nil {
				for k, along := range cells.bounds() {
					box[k].Join(along)
				}
			}
			return box
		}),
		outside:     sync.OnceValue(func() []tess.Part { return outside(m) }),
		skinless:    sync.OnceValue(func() bool { return m.Dim == 3 && len(m.Skin()) == 0 }),
		edgeNumbers: sync.OnceValue(func() map[[2]int32]int { return numberEdges(&m.Cells) }),
		spacing:     sync.OnceValue(func() float64 { return spacing(m) }),
		attributes: sync.OnceValue(func() []int32 {
			return slices.Compact(slices.Sorted(slices.Values(m.Attributes)))
		}),
		boundaryAttributes: sync.OnceValue(func() []int32 {
			seen := map[int32]bool{}
			for _, side := range m.Boundary {
				seen[side.Attribute] = true
			}
			if loose() != nil {
				for _, attribute := range loose().attributes() {
					seen[attribute] = true
				}
			}
			return slices.Sorted(maps.Keys(seen))
		}),
	}
}

func wholeElement(m *mesh.Mesh, e int) tess.Part {
	return tess.Part{Side: mesh.Side{Element: int32(e), Index: tess.Whole}, Attribute: m.Attributes[e]}
}

func outside(m *mesh.Mesh) (parts []tess.Part) {
	if m.Dim < 3 {
		parts = make([]tess.Part, m.Len())
		for e := range parts {
			parts[e] = wholeElement(m, e)
		}
		return parts
	}
	parts = slices.Clone(m.Boundary)
	for _, side := range m.Skin() {
		parts = append(parts, tess.Part{Side: side, Attribute: untagged})
	}
	return distinct(parts)
}

// distinct sorts parts, and keeps the first of those on one side.
func distinct(parts []tess.Part) []tess.Part {
	slices.SortStableFunc(parts, func(a, b tess.Part) int { return a.Compare(b.Side) })
	return slices.CompactFunc(parts, func(a, b tess.Part) bool { return a.Side == b.Side })
}

// partsOf returns an element's cell, or its faces if it is solid.
func (st *structure) partsOf(e int) (parts []tess.Part) {
	for _, sibling := range siblings(st.mesh, e) {
		parts = append(parts, st.partsOfOne(int(sibling))...)
	}
	return slices.DeleteFunc(parts, func(part tess.Part) bool { return st.mesh.IsInnerSide(part.Side) })
}

func (st *structure) partsOfOne(e int) (parts []tess.Part) {
	if st.mesh.Dim < 3 {
		return []tess.Part{wholeElement(st.mesh, e)}
	}
	for index := range st.mesh.Shapes[e].Sides() {
		part := tess.Part{Side: mesh.Side{Element: int32(e), Index: uint8(index)}, Attribute: untagged}
		i, isOutside := slices.BinarySearchFunc(st.outside(), part.Side, tess.Part.Compare)
		if isOutside {
			part = st.outside()[i]
		}
		parts = append(parts, part)
	}
	return parts
}

func edgeBetween(a, b int32) [2]int32 { return [2]int32{min(a, b), max(a, b)} }

// numberEdges counts the edges in the order in which the elements name them, as MFEM does.
func numberEdges(m *mesh.Cells) map[[2]int32]int {
	numbers := map[[2]int32]int{}
	for e, shape := range m.Shapes {
		for _, ends := range shape.Edges() {
			edge := edgeBetween(m.Corners(e)[ends[0]], m.Corners(e)[ends[1]])
			if _, seen := numbers[edge]; !seen {
				numbers[edge] = len(numbers)
			}
		}
	}
	return numbers
}

func spacing(m *mesh.Mesh) float64 {
	samples, sum := min(m.Len(), 1000), 0.0
	var geometry basis.Bezier
	for i := range samples {
		m.Geometry(i*m.Len()/samples, &geometry)
		sum += mesh.HullBox(&geometry).Diagonal()
	}
	return sum / float64(samples) / math.Sqrt(float64(m.Dim))
}
