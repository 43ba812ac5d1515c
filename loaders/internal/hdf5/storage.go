package hdf5

import (
	"fmt"

	"fevis/loaders/internal/input"
)

// A storage says how a dataset's values are kept.
type storage struct {
	isVirtual bool
	mappings  []mapping // of a virtual dataset, in the order of its rows
	capacity  int       // how many bytes of values its files can hold
	partRows  int       // how many rows are read at once; a whole number of chunks
}

const (
	// A part has about so many values, and at most so many chunks along the first axis. The library takes memory for each.
	partValues, partChunks = 1 << 20, 1 << 10
	// unwrittenBytes is how far a dataset may exceed its file. What was never written reads as the fill value.
	unwrittenBytes = 1 << 20
	// maxCompression is a little above the greatest ratio of deflate, 1032.
	maxCompression = 1100
)

func (d *Dataset) describeStorage(creation id) error {
	if d.isVirtual {
		return d.sortMappings()
	}
	d.capacity = d.in.size
	d.partRows = max(partValues/max(d.Columns, 1), 1)
	if lib.H5Pget_layout(creation) == chunkedLayout {
		return d.describeChunks(creation)
	}
	return d.checkExternalFiles(creation)
}

func (d *Dataset) describeChunks(creation id) error {
	shape := make([]uint64, maxRank)
	rank := lib.H5Pget_chunk(creation, maxRank, shape)
	if rank < 1 {
		return failure()
	}
	bytes := float64(d.size)
	for _, size := range shape[:rank] {
		bytes *= float64(size)
	}
	if bytes == 0 || bytes > float64(input.UnpackLimit(d.in.size)) {
		return fmt.Errorf("chunks of the shape %v do not suit a file of this size", shape[:rank])
	}
	chunkRows := int(shape[0])
	d.partRows = chunkRows * min(max(d.partRows/chunkRows, 1), partChunks)
	for i := range max(lib.H5Pget_nfilters(creation), 0) {
		d.capacity = maxCompression * d.in.size
		name := make([]byte, 64)
		filter := lib.H5Pget_filter2(creation, uint32(i), 0, 0, 0, uintptr(len(name)), name, 0)
		if lib.H5Zfilter_avail(filter) <= 0 {
			return fmt.Errorf("the filter %d, %s, is not built into libhdf5, and plugins are not loaded: save the file without it", filter, input.Quote(beforeNull(name)))
		}
	}
	return nil
}

// checkExternalFiles admits the raw files that hold the values, if there are any. The library would fill up a short one with zeros.
func (d *Dataset) checkExternalFiles(creation id) error {
	if d.Rows*d.Columns > maxValues/d.size {
		return fmt.Errorf("the shape %v is too large", d.Shape)
	}
	left := uint64(d.Rows * d.Columns * d.size)
	for i := range max(lib.H5Pget_external_count(creation), 0) {
		var offset int64
		var size uint64
		name := make([]byte, maxName)
		if lib.H5Pget_external(creation, uint32(i), maxName, name, &offset, &size) < 0 {
			return failure()
		}
		path, info, err := d.admit(beforeNull(name))
		if err != nil {
			return err
		}
		size = min(size, left)
		if offset < 0 || int64(size) > info.Size()-offset {
			return fmt.Errorf("%s is cut short: it has %d bytes, but %d are needed from byte %d", path, info.Size(), size, offset)
		}
		left -= size
		d.capacity += int(size)
	}
	return nil
}

// checkStored returns an error if the file is too small for so many rows.
func (d *Dataset) checkStored(rows int) error {
	if rows*d.Columns > (d.capacity+unwrittenBytes)/d.size {
		return fmt.Errorf("it declares %d values, but the file has no data for so many", d.Rows*d.Columns)
	}
	return nil
}
