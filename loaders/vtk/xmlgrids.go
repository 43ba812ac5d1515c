package vtk

import (
	"cmp"
	"slices"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
)

// xmlDatasets holds, for each kind of dataset, the reader of a piece.
var xmlDatasets = map[string]func(r *pieceReader){
	"UnstructuredGrid": (*pieceReader).readUnstructured,
	"PolyData":         (*pieceReader).readPolyData,
	"StructuredGrid":   (*pieceReader).readStructured,
	"RectilinearGrid":  (*pieceReader).readStructured,
	"ImageData":        (*pieceReader).readStructured,
}

// A pieceReader makes a grid of a Piece tag.
type pieceReader struct {
	*arrayReader
	grid           *grid
	dataset, piece *markup.Node
}

func readXMLGrids(file *input.File, root, dataset *markup.Node) (grids []*grid, faults []arrayFault, err error) {
	arrays := newArrayReader(file, root)
	if len(strings.Fields(dataset.Attribute("TimeValues"))) > 1 {
		arrays.warn(dataset, "only the first of the time steps inside this file is read")
	}
	for _, piece := range dataset.All("Piece") {
		g := &grid{file: file, pointsAt: piece.Offset, cellsAt: piece.Offset}
		if strings.TrimSpace(root.Attribute("version")) < "2.1" {
			g.versionVote = 1
		}
		g.weightsName = piece.Child("PointData").Attribute("RationalWeights")
		g.degreesName = cmp.Or(piece.Child("CellData").Attribute("HigherOrderDegrees"), "HigherOrderDegrees")
		for _, role := range idRoles {
			g.idNames = append(g.idNames, piece.Child("PointData").Attribute(role), piece.Child("CellData").Attribute(role))
		}
		xmlDatasets[dataset.Name](&pieceReader{arrays, g, dataset, piece})
		g.warnings, arrays.warnings = arrays.warnings, nil
		grids = append(grids, g)
	}
	return grids, arrays.faults, arrays.err
}

// require returns a child that must be there. After an error it returns an empty tag.
func (r *pieceReader) require(parent *markup.Node, name string) *markup.Node {
	if t := parent.Child(name); t != nil {
		return t
	}
	r.fail(parent, "%s has no %s", parent.Name, name)
	return new(markup.Node)
}

func (r *pieceReader) readUnstructured() {
	g, points, cells := r.grid, r.count(r.piece, "NumberOfPoints"), r.count(r.piece, "NumberOfCells")
	r.readPoints(points)
	if cells == 0 {
		return
	}
	t := r.require(r.piece, "Cells")
	g.types = r.appendIndices(nil, t, "types", cells)
	list := r.readCells(t, cells)
	g.starts, g.nodes = list.starts, list.nodes
	r.readFaces(t)
	r.readData(points, cells)
}

func (r *pieceReader) readPolyData() {
	points := r.count(r.piece, "NumberOfPoints")
	r.readPoints(points)
	var lists [len(polySections)]cellList
	for i, section := range polySections {
		if count := r.count(r.piece, "NumberOf"+section.tag); count > 0 {
			lists[i] = r.readCells(r.require(r.piece, section.tag), count)
		}
	}
	if err := r.grid.setPolyCells(lists); err != nil {
		r.fail(r.piece, "%v", err)
	}
	r.readData(points, len(r.grid.types))
}

func (r *pieceReader) readStructured() {
	b, extent := unitBox(), make([]float64, 6)
	r.vector(r.piece, "Extent", extent)
	b.setExtent(extent)
	points, cells, err := b.counts()
	if err == nil && points == 0 {
		return
	}
	r.readData(points, cells)
	switch r.dataset.Name {
	case "StructuredGrid":
		r.readPoints(points)
	case "RectilinearGrid":
		lines := r.require(r.piece, "Coordinates").All("DataArray")
		if len(lines) != len(b.lines) {
			r.fail(r.piece, "Coordinates must have three arrays")
			return
		}
		for k, t := range lines {
			if b.size[k] > 1 || !r.isEmpty(t) {
				b.lines[k] = r.array(t, b.size[k]).values
			}
		}
	default:
		r.vector(r.dataset, "Origin", b.origin[:])
		r.vector(r.dataset, "Spacing", b.spacing[:])
		r.vector(r.dataset, "Direction", b.direction[:])
	}
	g, justified := r.grid, freeCells
	if len(g.pointData)+len(g.cellData)+g.pointCount() > 0 {
		justified = input.UnpackLimit(len(r.file.Data)) / bytesPerCell
	}
	if r.err == nil {
		if err := g.setBox(&b, r.dataset.Name == "StructuredGrid", justified-r.boxCells); err != nil {
			r.fail(r.piece, "%v", err)
		}
	}
	r.boxCells += cells
}

func (r *pieceReader) readPoints(count int) {
	if count == 0 {
		return
	}
	t := r.require(r.require(r.piece, "Points"), "DataArray")
	if r.integer(t, "NumberOfComponents", 1, maxComponents) != 3 {
		r.fail(t, "the points must have 3 components")
	}
	r.grid.pointsAt, r.grid.points = t.Offset, r.array(t, count)
}

func (r *pieceReader) readCells(t *markup.Node, count int) cellList {
	r.grid.cellsAt = t.Offset
	starts := r.appendIndices([]int32{0}, t, "offsets", count)
	if r.err == nil && !slices.IsSorted(starts) {
		r.fail(t, "the offsets of the cells must not decrease")
	}
	if r.err != nil {
		return cellList{}
	}
	repairVertexOffsets(r.grid.types, starts)
	return cellList{starts, r.appendIndices(nil, t, "connectivity", int(starts[count]))}
}

func (r *pieceReader) readData(points, cells int) {
	r.grid.pointData, r.grid.cellData = r.readArrays("PointData", points), r.readArrays("CellData", cells)
}

func (r *pieceReader) readArrays(section string, tuples int) (arrays []array) {
	for _, t := range r.piece.Child(section).All("DataArray") {
		steps := strings.Fields(t.Attribute("TimeStep"))
		if !strings.EqualFold(t.Attribute("type"), "String") && (len(steps) == 0 || slices.Contains(steps, "0")) {
			arrays = r.appendData(arrays, t, tuples, section == "CellData")
		}
	}
	return arrays
}

// appendData appends an array, or else makes its error a fault. The error stays
// if the file is cut short or past a limit, or if the mesh depends on that array.
func (r *pieceReader) appendData(arrays []array, t *markup.Node, tuples int, onCells bool) []array {
	if r.err != nil {
		return arrays
	}
	a := r.array(t, tuples)
	if r.err == nil {
		return append(arrays, a.withoutPadding(t.Attribute("ComponentName2")))
	}
	if !r.fatal && !r.isCutShort() && len(r.faults) < input.MaxFaults && !r.grid.shapesCells(a.name, onCells) {
		r.faults = append(r.faults, arrayFault{input.Fault{Field: a.name, Err: r.err}, onCells})
		r.err = nil
	}
	return arrays
}
