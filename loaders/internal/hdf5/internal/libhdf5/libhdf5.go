// Package libhdf5 loads the system's HDF5 library when it is first needed, and binds its functions.
package libhdf5

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"strings"
	"sync"

	"github.com/ebitengine/purego"
)

// An ID is a hid_t: the handle of a file, a group, a dataset, a type, a space or a list of properties.
// It is negative if the call that returned it failed.
type ID int64

// Default is H5P_DEFAULT, H5S_ALL and H5E_DEFAULT.
const Default ID = 0

// pathVariable is the environment variable that names the library, in place of a search.
const pathVariable = "FEVIS_HDF5"

// Version is that of the library, once it is loaded. Use it within Call.
var Version string

var (
	mutex  sync.Mutex
	handle uintptr // 0 until the library is loaded
	core   struct {
		H5open                func() int32
		H5get_libversion      func(major, minor, release *uint32) int32
		H5PLset_loading_state func(mask uint32) int32
		H5Eset_auto2          func(stack ID, print, data uintptr) int32
	}
)

// Call runs a function that uses the library, which is loaded first if need be. Only one such function runs at a time,
// since most builds of the library are not thread-safe. The others keep their errors by thread, so it stays on one.
func Call(use func() error) error {
	mutex.Lock()
	defer mutex.Unlock()
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if handle == 0 {
		if err := load(); err != nil {
			return err
		}
	}
	core.H5Eset_auto2(Default, 0, 0) // or the library prints its errors
	return use()
}

func load() error {
	if path := os.Getenv(pathVariable); path != "" {
		if err := loadFrom(path); err != nil {
			return fmt.Errorf("%s names %s, which cannot be used (%v): %s", pathVariable, path, err, advice)
		}
		return nil
	}
	for _, path := range candidates() {
		if loadFrom(path) == nil {
			return nil
		}
	}
	return fmt.Errorf("reading HDF5 takes libhdf5 1.10 or later, which was not found: %s, or set %s to the library's path", advice, pathVariable)
}

func loadFrom(path string) (err error) {
	// These variables would make the library read other files than those that were checked, or lock them.
	// Versions before 1.10.7 have no other switch for the locks.
	os.Unsetenv("HDF5_EXTFILE_PREFIX")
	os.Setenv("HDF5_USE_FILE_LOCKING", "FALSE")
	handle, err = openLibrary(path)
	if err == nil {
		err = initialise()
	}
	if err != nil {
		handle = 0
	}
	return err
}

func initialise() error {
	if err := Bind(&core); err != nil {
		return err
	}
	var major, minor, release uint32
	core.H5get_libversion(&major, &minor, &release)
	Version = fmt.Sprintf("%d.%d.%d", major, minor, release)
	if major == 1 && minor < 10 { // whose handles have 32 bits
		return fmt.Errorf("its version is %s", Version)
	}
	if core.H5open() < 0 || core.H5PLset_loading_state(0) < 0 { // A file must not choose code to run.
		return errors.New("it does not start")
	}
	return nil
}

// Bind sets each field of a struct to the library's function of that name, or to its predefined ID. The tag
// `symbol:"A B"` gives other names, to try in turn; with `optional:"true"` a field may stay nil. Use it within Call.
func Bind[Table any](table *Table) error {
	for field, value := range reflect.ValueOf(table).Elem().Fields() {
		var address uintptr
		for _, name := range strings.Fields(cmp.Or(field.Tag.Get("symbol"), field.Name)) {
			address = cmp.Or(address, lookUp(handle, name))
		}
		switch {
		case address == 0 && field.Tag.Get("optional") == "":
			return fmt.Errorf("libhdf5 has no %s", field.Name)
		case address == 0:
		case field.Type.Kind() == reflect.Func:
			purego.RegisterFunc(value.Addr().Interface(), address)
		default:
			value.SetInt(**(**int64)(reflect.ValueOf(&address).UnsafePointer()))
		}
	}
	return nil
}
