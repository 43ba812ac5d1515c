// Package input is what every format's reader starts from: a file's bytes,
// a scanner for its words and numbers, and errors that say where.
package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"

	"fevis/internal/base/bulk"
	"fevis/internal/base/stamp"
	"fevis/scene/mesh"
)

// A File is a whole input, decompressed.
type File struct {
	Name string
	Data []byte
	// LinesBefore counts the lines that are left out, if Data is a later part of the file.
	LinesBefore int
}

// A Document is what a format's reader makes of a file.
type Document struct {
	Mesh     *mesh.Mesh
	Warnings []string
	Faults   []Fault
	// ReadFields reads fields for the mesh from a file of their own. It is nil if the format has no such files.
	// Of the result's mesh only the Fields count. The result may have Steps or a Time.
	ReadFields func(*Origin) (*Document, error)
	// Unnamed says that a file of fields holds one, and no name for it.
	Unnamed bool
	// Time, unless it is nil, is the time that the file states. The steps of a pattern take it.
	// A mesh file may have one only if ReadFields finds it there too.
	Time *float64
	// Extension, unless it is nil, says that the fields of a file are on a larger mesh than the one they were read for.
	Extension *Extension
	// Files lists the paths of any further files that were read, such as pieces.
	Files []string
	// Steps is nil, or a series of two or more whose first step this document is.
	Steps []Step
	// StepFiles lists the files of the other steps, as far as they are known without reading them.
	StepFiles []string
}

// A Step is one document of a series. It is read only when it is wanted, and
// not kept. Steps that have the same elements may share all of a mesh but its fields.
type Step struct {
	Time float64
	Read func() (*Document, error)
}

// ErrSolution marks a file that was opened as a mesh but is a solution.
var ErrSolution = errors.New("this is a solution, not a mesh: give it with -g, beside its mesh")

// ErrPointsAlone is why a point cloud is refused.
var ErrPointsAlone = errors.New("the mesh has no elements: the file holds points alone, with no lines, faces or solids between them")

// Stdin is the path that stands for standard input, and StdinName its name in messages.
const (
	Stdin     = "-"
	StdinName = "standard input"
)

// readStdin keeps what it has read, since a file may be opened again.
var readStdin = sync.OnceValues(func() ([]byte, error) { return io.ReadAll(os.Stdin) })

// Read returns the file at a path that the user gave.
func Read(path string) (*File, error) {
	if path != Stdin {
		stamp.File(path)
		return readFile(path)
	}
	data, err := readStdin()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", StdinName, cause(err))
	}
	return Decode(StdinName, data)
}

func readFile(path string) (*File, error) {
	data, err := bulk.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, cause(err))
	}
	return Decode(path, data)
}

// cause returns an error of package os without its operation and path.
func cause(err error) error { return cmp.Or(errors.Unwrap(err), err) }

// A Listed is a file that another one lists. It must be a regular file, since a device or pipe might never end.
type Listed struct {
	Path  string
	Place string // where it is listed, as errors start
}

// Stat returns an error unless the file is there.
func (l Listed) Stat() (fs.FileInfo, error) {
	if l.Path == "" {
		return nil, fmt.Errorf("%s: the entry names no file", l.Place)
	}
	info, err := os.Stat(l.Path)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is no regular file")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: cannot read %s: %w", l.Place, l.Path, cause(err))
	}
	return info, nil
}

// Read returns the file.
func (l Listed) Read() (*File, error) {
	stamp.File(l.Path)
	if _, err := l.Stat(); err != nil {
		return nil, err
	}
	return readFile(l.Path)
}

// Errorf returns an error about the file as a whole.
func (f *File) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %s", f.Name, fmt.Sprintf(format, args...))
}

// ErrorAt returns an error that names the line of a byte offset.
func (f *File) ErrorAt(offset int, format string, args ...any) error {
	line := f.LinesBefore + 1 + bytes.Count(f.Data[:offset], []byte("\n"))
	return fmt.Errorf("%s:%d: %s", f.Name, line, fmt.Sprintf(format, args...))
}
