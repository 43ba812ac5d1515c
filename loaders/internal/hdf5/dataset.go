package hdf5

import (
	"unsafe"

	"fevis/internal/base/bulk"
)

// A Dataset is an array of rows. A row is all the values that have one index along the first axis, the last axis fastest.
//
// Its sizes are only what the file declares: allocate by them only after Reserve.
type Dataset struct {
	Object
	Shape   []int // the size along each axis; empty for a single value
	Rows    int
	Columns int // the number of values in a row

	datatype
	storage
}

// OpenDataset returns the dataset at a path.
func (g *Group) OpenDataset(path string) (*Dataset, error) {
	return callFor(g.Place(), func() (*Dataset, error) { return g.findDataset(path) })
}

func (g *Group) findDataset(path string) (*Dataset, error) {
	o, err := g.find(path, new(int))
	if err != nil {
		return nil, err
	}
	if lib.H5Iget_type(o.handle) != datasetKind {
		return nil, o.Errorf("this is no dataset")
	}
	d := &Dataset{Object: *o, datatype: describeType(lib.H5Dget_type(o.handle))}
	o.in.owner.handles = append(o.in.owner.handles, d.datatype.handle)
	if err := d.describe(); err != nil {
		return nil, at(d.Place(), err)
	}
	return d, nil
}

func (d *Dataset) describe() (err error) {
	creation := lib.H5Dget_create_plist(d.Object.handle)
	if creation < 0 {
		return failure()
	}
	defer release(creation)
	// The mappings come first: for the shape, the library would open the sources of unlimited ones.
	if err := d.listMappings(creation); err != nil {
		return err
	}
	space := lib.H5Dget_space(d.Object.handle)
	defer release(space)
	d.Shape, _, err = shapeOf(space)
	if err != nil {
		return err
	}
	d.Rows, d.Columns = 1, 1
	for axis, size := range d.Shape {
		if axis == 0 {
			d.Rows = size
		} else {
			d.Columns *= size
		}
	}
	return d.describeStorage(creation)
}

// HoldsNumbers reports whether the values are numbers, and not strings or records.
func (d *Dataset) HoldsNumbers() bool {
	return d.class == integerClass || d.class == floatClass || d.class == enumClass
}

// Reserve returns an error unless so many rows from the first are there, and the size of the files justifies 8 bytes
// of memory for each of their values, on top of all that was reserved before.
func (d *Dataset) Reserve(first, rows int) error {
	return at(d.Place(), call(func() error {
		if _, err := d.locate(first, rows); err != nil {
			return err
		}
		return d.in.owner.take(rows*d.Columns, 8)
	}))
}

// ReadAll returns all the numbers of a dataset.
func ReadAll[T Number](d *Dataset) ([]T, error) { return Read[T](d, 0, d.Rows) }

// Read returns the numbers of so many rows from the first. It reserves their memory.
func Read[T Number](d *Dataset, first, rows int) ([]T, error) {
	if err := d.Reserve(first, rows); err != nil {
		return nil, err
	}
	values := bulk.Make[T](rows * d.Columns)
	if err := ReadInto(d, first, values); err != nil {
		return nil, err
	}
	return values, nil
}

// ReadInto fills dst with the numbers of whole rows from the first.
func ReadInto[T Number](d *Dataset, first int, dst []T) error {
	if len(dst) == 0 {
		return nil
	}
	if d.Columns == 0 || len(dst)%d.Columns != 0 {
		return d.Errorf("%d numbers are no whole rows of %d", len(dst), d.Columns)
	}
	parts, err := callFor(d.Place(), func() ([]span, error) { return d.locate(first, len(dst)/d.Columns) })
	for i := 0; i < len(parts) && err == nil; i++ {
		part := parts[i]
		err = at(part.Place(), call(func() error {
			as, err := memoryType[T](part.datatype)
			if err == nil && part.read(as, unsafe.Pointer(&dst[0])) < 0 {
				err = failure()
			}
			return err
		}))
		dst = dst[part.rows*part.Columns:]
	}
	return err
}

// Strings returns all the strings of a dataset.
func (d *Dataset) Strings() ([]string, error) {
	return callFor(d.Place(), func() (texts []string, _ error) {
		parts, err := d.locate(0, d.Rows)
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			read := func(buffer unsafe.Pointer) int32 { return part.read(part.datatype.handle, buffer) }
			more, err := d.in.owner.readStrings(part.datatype, part.rows*part.Columns, read)
			if err != nil {
				return nil, err
			}
			texts = append(texts, more...)
		}
		return texts, nil
	})
}

// A span is some rows of a dataset that is not virtual.
type span struct {
	*Dataset
	first, rows int
}

// locate returns where some rows are stored, in parts to read at once.
func (d *Dataset) locate(first, rows int) ([]span, error) {
	var s spanList
	err := s.add(d, first, rows, 0)
	return s.spans, err
}

// A spanList collects the parts of one read.
type spanList struct {
	spans    []span
	mappings int // that it has followed
}

func (s *spanList) add(d *Dataset, first, rows, depth int) error {
	switch {
	case first < 0 || rows < 0 || rows > d.Rows-first:
		return d.Errorf("it has %d rows, but %d are needed from row %d", d.Rows, rows, first)
	case rows == 0 || d.Columns == 0:
		return nil
	case d.isVirtual:
		return s.addSources(d, first, rows, depth)
	}
	if err := d.checkStored(rows); err != nil {
		return d.Errorf("%w", err)
	}
	for end := first + rows; first < end; {
		rows := min(d.partRows-first%d.partRows, end-first)
		s.spans = append(s.spans, span{d, first, rows})
		first += rows
	}
	return nil
}

// read has the library write the rows to a buffer. After a failure its record of the error is still there.
func (s span) read(as id, buffer unsafe.Pointer) int32 {
	if len(s.Shape) == 0 {
		return lib.H5Dread(s.Object.handle, as, defaults, defaults, defaults, buffer)
	}
	start, shape := make([]uint64, len(s.Shape)), make([]uint64, len(s.Shape))
	for axis, size := range s.Shape {
		shape[axis] = uint64(size)
	}
	start[0], shape[0] = uint64(s.first), uint64(s.rows)
	inFile, inMemory := lib.H5Dget_space(s.Object.handle), lib.H5Screate_simple(int32(len(shape)), shape, nil)
	status := lib.H5Sselect_hyperslab(inFile, 0, start, nil, shape, nil)
	if status >= 0 {
		status = lib.H5Dread(s.Object.handle, as, inMemory, inFile, defaults, buffer)
	}
	if status < 0 { // Any further call would clear the record.
		s.in.owner.handles = append(s.in.owner.handles, inFile, inMemory)
	} else {
		release(inFile, inMemory)
	}
	return status
}
