package gmsh

import (
	"encoding/binary"
	"fmt"
	"math"

	"fevis/scene/basis"
)

// A specimen is a mesh to be written in any layout. Node i has the tag nodeTag(i),
// and the elements are tagged from 101.
type specimen struct {
	names   []string // the lines of $PhysicalNames
	nodes   []basis.Point
	nodeTag func(i int) int64
	blocks  []block
}

// A block is an entity, tagged with its position plus 1, and its elements.
type block struct {
	number typeNumber
	groups []int
	cells  [][]int
}

func (b block) dim() int { return elementTypes[b.number].shape.Dim() }

var layouts = []layout{
	{version: 1},
	{2.2, false, false, 8}, {2.2, true, false, 8}, {2.2, true, true, 8},
	{4, false, false, 8}, {4, true, false, 8}, {4, true, true, 8},
	{4.1, false, false, 8}, {4.1, true, false, 8}, {4.1, true, true, 8}, {4.1, true, false, 4},
}

type writer struct {
	layout
	data []byte
}

func (w *writer) printf(format string, args ...any) { w.data = fmt.Appendf(w.data, format, args...) }

func (w *writer) word(width int, bits uint64) {
	var order binary.AppendByteOrder = binary.LittleEndian
	if w.bigEndian {
		order = binary.BigEndian
	}
	if width == 4 {
		w.data = order.AppendUint32(w.data, uint32(bits))
	} else {
		w.data = order.AppendUint64(w.data, bits)
	}
}

func (w *writer) whole(width int, n int64) {
	if w.binary {
		w.word(width, uint64(n))
	} else {
		w.printf("%d ", n)
	}
}

func (w *writer) ints(numbers ...int) {
	for _, n := range numbers {
		w.whole(4, int64(n))
	}
}

func (w *writer) sizes(numbers ...int) {
	for _, n := range numbers {
		w.whole(w.sizeBytes, int64(n))
	}
}

func (w *writer) tag(tag int64) {
	if w.version < 4.1 {
		w.whole(4, tag)
	} else {
		w.whole(w.sizeBytes, tag)
	}
}

func (w *writer) floats(numbers ...float64) {
	for _, x := range numbers {
		if w.binary {
			w.word(8, math.Float64bits(x))
		} else {
			w.printf("%v ", x)
		}
	}
}

func (w *writer) section(name string, body func()) {
	w.printf("$%s\n", name)
	body()
	w.printf("\n%s\n", endOf(name))
}

func newWriter(l layout) *writer {
	w := &writer{layout: l}
	if l.version > 1 {
		w.section("MeshFormat", func() {
			if !l.binary {
				w.printf("%v 0 8", l.version)
				return
			}
			w.printf("%v 1 %d\n", l.version, l.sizeBytes)
			w.ints(1)
		})
	}
	return w
}

func (s specimen) write(l layout) *writer {
	w := newWriter(l)
	if s.nodeTag == nil {
		s.nodeTag = func(i int) int64 { return int64(i + 1) }
	}
	if l.version > 1 && s.names != nil {
		w.section("PhysicalNames", func() {
			w.printf("%d", len(s.names))
			for _, name := range s.names {
				w.printf("\n%s", name)
			}
		})
	}
	switch {
	case l.version == 1:
		w.section("NOD", func() { s.listNodes(w) })
		w.section("ELM", func() { s.listElements(w) })
	case l.version < 4:
		w.section("Nodes", func() { s.listNodes(w) })
		w.section("Elements", func() { s.listElements(w) })
	default:
		w.section("Entities", func() { s.entities(w) })
		w.section("Nodes", func() { s.nodeBlock(w) })
		w.section("Elements", func() { s.elementBlocks(w) })
	}
	return w
}

func (s specimen) listNodes(w *writer) {
	w.printf("%d\n", len(s.nodes))
	for i, x := range s.nodes {
		w.tag(s.nodeTag(i))
		w.floats(x[:]...)
	}
}

func (s specimen) cellNodes(w *writer, cell []int) {
	for _, node := range cell {
		w.tag(s.nodeTag(node))
	}
}

// listElements lists an element once for each of its groups; the repeats are tagged from 1101.
func (s specimen) listElements(w *writer) {
	body, count, tag := &writer{layout: w.layout}, 0, 100
	for entity, b := range s.blocks {
		for _, cell := range b.cells {
			tag++
			for i, group := range append(b.groups, 0)[:max(len(b.groups), 1)] {
				switch count++; {
				case w.version == 1:
					body.ints(tag+1000*i, int(b.number), group, entity+1, len(cell))
				case w.binary:
					body.ints(int(b.number), 1, 2, tag+1000*i, group, entity+1)
				default:
					body.ints(tag+1000*i, int(b.number), 2, group, entity+1)
				}
				s.cellNodes(body, cell)
			}
		}
	}
	w.printf("%d\n%s", count, body.data)
}

func (s specimen) entities(w *writer) {
	var counts [4]int
	for _, b := range s.blocks {
		counts[b.dim()]++
	}
	w.sizes(counts[:]...)
	for dim := range counts {
		for entity, b := range s.blocks {
			if b.dim() != dim {
				continue
			}
			w.ints(entity + 1)
			if w.floats(0, 0, 0); dim > 0 || w.version < 4.1 {
				w.floats(1, 1, 1)
			}
			w.sizes(len(b.groups))
			if w.ints(b.groups...); dim > 0 {
				w.sizes(0)
			}
		}
	}
}

func (w *writer) blocksHeader(blocks, total int) {
	if w.sizes(blocks, total); w.version >= 4.1 {
		w.sizes(1, total)
	}
}

func (w *writer) blockHeader(dim, entity, kind, count int) {
	if w.version < 4.1 {
		dim, entity = entity, dim
	}
	w.ints(dim, entity, kind)
	w.sizes(count)
}

// nodeBlock puts all nodes on a parametric surface.
func (s specimen) nodeBlock(w *writer) {
	w.blocksHeader(1, len(s.nodes))
	w.blockHeader(2, 1, 1, len(s.nodes))
	for i := 0; i < len(s.nodes) && w.version >= 4.1; i++ {
		w.tag(s.nodeTag(i))
	}
	for i, x := range s.nodes {
		if w.version < 4.1 {
			w.tag(s.nodeTag(i))
		}
		w.floats(x[0], x[1], x[2], 7, 8)
	}
}

func (s specimen) elementBlocks(w *writer) {
	total, tag := 0, int64(100)
	for _, b := range s.blocks {
		total += len(b.cells)
	}
	w.blocksHeader(len(s.blocks), total)
	for entity, b := range s.blocks {
		w.blockHeader(b.dim(), entity+1, int(b.number), len(b.cells))
		for _, cell := range b.cells {
			tag++
			w.tag(tag)
			s.cellNodes(w, cell)
		}
	}
}

// A header is the tags of a view's section.
type header struct {
	signature
	scheme          string
	time            float64
	step, partition int
}

// view appends a section, each of whose records is a tag and then values.
func (w *writer) view(h header, records ...[]float64) *writer {
	w.section(string(h.place), func() {
		w.printf("2\n%q\n%q\n1\n%v\n4\n%d\n%d\n%d\n%d\n", h.name, h.scheme, h.time, h.step, h.components, len(records), h.partition)
		for _, record := range records {
			if w.ints(int(record[0])); h.place == onElementNodes {
				w.ints(len(record[1:]) / h.components)
			}
			w.floats(record[1:]...)
		}
	})
	return w
}
