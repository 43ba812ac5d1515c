// Package vtk reads VTK's legacy, XML and HDF5 files, and collections of them.
//
// Every dataset is read into a grid, whose cells then get their elements. A
// grid makes parts, which are meshes; a collection groups parts in blocks; and
// all the parts are joined into one mesh.
package vtk

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
	"fevis/loaders/internal/pieces"
)

// Sniff reports whether the file is a VTK file.
func Sniff(file *input.File) bool {
	return isLegacy(file) || strings.EqualFold(markup.RootName(file.Data), "VTKFile")
}

func isLegacy(file *input.File) bool { return file.Scan().Accept(legacyHeader) }

// Read reads a file that Sniff accepts. Of a time series it reads the first step.
func Read(file *input.File) (*input.Document, error) {
	var l loader
	c, err := l.read(file)
	if err != nil {
		return nil, err
	}
	return c.document(file)
}

// A content is what a file holds, with the files that it lists.
type content struct {
	blocks    []block
	warnings  []string
	faults    []arrayFault
	hasPoints bool
	files     []string
	steps     []input.Step // of a series, whose first step the rest is
	stepFiles []string
}

// A block is parts that a collection lists under one name.
type block struct {
	name  string
	parts []part
}

// add appends another content. Its blocks get a name if they have none, or else continue the last block.
func (c *content) add(other *content, name string, continues bool) {
	c.warnings = append(c.warnings, other.warnings...)
	c.files = append(c.files, other.files...)
	c.faults = append(c.faults, other.faults...)
	c.hasPoints = c.hasPoints || other.hasPoints
	for _, b := range other.blocks {
		last := len(c.blocks) - 1
		if continues && last >= 0 {
			c.blocks[last].parts = append(c.blocks[last].parts, b.parts...)
		} else {
			c.blocks = append(c.blocks, block{cmp.Or(b.name, name), b.parts})
		}
	}
}

// allParts yields each part with its block.
func (c *content) allParts() iter.Seq2[*block, *part] {
	return func(yield func(*block, *part) bool) {
		for i := range c.blocks {
			b := &c.blocks[i]
			for j := range b.parts {
				if !yield(b, &b.parts[j]) {
					return
				}
			}
		}
	}
}

// deleteParts removes some parts, and the blocks that are empty then.
func (c *content) deleteParts(unwanted func(part) bool) {
	for i := range c.blocks {
		c.blocks[i].parts = slices.DeleteFunc(c.blocks[i].parts, unwanted)
	}
	c.blocks = slices.DeleteFunc(c.blocks, func(b block) bool { return len(b.parts) == 0 })
}

var compositeKinds = []string{"vtkMultiBlockDataSet", "vtkPartitionedDataSet", "vtkPartitionedDataSetCollection"}

// kinds lists the types of XML file that are read.
var kinds = func() []string {
	all := append([]string{"Collection"}, compositeKinds...)
	for name := range xmlDatasets {
		all = append(all, name, "P"+name)
	}
	return all
}()

func (l *loader) read(file *input.File) (*content, error) {
	times := l.meet(file.Name)
	if times > maxListings {
		return nil, file.Errorf("this file is included more than %d times", maxListings)
	}
	if isLegacy(file) {
		g, faults, err := readLegacy(file)
		if err != nil {
			return nil, err
		}
		return contentOf(faults, g)
	}
	root, err := markup.Parse(file, markup.Dialect{RawTag: "AppendedData"})
	if err != nil {
		return nil, err
	}
	kind := input.Spelling(root.Attribute("type"), kinds...)
	isParallel := strings.HasPrefix(kind, "P") && xmlDatasets[kind[1:]] != nil
	isComposite := slices.Contains(compositeKinds, kind)
	dataset := root.Child(kind)
	switch {
	case !slices.Contains(kinds, kind):
		return nil, file.ErrorAt(root.Offset, "the dataset %s is not supported", input.Quote(kind))
	case dataset == nil:
		return nil, file.ErrorAt(root.Offset, "VTKFile has no %s", kind)
	case xmlDatasets[kind] != nil:
		dataset.Name = kind
		grids, faults, err := readXMLGrids(file, root, dataset)
		if err != nil {
			return nil, err
		}
		return contentOf(faults, grids...)
	case times > 1:
		return nil, file.Errorf("this collection is included more than once: collections must not include each other")
	case isParallel:
		return l.readEntries(listPieces(file, dataset))
	case isComposite:
		return l.readEntries(listBlocks(file, dataset))
	}
	return l.readSeries(file, dataset)
}

// contentOf makes one block of the pieces of a dataset.
func contentOf(faults []arrayFault, grids ...*grid) (*content, error) {
	c := &content{blocks: make([]block, 1), faults: faults}
	for _, g := range grids {
		c.hasPoints = c.hasPoints || g.pointCount() > 0
		if err := g.repairCells(); err != nil {
			return nil, err
		}
		if slices.Contains(g.types, polygonType) && !slices.ContainsFunc(g.types, isPolyhedron) {
			c.blocks[0].parts = append(c.blocks[0].parts, part{uncut: g})
			continue
		}
		parts, err := g.parts()
		if err != nil {
			return nil, err
		}
		c.blocks[0].parts, c.warnings = append(c.blocks[0].parts, parts...), append(c.warnings, g.warnings...)
	}
	return c, nil
}

// cutPolygons makes the parts of the uncut grids. They have waited because their polygons must be cut as
// the faces of polyhedra are if another piece has those, as with OpenFOAM's patches and GEOS's fractures.
func (c *content) cutPolygons() error {
	var grids []*grid
	hasPolyhedra := false
	for _, p := range c.allParts() {
		if p.uncut != nil {
			grids = append(grids, p.uncut)
		} else if p.Dim == 3 && p.Fragments != nil {
			hasPolyhedra = true
		}
	}
	made, err := pieces.ReadAll(len(grids), func(i int) ([]part, error) {
		grids[i].polygonsAreFaces = hasPolyhedra
		return grids[i].parts()
	})
	if err != nil {
		return err
	}
	for i, b := range c.blocks {
		var parts []part
		for _, p := range b.parts {
			if p.uncut == nil {
				parts = append(parts, p)
				continue
			}
			parts, made = append(parts, made[0]...), made[1:]
			c.warnings = append(c.warnings, p.uncut.warnings...)
		}
		c.blocks[i].parts = parts
	}
	return nil
}
