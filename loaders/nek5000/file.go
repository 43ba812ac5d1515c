package nek5000

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
)

// A fieldFile is one file of a step. It holds no open file, since a step may have thousands.
type fieldFile struct {
	header
	name string
	size int64
	data []byte // the contents, unless they are read from the disk in parts
}

// openFile reads the header of a file, or all of it if it is compressed.
func openFile(listed input.Listed) (*fieldFile, error) {
	stamp.File(listed.Path)
	head, size, err := readHead(listed)
	if err != nil {
		return nil, err
	}
	if isFieldFile(head) {
		return newFile(listed.Path, head, size)
	}
	f, err := listed.Read()
	if err != nil {
		return nil, err
	}
	return fileInMemory(f)
}

// readHead returns as much of a header as a file has, and the file's size.
func readHead(listed input.Listed) (head []byte, size int64, err error) {
	info, err := listed.Stat()
	if err != nil {
		return nil, 0, err
	}
	head = make([]byte, min(headerSize, info.Size()))
	return head, info.Size(), (&fieldFile{name: listed.Path}).readAt(head, 0)
}

func fileInMemory(f *input.File) (*fieldFile, error) {
	if !isFieldFile(f.Data) {
		return nil, f.Errorf("expected a field file, which starts with %q and its sizes", magic)
	}
	file, err := newFile(f.Name, f.Data, int64(len(f.Data)))
	if err != nil {
		return nil, err
	}
	file.data = f.Data
	return file, nil
}

func newFile(name string, head []byte, size int64) (*fieldFile, error) {
	h, err := parseHeader(head)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &fieldFile{header: h, name: name, size: size}, nil
}

func (f *fieldFile) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", f.name, fmt.Errorf(format, args...))
}

func (f *fieldFile) readAt(dst []byte, offset int64) error {
	var from io.ReaderAt = bytes.NewReader(f.data)
	if f.data == nil {
		file, err := os.Open(f.name)
		if err != nil {
			return f.errorf("%w", errors.Unwrap(err))
		}
		defer file.Close()
		from = file
	}
	n, err := from.ReadAt(dst, offset)
	switch {
	case n == len(dst):
		return nil
	case err == io.EOF:
		return f.errorf("the file has become shorter since it was opened")
	}
	return f.errorf("%w", cmp.Or(errors.Unwrap(err), err))
}

// readWords fills dst with numbers of some size, and makes them little-endian.
func (f *fieldFile) readWords(dst []byte, offset int64, wordSize int) error {
	err := f.readAt(dst, offset)
	if f.bigEndian {
		for word := range slices.Chunk(dst, wordSize) {
			slices.Reverse(word)
		}
	}
	return err
}
