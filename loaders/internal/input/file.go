// Package input is what every format's reader starts from: a file's bytes,
// a scanner for its words and numbers, and errors that say where.
package input

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/text/encoding/unicode"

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
	// ReadSolution reads a field for the mesh from a file of its own. It is nil
	// if the format has no such files.
	ReadSolution func(*File) (*mesh.Field, error)
	// ReadFields is for a format whose solution files name their fields, and may have
	// steps. The document's mesh is this one, with that file's fields alone.
	ReadFields func(path string) (*Document, error)
	// Files lists the paths of any further files that were read, such as pieces.
	Files []string
	// Steps is nil, or a series of two or more whose first step this document is.
	Steps []Step
}

// A Step is one document of a series. It is read only when it is wanted, and
// not kept. Steps that have the same elements may share all of a mesh but its fields.
type Step struct {
	Time float64
	Read func() (*Document, error)
}

// Read returns the file at a path.
func Read(path string) (*File, error) {
	data, err := os.ReadFile(path)
	if pathErr := new(fs.PathError); errors.As(err, &pathErr) {
		return nil, fmt.Errorf("%s: %w", path, pathErr.Err)
	}
	return Decode(path, data)
}

// Decode undoes gzip, a byte-order mark with its encoding, and line ends that are a bare CR.
func Decode(name string, data []byte) (*File, error) {
	f := &File{Name: name}
	var err error
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if data, err = gunzip(data, max(leastGzipLimit, gzipRatio*len(data))); err != nil {
			return nil, f.Errorf("%v", err)
		}
	}
	if bytes.HasPrefix(data, []byte("\xff\xfe")) || bytes.HasPrefix(data, []byte("\xfe\xff")) {
		if data, err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder().Bytes(data); err != nil {
			return nil, f.Errorf("damaged UTF-16 text: %v", err)
		}
	}
	f.Data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if bytes.IndexByte(f.Data, '\n') < 0 {
		f.Data = bytes.ReplaceAll(f.Data, []byte("\r"), []byte("\n"))
	}
	if len(bytes.TrimSpace(f.Data)) == 0 {
		return nil, f.Errorf("the file is empty")
	}
	return f, nil
}

// A gzip file may unpack to gzipRatio times its size, or to leastGzipLimit if
// that is more. Meshes shrink about fivefold, but a constant field a thousandfold.
const (
	gzipRatio      = 100
	leastGzipLimit = 512 << 20
)

func gunzip(packed []byte, limit int) (data []byte, err error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		data, err = io.ReadAll(io.LimitReader(reader, int64(limit)+1))
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("damaged gzip data: %w", err)
	case len(data) > limit:
		return nil, fmt.Errorf("the gzip data unpacks to more than %d MiB, the limit for a file of its size: unpack it with gunzip first", limit>>20)
	}
	return data, nil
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
