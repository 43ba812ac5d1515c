package export

import (
	"errors"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func writePieces(path string, pieces ...*mesh.Mesh) ([]string, error) {
	return WritePieces(path, len(pieces), func(i int) (*mesh.Mesh, Options, error) {
		if pieces[i] == nil {
			return nil, Options{}, nil
		}
		return pieces[i], Options{Fields: pieces[i].Fields}, nil
	})
}

func TestPiecesGetTheSameArrays(t *testing.T) {
	flat, varying := newSpecimen(basis.Hexahedron, 1), newSpecimen(basis.Wedge, 3)
	flat.Fields[1].Values = flat.PerElement([]float64{5, 6, 5, 6}, 2)
	for _, s := range []*specimen{flat, varying} {
		s.Fields = append(s.Fields, &mesh.Field{Name: "declared", Components: 1})
	}
	path := filepath.Join(t.TempDir(), `a "b" & c.pvtu`)
	warnings, err := writePieces(path, nil, flat.Mesh, nil, varying.Mesh)
	require.NoError(t, err)
	assert.Equal(t, []string{`the field "declared" has no values, and is left out`}, warnings)

	cells := readWithVTK(t, path)[0][0].Cells
	require.Len(t, cells, 4)
	assert.Equal(t, []float64{5, 6}, cells[1].Nodes[0].Values["u"])
	sample := cells[3].Inside[0]
	assert.InDeltaSlice(t, varying.u(sample.rest()), sample.Values["u"], 1e-11)
}

func TestFailedPiecesChangeNothing(t *testing.T) {
	s := newSpecimen(basis.Triangle, 2)
	path, _ := written(t, "out.pvtu", s.Mesh, 3)
	before := contents(t, filepath.Dir(path))

	_, err := writePieces(path, s.Mesh, s.WithFields(nil))
	assert.EqualError(t, err, path+": piece 1 has other fields than the pieces before it")
	_, err = writePieces(path, nil, nil)
	assert.EqualError(t, err, path+": no piece has any elements")
	_, err = Write(path, s.Mesh, Options{Inputs: []string{filepath.Join(filepath.Dir(path), "out_pieces", "piece_0.vtu")}})
	assert.ErrorContains(t, err, "piece_0.vtu: this is an input file")
	_, err = WritePieces(path, 3, func(i int) (*mesh.Mesh, Options, error) {
		return s.Mesh, Options{}, []error{nil, nil, errors.New("no such rank")}[i]
	})
	assert.EqualError(t, err, "no such rank")
	assert.Equal(t, before, contents(t, filepath.Dir(path)))
}

func TestPiecesReportTheWorstMisfitOnce(t *testing.T) {
	var all notes
	for _, m := range []misfit{{true, "", 5, 1e-7}, {true, "", 12, 3e-5}, {true, "", 6, 2e-7}} {
		all.merge(notes{misfits: []misfit{m}})
	}
	assert.Equal(t, []string{
		"the geometry is rational: cells of order 12 approximate it to 3.0e-05 of the mesh's size, which misses the tolerance of 1e-06",
	}, all.warnings())
}
