// Package atomicfile writes files that appear whole or not at all, whether the
// disk is full, a folder is unwritable or the program is interrupted.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Write has fill write a temporary file beside path, and then renames it to
// path. On an error, whatever was at path is untouched. A symbolic link is
// followed, and a device or pipe is written directly.
func Write(path string, fill func(io.Writer) error) error {
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		return WriteAll(func(b *Batch) error { return b.Write(path, fill) })
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		err = cmp.Or(fillBuffered(file, fill), file.Close())
	}
	return cannotWrite(path, err)
}

func fillBuffered(file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// cannotWrite puts path in the place of the temporary one that err names. It returns nil for nil.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr := new(os.PathError); errors.As(err, &pathErr) {
		err = pathErr.Err
	} else if linkErr := new(os.LinkError); errors.As(err, &linkErr) {
		err = linkErr.Err
	}
	return fmt.Errorf("%s: cannot write: %w", path, err)
}

// CheckNoInput returns an error if an output is one of the inputs, or standard input, under whatever name.
func CheckNoInput(inputs []string, outputs ...string) error {
	type output struct {
		path string
		fs.FileInfo
	}
	// All the paths of one file have the same size and time, and few other files do.
	keyOf := func(info fs.FileInfo) [2]int64 { return [2]int64{info.Size(), info.ModTime().UnixNano()} }
	alike := map[[2]int64][]output{}
	for _, path := range outputs {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			alike[keyOf(info)] = append(alike[keyOf(info)], output{path, info})
		}
	}
	check := func(input fs.FileInfo, err error) error {
		if err != nil {
			return nil
		}
		for _, o := range alike[keyOf(input)] {
			if os.SameFile(input, o.FileInfo) {
				return fmt.Errorf("%s: this is an input file; give the output another name", o.path)
			}
		}
		return nil
	}
	err := check(os.Stdin.Stat())
	for i := 0; i < len(inputs) && len(alike) > 0 && err == nil; i++ {
		err = check(os.Stat(inputs[i]))
	}
	return err
}
