package loaders

import (
	"bufio"
	"fmt"
	"io"

	"fevis/loaders/internal/input"
	"fevis/loaders/mfem"
	"fevis/loaders/stream"
)

func firstSolution(name string, r *stream.Reader) (*Document, error) {
	first, err := r.Next()
	if err != nil {
		return nil, err
	}
	return FromStream(name, first, r.Next), nil
}

// FromStream returns the document of a stream's first message. The others come from next.
func FromStream(name string, first stream.Message, next func() (stream.Message, error)) *Document {
	keys := stream.Message{Place: first.Place, Command: first.Command}
	return &Document{Name: name, Format: "GLVis stream", Mesh: first.Mesh, Rest: func() (message stream.Message, err error) {
		if keys.Command == nil {
			return next()
		}
		message, keys.Command = keys, nil
		return message, nil
	}}
}

// Read reads a mesh file or a stream from a pipe. Of a stream, it waits for the first solution only.
func Read(name string, pipe io.Reader) (*Document, error) {
	buffered := bufio.NewReader(pipe)
	if head, _ := buffered.Peek(stream.HeadSize); stream.Sniff(head) {
		return firstSolution(name, stream.NewReader(name, buffered))
	}
	data, err := io.ReadAll(buffered)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return Parse(name, data)
}

// AddVertexValues reads a field that is a number for each vertex after a line of title, or
// if it is a vector, one run of such numbers for each coordinate and no title.
func (d *Document) AddVertexValues(path string, isVector bool) error {
	file, err := input.Read(path)
	if err != nil {
		return err
	}
	s, components := file.Scan(), d.Mesh.SpaceDim
	if !isVector {
		s.Line()
		components = 1
	}
	field := mfem.ReadVertexValues(s, d.Mesh, components)
	if s.Err() == nil {
		field.Name, d.Files = fieldName(path), append(d.Files, onDisk(path)...)
		d.Mesh.Fields = append(append(d.Mesh.Fields[:0:0], field), d.Mesh.Fields...)
	}
	return s.Err()
}
