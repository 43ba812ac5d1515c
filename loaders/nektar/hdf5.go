package nektar

import (
	"math"

	"fevis/internal/base/bulk"
	"fevis/internal/base/stamp"
	"fevis/loaders/internal/hdf5"
	"fevis/loaders/internal/input"
)

// isOurs reports whether an HDF5 file is one of Nektar++, and closes it.
// One that cannot be opened counts too, so that reading it says why.
func isOurs(file *hdf5.File, err error) bool {
	if err != nil {
		return true
	}
	defer file.Close()
	return file.HasGroup("NEKTAR")
}

// openListed opens an HDF5 file that another one names. It may be packed, as any file may.
func openListed(listed input.Listed) (*hdf5.File, error) {
	stamp.File(listed.Path)
	if _, err := listed.Stat(); err != nil {
		return nil, err
	}
	if hdf5.SniffPath(listed.Path) {
		return hdf5.Open(listed.Path)
	}
	file, err := listed.Read()
	if err != nil {
		return nil, err
	}
	if !hdf5.Sniff(file) {
		return nil, file.Errorf("this is no HDF5 file (listed in %s)", listed.Place)
	}
	return hdf5.OpenInMemory(file)
}

// readIntegers returns all of a dataset of IDs or counts.
func readIntegers(dataset *hdf5.Dataset) ([]int32, error) {
	wide, err := hdf5.ReadAll[int64](dataset)
	if err != nil {
		return nil, err
	}
	numbers := bulk.Make[int32](len(wide))
	for i, n := range wide {
		if n < 0 || n > math.MaxInt32 {
			return nil, dataset.Errorf("row %d has %d, which is outside 0 to %d", i/dataset.Columns, n, math.MaxInt32)
		}
		numbers[i] = int32(n)
	}
	return numbers, nil
}
