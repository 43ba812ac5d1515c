package nektar

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"fevis/loaders/internal/hdf5"
	"fevis/loaders/internal/input"
	"fevis/loaders/nektar/internal/expansion"
	"fevis/scene/mesh"
)

// A domain is a mesh as its solutions refer to it. It is safe for concurrent use.
type domain struct {
	name    string
	mesh    *mesh.Mesh // without fields
	ids     catalogue  // of the elements
	outside int        // the count of elements that DOMAIN leaves out

	expansions sync.Map // from an expansion.Key
	extruded   atomic.Pointer[extruded]
}

// A solution is the contents of a field file, or of all the partitions of a parallel run.
type solution struct {
	name   string
	time   *float64
	blocks []*block
	files  []string // besides the one that was named
}

// indexName is the file that lists the partitions in a parallel run's directory.
const indexName = "Info.xml"

// readFields is the ReadFields of the mesh's document.
func (d *domain) readFields(from *input.Origin) (*input.Document, error) {
	s, err := d.readSolution(from)
	if err != nil {
		return nil, err
	}
	if from.TimeOnly {
		return &input.Document{Time: s.time}, nil
	}
	return d.document(s)
}

func (d *domain) readSolution(from *input.Origin) (*solution, error) {
	isOnDisk := from.File == nil && from.Path != input.Stdin
	switch {
	case isOnDisk && isDirectory(from.Path):
		return d.readDirectory(from)
	case isOnDisk && hdf5.SniffPath(from.Path):
		opened, err := hdf5.Open(from.Path)
		if err != nil {
			return nil, err
		}
		return d.readHDF5(from.Path, opened, from.TimeOnly)
	case isOnDisk && from.TimeOnly:
		if time := timeInHead(from.Path); time != nil {
			return &solution{time: time}, nil
		}
	}
	if isOnDisk {
		if large := openOutline(from.Path); large != nil {
			defer large.disk.Close()
			return d.readXML(large, from.TimeOnly)
		}
	}
	file, err := from.Read()
	if err != nil {
		return nil, err
	}
	if !hdf5.Sniff(file) {
		return d.readXML(&outline{File: file}, from.TimeOnly)
	}
	opened, err := hdf5.OpenInMemory(file)
	if err != nil {
		return nil, err
	}
	return d.readHDF5(file.Name, opened, from.TimeOnly)
}

func (d *domain) readDirectory(from *input.Origin) (*solution, error) {
	index := input.Listed{Path: filepath.Join(from.Path, indexName), Place: from.Path}
	file, err := index.Read()
	if err != nil {
		return nil, err
	}
	s, err := d.readXML(&outline{File: file}, from.TimeOnly)
	if err != nil {
		return nil, err
	}
	s.name = from.Path
	s.files = append(s.files, index.Path)
	return s, nil
}

func isDirectory(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// expansion returns the same one for each use of a key.
func (d *domain) expansion(key expansion.Key) (*expansion.Expansion, error) {
	x, known := d.expansions.Load(key)
	if !known {
		made, err := expansion.New(key)
		if err != nil {
			return nil, err
		}
		x, _ = d.expansions.LoadOrStore(key, made)
	}
	return x.(*expansion.Expansion), nil
}

// A budget is how many more bytes of coefficients a solution may unpack to.
type budget struct{ left atomic.Int64 }

// newBudget allows for the elements as well as for the files, since a uniform flow packs a thousandfold.
func (d *domain) newBudget() *budget {
	const perElement = 32 << 10
	b := new(budget)
	b.left.Store(int64(input.UnpackLimit(0)) + perElement*int64(d.mesh.Len()))
	return b
}

// addFile allows for a file of some size.
func (b *budget) addFile(size int) { b.left.Add(mostInflation * int64(size)) }

// spend returns an error if the coefficients of a block are more than is left.
func (b *budget) spend(on *block) error {
	if b.left.Add(-wordSize*int64(on.count())) < 0 {
		return fmt.Errorf("%s: the block's %d coefficients are far more than a solution of this size can hold", on.place, on.count())
	}
	return nil
}
