package vtk

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
	"fevis/loaders/internal/pieces"
)

// A loader reads a file and all that it lists.
type loader struct {
	mutex sync.Mutex
	met   map[sizeAndTime][]fs.FileInfo
}

// A sizeAndTime is the same for all the paths of one file, and for few other files.
type sizeAndTime struct{ size, modified int64 }

// maxListings is how often collections may list one dataset. Each time costs its memory again.
const maxListings = 4

// meet returns how often a file has been met, this time included. Refusing a collection
// the second time ends every cycle, and every tree that doubles at each level.
func (l *loader) meet(path string) (times int) {
	info, err := os.Stat(path)
	if err != nil {
		return 1 // it is in memory, so nothing can list it
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.met == nil {
		l.met = map[sizeAndTime][]fs.FileInfo{}
	}
	key := sizeAndTime{info.Size(), info.ModTime().UnixNano()}
	l.met[key] = append(l.met[key], info)
	for _, other := range l.met[key] {
		if os.SameFile(info, other) {
			times++
		}
	}
	return times
}

// An entry is a file that a collection lists.
type entry struct {
	input.Listed
	name      string
	continues bool // it is a further piece of the block before
}

// A lister makes the entries of a collection, in the order of the file.
type lister struct {
	file         *input.File
	entries      []entry
	offset, line int // of the last entry; the line is counted from 0
}

// add resolves a path beside the collection. Files from Windows may have backslashes.
func (l *lister) add(t *markup.Node, path, name string, continues bool) {
	l.line, l.offset = l.line+bytes.Count(l.file.Data[l.offset:t.Offset], []byte("\n")), t.Offset
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if path != "" && !filepath.IsAbs(path) {
		folder, _ := filepath.Split(l.file.Name)
		path = folder + path // cleaning would misread ".." after a symbolic link
	}
	l.entries = append(l.entries, entry{input.Listed{Path: path, Place: fmt.Sprintf("%s:%d", l.file.Name, l.line+1)}, name, continues})
}

// listPieces lists the files of a parallel dataset.
func listPieces(file *input.File, dataset *markup.Node) []entry {
	l := lister{file: file}
	for i, piece := range dataset.All("Piece") {
		l.add(piece, piece.Attribute("Source"), "", i > 0)
	}
	return l.entries
}

// listBlocks lists the leaves of a composite dataset.
func listBlocks(file *input.File, dataset *markup.Node) []entry {
	l := lister{file: file}
	l.addBlocks(dataset, "")
	return l.entries
}

// addBlocks gives a leaf without a name that of the block that holds it.
func (l *lister) addBlocks(parent *markup.Node, name string) {
	first := len(l.entries)
	inPieces := slices.ContainsFunc([]string{"Piece", "Partitions", "vtkPartitionedDataSet"}, parent.Is)
	for _, t := range parent.Children {
		switch path := t.Attribute("file"); {
		case path == "": // a group, or an empty block
			l.addBlocks(t, cmp.Or(t.Attribute("name"), name))
		case inPieces:
			l.add(t, path, name, len(l.entries) > first)
		default:
			l.add(t, path, cmp.Or(t.Attribute("name"), name), false)
		}
	}
}

func (l *loader) readEntry(e entry) (*content, error) {
	stamp.File(e.Path)
	if _, err := e.Stat(); err != nil {
		return nil, err // which says where the file is listed
	}
	file, err := e.Read()
	if err == nil && !Sniff(file) {
		err = file.Errorf("this is no VTK file")
	}
	var c *content
	if err == nil {
		c, err = l.read(file)
	}
	if err == nil && c.steps != nil {
		err = file.Errorf("a time series cannot be part of a collection")
	}
	if err != nil {
		return nil, listedError(err, e)
	}
	return c, nil
}

// A listed is an error in a file that a collection lists.
type listed struct{ error }

// listedError adds where the file is listed, unless a collection nearer to it has.
func listedError(err error, e entry) error {
	if errors.As(err, new(listed)) {
		return err
	}
	return listed{fmt.Errorf("%w (listed in %s)", err, e.Place)}
}

// withoutRepeats keeps the first of the entries that have the same path and name. FEniCSx lists a piece once for each function.
func withoutRepeats(entries []entry) (distinct []entry) {
	type key struct{ path, name string }
	seen := map[key]bool{}
	for _, e := range entries {
		if !seen[key{e.Path, e.name}] {
			seen[key{e.Path, e.name}] = true
			distinct = append(distinct, e)
		}
	}
	return distinct
}

// readEntries reads files in parallel.
func (l *loader) readEntries(entries []entry) (*content, error) {
	entries = withoutRepeats(entries)
	contents, err := pieces.ReadAll(len(entries), func(i int) (*content, error) { return l.readEntry(entries[i]) })
	if err != nil {
		return nil, err
	}
	all := new(content)
	for i, c := range contents {
		all.files = append(all.files, entries[i].Path)
		all.add(c, entries[i].name, entries[i].continues)
	}
	return all, nil
}

// readSeries reads the earliest step of a ParaView collection. The files that have one time are its blocks.
func (l *loader) readSeries(file *input.File, collection *markup.Node) (*content, error) {
	list, attributes := lister{file: file}, arrayReader{file: file}
	byTime := map[float64][]entry{}
	for i, t := range collection.All("DataSet") {
		var time [1]float64
		attributes.vector(t, "timestep", time[:])
		list.add(t, t.Attribute("file"), t.Attribute("name"), false)
		byTime[time[0]] = append(byTime[time[0]], list.entries[i])
	}
	times := slices.Sorted(maps.Keys(byTime))
	if attributes.err != nil || times == nil {
		return new(content), attributes.err
	}
	c, err := l.readEntries(byTime[times[0]])
	if err != nil || len(times) == 1 {
		return c, err
	}
	series := &input.File{Name: file.Name}
	for _, time := range times {
		c.steps = append(c.steps, input.Step{Time: time, Read: func() (*input.Document, error) {
			step, err := new(loader).readEntries(byTime[time])
			if err != nil {
				return nil, err
			}
			return step.document(series)
		}})
	}
	var missing error
	for _, e := range list.entries {
		_, err := e.Stat()
		missing, c.stepFiles = cmp.Or(missing, err), append(c.stepFiles, e.Path)
	}
	if missing != nil {
		c.warnings = append(c.warnings, missing.Error())
	}
	return c, nil
}
