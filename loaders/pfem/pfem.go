// Package pfem reads pFemView's data files: straight-sided cells that carry a
// scalar field in a hierarchical basis, each cell at an order of its own.
package pfem

import (
	"math"
	"regexp"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// Sniff reports whether the file has one of pFemView's headers.
func Sniff(file *input.File) bool {
	s := file.Scan()
	return s.Accept("# pFemView DataFile") || s.Accept("# vtk p-hierarchical DataFile")
}

// Read reads a file that Sniff accepts.
func Read(file *input.File) (*input.Document, error) {
	r := reader{Scanner: file.Scan(), file: file}
	r.readHeader()
	r.Expect("VERTICES")
	vertices := r.Count("vertices")
	r.Word() // the type
	r.points = r.Finites("a coordinate", 3*vertices)
	r.readElements()
	r.readRows()
	r.readSolution()
	if r.Err() != nil {
		return nil, r.Err()
	}
	doc := r.document(file)
	doc.Faults = r.faults
	if rest := r.Word(); rest != "" {
		doc.Warnings = append(doc.Warnings, file.ErrorAt(r.Offset(), "only scalars are read: everything from %s on is left out", input.Quote(rest)).Error())
	}
	return doc, nil
}

type reader struct {
	*input.Scanner
	grid
	file                         *input.File
	faults                       []input.Fault
	highestDof, highestDofOffset int
}

func (r *reader) readHeader() {
	r.Word()
	r.Line()
	r.SkipTitle()
	if r.Accept("BINARY") {
		r.Fail("pFemView defines no layout for BINARY files; only ASCII can be read")
	}
	r.Expect("ASCII")
	r.Expect("DATASET")
	r.Expect("UNSTRUCTURED_GRID")
}

// startCellSection takes the heading of a section that has an entry for each cell.
func (r *reader) startCellSection(keyword string) {
	r.Expect(keyword)
	if n := r.Int("the number of elements"); n != len(r.elements) {
		r.Fail("%s is for %d elements, but the mesh has %d", keyword, n, len(r.elements))
	}
}

func (r *reader) readElements() {
	r.Expect("ELEMENTS")
	r.elements = make([]*element, r.Count("elements"))
	if r.CountNumbers() > 0 {
		r.Int("the size of the element list")
	}
	r.startCellSection("ELEMENT_TYPES")
	codes := make([]uint8, len(r.elements))
	for c := range codes {
		codes[c] = uint8(r.Between("an element type", 0, len(cellTypes)-1))
	}
	r.startCellSection("POLYNOMIAL_ORDERS")
	var known [len(cellTypes)][basis.MaxOrder + 1]*element
	for c, code := range codes {
		order := 1 + r.Between("a polynomial order less one", 0, basis.MaxOrder-1)
		if known[code][order] == nil {
			known[code][order] = newElement(&cellTypes[code], order)
		}
		r.elements[c] = known[code][order]
	}
}

func (r *reader) readRows() {
	r.startCellSection("GLOBAL_DOFS")
	total := 0
	for _, el := range r.elements {
		total += el.rowLength
	}
	if r.Holds(total) {
		r.dofs = make([]int32, 0, total)
	}
	r.starts = make([]int, len(r.elements))
	for c, el := range r.elements {
		if n := r.Int("the length of a row"); n != el.rowLength {
			r.Fail("element %d lists %d degrees of freedom, but a %v of order %d has %d", c, n, el.shape, el.order, el.rowLength)
			return
		}
		r.starts[c] = len(r.dofs)
		for i := range el.rowLength {
			r.readDof(i < len(el.shape.Corners()))
		}
	}
}

func (r *reader) readDof(atVertex bool) {
	what, most := "a degree of freedom", math.MaxInt32
	if atVertex {
		what, most = "a vertex number", len(r.points)/3-1
	}
	dof := r.Between(what, 0, most)
	if dof > r.highestDof {
		r.highestDof, r.highestDofOffset = dof, r.Offset()
	}
	r.dofs = append(r.dofs, int32(dof))
}

func (r *reader) readSolution() {
	r.Expect("SOLUTION")
	count := r.Count("coefficients")
	if len(r.dofs) > 0 && r.highestDof >= count {
		r.FailAt(r.highestDofOffset, "there is no degree of freedom %d: SOLUTION has %d, numbered from 0", r.highestDof, count)
	}
	for more := true; more; more = strings.EqualFold(r.Peek(), "SCALARS") {
		r.Expect("SCALARS")
		name, start := r.Word(), r.Offset()
		if r.Err() != nil {
			return
		}
		values := r.readCoefficients(count)
		if r.Err() == nil {
			r.scalars = append(r.scalars, scalars{name, values})
		} else {
			r.leaveOut(name, start)
		}
	}
}

func (r *reader) readCoefficients(count int) []float64 {
	r.Word() // the type
	if !r.Accept("LOOKUP_TABLE") {
		if n := r.Int("the number of components"); n != 1 {
			r.Fail("pFemView defines no layout for a field of %d components", n)
		}
		r.Expect("LOOKUP_TABLE")
	}
	r.Word() // the table's name
	values := r.Floats("a coefficient", count)
	if r.CountNumbers() > 0 {
		r.Word()
		r.Fail("there are more than the %d coefficients that SOLUTION declares", count)
	}
	return values
}

var fieldHeading = regexp.MustCompile(`(?i)^(SCALARS|VECTORS)\s`)

// leaveOut makes the error a fault of the field at an offset and goes on after that, unless the file is cut short.
func (r *reader) leaveOut(name string, start int) {
	next := r.file.FindLine(start, fieldHeading)
	if next < 0 && input.IsCutShort(r.Err()) || len(r.faults) == input.MaxFaults {
		return
	}
	if next < 0 {
		next = len(r.file.Data)
	}
	r.faults = append(r.faults, input.Fault{Field: name, Err: r.Err()})
	r.Scanner = r.file.ScanPart(next, len(r.file.Data))
}
