package gmsh

import (
	"bytes"
	"errors"
	"io"
	"os"

	"fevis/internal/base/bulk"
	"fevis/loaders/internal/input"
)

// A chunk is some whole sections of a file. A file on disk is cut after each
// section of values, so that one with many steps is never in memory at once.
type chunk struct {
	start int64 // in the file
	load  func() (*input.File, error)
}

func inMemory(file *input.File) []chunk {
	return []chunk{{load: func() (*input.File, error) { return file, nil }}}
}

// SniffPath reports whether a path is that of an MSH file that ReadPath can
// read in parts: one on disk, neither compressed nor encoded.
func SniffPath(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || path == input.Stdin {
		return false
	}
	head, err := readAt(path, 0, int64(len("$MeshFormat\r\n")))
	return err == nil && (bytes.HasPrefix(head, []byte("$MeshFormat\n")) || string(head) == "$MeshFormat\r\n")
}

func chunksAt(from *input.Origin) ([]chunk, error) {
	if from.File != nil {
		return inMemory(from.File), nil
	}
	return chunksOf(from.Path)
}

func chunksOf(path string) ([]chunk, error) {
	if SniffPath(path) {
		return onDisk(path, windowSize)
	}
	file, err := input.Read(path)
	return inMemory(file), err
}

func readAt(path string, start, end int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	data := bulk.Make[byte](int(end - start))
	if _, err = f.ReadAt(data, start); err == io.EOF {
		err = errors.New(path + ": the file has become shorter since it was opened")
	}
	return data, err
}

const windowSize = 1 << 18

// onDisk cuts the file at a path into chunks, in one pass through a window.
func onDisk(path string, windowSize int) (chunks []chunk, err error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	var start, position int64
	var linesBefore, lines int
	cut := func() {
		from, to, before := start, position, linesBefore
		chunks = append(chunks, chunk{from, func() (*input.File, error) {
			data, err := readAt(path, from, to)
			return &input.File{Name: path, Data: data, LinesBefore: before}, err
		}})
		start, linesBefore = position, lines
	}
	pass := func(data []byte) { position, lines = position+int64(len(data)), lines+bytes.Count(data, []byte("\n")) }
	for window := make([]byte, windowSize); ; {
		n, err := f.ReadAt(window, position)
		if err != nil && err != io.EOF {
			return nil, err
		}
		rest := window[:n]
		for end := endOfValues(rest); end > 0; end = endOfValues(rest) {
			pass(rest[:end])
			cut()
			rest = rest[end:]
		}
		if err == io.EOF {
			pass(rest)
			cut()
			return chunks, nil
		}
		pass(rest[:max(len(rest)-len(endOf(string(onElementNodes))), 0)]) // the window may end within such a word
	}
}

// endOfValues returns the position after the first word that ends a section of values, or 0.
func endOfValues(data []byte) int {
	for rest := data; ; {
		var found bool
		if _, rest, found = bytes.Cut(rest, []byte("$End")); !found {
			return 0
		}
		for _, p := range places {
			if bytes.HasPrefix(rest, []byte(p)) {
				return len(data) - len(rest) + len(p)
			}
		}
	}
}
