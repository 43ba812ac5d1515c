package vtk

import (
	"fmt"
	"hash/maphash"
	"slices"
	"sync"
	"unsafe"

	"fevis/scene/mesh"
)

// A meshMemo lets the steps of a series share a mesh that does not change, and with it the skin and the search trees.
// It goes by content, since some writers repeat such a mesh, and a file may be written again between two steps.
type meshMemo struct {
	mutex    sync.Mutex
	digest   uint64
	elements *mesh.Mesh
}

// A meshDigest is a hash of all that makes a step's mesh. Two meshes have the same with a chance of 2⁻⁶⁴.
type meshDigest struct{ hash maphash.Hash }

var digestSeed = maphash.MakeSeed()

func newMeshDigest() *meshDigest {
	d := new(meshDigest)
	d.hash.SetSeed(digestSeed)
	return d
}

// addBlock takes grids as the file has them.
func (d *meshDigest) addBlock(name string, grids []*grid) {
	fmt.Fprintf(&d.hash, "%q %d", name, len(grids))
	for _, g := range grids {
		fmt.Fprintf(&d.hash, "%q %q", g.weightsName, g.degreesName)
		addNumbers(d, g.points.values)
		addNumbers(d, g.types)
		addNumbers(d, g.starts)
		addNumbers(d, g.nodes)
		for i, a := range slices.Concat(g.pointData, g.cellData) {
			onCells := i >= len(g.pointData)
			fmt.Fprintf(&d.hash, "%q %t", a.name, onCells)
			if g.shapesCells(a.name, onCells) || onCells && slices.Contains(attributeNames, a.name) {
				addNumbers(d, a.values)
			}
		}
	}
}

func addNumbers[T int32 | float64](d *meshDigest, values []T) {
	fmt.Fprintln(&d.hash, len(values))
	d.hash.Write(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(T(0)))))
}

// share returns m, or its fields on the elements of the step before if those are the same.
func (memo *meshMemo) share(m *mesh.Mesh, d *meshDigest) *mesh.Mesh {
	memo.mutex.Lock()
	defer memo.mutex.Unlock()
	if memo.elements == nil || memo.digest != d.hash.Sum64() {
		memo.digest, memo.elements = d.hash.Sum64(), m.WithFields(nil)
	}
	return memo.elements.WithFields(m.Fields)
}
