package hdf5

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"

	"fevis/loaders/internal/hdf5/internal/libhdf5"
)

type id = libhdf5.ID

const defaults = libhdf5.Default

// lib is the part of libhdf5 that reads. A negative result is a failure.
var lib struct {
	H5T_NATIVE_DOUBLE_g, H5T_NATIVE_INT64_g, H5T_NATIVE_UINT64_g id
	H5P_CLS_FILE_ACCESS_ID_g, H5P_CLS_DATASET_ACCESS_ID_g        id

	H5free_memory func(memory *byte) int32
	H5Idec_ref    func(object id) int32
	H5Iget_type   func(object id) int32
	H5Ewalk2      func(stack id, direction int32, visit, data uintptr) int32

	H5Pcreate                     func(class id) id
	H5Pset                        func(list id, name string, value unsafe.Pointer) int32
	H5Pset_file_locking           func(list id, use, ignoreWhenDisabled bool) int32 `optional:"true"`
	H5Pset_metadata_read_attempts func(list id, attempts uint32) int32
	H5Pset_fapl_core              func(list id, increment uintptr, backingStore bool) int32
	H5Pset_file_image             func(list id, image []byte, size uintptr) int32
	H5Pset_efile_prefix           func(list id, prefix string) int32
	H5Fopen                       func(path string, flags uint32, list id) id

	H5Oopen     func(parent id, name string, list id) id
	H5Lexists   func(group id, name string, list id) int32
	H5Lget_info func(group id, name string, info *linkInfo, list id) int32 `symbol:"H5Lget_info2 H5Lget_info"`
	H5Lget_val  func(group id, name string, value []byte, size uintptr, list id) int32
	H5Literate  func(group id, index, order int32, position *uint64, visit, data uintptr) int32 `symbol:"H5Literate2 H5Literate"`

	H5Aexists    func(object id, name string) int32
	H5Aopen      func(object id, name string, list id) id
	H5Aget_type  func(attribute id) id
	H5Aget_space func(attribute id) id
	H5Aread      func(attribute, memoryType id, values unsafe.Pointer) int32

	H5Dopen2            func(parent id, name string, list id) id
	H5Dget_type         func(dataset id) id
	H5Dget_space        func(dataset id) id
	H5Dget_create_plist func(dataset id) id
	H5Dread             func(dataset, memoryType, memorySpace, fileSpace, list id, values unsafe.Pointer) int32

	H5Pget_layout           func(list id) int32
	H5Pget_chunk            func(list id, rank int32, shape []uint64) int32
	H5Pget_nfilters         func(list id) int32
	H5Pget_filter2          func(list id, index uint32, flags, count, values, nameSize uintptr, name []byte, config uintptr) int32
	H5Zfilter_avail         func(filter int32) int32
	H5Pget_external_count   func(list id) int32
	H5Pget_external         func(list id, index uint32, nameSize uintptr, name []byte, offset *int64, size *uint64) int32
	H5Pget_virtual_count    func(list id, count *uintptr) int32
	H5Pget_virtual_filename func(list id, index uintptr, name []byte, size uintptr) int
	H5Pget_virtual_dsetname func(list id, index uintptr, name []byte, size uintptr) int
	H5Pget_virtual_vspace   func(list id, index uintptr) id
	H5Pget_virtual_srcspace func(list id, index uintptr) id

	H5Tget_class       func(datatype id) int32
	H5Tget_size        func(datatype id) uintptr
	H5Tget_sign        func(datatype id) int32
	H5Tis_variable_str func(datatype id) int32

	H5Screate_simple          func(rank int32, shape, maxShape []uint64) id
	H5Sget_simple_extent_dims func(space id, shape, maxShape []uint64) int32
	H5Sget_simple_extent_type func(space id) int32
	H5Sselect_hyperslab       func(space id, operation int32, start, stride, count, block []uint64) int32
	H5Sget_select_type        func(space id) int32
	H5Sget_select_npoints     func(space id) int64
	H5Sget_select_bounds      func(space id, first, last []uint64) int32
}

// Constants of libhdf5's public headers.
const (
	readOnly, swmrRead                               = 0, 0x40    // H5F_ACC_*
	groupKind, datasetKind                           = 2, 5       // H5I_type_t
	hardLink, softLink, externalLink                 = 0, 1, 64   // H5L_type_t
	byName, byCreation                               = 0, 1       // H5_index_t
	chunkedLayout, virtualLayout                     = 2, 3       // H5D_layout_t
	integerClass, floatClass, stringClass, enumClass = 0, 1, 3, 8 // H5T_class_t
	unsigned                                         = 0          // H5T_sign_t
	nullSpace                                        = 2          // H5S_class_t
	selectsNone, selectsAll                          = 0, 3       // H5S_sel_type
	maxRank                                          = 32         // H5S_MAX_RANK
)

// maxName is the room for a path or a link's value.
const maxName = 8192

// A linkInfo has room for either version of H5L_info_t.
type linkInfo struct {
	kind int32
	_    [8]uint64
}

// An errorRecord is an H5E_error2_t.
type errorRecord struct {
	_           [3]id    // the class, and the major and minor number
	_           uint32   // the line
	_           [2]*byte // the function and the file
	description *byte
}

// The library calls these two for each link of a group and each record of an error. They append to visited.
var (
	visitLink, visitError uintptr
	visited               []string
)

var bind = sync.OnceValue(func() error {
	visitLink = purego.NewCallback(func(_ uintptr, name *byte, _, _ uintptr) uintptr {
		visited = append(visited, goString(name))
		return 0
	})
	visitError = purego.NewCallback(func(_ uintptr, record *errorRecord, _ uintptr) uintptr {
		visited = append(visited, goString(record.description))
		return 0
	})
	return libhdf5.Bind(&lib)
})

// call runs a function that uses lib. Exported functions use it, and the others run within it.
func call(use func() error) error {
	return libhdf5.Call(func() error {
		if err := bind(); err != nil {
			return err
		}
		return use()
	})
}

// callFor is call for a function with a result. Its error gets the place of an object.
func callFor[T any](place string, use func() (T, error)) (result T, err error) {
	err = call(func() error {
		result, err = use()
		return err
	})
	return result, at(place, err)
}

var errCutShort = errors.New("the file is cut short")

// failure returns why the last function of the library failed.
func failure() error {
	visited = nil
	lib.H5Ewalk2(defaults, 0, visitError, 0) // from the innermost record
	if slices.ContainsFunc(visited, func(text string) bool { return strings.HasPrefix(text, "truncated file") }) {
		return errCutShort
	}
	if len(visited) == 0 {
		return errors.New("libhdf5 cannot read it")
	}
	cause, _, _ := strings.Cut(visited[0], "\n")
	if strings.Contains(cause, "version") {
		return fmt.Errorf("it is damaged, or needs a newer libhdf5 than %s: %s", libhdf5.Version, cause)
	}
	return errors.New("libhdf5 cannot read it: " + cause)
}

// release closes handles of any kind.
func release(handles ...id) {
	for _, handle := range handles {
		if handle > 0 {
			lib.H5Idec_ref(handle)
		}
	}
}

// goString copies a string of the library's.
func goString(start *byte) string {
	length := 0
	for start != nil && *(*byte)(unsafe.Add(unsafe.Pointer(start), length)) != 0 {
		length++
	}
	return string(unsafe.Slice(start, length))
}

// beforeNull returns the string in a buffer.
func beforeNull(buffer []byte) string {
	if end := slices.Index(buffer, 0); end >= 0 {
		buffer = buffer[:end]
	}
	return string(buffer)
}
