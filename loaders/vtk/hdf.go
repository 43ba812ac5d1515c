package vtk

import (
	"cmp"
	"math"
	"slices"

	"fevis/loaders/internal/hdf5"
	"fevis/loaders/internal/input"
)

// This file finds the blocks and the steps of a VTKHDF file ("VTKHDF format specification", version 2).

// SniffHDF reports whether the file is an HDF5 file. What it holds is not looked at, so other formats in HDF5 go first.
func SniffHDF(file *input.File) bool { return hdf5.Sniff(file) }

// SniffHDFPath is SniffHDF for a file on disk.
func SniffHDFPath(path string) bool { return hdf5.SniffPath(path) }

// ReadHDF reads a VTKHDF file that is in memory. Of a time series it reads the first step.
func ReadHDF(file *input.File) (*input.Document, error) {
	series := &hdfSeries{name: file.Name, open: func() (*hdf5.File, error) { return hdf5.OpenInMemory(file) }}
	return series.read(0)
}

// ReadHDFPath is ReadHDF for a file on disk, of which it reads only what the step needs.
func ReadHDFPath(path string) (*input.Document, error) {
	series := &hdfSeries{name: path, open: func() (*hdf5.File, error) { return hdf5.Open(path) }}
	return series.read(0)
}

// An hdfSeries is the one or more steps of a file. The file is opened for each, since a solver may be adding to it.
type hdfSeries struct {
	name     string
	open     func() (*hdf5.File, error)
	lastMesh meshMemo
}

func (s *hdfSeries) read(step int) (*input.Document, error) {
	file, err := s.open()
	if err != nil {
		return nil, err
	}
	defer file.Close()
	blocks, err := listHDFBlocks(file)
	if err != nil {
		return nil, err
	}
	times, err := hdfTimes(blocks)
	if err != nil {
		return nil, err
	}
	if step >= max(len(times), 1) {
		return nil, file.Errorf("the file has changed, and has no step %d now", step)
	}
	all, digest := new(content), newMeshDigest()
	boxCells := 0
	for _, b := range blocks {
		r := hdfReader{file: file, group: b.Group, step: step, boxCells: &boxCells}
		grids := r.readGrids()
		if r.err != nil {
			return nil, r.err
		}
		digest.addBlock(b.name, grids)
		c, err := contentOf(r.faults, grids...)
		if err != nil {
			return nil, err
		}
		all.add(c, b.name, false)
		all.warnings = append(all.warnings, r.warnings...)
	}
	all.files = file.Linked()
	doc, err := all.document(&input.File{Name: s.name})
	if err != nil || len(times) < 2 {
		return doc, err
	}
	doc.Mesh = s.lastMesh.share(doc.Mesh, digest)
	if step == 0 {
		doc.StepFiles = file.Named()
		for i, time := range times {
			doc.Steps = append(doc.Steps, input.Step{Time: time, Read: func() (*input.Document, error) { return s.read(i) }})
		}
	}
	return doc, nil
}

// An hdfBlock is the group of a dataset that is not composite.
type hdfBlock struct {
	*hdf5.Group
	name string
}

func listHDFBlocks(file *hdf5.File) ([]hdfBlock, error) {
	if !file.Has("VTKHDF") {
		return nil, file.Errorf("unknown format: this HDF5 file has no group VTKHDF, and is no Nektar++ mesh")
	}
	root, err := file.OpenGroup("VTKHDF")
	if err != nil {
		return nil, err
	}
	const newestVersion = 2 // Only the major version breaks readers.
	version, err := root.NumbersAttribute("Version")
	if err == nil && version[0] > newestVersion {
		return nil, root.Errorf("version %v of VTKHDF is not supported", version[0])
	}
	kind, err := hdfKind(root)
	switch {
	case err != nil:
		return nil, err
	case kind == "PartitionedDataSetCollection":
		return listIndexedBlocks(root)
	case kind == "MultiBlockDataSet":
		tree := assembly{listings: map[string]int{}}
		err := tree.add(root, "Assembly", 0)
		return tree.blocks, err
	}
	return []hdfBlock{{Group: root}}, nil
}

// hdfKind returns the type of the dataset in a group, or "" if there is none. The first files did not name it.
func hdfKind(group *hdf5.Group) (string, error) {
	switch {
	case group.HasAttribute("Type"):
		return group.StringAttribute("Type")
	case group.HasAttribute("WholeExtent"):
		return "ImageData", nil
	case group.Has("NumberOfPoints"):
		return "UnstructuredGrid", nil
	}
	return "", nil
}

// listIndexedBlocks lists the datasets of a collection, by their index. Its assembly only groups them.
func listIndexedBlocks(root *hdf5.Group) (blocks []hdfBlock, err error) {
	names, err := root.Names()
	if err != nil {
		return nil, err
	}
	indices := map[string]float64{}
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return name == "Assembly" }) {
		group, err := root.OpenGroup(name)
		if err != nil {
			return nil, err
		}
		kind, err := hdfKind(group)
		if err != nil {
			return nil, err
		}
		if index, err := group.NumbersAttribute("Index"); err == nil {
			indices[name] = index[0]
		}
		if kind != "" {
			blocks = append(blocks, hdfBlock{group, name})
		}
	}
	slices.SortStableFunc(blocks, func(a, b hdfBlock) int { return cmp.Compare(indices[a.name], indices[b.name]) })
	return blocks, nil
}

// An assembly collects the leaves of a tree of blocks, which are links to datasets.
type assembly struct {
	blocks   []hdfBlock
	listings map[string]int // by place
	nodes    int
}

// These limits end a cycle of hard links, which gives a group ever new places.
const maxAssemblyDepth, maxAssemblyNodes = 100, 1 << 16

func (a *assembly) add(parent *hdf5.Group, name string, depth int) error {
	group, err := parent.OpenGroup(name)
	if err != nil {
		return err
	}
	a.nodes++
	a.listings[group.Place()]++
	if a.listings[group.Place()] > maxListings {
		return group.Errorf("this block is included more than %d times", maxListings)
	}
	if depth > maxAssemblyDepth || a.nodes > maxAssemblyNodes {
		return parent.Errorf("the assembly has more than %d levels or %d blocks", maxAssemblyDepth, maxAssemblyNodes)
	}
	kind, err := hdfKind(group)
	if kind != "" || err != nil {
		a.blocks = append(a.blocks, hdfBlock{group, name})
		return err
	}
	children, err := group.Names()
	for i := 0; i < len(children) && err == nil; i++ {
		err = a.add(group, children[i], depth+1)
	}
	return err
}

// hdfTimes returns the times of the steps, or nil. A block without steps is the same in all.
func hdfTimes(blocks []hdfBlock) (times []float64, err error) {
	for _, b := range blocks {
		r := hdfReader{group: b.Group}
		own := r.readTimes()
		switch {
		case r.err != nil:
			return nil, r.err
		case times == nil:
			times = own
		case own != nil && len(own) != len(times):
			return nil, b.Errorf("this block has %d steps, but an earlier one has %d", len(own), len(times))
		}
	}
	return times, nil
}

// readTimes returns the times of a block's steps, or nil.
func (r *hdfReader) readTimes() []float64 {
	if !r.group.Has("Steps") {
		return nil
	}
	steps, err := r.group.OpenGroup("Steps")
	if !r.check(err) {
		return nil
	}
	var count int
	if steps.HasAttribute("NSteps") {
		declared, err := steps.NumbersAttribute("NSteps")
		if !r.check(err) {
			return nil
		}
		count = r.whole("Steps", declared[0], math.MaxInt32)
	} else {
		count = r.length("Steps/Values")
	}
	// A step takes far more memory than its time, which may be compressed or not even written.
	const maxSteps = 1 << 20
	if count > maxSteps {
		r.fail("Steps", "there are more than %d steps", maxSteps)
	}
	times := r.numbers("Steps/Values", 0, count, 1)
	if input.CountNonFinite(times) > 0 {
		r.fail("Steps/Values", "a time is not finite")
	}
	return times
}
