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

// data is a mesh and a field, with what has been found out about them. Its functions are safe on any goroutine.
type data struct {
	*facts
	field   *mesh.Field
	longest func() float64    // the field's greatest magnitude
	lower   func() *lowerData // or nil
	grid    [PolarGrid + 1]func() coordinates
}

// facts are those that hold whatever the field.
type facts struct {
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

func newData(m *mesh.Mesh, field *mesh.Field) *data { return (&data{facts: &facts{}}).with(m, field) }

func (d *data) with(m *mesh.Mesh, field *mesh.Field) *data {
	f := d.facts
	if f.mesh != m {
		f = newFacts(m)
	}
	next := &data{facts: f, field: field, lower: sync.OnceValue(func() *lowerData { return newLowerData(m, field) })}
	next.longest = sync.OnceValue(func() float64 {
		longest := max(m.Range(field.Values, basis.Magnitude).Max, 0)
		if lower := next.lower(); lower != nil {
			return max(longest, lower.longest())
		}
		return longest
	})
	next.grid = next.grids()
	return next
}

func newFacts(m *mesh.Mesh) *facts {
	loose := sync.OnceValue(func() *lowerData { return newLowerData(m, nil) })
	return &facts{
		mesh: m, loose: loose,
		bounds: sync.OnceValue(func() mesh.Box {
			box := m.Bounds()
			for k := 0; k < len(box) && loose() != nil; k++ {
				box[k].Join(loose().bounds()[k])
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
