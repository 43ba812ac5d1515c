package mesh

import (
	"math"
	"slices"
	"sync"

	"fevis/internal/base/bulk"
	"fevis/scene/basis"
)

// A topology is cells together with the cells round each vertex.
type topology struct {
	*Cells
	starts, around []int32
	lone           func() []Side // the sides that are not shared, in order
}

type lazyTopology struct {
	once sync.Once
	topology
}

func (l *lazyTopology) get(cells func() *Cells) *topology {
	l.once.Do(func() {
		l.topology = newTopology(cells())
		l.lone = sync.OnceValue(l.findLone)
	})
	return &l.topology
}

func newTopology(cells *Cells) topology {
	starts := make([]int32, cells.VertexCount()+2)
	for _, v := range cells.corners {
		starts[v+2]++
	}
	for v := 2; v < len(starts); v++ {
		starts[v] += starts[v-1]
	}
	around := bulk.Make[int32](len(cells.corners))
	for e := range cells.Len() {
		for _, v := range cells.Corners(e) {
			around[starts[v+1]] = int32(e)
			starts[v+1]++
		}
	}
	return topology{Cells: cells, starts: starts[:len(starts)-1], around: around}
}

func (t *topology) vertexCount() int { return len(t.starts) - 1 }

// cellsAt lists the cells at a vertex in order; a collapsed cell may repeat.
func (t *topology) cellsAt(v int32) []int32 { return t.around[t.starts[v]:t.starts[v+1]] }

// asListed is the topology that the file gives.
func (m *Mesh) asListed() *topology {
	d := m.derived()
	return d.listed.get(func() *Cells {
		cells := d.cells // a copy, so that the topology does not keep the geometry alive
		return &cells
	})
}

// inSpace is the topology in which elements share only the vertices at which they meet.
func (m *Mesh) inSpace() *topology {
	if !m.Periodic {
		return m.asListed()
	}
	return m.derived().welded.get(m.splitSeams)
}

// Unfolded returns the cells with the seams of a periodic mesh cut open, so
// that each vertex has one position.
func (m *Mesh) Unfolded() *Cells {
	if !m.Periodic {
		return &m.Cells
	}
	cells := *m.inSpace().Cells
	cells.Attributes = m.Attributes
	return &cells
}

// Neighbours returns the other elements that share a vertex with e in space, ascending.
func (m *Mesh) Neighbours(e int) (neighbours []int) {
	t := m.inSpace()
	for _, v := range t.Corners(e) {
		for _, other := range t.cellsAt(v) {
			if int(other) != e {
				neighbours = append(neighbours, int(other))
			}
		}
	}
	slices.Sort(neighbours)
	return slices.Compact(neighbours)
}

// A sideKey is a side's vertices in ascending order, padded with noVertex.
type sideKey [4]int32

const noVertex = math.MaxInt32

func (k sideKey) sorted() sideKey {
	a, b, c, d := min(k[0], k[1]), max(k[0], k[1]), min(k[2], k[3]), max(k[2], k[3])
	a, b, c, d = min(a, c), max(a, c), min(b, d), max(b, d)
	return sideKey{a, min(b, c), max(b, c), d}
}

func sideVertices(corners []int32, side []int) sideKey {
	key := sideKey{noVertex, noVertex, noVertex, noVertex}
	for i, corner := range side {
		key[i] = corners[corner]
	}
	return key
}

// eachSide visits the sides whose vertices are those given, as they list them.
func (t *topology) eachSide(vertices sideKey, visit func(Side, sideKey)) {
	key := vertices.sorted()
	// Starting from the vertex with the fewest cells makes the hub of a fan cost nothing.
	fewest, other := key[0], key[0]
	for _, v := range key[1:] {
		if v != noVertex && len(t.cellsAt(v)) < len(t.cellsAt(fewest)) {
			fewest, other = v, fewest
		} else if v != noVertex {
			other = v
		}
	}
	for _, e := range t.cellsAt(fewest) {
		corners := t.Corners(int(e))
		if !slices.Contains(corners, other) {
			continue
		}
		for i, side := range t.Shapes[e].Sides() {
			if listed := sideVertices(corners, side); listed.sorted() == key {
				visit(Side{e, uint8(i)}, listed)
			}
		}
	}
}

// FindSide returns an element's side that has the given vertices. Of two, it
// takes the one that runs the same way round.
func (m *Mesh) FindSide(vertices []int32) (found Side, ok bool) {
	t, n := m.asListed(), len(vertices)
	if n == 0 || n > 4 || slices.Min(vertices) < 0 || int(slices.Max(vertices)) >= t.vertexCount() {
		return Side{}, false
	}
	t.eachSide(sideVertices(vertices, []int{0, 1, 2, 3}[:n]), func(side Side, listed sideKey) {
		first := slices.Index(listed[:], vertices[0])
		sameWay := n == 2 && first == 0 || n > 2 && listed[(first+1)%n] == vertices[1]
		if !ok || sameWay {
			found, ok = side, true
		}
	})
	return found, ok
}

// splitSeams gives a vertex a new number for each place at which elements put it.
func (m *Mesh) splitSeams() *Cells {
	type place struct {
		at     basis.Point
		vertex int32
	}
	places := make([][]place, m.VertexCount())
	var cells Cells
	var geometry basis.Bezier
	var corners []int32
	count := int32(0)
	for e, shape := range m.Shapes {
		m.Geometry(e, &geometry)
		// The copies of a periodic vertex are at least an element apart.
		reach := math.Inf(1)
		for _, edge := range shape.Edges() {
			if length := distance(geometry.Corner(edge[0]), geometry.Corner(edge[1])); length > 0 {
				reach = min(reach, length/4)
			}
		}
		corners = corners[:0]
		for corner, v := range m.Corners(e) {
			at := geometry.Corner(corner)
			i := slices.IndexFunc(places[v], func(p place) bool { return distance(p.at, at) <= reach })
			if i < 0 {
				i, places[v] = len(places[v]), append(places[v], place{at, count})
				count++
			}
			corners = append(corners, places[v][i].vertex)
		}
		cells.Add(shape, m.Attributes[e], corners)
	}
	return &cells
}

func distance(a, b basis.Point) float64 {
	return math.Sqrt((a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) + (a[2]-b[2])*(a[2]-b[2]))
}
