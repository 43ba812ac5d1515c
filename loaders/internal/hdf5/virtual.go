package hdf5

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// This file puts virtual datasets together. The library would look for their sources in other folders too, and
// give the fill value for one that is missing.

// A mapping says that some rows of a virtual dataset are rows of another.
type mapping struct {
	file, path string
	to, from   selection
	source     *Dataset // nil until it is needed
}

// ownFile is the name for the file that has the virtual dataset.
const ownFile = "."

// A selection is all of a dataset, or a box of its values.
type selection struct {
	isAll        bool
	start, shape []uint64
}

// A range of rows ends before its end.
type rowRange struct{ first, end int }

var errMapping = errors.New("the virtual dataset is not made of whole rows of other datasets, in a fixed number")

// maxMappings is how many mappings one read may follow. Nested ones could double at each level.
const maxMappings = 1 << 16

func (d *Dataset) listMappings(creation id) error {
	d.isVirtual = lib.H5Pget_layout(creation) == virtualLayout
	var count uintptr
	if d.isVirtual && lib.H5Pget_virtual_count(creation, &count) < 0 {
		return failure()
	}
	for i := range count {
		toSpace, fromSpace := lib.H5Pget_virtual_vspace(creation, i), lib.H5Pget_virtual_srcspace(creation, i)
		isEmpty := lib.H5Sget_select_type(toSpace) == selectsNone || lib.H5Sget_select_npoints(toSpace) == 0
		to, toErr := selectionOf(toSpace)
		from, fromErr := selectionOf(fromSpace)
		release(toSpace, fromSpace)
		if isEmpty {
			continue
		}
		if err := cmp.Or(toErr, fromErr); err != nil {
			return err
		}
		m := mapping{to: to, from: from}
		m.file = sourceName(lib.H5Pget_virtual_filename, creation, i)
		m.path = sourceName(lib.H5Pget_virtual_dsetname, creation, i)
		if m.file != ownFile {
			d.in.owner.named[d.in.resolve(m.file)] = true
		}
		d.mappings = append(d.mappings, m)
	}
	return nil
}

// sourceName returns the name of a source's file or dataset, in which a percent sign is doubled.
func sourceName(get func(id, uintptr, []byte, uintptr) int, creation id, index uintptr) string {
	name := make([]byte, maxName)
	get(creation, index, name, maxName)
	return strings.ReplaceAll(beforeNull(name), "%%", "%")
}

func selectionOf(space id) (selection, error) {
	if lib.H5Sget_select_type(space) == selectsAll {
		return selection{isAll: true}, nil
	}
	start, shape := make([]uint64, maxRank), make([]uint64, maxRank)
	rank := lib.H5Sget_simple_extent_dims(space, shape, nil)
	count := lib.H5Sget_select_npoints(space)
	if rank < 1 || count < 1 || count > maxValues || lib.H5Sget_select_bounds(space, start, shape) < 0 {
		return selection{}, errMapping
	}
	inBox := 1.0
	for axis := range rank {
		shape[axis] = shape[axis] - start[axis] + 1
		inBox *= float64(shape[axis])
	}
	if inBox != float64(count) || start[0] > maxValues {
		return selection{}, errMapping
	}
	return selection{start: start[:rank], shape: shape[:rank]}, nil
}

// rowsOf returns the rows of a dataset that are selected, and whether those are whole.
func (s selection) rowsOf(d *Dataset) (rows rowRange, areWhole bool) {
	if s.isAll {
		return rowRange{0, d.Rows}, true
	}
	areWhole = len(s.shape) == len(d.Shape)
	for axis := 1; axis < len(s.shape) && areWhole; axis++ {
		areWhole = s.start[axis] == 0 && s.shape[axis] == uint64(d.Shape[axis])
	}
	return rowRange{int(s.start[0]), int(s.start[0] + s.shape[0])}, areWhole
}

func (d *Dataset) sortMappings() error {
	slices.SortStableFunc(d.mappings, func(a, b mapping) int {
		rowsOfA, _ := a.to.rowsOf(d)
		rowsOfB, _ := b.to.rowsOf(d)
		return cmp.Compare(rowsOfA.first, rowsOfB.first)
	})
	end := 0
	for _, m := range d.mappings {
		rows, areWhole := m.to.rowsOf(d)
		if !areWhole || rows.first < end {
			return errMapping
		}
		end = rows.end
	}
	return nil
}

// addSources adds the spans that some rows of a virtual dataset stand for. It opens only the files that hold those.
func (s *spanList) addSources(d *Dataset, first, rows, depth int) error {
	end := first + rows
	for i := range d.mappings {
		m := &d.mappings[i]
		to, _ := m.to.rowsOf(d)
		if first == end || first < to.first || first >= to.end {
			continue
		}
		s.mappings++
		if depth == maxLinks || s.mappings > maxMappings {
			return d.Errorf("virtual datasets must not include each other")
		}
		if err := m.open(d); err != nil {
			return err
		}
		from, areWhole := m.from.rowsOf(m.source)
		if !areWhole || m.source.Columns != d.Columns || m.from.isAll && from.end != to.end-to.first {
			return d.Errorf("its source %s has the shape %v, which does not fit", m.source.Place(), m.source.Shape)
		}
		count := min(end, to.end) - first
		if err := s.add(m.source, from.first+first-to.first, count, depth+1); err != nil {
			return err
		}
		first += count
	}
	if first < end {
		return d.Errorf("row %d of the virtual dataset has no source", first)
	}
	return nil
}

func (m *mapping) open(virtual *Dataset) (err error) {
	if m.source != nil {
		return nil
	}
	root := virtual.in.root
	if m.file != ownFile {
		root, err = virtual.openLinked(m.file)
	}
	if err == nil {
		m.source, err = root.findDataset(m.path)
	}
	return err
}
