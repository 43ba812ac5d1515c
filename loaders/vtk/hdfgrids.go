package vtk

import (
	"fmt"
	"slices"

	"fevis/loaders/internal/hdf5"
	"fevis/loaders/internal/input"
)

// readGrids returns a grid for each partition of the step.
func (r *hdfReader) readGrids() []*grid {
	r.hasSteps = r.readTimes() != nil
	kind, err := hdfKind(r.group)
	if !r.check(err) {
		return nil
	}
	switch kind {
	case "UnstructuredGrid":
		return r.readPartitions(r.readUnstructured)
	case "PolyData":
		return r.readPartitions(r.readPolyData)
	case "ImageData":
		return r.readImage()
	case "":
		r.check(r.group.Errorf("there is no attribute \"Type\""))
	default:
		r.check(r.group.Errorf("the dataset %s is not supported", input.Quote(kind)))
	}
	return nil
}

// newGrid returns a grid whose errors start with a place. Older writers mark no arrays, so their usual names count.
func newGrid(place string) *grid {
	return &grid{
		file: &input.File{Name: place}, pointsAt: noOffset, cellsAt: noOffset,
		weightsName: "RationalWeights", degreesName: "HigherOrderDegrees",
	}
}

// readPartitions reads points and data. readCells gives the grids their cells, and returns how many come before the step's.
func (r *hdfReader) readPartitions(readCells func([]*grid) (firstCell int)) []*grid {
	r.findPartitions()
	points := r.sizes("NumberOfPoints")
	firstPoint := r.start("PointOffsets", 0, 1, "NumberOfPoints")
	coordinates := r.numbers("Points", firstPoint, sum(points), 3)
	if r.err != nil || coordinates == nil {
		return nil
	}
	var grids []*grid
	for i, values := range cut(coordinates, points, 3) {
		place := r.group.Place()
		if r.partitions > 1 {
			place = fmt.Sprintf("%s: partition %d", place, i)
		}
		g := newGrid(place)
		g.points = array{components: 3, values: values}
		grids = append(grids, g)
	}
	firstCell := readCells(grids)
	var cells []int
	for _, g := range grids {
		cells = append(cells, len(g.types))
	}
	r.readData(grids, r.rowSection("PointData", firstPoint, points))
	r.readData(grids, r.rowSection("CellData", firstCell, cells))
	return grids
}

// maxPartitions is how many partitions a step may have. Even an empty one takes memory.
const maxPartitions = 1 << 18

// findPartitions takes the step's partitions to reach up to those of another step, unless the file counts them.
func (r *hdfReader) findPartitions() {
	all := r.length("NumberOfPoints")
	steps := len(r.readTimes())
	count, isCounted := r.stepValue("NumberOfParts", 0, 1)
	first, isListed := r.stepValue("PartOffsets", 0, 1)
	switch {
	case !r.hasSteps:
		count = all
	case !isListed && (isCounted || all%max(steps, 1) != 0):
		r.fail("Steps", "there is no \"PartOffsets\"")
	case !isListed:
		count = all / max(steps, 1)
		first = r.step * count
	case !isCounted:
		count = max(all-first, 1)
		for _, other := range r.counts("Steps/PartOffsets", 0, steps) {
			if other > first {
				count = min(count, other-first)
			}
		}
	}
	if count > maxPartitions {
		r.fail("NumberOfPoints", "there are more than %d partitions", maxPartitions)
	}
	r.firstPartition, r.partitions = first, count
}

// rowSection returns a section whose arrays have a row for each point or cell. Their steps start where those do, unless a table says otherwise.
func (r *hdfReader) rowSection(section string, first int, tuples []int) dataSection {
	return dataSection{section, section == "CellData", tuples, func(d *hdf5.Dataset, name string) ([]float64, int) {
		offset, found := r.stepValue(section+"Offsets/"+name, 0, 1)
		if !found {
			offset = first
		}
		rows := sum(tuples)
		if !r.hasSteps && d.Rows > rows {
			r.warnings = append(r.warnings, d.Errorf("it has more than the %d rows that are used", rows).Error())
		}
		values, err := hdf5.Read[float64](d, offset, rows)
		r.check(err)
		return values, d.Columns
	}}
}

// cellLayout returns where the cells in a group are. The tables of Steps have a column for each such group.
func (r *hdfReader) cellLayout(group string, column, columns int) listLayout {
	return listLayout{
		offsetsPath: group + "Offsets", entriesPath: group + "Connectivity",
		lists:      r.sizes(group + "NumberOfCells"),
		entries:    r.sizes(group + "NumberOfConnectivityIds"),
		firstList:  r.start("CellOffsets", column, columns, group+"NumberOfCells"),
		firstEntry: r.start("ConnectivityIdOffsets", column, columns, group+"NumberOfConnectivityIds"),
	}
}

func (r *hdfReader) readUnstructured(grids []*grid) (firstCell int) {
	layout := r.cellLayout("", 0, 1)
	lists := r.readLists(layout)
	for i, types := range r.indices("Types", layout.firstList, layout.lists) {
		grids[i].types, grids[i].starts, grids[i].nodes = types, lists[i].starts, lists[i].nodes
	}
	r.readFaces(grids)
	return layout.firstList
}

// readFaces gives the polyhedra their streams. A step's faces are found by adding up those before
// them, since VTK 9.7 writes its tables of their offsets by partition, and not by step as specified.
func (r *hdfReader) readFaces(grids []*grid) {
	hasNoPolyhedra := func(g *grid) bool { return !slices.Contains(g.types, polyhedronType) }
	withPolyhedra := slices.DeleteFunc(slices.Clone(grids), hasNoPolyhedra)
	if r.err != nil || len(withPolyhedra) == 0 {
		return
	}
	if r.length("NumberOfFaces") < r.length("NumberOfCells") { // VTK leaves out the partitions that have no polyhedra.
		grids = withPolyhedra
		if r.firstPartition > 0 {
			r.fail("NumberOfFaces", "it lacks some partitions, so the faces of a later step cannot be found")
		}
	}
	layout := func(offsets, entries, listCounts, entryCounts string) listLayout {
		return listLayout{
			offsets, entries, r.before(listCounts), r.before(entryCounts),
			r.counts(listCounts, r.firstPartition, len(grids)), r.counts(entryCounts, r.firstPartition, len(grids)),
		}
	}
	faces := r.readLists(layout("FaceOffsets", "FaceConnectivity", "NumberOfFaces", "NumberOfFaceConnectivityIds"))
	cells := layout("PolyhedronOffsets", "PolyhedronToFaces", "NumberOfCells", "NumberOfPolyhedronToFaceIds")
	for i := range cells.lists {
		cells.lists[i] = len(grids[i].types)
	}
	facesOf := r.readLists(cells)
	for i := 0; i < len(grids) && r.err == nil; i++ {
		streams, err := faceStreams(facesOf[i].split(), faces[i].split())
		if err != nil {
			r.check(grids[i].file.Errorf("%v", err))
			return
		}
		grids[i].setFaceStreams(streams)
	}
}

// split returns each of the lists.
func (l cellList) split() (lists [][]int32) {
	for i := 1; i < len(l.starts); i++ {
		lists = append(lists, l.nodes[l.starts[i-1]:l.starts[i]])
	}
	return lists
}

// hdfPolyGroups are the groups of polySections.
var hdfPolyGroups = [len(polySections)]string{"Vertices/", "Lines/", "Polygons/", "Strips/"}

func (r *hdfReader) readPolyData(grids []*grid) (firstCell int) {
	lists := make([][len(polySections)]cellList, len(grids))
	for column, group := range hdfPolyGroups {
		if !r.group.Has(group) {
			continue
		}
		layout := r.cellLayout(group, column, len(hdfPolyGroups))
		firstCell += layout.firstList
		for i, list := range r.readLists(layout) {
			lists[i][column] = list
		}
	}
	for i := 0; i < len(grids) && r.err == nil; i++ {
		if err := grids[i].setPolyCells(lists[i]); err != nil {
			r.check(grids[i].file.Errorf("%v", err))
		}
	}
	return firstCell
}

func (r *hdfReader) readImage() []*grid {
	b, extent := unitBox(), make([]float64, 6)
	if !r.group.HasAttribute("WholeExtent") {
		r.check(r.group.Errorf("there is no attribute \"WholeExtent\""))
	}
	r.vector("WholeExtent", extent)
	r.vector("Origin", b.origin[:])
	r.vector("Spacing", b.spacing[:])
	r.vector("Direction", b.direction[:])
	b.setExtent(extent)
	g := newGrid(r.group.Place())
	points, cells, err := b.counts()
	if err != nil {
		r.check(g.file.Errorf("%v", err))
	}
	if r.err != nil || points == 0 {
		return nil
	}
	grids := []*grid{g}
	r.readData(grids, r.imageSection("PointData", points, []int{b.size[2], b.size[1], b.size[0]}))
	r.readData(grids, r.imageSection("CellData", cells, []int{b.size[2] - 1, b.size[1] - 1, b.size[0] - 1}))
	justified := freeCells
	if len(g.pointData)+len(g.cellData) > 0 {
		justified = input.UnpackLimit(r.file.Size()) / bytesPerCell
	}
	if err := g.setBox(&b, false, justified-*r.boxCells); err != nil {
		r.check(g.file.Errorf("%v", err))
	}
	*r.boxCells += cells
	return grids
}

// vector sets dst to the numbers in an attribute, if that is there.
func (r *hdfReader) vector(attribute string, dst []float64) {
	if !r.group.HasAttribute(attribute) {
		return
	}
	values, err := r.group.NumbersAttribute(attribute)
	if r.check(err) && (len(values) != len(dst) || input.CountNonFinite(values) > 0) {
		r.fail(attribute, "expected %d finite numbers", len(dst))
	}
	copy(dst, values)
}

// imageSection returns a section whose arrays have the axes of a shape, after one for the steps and before one
// for the components. Axes of one point may be left out.
func (r *hdfReader) imageSection(section string, tuples int, shape []int) dataSection {
	isFlat := func(size int) bool { return size <= 1 }
	want := slices.DeleteFunc(slices.Clone(shape), isFlat)
	return dataSection{section, section == "CellData", []int{tuples}, func(d *hdf5.Dataset, name string) ([]float64, int) {
		axes, first, rows := d.Shape, 0, d.Rows
		if r.hasSteps && len(axes) > 0 {
			offset, found := r.stepValue(section+"Offsets/"+name, 0, 1)
			if !found {
				offset = r.step
			}
			axes, first, rows = axes[1:], offset, 1
		}
		axes = slices.DeleteFunc(slices.Clone(axes), func(size int) bool { return size == 1 })
		components := rows * d.Columns / tuples
		if !slices.Equal(axes, want) && !slices.Equal(axes, slices.Concat(want, []int{components})) {
			r.check(d.Errorf("its shape %v is not that of the image", d.Shape))
			return nil, components
		}
		values, err := hdf5.Read[float64](d, first, rows)
		r.check(err)
		return values, components
	}}
}
