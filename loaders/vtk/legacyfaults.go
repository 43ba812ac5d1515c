package vtk

import (
	"regexp"
	"slices"
	"strings"

	"fevis/loaders/internal/input"
)

// This file finds where to go on after a fault in the data of a legacy file.

const (
	fileHeading    = `#\s*vtk\s+DataFile\s`
	dataHeading    = `(POINT|CELL)_DATA\s`
	sectionHeading = `(SCALARS|VECTORS|NORMALS|TENSORS6?|GLOBAL_IDS|PEDIGREE_IDS|EDGE_FLAGS|TEXTURE_COORDINATES|COLOR_SCALARS|FIELD)\s`
	arrayHeading   = `[^\s\d.+-]\S*[ \t]+\d+[ \t]+\d+[ \t]+[a-z]\w*[ \t\r]*\n` // within a FIELD
	meshHeading    = `(POINTS|CELLS|CELL_TYPES|VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS|ORIGIN|SPACING|ASPECT_RATIO|DIRECTION|[XYZ]_COORDINATES)\s`
)

func startsWith(headings ...string) *regexp.Regexp {
	return regexp.MustCompile(`(?i)^(` + strings.Join(headings, "|") + `)`)
}

var (
	nextFile    = startsWith(fileHeading)
	nextMesh    = startsWith(fileHeading, meshHeading)
	nextData    = startsWith(fileHeading, dataHeading)
	nextSection = startsWith(fileHeading, dataHeading, sectionHeading)
	nextArray   = startsWith(fileHeading, dataHeading, sectionHeading, arrayHeading)
)

// findLine returns where the next line of a pattern starts, or -1. Another file that is appended to this one is not searched.
func (r *legacyReader) findLine(after int, pattern *regexp.Regexp) int {
	if nextFile.Match(r.file.Data[after:]) {
		return -1
	}
	at := r.file.FindLine(after, pattern)
	if at < 0 || nextFile.Match(r.file.Data[at:]) {
		return -1
	}
	return at
}

// atEndOfMesh reports whether the next word is data, or else text that follows a whole mesh.
func (r *legacyReader) atEndOfMesh() bool {
	ahead := *r.Scanner
	word := strings.ToUpper(ahead.Word())
	if word == "" || isDataSection(word) {
		return true
	}
	if word == "FIELD" || r.isMeshSection(word) || slices.ContainsFunc(legacySections[r.dataset][0], r.lacks) {
		return false
	}
	if _, isNumber := input.ParseFloat([]byte(word)); isNumber && r.dataset == "POLYDATA" {
		return false // there are more cells than the section declares
	}
	return r.findLine(ahead.Offset(), nextMesh) < 0
}

// passOver turns the error in the array or section at an offset into a fault or a warning, and goes on
// after it. The error stays if the file is cut short, or if the mesh depends on that array.
func (r *legacyReader) passOver(start int) {
	pattern := nextArray
	if !r.inData {
		pattern = nextData
	}
	next, onCells := r.findLine(start, pattern), r.data == &r.cellData
	r.passed++
	if next < 0 && input.IsCutShort(r.Err()) || r.passed > input.MaxFaults || r.shapesCells(r.arrayName, onCells) {
		return
	}
	switch {
	case r.arrayName != "":
		r.faults = append(r.faults, arrayFault{input.Fault{Field: r.arrayName, Err: r.Err()}, onCells})
	case next < 0:
		r.warnings = append(r.warnings, r.Err().Error()+"; the rest of the file is left out")
	default:
		r.warnings = append(r.warnings, r.Err().Error()+"; all up to the next section is left out")
	}
	if next < 0 {
		next = len(r.file.Data)
	}
	if next == len(r.file.Data) || nextSection.Match(r.file.Data[next:]) {
		r.arraysLeft = 0
	} else {
		r.arraysLeft = max(r.arraysLeft, 1)
	}
	r.Scanner = r.file.ScanPart(next, len(r.file.Data))
}
