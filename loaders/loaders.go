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
	"fevis/loaders/nektar"
	"fevis/loaders/pfem"
	"fevis/loaders/pmh"
	"fevis/loaders/stream"
	"fevis/loaders/vtk"
	"fevis/scene/mesh"
)

type format struct {
	name  string
	sniff func(*input.File) bool
	read  func(*input.File) (*input.Document, error)
}

// formats is tried in order. A new format is one subpackage and one line here.
var formats = []format{
	{"MFEM", mfem.Sniff, mfem.Read},
	{"VisIt", mfem.SniffVisIt, mfem.ReadVisIt},
	{"Netgen", mfem.SniffNetgen, mfem.Read},
	{"TrueGrid", mfem.SniffTrueGrid, mfem.Read},
	{"VTK", vtk.Sniff, vtk.Read},
	{"Gmsh", gmsh.Sniff, gmsh.Read},
	{"Nektar++", nektar.Sniff, nektar.Read},
	{"pFemView", pfem.Sniff, pfem.Read},
	{"PMH", pmh.Sniff, pmh.Read},
	{"MFM", pmh.SniffMFM, pmh.ReadMFM},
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

	stepFiles    []string // of the other steps
	faults       []input.Fault
	readSolution func(*input.File) (*mesh.Field, error)
	readFields   func(path string) (*input.Document, error)
	readStep     func(i int) (*Document, error)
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
	case err == nil:
		return d, d.AddSolution(solution, declared)
	}
	if other, otherErr := Open(solution); otherErr == nil && (errors.Is(err, ErrSolution) || other.AddSolution(path, "") == nil) {
		err = swapped{fmt.Errorf("%s: the mesh and the solution are swapped: this is the solution, to give with -g, and %s is the mesh", path, solution)}
	}
	return nil, err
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
	if r := stream.Open(path); r != nil {
		return firstSolution(path, r)
	}
	if !gmsh.SniffPath(path) {
		return read(input.Read(path))
	}
	doc, err := gmsh.ReadPath(path) // in parts, since one file may hold every step of a series
	if err != nil {
		return nil, err
	}
	return firstStep(path, "Gmsh", doc)
}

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
	if stream.Sniff(file.Data) {
		return firstSolution(file.Name, stream.FromBytes(file.Name, file.Data))
	}
	var names []string
	for _, f := range formats {
		if !f.sniff(file) {
			names = append(names, f.name)
			continue
		}
		doc, err := f.read(file)
		if err != nil {
			return nil, err
		}
		return firstStep(file.Name, f.name, doc)
	}
	if mfem.SniffSolution(file) || pmh.SniffMFF(file) {
		return nil, fmt.Errorf("%s: %w", file.Name, ErrSolution)
	}
	s := file.Scan()
	if s.AtEnd() {
		return nil, file.Errorf("the file holds only comments")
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
		stepFiles: doc.StepFiles, readSolution: doc.ReadSolution, readFields: doc.ReadFields,
	}
	d.addFaults(doc.Faults)
	return d, nil
}
