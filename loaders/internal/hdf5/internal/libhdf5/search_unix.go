//go:build unix

package libhdf5

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/ebitengine/purego"
)

var advice = func() string {
	if runtime.GOOS == "darwin" {
		return "install the package hdf5 of Homebrew or conda-forge"
	}
	return "install the package libhdf5-103-1 (Debian 12), libhdf5-310 (Debian 13) or hdf5 (Fedora, conda-forge)"
}()

// interfaceVersions are the numbers in the library's name: those of HDF5 2, 1.14, 1.12 and 1.10.
var interfaceVersions = []int{320, 310, 200, 103, 102, 101, 100}

// candidates lists the names and paths to try, in order.
func candidates() (paths []string) {
	folders := []string{""} // where the system looks
	names := fileNames("%s.so", "%s.so.%d", "libhdf5_serial", "libhdf5")
	names = append(names, fileNames("%s.so", "%s.so.%d", "libhdf5_openmpi", "libhdf5_mpich")...)
	if runtime.GOOS == "darwin" { // whose own search includes the working directory
		folders = []string{"/opt/homebrew/lib", "/usr/local/lib", "/opt/local/lib"}
		names = fileNames("%s.dylib", "%s.%d.dylib", "libhdf5")
	}
	if prefix := os.Getenv("CONDA_PREFIX"); prefix != "" {
		folders = append(folders, filepath.Join(prefix, "lib"))
	}
	for _, folder := range folders {
		for _, name := range names {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths
}

// fileNames puts the newest version first, since an older library cannot read all that it writes.
func fileNames(plain, versioned string, stems ...string) (names []string) {
	for _, version := range interfaceVersions {
		for _, stem := range stems {
			names = append(names, fmt.Sprintf(versioned, stem, version))
		}
	}
	for _, stem := range stems {
		names = append(names, fmt.Sprintf(plain, stem))
	}
	return names
}

func openLibrary(path string) (uintptr, error) {
	return purego.Dlopen(path, purego.RTLD_LAZY|purego.RTLD_LOCAL)
}

// lookUp returns the address of a symbol, or 0.
func lookUp(library uintptr, name string) uintptr {
	address, _ := purego.Dlsym(library, name)
	return address
}
