// Package loaders opens mesh files. It recognises the format by content, and
// leaves the reading to that format's subpackage.
package loaders

import (
	"path/filepath"
	"slices"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/loaders/mfem"
	"fevis/loaders/nektar"
	"fevis/loaders/pfem"
	"fevis/loaders/pmh"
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
	{"VTK", vtk.Sniff, vtk.Read},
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

	readSolution func(*input.File) (*mesh.Field, error)
}

// Open reads the mesh file at a path.
func Open(path string) (*Document, error) { return read(input.Read(path)) }

// Parse reads a mesh file that is in memory.
func Parse(name string, data []byte) (*Document, error) { return read(input.Decode(name, data)) }

func read(file *input.File, err error) (*Document, error) {
	if err != nil {
		return nil, err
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
		if doc.Mesh.Len() == 0 {
			return nil, file.Errorf("the mesh has no elements")
		}
		return &Document{file.Name, f.name, doc.Mesh, doc.Warnings, doc.ReadSolution}, nil
	}
	if mfem.SniffSolution(file) {
		return nil, file.Errorf("this is a solution, not a mesh: give it with -g, beside its mesh")
	}
	s := file.Scan()
	s.AtEnd()
	return nil, file.Errorf("unknown format (fevis reads %s): the file starts with %s", strings.Join(names, ", "), input.Quote(s.Line()))
}

// AddSolution reads a field from a file of its own, and puts it first among the
// mesh's fields. If the mesh file declares a field called declared but holds no
// values for it, these are its values; otherwise the field is named after the file.
func (d *Document) AddSolution(path, declared string) error {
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
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	field.Name = strings.TrimSuffix(name, filepath.Ext(name))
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
