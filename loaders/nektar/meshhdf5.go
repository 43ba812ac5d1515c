package nektar

import (
	"math"
	"os"
	"path/filepath"

	"fevis/internal/base/bulk"
	"fevis/internal/base/stamp"
	"fevis/loaders/internal/hdf5"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// datasetNames has the name of each shape's entities in an HDF5 mesh.
var datasetNames = [...]string{
	basis.Vertex: "VERT", basis.Segment: "SEG", basis.Triangle: "TRI", basis.Quadrilateral: "QUAD",
	basis.Tetrahedron: "TET", basis.Pyramid: "PYR", basis.Wedge: "PRISM", basis.Hexahedron: "HEX",
}

// shapesInOrder is the order in which Nektar++ writes the shapes to XML, so that the elements of both formats have the same numbers.
var shapesInOrder = []basis.Shape{
	basis.Segment, basis.Triangle, basis.Quadrilateral, basis.Hexahedron, basis.Pyramid, basis.Wedge, basis.Tetrahedron,
}

// An hdf5Reader fills in a geometry from /NEKTAR/GEOMETRY. Its group MESH has a dataset for
// each kind of entity, with the rows of the XML, and MAPS has one with the ID of each row.
type hdf5Reader struct {
	*reader
	group *hdf5.Group
}

// readLinked reads the HDF5 file that the GEOMETRY tag names.
func (r *reader) readLinked(geometry node) (*input.Document, error) {
	path := linkedPath(r.file.Name, geometry.Attribute("HDF5FILE"))
	file, err := openListed(input.Listed{Path: path, Place: r.placeOf(geometry.Offset)})
	if err != nil {
		return nil, err
	}
	defer file.Close()
	doc, err := r.readHDF5(file)
	if err != nil {
		return nil, err
	}
	doc.Files = append(doc.Files, path)
	return doc, nil
}

// linkedPath finds the file that an XML file names. NekMesh writes the path as it was given
// on its command line, so "out/a.xml" names "out/a.nekg", which is in fact beside it.
func linkedPath(xmlPath, name string) string {
	folder, _ := filepath.Split(xmlPath)
	named := filepath.FromSlash(name)
	if !filepath.IsAbs(named) {
		named = folder + named // cleaning would misread ".." after a symbolic link
	}
	for _, path := range []string{named, folder + filepath.Base(named)} {
		stamp.File(path)
		if _, err := os.Stat(path); err == nil {
			return path
		}
	}
	return named
}

// readHDF5 reads the mesh in a file. It finds the dimensions itself unless the reader has them.
func (r *reader) readHDF5(file *hdf5.File) (*input.Document, error) {
	if !file.Has("NEKTAR/GEOMETRY") && file.Has("NEKTAR/DECOMPOSITION") {
		return nil, needsMesh(r.file.Name)
	}
	group, err := file.OpenGroup("NEKTAR/GEOMETRY")
	if err != nil {
		return nil, err
	}
	h := hdf5Reader{r, group}
	r.objects = []string{group.Place()}
	vertexNode := h.readVertices()
	for dim := 1; dim <= r.dim; dim++ {
		h.readEntities(dim)
	}
	if len(r.levels[r.dim].shapes) == 0 {
		r.fail(0, "the mesh has no elements of dimension %d", r.dim)
	}
	curveNode := h.readCurves()
	if r.spaceDim == 0 {
		r.spaceDim = r.spaceInUse()
	}
	r.transform.scale = basis.Point{1, 1, 1}
	r.place(vertexNode, r.vertices)
	r.place(curveNode, r.curvePoints)
	composites, ids := h.readComposites()
	h.readDomains(composites, ids)
	doc, err := r.document(composites)
	if err != nil {
		return nil, err
	}
	doc.Files = file.Linked()
	return doc, nil
}

// spaceInUse returns the count of coordinates, less the trailing ones that are zero at all vertices and constant
// along each curve. In those of the curves, Nektar++ leaves whatever its memory held.
func (g *geometry) spaceInUse() int {
	count := g.dim
	use := func(x, origin basis.Point) {
		for axis := count; axis < len(x); axis++ {
			if math.Float64bits(math.Abs(x[axis])) != math.Float64bits(math.Abs(origin[axis])) { // also for NaN
				count = axis + 1
			}
		}
	}
	for _, x := range g.vertices {
		use(x, basis.Point{})
	}
	for dim := 1; dim <= 2; dim++ {
		for position := range g.levels[dim].curves {
			c := g.curve(entity{dim, int32(position)})
			for i := 1; c.layout != nil && i < c.count; i++ {
				use(g.curvePoints[int(c.start)+i], g.curvePoints[c.start])
			}
		}
	}
	return count
}

// check keeps the first error, and reports whether there has been none.
func (h hdf5Reader) check(err error) bool {
	if h.err == nil {
		h.err = err
	}
	return h.err == nil
}

// open returns a dataset with rows of some width, and a node that stands for it in errors.
// The dataset is nil if it is absent or empty, or after an error.
func (h hdf5Reader) open(path string, width int) (*hdf5.Dataset, node) {
	if h.err != nil || !h.group.Has(path) {
		return nil, node{}
	}
	dataset, err := h.group.OpenDataset(path)
	if !h.check(err) || dataset.Rows == 0 {
		return nil, node{}
	}
	if dataset.Columns != width {
		h.check(dataset.Errorf("a row has %d values, not %d", dataset.Columns, width))
		return nil, node{}
	}
	h.objects = append(h.objects, dataset.Place())
	return dataset, node{Offset: len(h.objects) - 1}
}

func (h hdf5Reader) integers(dataset *hdf5.Dataset) []int32 {
	if dataset == nil {
		return nil
	}
	numbers, err := readIntegers(dataset)
	h.check(err)
	return numbers
}

// idsOf returns the ID of each of so many rows of a dataset in MESH, or nil after an error.
func (h hdf5Reader) idsOf(name string, rows int) []int32 {
	dataset, n := h.open("MAPS/"+name, 1)
	ids := h.integers(dataset)
	if len(ids) != rows {
		h.fail(n.Offset, "MESH/%s has %d rows, but MAPS/%s has %d IDs", name, rows, name, len(ids))
	}
	if h.err != nil {
		return nil
	}
	return ids
}

func (h hdf5Reader) points(name string) ([]basis.Point, node) {
	dataset, n := h.open("MESH/"+name, 3)
	if dataset == nil {
		return nil, n
	}
	coordinates, err := hdf5.ReadAll[float64](dataset)
	if !h.check(err) {
		return nil, n
	}
	points := bulk.Make[basis.Point](dataset.Rows)
	for i := range points {
		points[i] = basis.Point(coordinates[3*i:])
	}
	return points, n
}

// readVertices also finds the dimension, if that is not known. It returns the node of the points.
func (h hdf5Reader) readVertices() node {
	if h.dim == 0 {
		h.dim = 1
		for _, shape := range shapesInOrder {
			if dataset, _ := h.open("MESH/"+datasetNames[shape], len(shape.Sides())); dataset != nil {
				h.dim = shape.Dim()
			}
		}
	}
	var listed listing
	var n node
	h.vertices, n = h.points(datasetNames[basis.Vertex])
	listed.startNode(n)
	listed.ids = h.idsOf(datasetNames[basis.Vertex], len(h.vertices))
	h.indexVertices(&listed)
	return n
}

func (h hdf5Reader) readEntities(dim int) {
	var listed listing
	for _, shape := range shapesInOrder {
		if shape.Dim() != dim {
			continue
		}
		name, width := datasetNames[shape], len(shape.Sides())
		dataset, n := h.open("MESH/"+name, width)
		sides := h.integers(dataset)
		rows := make([]int32, 0, len(sides)/width*(1+width))
		for i, id := range h.idsOf(name, len(sides)/width) {
			rows = append(append(rows, id), sides[i*width:][:width]...)
		}
		h.addEntities(n, shape, rows, &listed)
	}
	h.indexEntities(dim, &listed)
}

// readCurves reads rows of a point count, a type code and the first row in CURVE_NODES, whose node it returns.
func (h hdf5Reader) readCurves() (points node) {
	h.curvePoints, points = h.points("CURVE_NODES")
	h.curveIndex = bulk.Make[int32](len(h.curvePoints))
	for i := range h.curveIndex {
		h.curveIndex[i] = int32(i)
	}
	var lists []curveList
	for i, name := range []string{"CURVE_EDGE", "CURVE_FACE"} {
		const width = 3
		dataset, n := h.open("MESH/"+name, width)
		rows := h.integers(dataset)
		list := curveList{offset: n.Offset, dim: i + 1}
		for k, id := range h.idsOf(name, len(rows)/width) {
			row := rows[k*width:]
			record := [curveWords]int32{targetWord: id, countWord: row[0], distributionWord: row[1], startWord: row[2]}
			h.checkDistribution(n, distribution(row[1]))
			list.records = append(list.records, record[:]...)
		}
		lists = append(lists, list)
	}
	h.attachCurves(lists)
	return points
}

func (h hdf5Reader) strings(name string) ([]string, node) {
	dataset, n := h.open("MESH/"+name, 1)
	if dataset == nil {
		return nil, n
	}
	texts, err := dataset.Strings()
	h.check(err)
	return texts, n
}

func (h hdf5Reader) readComposites() ([]composite, *index) {
	var composites []composite
	texts, n := h.strings("COMPOSITE")
	for i, id := range h.idsOf("COMPOSITE", len(texts)) {
		composites = append(composites, h.newComposite(n.Offset, id, h.parseLists(n.Offset, texts[i])))
	}
	return composites, h.indexComposites(composites)
}

// readDomains reads strings such as "0,2-3". In version 1 of the format there is one, without an ID.
func (h hdf5Reader) readDomains(composites []composite, ids *index) {
	texts, n := h.strings("DOMAIN")
	numbers := make([]int32, len(texts))
	if h.group.Has("MAPS/DOMAIN") {
		numbers = h.idsOf("DOMAIN", len(texts))
	}
	var domains []domainList
	for i, number := range numbers {
		domains = append(domains, domainList{number, h.spans(n.Offset, texts[i])})
	}
	h.assignDomains(domains, composites, ids)
}
