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

	"fevis/internal/parallel"
	"fevis/loaders/internal/input"
)

// A loader reads a file and all that it lists.
type loader struct {
	mutex       sync.Mutex
	collections []fs.FileInfo
}

// enter reports whether a collection is met for the first time. Refusing the
// second ends every cycle, and every tree that doubles at each level.
func (l *loader) enter(file *input.File) bool {
	info, err := os.Stat(file.Name)
	if err != nil {
		return true // it is in memory, so nothing can list it
	}
	l.mutex.Lock()
	defer l.mutex.Unlock()
	known := slices.ContainsFunc(l.collections, func(other fs.FileInfo) bool { return os.SameFile(info, other) })
	l.collections = append(l.collections, info)
	return !known
}

// An entry is a file that a collection lists.
type entry struct {
	path, name string
	place      string // where it is listed, as errors start
	continues  bool   // it is a further piece of the block before
}

// A lister makes the entries of a collection, in the order of the file.
type lister struct {
	file         *input.File
	entries      []entry
	offset, line int // of the last entry; the line is counted from 0
}

// add resolves a path beside the collection. Files from Windows may have backslashes.
func (l *lister) add(t *tag, path, name string, continues bool) {
	l.line, l.offset = l.line+bytes.Count(l.file.Data[l.offset:t.offset], []byte("\n")), t.offset
	if path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/")); path != "" && !filepath.IsAbs(path) {
		folder, _ := filepath.Split(l.file.Name)
		path = folder + path // cleaning would misread ".." after a symbolic link
	}
	l.entries = append(l.entries, entry{path, name, fmt.Sprintf("%s:%d", l.file.Name, l.line+1), continues})
}

// listPieces lists the files of a parallel dataset.
func listPieces(file *input.File, dataset *tag) []entry {
	l := lister{file: file}
	for i, piece := range dataset.all("Piece") {
		l.add(piece, piece.attribute("Source"), "", i > 0)
	}
	return l.entries
}

// listBlocks lists the leaves of a composite dataset.
func listBlocks(file *input.File, dataset *tag) []entry {
	l := lister{file: file}
	l.addBlocks(dataset, "")
	return l.entries
}

// addBlocks gives a leaf without a name that of the block that holds it.
func (l *lister) addBlocks(parent *tag, name string) {
	first := len(l.entries)
	inPieces := slices.Contains([]string{"Piece", "Partitions", "vtkPartitionedDataSet"}, parent.name)
	for _, t := range parent.children {
		switch path := t.attribute("file"); {
		case path == "": // a group, or an empty block
			l.addBlocks(t, cmp.Or(t.attribute("name"), name))
		case inPieces:
			l.add(t, path, name, len(l.entries) > first)
		default:
			l.add(t, path, cmp.Or(t.attribute("name"), name), false)
		}
	}
}

// find returns an error unless the entry's file is there.
func (e entry) find() error {
	if e.path == "" {
		return fmt.Errorf("%s: the entry names no file", e.place)
	}
	info, err := os.Stat(e.path)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is no regular file")
	}
	if err != nil {
		return fmt.Errorf("%s: cannot read %s: %w", e.place, e.path, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}

func (l *loader) readEntry(e entry) (*content, error) {
	if err := e.find(); err != nil {
		return nil, err
	}
	file, err := input.Read(e.path)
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
	return listed{fmt.Errorf("%w (listed in %s)", err, e.place)}
}

// readEntries reads files in parallel.
func (l *loader) readEntries(entries []entry) (*content, error) {
	contents := make([]*content, len(entries))
	if err := cmp.Or(parallel.Map(len(entries), func(start, end int) (err error) {
		for i := start; i < end && err == nil; i++ {
			contents[i], err = l.readEntry(entries[i])
		}
		return err
	})...); err != nil {
		return nil, err
	}
	all := new(content)
	for i, c := range contents {
		all.warnings, all.files = append(all.warnings, c.warnings...), append(append(all.files, entries[i].path), c.files...)
		for _, b := range c.blocks {
			if last := len(all.blocks) - 1; entries[i].continues && last >= 0 {
				all.blocks[last].parts = append(all.blocks[last].parts, b.parts...)
			} else {
				all.blocks = append(all.blocks, block{cmp.Or(b.name, entries[i].name), b.parts})
			}
		}
	}
	return all, nil
}

// readSeries reads the earliest step of a ParaView collection. The files that have one time are its blocks.
func (l *loader) readSeries(file *input.File, collection *tag) (*content, error) {
	list, attributes := lister{file: file}, arrayReader{file: file}
	byTime := map[float64][]entry{}
	for i, t := range collection.all("DataSet") {
		var time [1]float64
		attributes.vector(t, "timestep", time[:])
		list.add(t, t.attribute("file"), t.attribute("name"), false)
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
	if i := slices.IndexFunc(list.entries, func(e entry) bool { return e.find() != nil }); i >= 0 {
		c.warnings = append(c.warnings, list.entries[i].find().Error())
	}
	return c, nil
}
