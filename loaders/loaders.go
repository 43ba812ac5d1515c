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
	// Rest is what follows the first solution of a stream, or nil.
	Rest *stream.Reader

	readSolution func(*input.File) (*mesh.Field, error)
	readFields   func(path string) (*input.Document, error)
	readStep     func(i int) (*Document, error)
}

// ErrSolution marks a file that was opened as a mesh but is a solution.
var ErrSolution = errors.New("this is a solution, not a mesh: give it with -g, beside its mesh")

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
		step.Files = slices.Concat(found.paths, step.Files)
		return nil
	})
}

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
	s.AtEnd()
	return nil, file.Errorf("unknown format (fevis reads %s): the file starts with %s", strings.Join(names, ", "), input.Quote(s.Line()))
}

var errNoElements = errors.New("the mesh has no elements")

func newDocument(name, format string, doc *input.Document) (*Document, error) {
	if doc.Mesh.Len() == 0 {
		return nil, fmt.Errorf("%s: %w", name, errNoElements)
	}
	return &Document{
		Name: name, Format: format, Mesh: doc.Mesh, Warnings: doc.Warnings, Files: doc.Files,
		readSolution: doc.ReadSolution, readFields: doc.ReadFields,
	}, nil
}

// AddSolution reads a field from a file of its own, and puts it first among the
// mesh's fields. If the mesh file declares a field called declared but holds no
// values for it, these are its values; otherwise the field is named after the file.
// A Gmsh file may hold several fields, with names and steps of their own.
//
// A pattern such as "sol.*.gf" makes d the first step of a series or, if it is
// in one already, gives each step its own file.
func (d *Document) AddSolution(path, declared string) error {
	found, err := expand(path)
	if err != nil {
		return err
	}
	if d.Times != nil && found.times != nil && len(d.Times) != len(found.times) {
		return fmt.Errorf("%s: %d files match, but the mesh has %d steps", path, len(found.times), len(d.Times))
	}
	if d.readFields != nil {
		return d.addFieldFiles(found)
	}
	name := fieldName(path)
	return d.addToSteps(found.times, func(step *Document, i int) error {
		return step.addField(found.paths[min(i, len(found.paths)-1)], name, declared)
	})
}

func (d *Document) addField(path, name, declared string) error {
	file, err := input.Read(path)
	if err != nil {
		return err
	}
	if d.readSolution == nil {
		return file.Errorf("a %s mesh takes no separate solution file", d.Format)
	}
	field, err := d.readSolution(file)
	if err != nil && slices.ContainsFunc(formats, func(f format) bool { return f.sniff(file) }) {
		return file.Errorf("this is a mesh, not a solution")
	} else if err != nil {
		return err
	}
	field.Name, d.Files = name, append(d.Files, path)
	fields := d.Mesh.Fields
	if i := slices.IndexFunc(fields, func(f *mesh.Field) bool { return f.Name == declared && f.Values == nil }); i >= 0 && declared != "" {
		if fields[i].Components != field.Components {
			return file.Errorf("the values have %d components, but the field %q has %d", field.Components, declared, fields[i].Components)
		}
		field.Name, fields = declared, slices.Delete(fields, i, i+1)
	}
	d.Mesh.Fields = append([]*mesh.Field{field}, fields...)
	return nil
}
