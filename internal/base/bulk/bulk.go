// Package bulk allocates and reads large arrays. Touching fresh memory costs a fault
// for every small page, which can take longer than filling it, so it asks for huge pages.
package bulk

import (
	"io"
	"os"
	"slices"
	"sync/atomic"
	"unsafe"
)

const hugePage = 2 << 20

// made counts the bytes of the large arrays.
var made atomic.Int64

// ManyWereMade reports whether many large arrays have been made since it last said so.
func ManyWereMade() bool {
	if made.Load() <= 4*hugePage {
		return false
	}
	made.Store(0)
	return true
}

// Make is make([]T, n).
func Make[T any](n int) []T {
	array := make([]T, n)
	if size := n * int(unsafe.Sizeof(array[0])); size >= hugePage {
		made.Add(int64(size))
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&array[0])), size))
	}
	return array
}

// Repeat returns n copies of a value.
func Repeat[T any](value T, n int) []T {
	array := Make[T](n)
	for i := range array {
		array[i] = value
	}
	return array
}

// Grow is slices.Grow.
func Grow[T any](array []T, n int) []T {
	if n <= cap(array)-len(array) || (len(array)+n)*int(unsafe.Sizeof(array[0])) < hugePage {
		return slices.Grow(array, n)
	}
	return append(Make[T](len(array) + max(n, len(array)/2))[:0], array...)
}

// ReadFile is os.ReadFile.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var data []byte
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		data = Grow(data, int(info.Size())+1) // one more, to meet the end without growing
	}
	return AppendAll(data, file)
}

// AppendAll is io.ReadAll, but appends to some data.
func AppendAll(data []byte, from io.Reader) ([]byte, error) {
	for {
		if len(data) == cap(data) {
			data = Grow(data, max(len(data), 512))
		}
		n, err := from.Read(data[len(data):cap(data)])
		data = data[:len(data)+n]
		if err == io.EOF {
			return data, nil
		} else if err != nil {
			return nil, err
		}
	}
}
