// Package nek5000 reads the field files of Nek5000, nekRS and Neko (case0.f00001), and the index of a
// series of them (case.nek5000). The layout is that of mfo_outfld in Nek5000's core/prepost.f.
package nek5000

import (
	"fevis/loaders/internal/input"
)

// Sniff reports whether a file is a field file or an index.
func Sniff(f *input.File) bool { return isFieldFile(f.Data) || isIndex(f.Data) }

// SniffPath reports whether a path is that of a field file that ReadPath can read in parts: one on disk that is not compressed.
func SniffPath(path string) bool {
	head, _, err := readHead(input.Listed{Path: path})
	return err == nil && isFieldFile(head)
}

// Read returns the step that a field file is part of, or the first step of an index.
func Read(f *input.File) (*input.Document, error) { return readContents(f, readWithMesh) }

// ReadPath is Read for a field file on disk.
func ReadPath(path string) (*input.Document, error) {
	file, err := openFile(input.Listed{Path: path, Place: path})
	if err != nil {
		return nil, err
	}
	return readWithMesh(file, nil)
}

// A stepReader reads the step that a file is part of. In a series, earlier lists the first step and any others before
// this one that may have coordinates.
type stepReader func(file *fieldFile, earlier []input.Listed) (*input.Document, error)

func readContents(f *input.File, read stepReader) (*input.Document, error) {
	if !isFieldFile(f.Data) {
		return readSeries(f, read)
	}
	file, err := fileInMemory(f)
	if err != nil {
		return nil, err
	}
	return read(file, nil)
}

// readWithMesh is the stepReader that puts the fields on the last coordinates that were written.
func readWithMesh(file *fieldFile, earlier []input.Listed) (*input.Document, error) {
	s, err := openStep(file)
	if err != nil {
		return nil, err
	}
	meshStep := s
	if !file.coordinates {
		meshStep, err = lastWithCoordinates(file, earlier)
		if err != nil {
			return nil, err
		}
	}
	g, err := sharedGeometry(meshStep)
	if err != nil {
		return nil, err
	}
	fields, err := s.readFields(g, meshStep.name())
	if err != nil {
		return nil, err
	}
	files := s.otherPaths(file.name)
	if meshStep != s {
		files = append(files, meshStep.otherPaths(file.name)...)
	}
	solutions := solutionReader{g, file.name}
	time := file.time
	return &input.Document{Mesh: g.mesh.WithFields(fields), Time: &time, Files: files, ReadFields: solutions.read}, nil
}

// A solutionReader reads the fields of other files onto a mesh.
type solutionReader struct {
	geometry *geometry
	meshName string
}

func (r solutionReader) read(from *input.Origin) (*input.Document, error) {
	readStep := r.readStep
	if from.TimeOnly {
		readStep = readTime
	}
	if from.File == nil && SniffPath(from.Path) {
		file, err := openFile(input.Listed{Path: from.Path, Place: from.Path})
		if err != nil {
			return nil, err
		}
		return readStep(file, nil)
	}
	f, err := from.Read()
	if err != nil {
		return nil, err
	}
	if !Sniff(f) {
		return nil, f.Errorf("a Nek5000 mesh takes its solutions from field files, which start with %q", magic)
	}
	return readContents(f, readStep)
}

func readTime(file *fieldFile, _ []input.Listed) (*input.Document, error) {
	time := file.time
	return &input.Document{Time: &time}, nil
}

func (r solutionReader) readStep(file *fieldFile, _ []input.Listed) (*input.Document, error) {
	s, err := openStep(file)
	if err != nil {
		return nil, err
	}
	fields, err := s.readFields(r.geometry, r.meshName)
	if err != nil {
		return nil, err
	}
	if len(fields) == 0 {
		return nil, file.errorf("this is a mesh, not a solution")
	}
	if file.coordinates {
		own, err := sharedGeometry(s)
		if err != nil {
			return nil, err
		}
		e, moved := own.firstMoved(r.geometry)
		if moved {
			return nil, file.errorf("this is a solution for another mesh: element %d lies elsewhere in %s", s.ids[e], r.meshName)
		}
	}
	time := file.time
	return &input.Document{Mesh: r.geometry.mesh.WithFields(fields), Time: &time, Files: s.otherPaths(file.name)}, nil
}
