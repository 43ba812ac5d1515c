package loaders

import "fevis/loaders/mfem"

// OpenVisIt reads a cycle of a VisIt collection, or the first if cycle is
// negative. The collection "out/run" has root files such as out/run_000020.mfem_root.
func OpenVisIt(collection string, cycle int) (*Document, error) {
	path, err := mfem.FindRoot(collection, cycle)
	if err != nil {
		return nil, err
	}
	return Open(path)
}
