// Package loaders opens mesh files. It recognises the format by content, and
// leaves the reading to that format's subpackage.
package loaders

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fevis/loaders/gmsh"
	"fevis/loaders/internal/input"
	"fevis/loaders/mfem"
	"fevis/loaders/nek5000"
	"fevis/loaders/nektar"
	"fevis/loaders/pfem"
	"fevis/loaders/pmh"
	"fevis/loaders/stream"
	"fevis/loaders/vtk"
	"fevis/scene/mesh"
)

// A format is recognised and read from a file's contents, from its path, or in either way.
type format struct {
	name  string
	sniff func(*input.File) bool
	read  func(file *input.File, format string) (*Document, error)
	// sniffPath and readPath are for what is not read into memory whole: a large file, a library's file or a folder.
	// They are tried first. The path itself is stamped already, but readPath must stamp any other that it looks at.
	sniffPath func(path string) bool
	readPath  func(path, format string) (*Document, error)
	// holdsMesh, unless it is nil, tells the format's meshes from the other files that sniff recognises.
	holdsMesh func(*input.File) bool
}

// formats is tried in order. A new format is one subpackage and one line here.
var formats = []format{
	{name: streamFormat, sniff: sniffStream, read: readStream, sniffPath: stream.SniffPath, readPath: readStreamPath},
	{name: "MFEM", sniff: mfem.Sniff, read: whole(mfem.Read)},
	{name: "VisIt", sniff: mfem.SniffVisIt, read: whole(mfem.ReadVisIt)},
	{name: "Netgen", sniff: mfem.SniffNetgen, read: whole(mfem.Read)},
	{name: "TrueGrid", sniff: mfem.SniffTrueGrid, read: whole(mfem.Read)},
	{name: "VTK", sniff: vtk.Sniff, read: whole(vtk.Read)},
	{name: "Gmsh", sniff: gmsh.Sniff, read: whole(gmsh.Read), sniffPath: gmsh.SniffPath, readPath: byPath(gmsh.ReadPath)},
	{name: "Nek5000", sniff: nek5000.Sniff, read: whole(nek5000.Read), sniffPath: nek5000.SniffPath, readPath: byPath(nek5000.ReadPath)},
	{name: "Nektar++", sniff: nektar.Sniff, read: whole(nektar.Read), sniffPath: nektar.SniffPath, readPath: byPath(nektar.ReadPath), holdsMesh: nektar.HoldsMesh},
	{name: "pFemView", sniff: pfem.Sniff, read: whole(pfem.Read)},
	{name: "PMH", sniff: pmh.Sniff, read: whole(pmh.Read)},
	{name: "MFM", sniff: pmh.SniffMFM, read: whole(pmh.ReadMFM)},
	// This row takes every HDF5 file, so it follows the other formats that are kept in HDF5.
	{name: "VTKHDF", sniff: vtk.SniffHDF, read: whole(vtk.ReadHDF), sniffPath: vtk.SniffHDFPath, readPath: byPath(vtk.ReadHDFPath)},
}

// whole makes an entry of the table from a reader of a file's contents.
func whole(read func(*input.File) (*input.Document, error)) func(*input.File, string) (*Document, error) {
	return func(file *input.File, format string) (*Document, error) {
		doc, err := read(file)
		if err != nil {
			return nil, err
		}
		return firstStep(file.Name, format, doc)
	}
}

// byPath makes an entry of the table from a reader that opens a path itself.
func byPath(read func(string) (*input.Document, error)) func(path, format string) (*Document, error) {
	return func(path, format string) (*Document, error) {
		doc, err := read(path)
		if err != nil {
			return nil, err
		}
		return firstStep(path, format, doc)
	}
}

// formatOf returns the format of a file's contents, or nil.
func formatOf(file *input.File) *format {
	i := slices.IndexFunc(formats, func(f format) bool { return f.sniff != nil && f.sniff(file) })
	if i < 0 {
		return nil
	}
	return &formats[i]
}

// A Document is an opened mesh file. Its errors and warnings are single lines
// that start with a file's name, and with the line in it where there is one.
type Document struct {
	Name     string
	Format   string
	Mesh     *mesh.Mesh
	Warnings []string
	Files    []string // the paths that it was read from; none if it was in memory

	// Times has an entry for each of the two or more steps of a series, or is nil.
	// This document is step Index; Step reads another.
	Times []float64
	Index int
	// Rest, if not nil, returns the messages of a stream after its first solution, and then io.EOF.
	Rest func() (stream.Message, error)

	stepFiles   []string // of the other steps
	faults      []input.Fault
	readFields  func(*input.Origin) (*input.Document, error)
	readStep    func(i int) (*Document, error)
	statesTime  bool   // says that the mesh's file has a time, which readFields finds
	timesFrom   string // the solution that made it a series, if one did
	addedFields int    // how many of the first fields the solutions of one request gave
	common      *common
	extension   *input.Extension // if a solution has put another mesh in the place of the file's
	unextended  *mesh.Mesh       // then the file's, without fields
	// holds has the entries of caches that it was made from, which last as long as it does.
	holds []any
}

// ErrSolution marks a file that was opened as a mesh but is a solution.
var ErrSolution = input.ErrSolution

// Stdin is the path that stands for standard input.
const Stdin = input.Stdin

// Open reads the mesh file at a path. A pattern such as "flow_*.vtu" makes a series.
func Open(path string) (*Document, error) {
	found, err := expand(path)
	switch {
	case err != nil:
		return nil, err
	case found.times != nil:
		return openSeries(found)
	}
	d, err := openFile(found.paths[0])
	if err != nil {
		return nil, err
	}
	return d, d.addToSteps(nil, func(step *Document, _ int) error {
		step.Files = slices.Concat(onDisk(found.paths[0]), step.Files)
		return nil
	})
}

// OpenWith is Open and then, unless solution is empty, AddSolution.
func OpenWith(path, solution, declared string) (*Document, error) {
	d, err := Open(path)
	switch {
	case solution == "":
		return d, err
	case err != nil:
		return nil, explainSwap(err, path, solution)
	}
	return d, d.AddSolution(solution, declared)
}

// explainSwap returns the error of opening a mesh, or a better one if the mesh and the solution are swapped.
func explainSwap(err error, path, solution string) error {
	other, otherErr := Open(solution)
	if otherErr == nil && (errors.Is(err, ErrSolution) || other.AddSolution(path, "") == nil) {
		return swapped{fmt.Errorf("%s: the mesh and the solution are swapped: this is the solution, to give with -g, and %s is the mesh", path, solution)}
	}
	return err
}

// A swapped error is an ErrSolution in other words.
type swapped struct{ error }

func (swapped) Unwrap() error { return ErrSolution }

// onDisk lists a path, unless it is that of standard input.
func onDisk(path string) []string {
	if path == Stdin {
		return nil
	}
	return []string{path}
}

// Inputs returns Files, and the paths of the other steps of a series: all that an output must not replace.
func (d *Document) Inputs() []string { return slices.Concat(d.Files, d.stepFiles) }

func openFile(path string) (*Document, error) {
	for _, f := range formats {
		if f.sniffPath != nil && path != Stdin && f.sniffPath(path) {
			return f.readPath(path, f.name)
		}
	}
	return read(input.Read(path))
}

// IsSettings reports whether a path is that of a solver's settings, which hold neither a mesh nor a
// solution but are given to the solver beside the mesh: a session file of Nektar++.
func IsSettings(path string) bool { return nektar.IsSession(path) }

// ReadText returns the text of any other file, forgiving what Open does: compression, UTF-16, a byte-order mark, CR line ends.
func ReadText(path string) ([]byte, error) {
	file, err := input.Read(path)
	if err != nil {
		return nil, err
	}
	return file.Data, nil
}

// Parse reads a mesh file that is in memory.
func Parse(name string, data []byte) (*Document, error) { return read(input.Decode(name, data)) }

func read(file *input.File, err error) (*Document, error) {
	if err != nil {
		return nil, err
	}
	if f := formatOf(file); f != nil {
		return f.read(file, f.name)
	}
	if mfem.SniffSolution(file) || pmh.SniffMFF(file) {
		return nil, fmt.Errorf("%s: %w", file.Name, ErrSolution)
	}
	s := file.Scan()
	if s.AtEnd() {
		return nil, file.Errorf("the file holds only comments")
	}
	var names []string
	for _, f := range formats {
		if f.name != streamFormat { // which only carries the others
			names = append(names, f.name)
		}
	}
	return nil, file.Errorf("unknown format (fevis reads %s): the file starts with %s", strings.Join(names, ", "), input.Quote(s.Line()))
}

var errNoElements = errors.New("the mesh has no elements")

func newDocument(name, format string, doc *input.Document) (*Document, error) {
	if doc.Mesh.Len() == 0 {
		return nil, fmt.Errorf("%s: %w", name, errNoElements)
	}
	d := &Document{
		Name: name, Format: format, Mesh: doc.Mesh, Warnings: doc.Warnings, Files: doc.Files,
		stepFiles: doc.StepFiles, readFields: doc.ReadFields, statesTime: doc.Time != nil, common: new(common),
	}
	d.addFaults(doc.Faults)
	return d, nil
}
