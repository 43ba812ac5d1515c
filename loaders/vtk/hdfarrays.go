package vtk

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"fevis/loaders/internal/hdf5"
	"fevis/loaders/internal/input"
)

// An hdfReader reads one step of one block. Paths start from the block's group. Its first
// error sticks: from then on its methods return nothing.
type hdfReader struct {
	file     *hdf5.File
	group    *hdf5.Group
	step     int
	hasSteps bool
	// The step has so many partitions from the first, among those of all steps.
	firstPartition, partitions int
	boxCells                   *int // of the images so far, in all blocks

	faults   []arrayFault
	warnings []string
	err      error
}

// check keeps the first error, and reports whether there has been none.
func (r *hdfReader) check(err error) bool {
	r.err = cmp.Or(r.err, err)
	return r.err == nil
}

func (r *hdfReader) fail(path, format string, args ...any) {
	r.check(r.group.Errorf("%s: %s", path, fmt.Sprintf(format, args...)))
}

// dataset returns nil after an error.
func (r *hdfReader) dataset(path string) *hdf5.Dataset {
	if r.err != nil {
		return nil
	}
	d, err := r.group.OpenDataset(path)
	r.check(err)
	return d
}

func (r *hdfReader) length(path string) int {
	if d := r.dataset(path); d != nil {
		return d.Rows
	}
	return 0
}

// numbers returns so many rows from the first, of a dataset that must have so many columns. For no rows it need not be there.
func (r *hdfReader) numbers(path string, first, rows, columns int) []float64 {
	if rows == 0 {
		return nil
	}
	d := r.dataset(path)
	if d == nil {
		return nil
	}
	if d.Columns != columns {
		r.check(d.Errorf("it has %d numbers in a row, but needs %d", d.Columns, columns))
		return nil
	}
	values, err := hdf5.Read[float64](d, first, rows)
	r.check(err)
	return values
}

// whole returns a number from a dataset that must be a count or an offset.
func (r *hdfReader) whole(path string, x float64, most int) int {
	if !(x >= 0 && x <= float64(most) && x == math.Trunc(x)) {
		r.fail(path, "expected a whole number from 0 to %d, found %v", most, x)
		return 0
	}
	return int(x)
}

// maxOffset is the greatest row at which a step may start.
const maxOffset = 1 << 48

// counts returns some rows of a dataset that has a count for each partition.
func (r *hdfReader) counts(path string, first, rows int) (counts []int) {
	for _, x := range r.numbers(path, first, rows, 1) {
		counts = append(counts, r.whole(path, x, math.MaxInt32-1))
	}
	return counts
}

// sizes returns the counts of the step's partitions.
func (r *hdfReader) sizes(path string) []int { return r.counts(path, r.firstPartition, r.partitions) }

// before adds up the counts of the partitions before the step's.
func (r *hdfReader) before(path string) int { return sum(r.counts(path, 0, r.firstPartition)) }

func sum(counts []int) (total int) {
	for _, count := range counts {
		total += count
	}
	return total
}

// stepValue returns the step's entry in a column of a table of the group Steps, and whether there is such a table.
func (r *hdfReader) stepValue(table string, column, columns int) (value int, found bool) {
	path := "Steps/" + table
	if !r.hasSteps || !r.group.Has(path) {
		return 0, false
	}
	if row := r.numbers(path, r.step, 1, columns); row != nil {
		value = r.whole(path, row[column], maxOffset)
	}
	return value, true
}

// start returns the row at which the step's data starts: that of a table, or else the one after the earlier partitions.
func (r *hdfReader) start(table string, column, columns int, countsPath string) int {
	if offset, found := r.stepValue(table, column, columns); found {
		return offset
	}
	return r.before(countsPath)
}

// indices returns lists of the given sizes, which follow each other in a dataset from some row.
func (r *hdfReader) indices(path string, first int, sizes []int) [][]int32 {
	values := r.numbers(path, first, sum(sizes), 1)
	all, err := sequence{len(values), func(dst []float64) { values = values[copy(dst, values):] }}.appendIndices(nil)
	if err != nil {
		r.fail(path, "%v", err)
	}
	if r.err != nil {
		return nil
	}
	return cut(all, sizes, 1)
}

// cut returns slices of so many rows each. Appending to one does not change the next.
func cut[T any](values []T, rows []int, columns int) (pieces [][]T) {
	for _, n := range rows {
		pieces = append(pieces, slices.Clip(values[:n*columns]))
		values = values[n*columns:]
	}
	return pieces
}

// A listLayout says where the lists of some partitions are, such as their cells. A partition has one more offset than lists.
type listLayout struct {
	offsetsPath, entriesPath string
	firstList, firstEntry    int
	lists, entries           []int // for each partition
}

// readLists returns the lists of each partition.
func (r *hdfReader) readLists(l listLayout) []cellList {
	lists := make([]cellList, len(l.lists))
	if r.err != nil || sum(l.lists) == 0 {
		return lists
	}
	offsetCounts := slices.Clone(l.lists)
	for i := range offsetCounts {
		offsetCounts[i]++
	}
	offsets := r.indices(l.offsetsPath, l.firstList+r.firstPartition, offsetCounts)
	entries := r.indices(l.entriesPath, l.firstEntry, l.entries)
	for i := 0; i < len(lists) && r.err == nil; i++ {
		lists[i] = cellList{offsets[i], entries[i]}
		if offsets[i][0] != 0 || !slices.IsSorted(offsets[i]) || int(offsets[i][l.lists[i]]) != len(entries[i]) {
			r.fail(l.offsetsPath, "the offsets of partition %d must rise from 0 to its %d entries of %s", i, len(entries[i]), l.entriesPath)
		}
	}
	return lists
}

// A dataSection is the point data or the cell data.
type dataSection struct {
	name    string
	onCells bool
	tuples  []int // for each partition
	// read returns the step's values of an array, and the number of its components.
	read func(d *hdf5.Dataset, name string) (values []float64, components int)
}

// readData gives the grids of the partitions the arrays of a section. The error of an array is a fault, unless the mesh depends on it.
func (r *hdfReader) readData(grids []*grid, section dataSection) {
	if r.err != nil || sum(section.tuples) == 0 || !r.group.Has(section.name) {
		return
	}
	group, err := r.group.OpenGroup(section.name)
	if !r.check(err) {
		return
	}
	names, err := group.Names()
	r.check(err)
	for _, role := range roles { // Before version 2.6, the group names the array that has a role.
		if name, err := group.StringAttribute(role); err == nil {
			setRole(grids, role, name, section.onCells)
		}
	}
	for i := 0; i < len(names) && r.err == nil; i++ {
		r.readArray(grids, section, names[i])
		if r.err != nil && len(r.faults) < input.MaxFaults && !grids[0].shapesCells(names[i], section.onCells) {
			r.faults = append(r.faults, arrayFault{input.Fault{Field: names[i], Err: r.err}, section.onCells})
			r.err = nil
		}
	}
}

func (r *hdfReader) readArray(grids []*grid, section dataSection, name string) {
	d := r.dataset(section.name + "/" + name)
	if d == nil || !d.HoldsNumbers() {
		return
	}
	if role, err := d.StringAttribute("Attribute"); err == nil {
		setRole(grids, role, name, section.onCells)
	}
	values, components := section.read(d, name)
	if components < 1 || components > maxComponents {
		r.check(d.Errorf("it has %d components, but must have from 1 to %d", components, maxComponents))
	}
	if r.err != nil {
		return
	}
	for i, values := range cut(values, section.tuples, components) {
		if len(values) == 0 {
			continue
		}
		arrays := &grids[i].pointData
		if section.onCells {
			arrays = &grids[i].cellData
		}
		*arrays = append(*arrays, array{name, components, values})
	}
}

// roles are those of an array that make it more than a field.
var roles = append([]string{"RationalWeights", "HigherOrderDegrees"}, idRoles...)

func setRole(grids []*grid, role, name string, onCells bool) {
	role = input.Spelling(strings.TrimSpace(role), roles...)
	for _, g := range grids {
		switch {
		case role == "RationalWeights" && !onCells:
			g.weightsName = name
		case role == "HigherOrderDegrees" && onCells:
			g.degreesName = name
		case slices.Contains(idRoles, role):
			g.idNames = append(g.idNames, name)
		}
	}
}
