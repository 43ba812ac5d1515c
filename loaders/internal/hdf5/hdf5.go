// Package hdf5 reads groups, datasets and attributes with the system's libhdf5, which it loads when the first file is opened.
//
// The library opens only the files that this package gives it. External links, virtual datasets and external storage
// follow the rules of a collection: a path is taken from the folder of the file that names it, must lead to a
// regular file, and is stamped and listed. Errors are single lines that start with the file and the object.
// All of it is safe for concurrent use.
package hdf5

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"unsafe"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
)

const signature = "\x89HDF\r\n\x1a\n"

// headSize is that of a superblock of version 0. Any whole file has as many bytes from its superblock on.
const headSize = 96

// Sniff reports whether a file in memory is an HDF5 file. It does not need the library.
func Sniff(file *input.File) bool { return superblock(bytes.NewReader(file.Data)) != nil }

// SniffPath is Sniff for a file on disk.
func SniffPath(path string) bool { return superblockAt(path) != nil }

// superblock returns the start of a file's superblock, or nil. That is at 0, or after a user block of 512 bytes
// times a power of two ("HDF5 File Format Specification", section II.A).
func superblock(file io.ReaderAt) []byte {
	head := make([]byte, headSize)
	for offset := int64(0); ; offset = max(2*offset, 512) {
		n, err := file.ReadAt(head, offset)
		isCutInSignature := offset == 0 && n > 1 && strings.HasPrefix(signature, string(head[:n]))
		if isCutInSignature || bytes.HasPrefix(head[:n], []byte(signature)) {
			return head[:n]
		}
		if err != nil {
			return nil
		}
	}
}

func superblockAt(path string) []byte {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() { // Opening a pipe would take its data.
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	return superblock(file)
}

// A File is an open HDF5 file, as its root group. Close it soon: while it is open, libhdf5 may not see changes to it.
type File struct {
	*Group
	linked  []string          // the paths of the other files that were opened
	named   map[string]bool   // the paths that virtual datasets name
	roots   map[string]*Group // of those that are HDF5 files, by path
	files   []os.FileInfo     // of all, each once
	size    int               // of all those
	taken   int               // bytes of memory that reads have allocated
	handles []id
}

// A container is one of the HDF5 files that a File has opened.
type container struct {
	owner *File
	name  string
	size  int
	root  *Group
}

// Open opens the file at a path, and stamps it.
func Open(path string) (*File, error) {
	stamp.File(path)
	return open(path, func(f *File) (*Group, error) {
		info, err := os.Stat(path)
		if err != nil {
			return nil, errors.Unwrap(err)
		}
		f.count(info)
		return f.openPath(path, info)
	})
}

// OpenInMemory opens a file that has been read already, as one that was packed or came through a pipe.
func OpenInMemory(file *input.File) (*File, error) {
	return open(file.Name, func(f *File) (*Group, error) {
		if len(superblock(bytes.NewReader(file.Data))) < headSize {
			return nil, errCutShort
		}
		f.size = len(file.Data)
		access := fileAccess()
		defer release(access)
		lib.H5Pset_fapl_core(access, 1<<20, false)
		lib.H5Pset_file_image(access, file.Data, uintptr(len(file.Data)))
		unique := fmt.Sprintf("%s/%p", os.DevNull, f) // The name must not be that of a file, on disk or open.
		return f.openRoot(lib.H5Fopen(unique, readOnly, access), file.Name, len(file.Data))
	})
}

func open(name string, openRoot func(*File) (*Group, error)) (*File, error) {
	return callFor(name, func() (_ *File, err error) {
		f := &File{named: map[string]bool{}, roots: map[string]*Group{}}
		f.Group, err = openRoot(f)
		if err != nil {
			release(f.handles...)
			return nil, err
		}
		return f, nil
	})
}

// fileAccess returns properties with which a program that is writing a file neither stops us nor is stopped by us.
func fileAccess() id {
	access := lib.H5Pcreate(lib.H5P_CLS_FILE_ACCESS_ID_g)
	if lib.H5Pset_file_locking != nil {
		lib.H5Pset_file_locking(access, false, true)
	}
	// Newer superblocks say that a writer has the file open, or died with it. This property, which h5clear
	// uses, clears that mark in memory. Its type is bool or unsigned, by the version.
	clearsMark := uint32(1)
	lib.H5Pset(access, "clear_status_flags", unsafe.Pointer(&clearsMark))
	return access
}

func (f *File) openPath(path string, info os.FileInfo) (*Group, error) {
	head := superblockAt(path)
	if head == nil {
		return nil, errors.New("this is no HDF5 file, or cannot be read")
	}
	if len(head) < headSize {
		return nil, errCutShort
	}
	access := fileAccess()
	defer release(access)
	flags := uint32(readOnly)
	const swmrWriting = 4
	if version, status := head[8], head[11]; version >= 3 && status&swmrWriting != 0 {
		flags |= swmrRead
		lib.H5Pset_metadata_read_attempts(access, 25) // The waits double, and the default takes a minute.
	}
	return f.openRoot(lib.H5Fopen(path, flags, access), path, int(info.Size()))
}

func (f *File) openRoot(file id, name string, size int) (*Group, error) {
	if file < 0 {
		return nil, failure()
	}
	f.handles = append(f.handles, file)
	root := lib.H5Oopen(file, "/", defaults)
	if root < 0 {
		return nil, failure()
	}
	f.handles = append(f.handles, root)
	c := &container{owner: f, name: name, size: size}
	c.root = &Group{Object{in: c, path: "/", handle: root}}
	return c.root, nil
}

// count adds a file's size to that of the input, unless it is there under another path.
func (f *File) count(info os.FileInfo) {
	if !slices.ContainsFunc(f.files, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
		f.files = append(f.files, info)
		f.size += int(info.Size())
	}
}

// take is called before memory is allocated for a file's data.
func (f *File) take(count, bytesEach int) error {
	limit := input.UnpackLimit(f.size)
	if count > (limit-f.taken)/bytesEach {
		return fmt.Errorf("the data unpacks to more than %d MiB, the limit for a file of this size", limit>>20)
	}
	f.taken += count * bytesEach
	return nil
}

// Size returns the bytes of this file and of those that it has led to so far.
func (f *File) Size() int {
	size, _ := callFor("", func() (int, error) { return f.size, nil })
	return size
}

// Linked returns the paths of the other files that have been opened so far, for input.Document.Files.
func (f *File) Linked() []string {
	paths, _ := callFor("", func() ([]string, error) { return slices.Clone(f.linked), nil })
	return paths
}

// Named returns the paths of all the sources of the virtual datasets so far, opened or not, for input.Document.StepFiles.
func (f *File) Named() []string {
	paths, _ := callFor("", func() ([]string, error) { return slices.Sorted(maps.Keys(f.named)), nil })
	return paths
}

// Close closes the file with all its groups and datasets, and the files that it led to.
func (f *File) Close() {
	call(func() error {
		slices.Reverse(f.handles)
		release(f.handles...)
		f.handles = nil
		return nil
	})
}

// A placed error starts with its file and object.
type placed struct{ error }

func (p placed) Unwrap() error { return p.error }

// at puts a place before an error that has none.
func at(place string, err error) error {
	if err == nil || errors.As(err, new(placed)) {
		return err
	}
	return placed{fmt.Errorf("%s: %w", place, err)}
}
