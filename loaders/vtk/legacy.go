package vtk

import (
	"math"
	"slices"
	"strings"

	"fevis/loaders/internal/input"
)

const legacyHeader = "# vtk DataFile Version"

type legacyReader struct {
	*input.Scanner
	*grid
	binary  bool
	dataset string
	seen    map[string]bool // the sections of the geometry
	polys   [len(polySections)]cellList
	box     box

	data       *[]array // where arrays go: nowhere before POINT_DATA or CELL_DATA
	items      int      // how many points or cells they cover
	inData     bool     // one of those two has come
	arraysLeft int      // of the present FIELD
	arrayName  string   // of the one that is being read, if any
	faults     []arrayFault
	passed     int // errors that were passed over
}

// A cellList is the starts and nodes of a grid.
type cellList struct{ starts, nodes []int32 }

// legacySections lists the sections that each dataset must have, and then those that it may have.
var legacySections = map[string][2][]string{
	"UNSTRUCTURED_GRID": {{"POINTS", "CELLS", "CELL_TYPES"}},
	"POLYDATA":          {{"POINTS"}, {"VERTICES", "LINES", "POLYGONS", "TRIANGLE_STRIPS"}},
	"STRUCTURED_GRID":   {{"DIMENSIONS", "POINTS"}},
	"RECTILINEAR_GRID":  {{"DIMENSIONS", "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"}},
	"STRUCTURED_POINTS": {{"DIMENSIONS"}, {"ORIGIN", "SPACING", "ASPECT_RATIO", "DIRECTION"}},
}

func readLegacy(file *input.File) (*grid, []arrayFault, error) {
	// The format has no way to mark these two arrays.
	g := &grid{file: file, weightsName: "RationalWeights", degreesName: "HigherOrderDegrees"}
	r := legacyReader{Scanner: file.Scan(), grid: g, seen: map[string]bool{}, box: unitBox()}
	r.readHeader()
	for !r.atEndOfMesh() {
		r.readGeometry(r.Word())
	}
	for _, section := range legacySections[r.dataset][0] {
		switch {
		case !r.lacks(section):
		case section == "CELLS":
			r.Fail("the file holds points alone, or is cut short: it has no CELLS")
		default:
			r.Unexpected(section, r.Word())
		}
	}
	if r.Err() == nil {
		r.finishGeometry()
	}
	r.readAllData()
	return g, r.faults, r.Err()
}

// lacks reports whether a section that the dataset needs has not come. The
// coordinate of a flat grid may be left out, unless that looks like a cut.
func (r *legacyReader) lacks(section string) bool {
	if strings.HasSuffix(section, "_COORDINATES") && r.box.size[section[0]-'X'] == 1 && isDataSection(r.Peek()) {
		return false
	}
	return !r.seen[section]
}

func (r *legacyReader) isMeshSection(section string) bool {
	known := legacySections[r.dataset]
	return slices.Contains(known[0], section) || slices.Contains(known[1], section) || section == "EXTENT" && known[0][0] == "DIMENSIONS"
}

func isDataSection(word string) bool {
	return strings.EqualFold(word, "POINT_DATA") || strings.EqualFold(word, "CELL_DATA")
}

func (r *legacyReader) readHeader() {
	r.Expect(legacyHeader)
	if r.Line() < "5" {
		r.versionVote = 1
	}
	r.SkipTitle()
	r.binary = r.Accept("BINARY")
	if !r.binary && !r.Accept("ASCII") {
		r.Unexpected("ASCII or BINARY", r.Word())
	}
	r.Expect("DATASET")
	word := r.Word()
	r.dataset = strings.ToUpper(word)
	if word == "" {
		r.Unexpected("the kind of dataset", word)
	} else if legacySections[r.dataset][0] == nil {
		r.Fail("the dataset %s is not supported", input.Quote(word))
	}
}

// size returns a count, which the reading of what it counts checks against the file's length.
func (r *legacyReader) size(things string) int {
	return r.Between("the number of "+things, 0, math.MaxInt32)
}

func (r *legacyReader) readGeometry(word string) {
	section := strings.ToUpper(word)
	switch {
	case section == "FIELD":
		r.startField()
		for r.arraysLeft > 0 && r.Err() == nil {
			r.readFieldArray(r.Word())
		}
		return
	case !r.isMeshSection(section):
		r.Unexpected("a section of the dataset "+r.dataset, word)
		return
	case r.seen[section]:
		r.Fail("there is more than one %s section", section)
	}
	switch r.seen[section] = true; section {
	case "POINTS":
		r.pointsAt = r.Offset()
		r.points = array{components: 3, values: r.floats(3, r.size("points"), r.Word())}
	case "CELLS":
		cells := r.readCells()
		r.starts, r.nodes = cells.starts, cells.nodes
	case "CELL_TYPES":
		r.types = r.indices(r.size("cells"), "int")
	case "DIMENSIONS":
		r.cellsAt = r.Offset()
		for k := range r.box.size {
			r.box.size[k] = r.size("points along an axis")
		}
	case "EXTENT":
		r.cellsAt, r.seen["DIMENSIONS"] = r.Offset(), true
		if extent := r.Finites("an index", 6); extent != nil {
			r.box.setExtent(extent)
		}
	case "DIRECTION":
		copy(r.box.direction[:], r.Finites("a direction", 9))
	case "ORIGIN":
		copy(r.box.origin[:], r.Finites("a coordinate", 3))
	case "SPACING", "ASPECT_RATIO":
		copy(r.box.spacing[:], r.Finites("a spacing", 3))
	case "X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES":
		r.pointsAt = r.Offset()
		r.box.lines[section[0]-'X'] = r.floats(1, r.size("coordinates"), r.Word())
	default:
		r.polys[slices.Index(legacySections[r.dataset][1], section)] = r.readCells()
	}
}

func (r *legacyReader) finishGeometry() {
	switch r.dataset {
	case "UNSTRUCTURED_GRID":
		if len(r.types) != len(r.starts)-1 {
			r.FailAt(r.cellsAt, "there are %d cells, but %d cell types", len(r.starts)-1, len(r.types))
		}
	case "POLYDATA":
		if err := r.setPolyCells(r.polys); err != nil {
			r.FailAt(r.cellsAt, "%v", err)
		}
	default:
		if err := r.setBox(&r.box, r.dataset == "STRUCTURED_GRID", max(len(r.file.Data), freeCells)); err != nil {
			r.FailAt(r.cellsAt, "%v", err)
		}
	}
}

func (r *legacyReader) readCells() cellList {
	r.cellsAt = r.Offset()
	count, size := r.size("cells"), r.size("numbers")
	if r.Accept("OFFSETS") { // from version 5.0, where count is that of the offsets
		starts := r.indices(count, r.Word())
		r.Expect("CONNECTIVITY")
		if len(starts) == 0 {
			starts = []int32{0}
		}
		return cellList{starts, r.indices(size, r.Word())}
	}
	counted := r.indices(size, "int")
	list := cellList{make([]int32, 1, min(count, len(counted))+1), counted[:0]}
	for range count {
		if len(counted) == 0 || counted[0] < 0 || int(counted[0]) >= len(counted) {
			r.FailAt(r.cellsAt, "cell %d does not fit in the %d numbers that the section declares", len(list.starts)-1, size)
			break
		}
		end := 1 + counted[0]
		list.nodes, counted = append(list.nodes, counted[1:end]...), counted[end:]
		list.starts = append(list.starts, int32(len(list.nodes)))
	}
	if len(counted) > 0 {
		r.FailAt(r.cellsAt, "the %d cells use only %d of the %d numbers that the section declares", count, size-len(counted), size)
	}
	return list
}
