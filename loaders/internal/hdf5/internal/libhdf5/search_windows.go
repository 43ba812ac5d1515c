package libhdf5

import (
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

const advice = "install the package hdf5 of conda-forge or The HDF Group, with the folder of hdf5.dll in PATH"

// candidates lists the paths to try, in order. The system's own search would include the working directory.
func candidates() (paths []string) {
	program, _ := os.Executable()
	folders := append([]string{filepath.Dir(program)}, filepath.SplitList(os.Getenv("PATH"))...)
	folders = append(folders, filepath.Join(os.Getenv("CONDA_PREFIX"), "Library", "bin"))
	for _, folder := range folders {
		if !filepath.IsAbs(folder) {
			continue
		}
		// MSYS2 numbers the name.
		for _, name := range []string{"hdf5.dll", "libhdf5.dll", "libhdf5-320.dll", "libhdf5-310.dll", "libhdf5-200.dll", "libhdf5-0.dll"} {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	return paths
}

// openLibrary finds the libraries that this one needs in its folder.
func openLibrary(path string) (uintptr, error) {
	library, err := windows.LoadLibraryEx(path, 0, windows.LOAD_WITH_ALTERED_SEARCH_PATH)
	return uintptr(library), err
}

// lookUp returns the address of a symbol, or 0.
func lookUp(library uintptr, name string) uintptr {
	address, _ := windows.GetProcAddress(windows.Handle(library), name)
	return address
}
