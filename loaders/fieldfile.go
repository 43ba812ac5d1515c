package loaders

import (
	"cmp"
	"sync"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
	"fevis/loaders/mfem"
	"fevis/scene/mesh"
)

// A fieldFile is what a solution's file holds for one mesh, at one of the file's steps.
type fieldFile struct {
	*input.Document
	steps   cache[int, fieldFile] // after the first
	renamed sync.Map              // from a renaming to its *mesh.Field
}

type solutionKey struct {
	path string
	kind SolutionKind
}

type renaming struct {
	field *mesh.Field
	name  string
}

// named returns one of the file's fields under a name, as the same pointer each time.
func (f *fieldFile) named(field *mesh.Field, name string) *mesh.Field {
	renamed := *field
	renamed.Name = name
	kept, _ := f.renamed.LoadOrStore(renaming{field, name}, &renamed)
	return kept.(*mesh.Field)
}

// step returns a step of the file. A file without steps is the same at each.
func (f *fieldFile) step(i int) (*fieldFile, error) {
	if i == 0 || i >= len(f.Steps) {
		return f, nil
	}
	return f.steps.get(i, func() (*fieldFile, error) {
		doc, err := f.Steps[i].Read()
		return &fieldFile{Document: doc}, err
	})
}

// fieldFile reads a solution's file for d's mesh, unless a document that is in use has done so.
func (d *Document) fieldFile(path string, kind SolutionKind) (*fieldFile, error) {
	read := func() (*fieldFile, error) {
		if path != Stdin {
			stamp.File(path)
		}
		doc, err := d.readFieldFile(&input.Origin{Path: path}, kind)
		return &fieldFile{Document: doc}, err
	}
	return d.shared().solutions.get(solutionKey{canonical(path), kind}, read)
}

func (d *Document) readFieldFile(from *input.Origin, kind SolutionKind) (*input.Document, error) {
	if kind != InMeshFormat {
		return input.OneField(vertexReader(cmp.Or(d.unextended, d.Mesh).WithFields(nil), kind))(from)
	}
	if d.readFields == nil {
		file, err := from.Read()
		if err != nil {
			return nil, err
		}
		return nil, file.Errorf("a %s mesh takes no separate solution file", d.Format)
	}
	doc, err := d.readFields(from)
	if err != nil && from.File != nil && isMeshFile(from.File) {
		return nil, from.File.Errorf("this is a mesh, not a solution")
	}
	return doc, err
}

func isMeshFile(file *input.File) bool {
	f := formatOf(file)
	return f != nil && f.name != streamFormat && (f.holdsMesh == nil || f.holdsMesh(file))
}

// vertexReader returns the reader of VertexScalars or VertexVectors.
func vertexReader(m *mesh.Mesh, kind SolutionKind) func(*input.File) (*mesh.Field, error) {
	return func(file *input.File) (*mesh.Field, error) {
		s, components := file.Scan(), m.SpaceDim
		if kind == VertexScalars {
			s.Line()
			components = 1
		}
		field := mfem.ReadVertexValues(s, m, components)
		return field, s.Err()
	}
}

// statedTimes returns the times inside the files that a pattern matched, or those of their names if one has none.
// A file that cannot be read has the time of the one before, and its error shows when that step is reached.
func (d *Document) statedTimes(found matches, kind SolutionKind) (times []float64) {
	time := 0.0
	for _, path := range found.paths {
		doc, err := d.readFieldFile(&input.Origin{Path: path, TimeOnly: true}, kind)
		if err == nil && doc.Time == nil {
			return found.times
		}
		if err == nil {
			time = *doc.Time
		}
		times = append(times, time)
	}
	return times
}
