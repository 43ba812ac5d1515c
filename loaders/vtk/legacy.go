// Package vtk reads unstructured grids in VTK's legacy ASCII format, with linear
// and quadratic cells.
package vtk

import (
	"net/url"
	"strings"

	"fevis/loaders/internal/input"
)

const header = "# vtk DataFile Version"

// Sniff reports whether the file is a legacy VTK file.
func Sniff(file *input.File) bool { return file.Scan().Accept(header) }

// Read reads a legacy file.
func Read(file *input.File) (*input.Document, error) {
	r := legacyReader{Scanner: file.Scan()}
	r.Expect(header)
	r.Line()
	r.Line() // the title
	if r.Accept("BINARY") {
		r.Fail("binary VTK files are not supported")
	}
	r.Expect("ASCII")
	r.Expect("DATASET")
	if kind := r.Word(); !strings.EqualFold(kind, "UNSTRUCTURED_GRID") {
		r.Unexpected("UNSTRUCTURED_GRID, the only supported dataset", kind)
	}
	for !r.AtEnd() {
		r.readSection()
	}
	if r.types == nil {
		r.Unexpected("POINTS, CELLS and CELL_TYPES", "")
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	return r.document(file)
}

type legacyReader struct {
	*input.Scanner
	grid
	data  *[]array // where arrays go: nowhere before POINT_DATA or CELL_DATA
	items int      // how many points or cells they cover
}

func (r *legacyReader) readSection() {
	keyword := r.Word()
	switch strings.ToUpper(keyword) {
	case "POINTS":
		r.once(r.points != nil, keyword)
		n := r.Count("points")
		r.Word() // the type
		r.points = r.Finites("a coordinate", 3*n)
	case "CELLS":
		r.once(r.starts != nil, keyword)
		r.readCells()
	case "CELL_TYPES":
		r.once(r.types != nil, keyword)
		r.readTypes()
	case "POINT_DATA":
		r.data, r.items = &r.pointData, r.matchingCount("points", len(r.points)/3)
	case "CELL_DATA":
		r.data, r.items = &r.cellData, r.matchingCount("cells", len(r.types))
	case "SCALARS":
		r.readScalars()
	case "VECTORS", "NORMALS":
		r.readTypedArray(3)
	case "TENSORS":
		r.readTypedArray(9)
	case "GLOBAL_IDS", "PEDIGREE_IDS":
		r.readTypedArray(1)
	case "COLOR_SCALARS":
		r.readArray(r.Word(), r.Count("components"), r.items)
	case "TEXTURE_COORDINATES":
		name, components := r.Word(), r.Count("components")
		r.Word()
		r.readArray(name, components, r.items)
	case "LOOKUP_TABLE":
		r.Word()
		r.Floats("a colour", 4*r.Count("colours"))
	case "FIELD":
		r.readField()
	case "METADATA":
		r.skipMetadata()
	default:
		r.Unexpected("the name of a section", keyword)
	}
}

func (r *legacyReader) once(seen bool, keyword string) {
	if seen {
		r.Fail("there is more than one %s section", keyword)
	}
}

func (r *legacyReader) matchingCount(things string, want int) int {
	if n := r.Int("the number of " + things); n != want {
		r.Fail("this section is for %d %s, but the mesh has %d", n, things, want)
	}
	return want
}

func (r *legacyReader) readCells() {
	count, size := r.Count("cells"), r.Count("numbers")
	r.nodes = make([]int32, 0, size)
	readNodes := func(n int) {
		for range n {
			r.nodes = append(r.nodes, int32(r.Between("a point index", 0, len(r.points)/3-1)))
		}
	}
	if r.Accept("OFFSETS") { // version 5.1
		r.Word()
		previous := 0
		for range count {
			previous = r.Between("an offset", previous, size)
			r.starts = append(r.starts, int32(previous))
		}
		r.Expect("CONNECTIVITY")
		r.Word()
		readNodes(size)
		return
	}
	r.starts = make([]int32, 1, count+1)
	for range count {
		readNodes(r.Count("points"))
		r.starts = append(r.starts, int32(len(r.nodes)))
	}
}

func (r *legacyReader) readTypes() {
	known := map[int]*cellType{}
	r.types = make([]*cellType, r.matchingCount("cells", max(len(r.starts)-1, 0)))
	for c := 0; c < len(r.types) && r.Err() == nil; c++ {
		number := r.Int("a cell type")
		if known[number] == nil {
			t, supported := cellTypeOf(number)
			if known[number] = &t; !supported {
				r.Fail("cell %d has the unsupported VTK type %d", c, number)
			}
		}
		t, nodes := known[number], r.cell(c)
		if len(nodes) != t.nodeCount() {
			r.Fail("cell %d has %d points, but its type %d needs %d", c, len(nodes), number, t.nodeCount())
			return
		}
		t.reorder(nodes)
		r.types[c] = t
	}
}

func (r *legacyReader) readScalars() {
	name, components := r.Word(), 1
	r.Word() // the type
	if ahead := *r.Scanner; ahead.Line() != "" && !strings.EqualFold(r.Peek(), "LOOKUP_TABLE") {
		components = r.Between("the number of components", 1, 4)
	}
	if r.Accept("LOOKUP_TABLE") {
		r.Word()
	}
	r.readArray(name, components, r.items)
}

func (r *legacyReader) readTypedArray(components int) {
	name := r.Word()
	r.Word() // the type
	r.readArray(name, components, r.items)
}

func (r *legacyReader) readArray(name string, components, items int) {
	if unescaped, err := url.PathUnescape(name); err == nil {
		name = unescaped
	}
	values := r.Floats("a value", components*items)
	if r.data != nil && items == r.items && components > 0 {
		*r.data = append(*r.data, array{name, components, values})
	}
}

func (r *legacyReader) readField() {
	r.Word() // its name
	for range r.Count("arrays") {
		name, components, items := r.Word(), r.Count("components"), r.Count("tuples")
		if r.Accept("string") {
			for i := 0; i <= components*items && r.Holds(1); i++ { // one on each line after this
				r.Line()
			}
		} else {
			r.Word()
			r.readArray(name, components, items)
		}
		if r.Accept("METADATA") {
			r.skipMetadata()
		}
	}
}

// skipMetadata passes over everything up to a blank line.
func (r *legacyReader) skipMetadata() {
	for r.Line(); r.Line() != ""; {
	}
}
