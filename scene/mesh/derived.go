package mesh

import (
	"sync"
	"unsafe"
)

// derived has what is computed from a mesh's cells and geometry when it is first needed.
// The copies that WithFields makes share it for as long as they keep those.
type derived struct {
	cells    Cells // without attributes, on which nothing here depends
	geometry Source

	listed  *lazyTopology // depends on the cells alone
	welded  lazyTopology
	locator struct {
		once sync.Once
		root *boxNode
	}
}

// derived returns what belongs to the cells and the geometry that m has now.
func (m *Mesh) derived() *derived {
	for {
		old := m.shared.Load()
		sameCells := old != nil && old.cells.sameCorners(&m.Cells)
		if sameCells && sameFunction(&old.geometry, &m.Geometry) {
			return old
		}
		next := &derived{cells: m.Cells, geometry: m.Geometry, listed: new(lazyTopology)}
		next.cells.Attributes = nil
		if sameCells {
			next.listed = old.listed
		}
		if m.shared.CompareAndSwap(old, next) {
			return next
		}
	}
}

// SameElements reports whether two meshes differ in nothing but their Fields, as those that WithFields returns do.
// It compares where their data is stored, so it takes constant time, and is false for a file that was read twice.
func (m *Mesh) SameElements(other *Mesh) bool {
	if m == other || m == nil || other == nil {
		return m == other
	}
	return m.Cells.same(&other.Cells) && m.Marks.same(&other.Marks) &&
		m.Dim == other.Dim && m.SpaceDim == other.SpaceDim && m.Order == other.Order && m.Rounding == other.Rounding &&
		m.Periodic == other.Periodic && m.Nonconforming == other.Nonconforming &&
		sameFunction(&m.Geometry, &other.Geometry) && sameFunction(&m.Nodes, &other.Nodes) && sameFunction(&m.InRank, &other.InRank) &&
		sameSlice(m.Covered, other.Covered) && sameSlice(m.Hanging, other.Hanging) &&
		sameSlice(m.Inner, other.Inner) && sameSlice(m.Fragments, other.Fragments) &&
		sameSlice(m.IDs, other.IDs) && sameSlice(m.Twisted, other.Twisted) && sameSlice(m.Boundary, other.Boundary) &&
		sameSlice(m.Sets, other.Sets) && sameSlice(m.BoundarySets, other.BoundarySets) &&
		m.Lower.SameElements(other.Lower)
}

func (c *Cells) same(other *Cells) bool {
	return c.sameCorners(other) && sameSlice(c.Attributes, other.Attributes)
}

func (c *Cells) sameCorners(other *Cells) bool {
	return sameSlice(c.Shapes, other.Shapes) && sameSlice(c.corners, other.corners) && sameSlice(c.ends, other.ends)
}

// sameSlice reports whether two slices are the same memory.
func sameSlice[T any](a, b []T) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// sameFunction reports whether two variables hold copies of one function value. Go has no operator
// for that, and reflect gives only the code, but a function value is a pointer to its closure.
func sameFunction[F Source | func(int) Net | func(int) (*Cells, int)](a, b *F) bool {
	return *(*unsafe.Pointer)(unsafe.Pointer(a)) == *(*unsafe.Pointer)(unsafe.Pointer(b))
}
