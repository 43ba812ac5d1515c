// Package hdf5test writes HDF5 files for tests, with libhdf5.
package hdf5test

import (
	"fmt"
	"maps"
	"os"
	"path"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/hdf5/internal/libhdf5"
)

// A Tree is the content of a file, by path. Groups on the way are made as needed. "PATH@NAME" is an attribute.
//
// A value is a number, a string or a FixedString, a slice of one of those, or one of this package's other types.
// Numbers are float64, float32, int64, int32, uint64, uint32 or uint8.
type Tree map[string]any

type (
	// A Group is an empty group.
	Group struct{}
	// A FixedString is written with a fixed length, where a string has a variable one.
	FixedString string
	// A SoftLink is the path of another object.
	SoftLink string
	// An ExternalLink leads to an object of another file.
	ExternalLink struct{ File, Path string }
)

// An Array is a dataset with more said about it.
type Array struct {
	Values    any   // a slice; if it is empty, nothing is written
	Shape     []int // if it is nil, that of the slice
	ChunkRows int
	Filter    int      // Deflate or another filter's number; it takes chunks
	RawFile   string   // the external storage
	Sources   []Source // of a virtual dataset, for its rows in turn
}

// Deflate is the filter of gzip.
const Deflate = 1

// A Source is a whole dataset of so many rows.
type Source struct {
	File, Path string
	Rows       int
}

// Rows returns an array with so many values in a row.
func Rows[T any](columns int, values ...T) Array {
	return Array{Values: values, Shape: []int{len(values) / columns, columns}}
}

type id = libhdf5.ID

var lib struct {
	H5T_NATIVE_DOUBLE_g, H5T_NATIVE_FLOAT_g, H5T_NATIVE_INT64_g, H5T_NATIVE_INT32_g id
	H5T_NATIVE_UINT64_g, H5T_NATIVE_UINT32_g, H5T_NATIVE_UINT8_g, H5T_C_S1_g        id
	H5P_CLS_DATASET_CREATE_ID_g, H5P_CLS_FILE_ACCESS_ID_g                           id

	H5Idec_ref           func(object id) int32
	H5Fcreate            func(path string, flags uint32, creation, access id) id
	H5Fflush             func(file id, scope int32) int32
	H5Gcreate2           func(parent id, name string, link, creation, access id) id
	H5Lexists            func(parent id, name string, access id) int32
	H5Lcreate_soft       func(target string, parent id, name string, creation, access id) int32
	H5Lcreate_external   func(file, target string, parent id, name string, creation, access id) int32
	H5Tcopy              func(datatype id) id
	H5Tset_size          func(datatype id, size uintptr) int32
	H5Screate_simple     func(rank int32, shape, maxShape []uint64) id
	H5Sselect_hyperslab  func(space id, operation int32, start, stride, count, block []uint64) int32
	H5Pcreate            func(class id) id
	H5Pset_libver_bounds func(list id, low, high int32) int32
	H5Pset_chunk         func(list id, rank int32, shape []uint64) int32
	H5Pset_filter        func(list id, filter int32, flags uint32, count uintptr, values []uint32) int32
	H5Pset_external      func(list id, name string, offset int64, size uint64) int32
	H5Pset_virtual       func(list, space id, file, path string, sourceSpace id) int32
	H5Dcreate2           func(parent id, name string, datatype, space, link, creation, access id) id
	H5Dwrite             func(dataset, datatype, memorySpace, fileSpace, list id, values unsafe.Pointer) int32
	H5Acreate_by_name    func(parent id, object, name string, datatype, space, creation, access, link id) id
	H5Awrite             func(attribute, datatype id, values unsafe.Pointer) int32
}

var bind = sync.OnceValue(func() error { return libhdf5.Bind(&lib) })

// Require skips a test if there is no libhdf5, or fails it if FEVIS_REQUIRE_TOOLS is set.
func Require(t testing.TB) {
	t.Helper()
	err := libhdf5.Call(bind)
	if err != nil && os.Getenv("FEVIS_REQUIRE_TOOLS") == "" {
		t.Skip(err)
	}
	require.NoError(t, err)
}

// Write writes a file, and returns its path.
func Write(t testing.TB, path string, tree Tree) string {
	t.Helper()
	write(t, path, tree, func(w *writer) { w.create(path, libhdf5.Default) })
	return path
}

// Unclosed returns the bytes of a file with a superblock of version 3, as they are while its writer has it open.
func Unclosed(t testing.TB, tree Tree) (data []byte) {
	t.Helper()
	name := t.TempDir() + "/unclosed.h5"
	write(t, name, tree, func(w *writer) {
		const version110 = 2
		access := w.keep(lib.H5Pcreate(lib.H5P_CLS_FILE_ACCESS_ID_g))
		w.check(lib.H5Pset_libver_bounds(access, version110, version110))
		w.create(name, access)
		w.beforeClosing = func() {
			w.check(lib.H5Fflush(w.file, 0))
			data, _ = os.ReadFile(name)
		}
	})
	return data
}

func write(t testing.TB, path string, tree Tree, start func(*writer)) {
	t.Helper()
	Require(t)
	require.NoError(t, libhdf5.Call(func() error {
		w := &writer{beforeClosing: func() {}}
		defer w.close()
		start(w)
		for _, name := range slices.Sorted(maps.Keys(tree)) {
			w.add(name, tree[name])
			if w.failed {
				return fmt.Errorf("%s: cannot write %s", path, name)
			}
		}
		w.beforeClosing()
		return nil
	}))
}

type writer struct {
	file          id
	handles       []id
	failed        bool
	beforeClosing func()
}

func (w *writer) check(status int32) { w.failed = w.failed || status < 0 }

func (w *writer) keep(handle id) id {
	w.failed = w.failed || handle < 0
	w.handles = append(w.handles, handle)
	return handle
}

func (w *writer) create(path string, access id) {
	const truncate = 2
	w.file = w.keep(lib.H5Fcreate(path, truncate, 0, access))
}

func (w *writer) close() {
	for _, handle := range slices.Backward(w.handles) {
		lib.H5Idec_ref(handle)
	}
}

// makeGroups makes a group and those above it, unless something of that name is there.
func (w *writer) makeGroups(name string) {
	if name == "/" {
		return
	}
	w.makeGroups(path.Dir(name))
	if lib.H5Lexists(w.file, name, 0) <= 0 {
		w.keep(lib.H5Gcreate2(w.file, name, 0, 0, 0))
	}
}

func (w *writer) add(name string, value any) {
	name, attribute, isAttribute := strings.Cut(name, "@")
	name = path.Join("/", name)
	w.makeGroups(path.Dir(name))
	if isAttribute {
		w.makeGroups(name)
		datatype, shape, data := w.encode(value)
		w.check(lib.H5Awrite(w.keep(lib.H5Acreate_by_name(w.file, name, attribute, datatype, w.space(shape), 0, 0, 0)), datatype, data))
		return
	}
	switch value := value.(type) {
	case Group:
		w.makeGroups(name)
	case SoftLink:
		w.check(lib.H5Lcreate_soft(string(value), w.file, name, 0, 0))
	case ExternalLink:
		w.check(lib.H5Lcreate_external(value.File, value.Path, w.file, name, 0, 0))
	case Array:
		w.addArray(name, value)
	default:
		w.addArray(name, Array{Values: value})
	}
}

func (w *writer) space(shape []uint64) id {
	return w.keep(lib.H5Screate_simple(int32(len(shape)), shape, nil))
}

func (w *writer) addArray(name string, a Array) {
	datatype, shape, data := w.encode(a.Values)
	if a.Shape != nil {
		shape = nil
		for _, size := range a.Shape {
			shape = append(shape, uint64(size))
		}
	}
	withRows := func(rows int) []uint64 { return append([]uint64{uint64(rows)}, shape[1:]...) }
	creation := w.keep(lib.H5Pcreate(lib.H5P_CLS_DATASET_CREATE_ID_g))
	if a.ChunkRows > 0 {
		w.check(lib.H5Pset_chunk(creation, int32(len(shape)), withRows(a.ChunkRows)))
	}
	if a.Filter != 0 {
		const optional, level = 1, 6
		w.check(lib.H5Pset_filter(creation, int32(a.Filter), optional, 1, []uint32{level}))
	}
	if a.RawFile != "" {
		w.check(lib.H5Pset_external(creation, a.RawFile, 0, ^uint64(0)))
	}
	start := make([]uint64, len(shape))
	for _, source := range a.Sources {
		rows := w.space(shape)
		w.check(lib.H5Sselect_hyperslab(rows, 0, start, nil, withRows(source.Rows), nil))
		w.check(lib.H5Pset_virtual(creation, rows, source.File, source.Path, w.space(withRows(source.Rows))))
		start[0] += uint64(source.Rows)
	}
	dataset := w.keep(lib.H5Dcreate2(w.file, name, datatype, w.space(shape), 0, creation, 0))
	if data != nil {
		w.check(lib.H5Dwrite(dataset, datatype, 0, 0, 0, data))
	}
}

// encode returns the type, the shape and the bytes of a value or a slice. The bytes are nil if there are none.
func (w *writer) encode(value any) (datatype id, shape []uint64, data unsafe.Pointer) {
	values := reflect.ValueOf(value)
	if values.Kind() == reflect.Slice {
		shape = []uint64{uint64(values.Len())}
	} else {
		values = reflect.Append(reflect.Zero(reflect.SliceOf(values.Type())), values)
	}
	datatype = map[reflect.Kind]id{
		reflect.Float64: lib.H5T_NATIVE_DOUBLE_g, reflect.Float32: lib.H5T_NATIVE_FLOAT_g,
		reflect.Int64: lib.H5T_NATIVE_INT64_g, reflect.Int32: lib.H5T_NATIVE_INT32_g,
		reflect.Uint64: lib.H5T_NATIVE_UINT64_g, reflect.Uint32: lib.H5T_NATIVE_UINT32_g, reflect.Uint8: lib.H5T_NATIVE_UINT8_g,
	}[values.Type().Elem().Kind()]
	switch texts := values.Interface().(type) {
	case []string:
		var pointers []*byte
		for _, text := range texts {
			pointers = append(pointers, unsafe.StringData(text+"\x00"))
		}
		datatype, values = w.stringType(^uintptr(0)), reflect.ValueOf(pointers)
	case []FixedString:
		const length = 40
		padded := make([][length]byte, len(texts))
		for i, text := range texts {
			copy(padded[i][:], text)
		}
		datatype, values = w.stringType(length), reflect.ValueOf(padded)
	}
	if values.Len() == 0 {
		return datatype, shape, nil
	}
	return datatype, shape, values.UnsafePointer()
}

func (w *writer) stringType(size uintptr) id {
	datatype := w.keep(lib.H5Tcopy(lib.H5T_C_S1_g))
	w.check(lib.H5Tset_size(datatype, size))
	return datatype
}
