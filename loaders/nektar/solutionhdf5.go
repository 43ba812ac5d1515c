package nektar

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fevis/loaders/internal/hdf5"
	"fevis/loaders/internal/input"
	"fevis/loaders/nektar/internal/expansion"
)

// A row of DECOMPOSITION stands for one block of one rank. Its first numbers say how many
// entries the block takes from each of some datasets, after those of the rows before.
const (
	idsColumn = iota
	dataColumn
	ordersColumn
	_ // HOMOGENEOUSYIDS
	planesColumn
	_           // HOMOGENEOUSSIDS
	groupColumn // the name of the group with the block's attributes
	decompositionColumns
)

var integerDatasets = [...]string{idsColumn: "ELEMENTIDS", ordersColumn: "POLYORDERS", planesColumn: "HOMOGENEOUSZIDS"}

// A decomposition hands out the datasets of /NEKTAR, row by row.
type decomposition struct {
	root     *hdf5.Group
	integers [len(integerDatasets)][]int32 // those that no row has taken yet
	data     *hdf5.Dataset
	taken    int               // of data
	headers  map[uint64]header // what each group says
	version  string            // of the Nektar++ that wrote the file, if it says
}

// readHDF5 reads a solution, and closes its file.
func (d *domain) readHDF5(name string, file *hdf5.File, timeOnly bool) (*solution, error) {
	defer file.Close()
	switch {
	case file.Has("NEKTAR/GEOMETRY"):
		return nil, fmt.Errorf("%s: this is a mesh, not a solution", name)
	case !file.Has("NEKTAR"):
		return nil, fmt.Errorf("%s: this is no Nektar++ solution: the HDF5 file has no group NEKTAR", name)
	}
	root, err := file.OpenGroup("NEKTAR")
	if err != nil {
		return nil, err
	}
	s := &solution{name: name, time: parseTime(textOf(root, "Metadata", "Time"))}
	if timeOnly {
		return s, nil
	}
	c, rows, err := openDecomposition(root)
	if err != nil {
		return nil, err
	}
	for row := range slices.Chunk(rows, decompositionColumns) {
		if row[idsColumn] == 0 && row[dataColumn] == 0 && row[ordersColumn] == 0 && row[planesColumn] == 0 {
			continue
		}
		b, err := c.readBlock(d, row)
		if err != nil {
			return nil, err
		}
		s.blocks = append(s.blocks, b)
	}
	s.files = file.Linked()
	return s, nil
}

// textOf returns an attribute of a group, or "" if the file lacks it.
func textOf(root *hdf5.Group, path, attribute string) string {
	group, err := root.OpenGroup(path)
	if err != nil {
		return ""
	}
	text, _ := group.StringAttribute(attribute) // which is empty after an error
	return text
}

func openDecomposition(root *hdf5.Group) (c *decomposition, rows []uint64, err error) {
	table, err := root.OpenDataset("DECOMPOSITION")
	if err != nil {
		return nil, nil, err
	}
	rows, err = hdf5.ReadAll[uint64](table)
	if err != nil {
		return nil, nil, err
	}
	if len(rows)%decompositionColumns != 0 {
		return nil, nil, table.Errorf("there are %d numbers, which is no multiple of %d", len(rows), decompositionColumns)
	}
	c = &decomposition{root: root, headers: map[uint64]header{}, version: textOf(root, "Metadata/Provenance", "NektarVersion")}
	for column, name := range integerDatasets {
		if name == "" || !root.Has(name) {
			continue
		}
		dataset, err := root.OpenDataset(name)
		if err != nil {
			return nil, nil, err
		}
		c.integers[column], err = readIntegers(dataset)
		if err != nil {
			return nil, nil, err
		}
	}
	c.data, err = root.OpenDataset("DATA")
	if err == nil && c.data.Columns != 1 {
		err = c.data.Errorf("a row has %d values, not 1", c.data.Columns)
	}
	return c, rows, err
}

func (c *decomposition) readBlock(d *domain, row []uint64) (*block, error) {
	h, err := c.header(row[groupColumn])
	if err != nil {
		return nil, err
	}
	var own [len(integerDatasets)][]int32
	for column, name := range integerDatasets {
		if name == "" {
			continue
		}
		left := c.integers[column]
		if row[column] > uint64(len(left)) {
			return nil, c.root.Errorf("DECOMPOSITION calls for more entries than %s has", name)
		}
		own[column], c.integers[column] = left[:row[column]], left[row[column]:]
	}
	h.ids, h.planes = spansOf(own[idsColumn]), spansOf(own[planesColumn])
	if h.isMixed {
		h.modes = own[ordersColumn]
	}
	b, err := d.newBlock(h)
	if err != nil {
		return nil, err
	}
	if row[dataColumn] != uint64(b.count()) {
		return nil, fmt.Errorf("%s: the block has %d coefficients, but its attributes call for %d", b.place, row[dataColumn], b.count())
	}
	b.coefficients, err = hdf5.Read[float64](c.data, c.taken, b.count())
	c.taken += b.count()
	return b, err
}

// header returns what the attributes of a group say.
func (c *decomposition) header(number uint64) (h header, err error) {
	if h, known := c.headers[number]; known {
		return h, nil
	}
	group, err := c.root.OpenGroup(strconv.FormatUint(number, 10))
	if err != nil {
		return h, err
	}
	h.place = group.Place()
	h.variables, err = group.StringsAttribute("FIELDS")
	if err != nil {
		return h, err
	}
	for i, name := range h.variables {
		h.variables[i] = input.Text(name)
	}
	h.shapeName, err = group.StringAttribute("SHAPE")
	if err != nil {
		return h, err
	}
	codes, err := group.NumbersAttribute("BASIS")
	if err != nil {
		return h, err
	}
	for _, code := range codes {
		h.bases = append(h.bases, c.basisOf(code))
	}
	modes, err := group.StringAttribute("NUMMODESPERDIR")
	if err != nil {
		return h, err
	}
	if err := h.readModes(modes); err != nil {
		return h, group.Errorf("%v", err)
	}
	if group.HasAttribute("HOMOGENEOUSLENGTHS") {
		h.lengths, err = group.NumbersAttribute("HOMOGENEOUSLENGTHS")
	}
	c.headers[number] = h
	return h, err
}

// basisOf returns the basis that a code stands for. Release 4.4, the first to write HDF5, did not yet have
// the two bases of pyramids, which were later put in the middle of the list.
func (c *decomposition) basisOf(code float64) expansion.Basis {
	b := expansion.Basis(code)
	if strings.HasPrefix(c.version, "4.4.") && b >= expansion.OrthoPyrC {
		b += expansion.Fourier - expansion.OrthoPyrC
	}
	return b
}
