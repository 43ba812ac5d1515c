package vtk

import (
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	h5 "fevis/loaders/internal/hdf5/hdf5test"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// FuzzVTKHDF changes the numbers and the shapes in valid HDF5 files. Their bytes are for libhdf5 to check.
func FuzzVTKHDF(f *testing.F) {
	trees := []h5.Tree{hdfHouse, hdfSegments, hdfPolyhedra, hdfPolyData, hdfImage, changed(hdfPolyhedra, h5.Tree{"Steps/Values": []float64{0, 1, 2}})}
	for i := range trees {
		for entry := range byte(8) {
			f.Add(uint8(i), []byte{3 * entry, entry, 1, 2})
		}
	}
	path := filepath.Join(f.TempDir(), "in.h5")
	f.Fuzz(func(t *testing.T, choice uint8, edits []byte) {
		tree := maps.Clone(trees[int(choice)%len(trees)])
		names := slices.Sorted(maps.Keys(tree))
		for ; len(edits) >= 4; edits = edits[4:] {
			editTree(tree, names[int(edits[0])%len(names)], edits[1], int(edits[2]), int8(edits[3]))
		}
		doc, err := ReadHDFPath(h5.Write(t, path, under("VTKHDF", tree)))
		requireUsable(t, path, doc, err)
		for i := 0; err == nil && i < min(len(doc.Steps), 8); i++ {
			step, err := doc.Steps[i].Read()
			requireUsable(t, path, step, err)
		}
	})
}

// editTree removes an entry of numbers, or changes one of them, their count or their shape.
func editTree(tree h5.Tree, name string, how byte, position int, number int8) {
	a, isArray := tree[name].(h5.Array)
	if !isArray {
		a.Values = tree[name]
	}
	old := reflect.ValueOf(a.Values)
	if old.Kind() != reflect.Slice || old.Len() == 0 || old.Index(0).Kind() == reflect.String {
		return
	}
	values := make([]float64, old.Len())
	for i := range values {
		values[i] = old.Index(i).Convert(reflect.TypeFor[float64]()).Float()
	}
	position %= len(values)
	switch how % 8 {
	case 0:
		delete(tree, name)
		return
	case 1:
		values, a.Shape = values[:position+1], nil
	case 2:
		values, a.Shape = append(values, float64(number)), nil
	case 3:
		a.Shape = []int{len(values) / (position + 1), position + 1}
	case 4:
		values[position] = float64(int64(number) << 25)
	case 5:
		values[position] /= float64(number)
	default:
		values[position] = float64(number)
	}
	tree[name] = h5.Array{Values: values, Shape: a.Shape}
	if strings.Contains(name, "@") {
		tree[name] = values
	}
}

// requireUsable checks for one line of error that names the file, or else evaluates the mesh.
func requireUsable(t *testing.T, path string, doc *input.Document, err error) {
	if err != nil {
		require.True(t, strings.HasPrefix(err.Error(), path+": ") && !strings.Contains(err.Error(), "\n"), err)
		return
	}
	doc.Mesh.Skin()
	for e := range min(doc.Mesh.Len(), 100) {
		valuesAt(doc.Mesh, e, basis.Point{0.25, 0.25, 0.25})
	}
}
