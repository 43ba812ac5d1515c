package loaders

import (
	"bufio"
	"fmt"
	"io"

	"fevis/loaders/internal/input"
	"fevis/loaders/stream"
)

const streamFormat = "GLVis stream"

func sniffStream(file *input.File) bool { return stream.Sniff(file.Data) }

func readStream(file *input.File, _ string) (*Document, error) {
	return firstSolution(file.Name, stream.FromBytes(file.Name, file.Data))
}

func readStreamPath(path, _ string) (*Document, error) {
	r := stream.Open(path)
	if r == nil { // the file has just been replaced
		return nil, fmt.Errorf("%s: the file changed while it was read", path)
	}
	return firstSolution(path, r)
}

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
	return &Document{Name: name, Format: streamFormat, Mesh: first.Mesh, Rest: func() (message stream.Message, err error) {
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
