package loaders

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

const nektarPlate = sampleFolder + "/plate.xml"

// writeCheckpoint writes a solution that is constant on the square of plate.xml. It has a Fourier direction unless length is 0.
func writeCheckpoint(t *testing.T, path, variable string, time, value, length float64) string {
	var packed bytes.Buffer
	stream := zlib.NewWriter(&packed)
	require.NoError(t, binary.Write(stream, binary.LittleEndian, value))
	require.NoError(t, stream.Close())
	attributes := `SHAPE="Quadrilateral" BASIS="Monomial,Monomial" NUMMODESPERDIR="UNIORDER:1,1"`
	if length > 0 {
		attributes = fmt.Sprintf(`SHAPE="Quadrilateral-HomogenousExp1D" BASIS="Monomial,Monomial,Fourier" NUMMODESPERDIR="UNIORDER:1,1,2"
			HOMOGENEOUSZIDS="0" HOMOGENEOUSLENGTHS="%g"`, length)
	}
	text := fmt.Sprintf(`<NEKTAR><Metadata><Time>%g</Time></Metadata><ELEMENTS FIELDS=%q ID="5" %s>%s</ELEMENTS></NEKTAR>`,
		time, variable, attributes, base64.StdEncoding.EncodeToString(packed.Bytes()))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	return path
}

// valuesOnSquare returns each field's value over the middle of the square.
func valuesOnSquare(t *testing.T, d *Document, z float64) map[string]float64 {
	at, found := d.Mesh.Locate(basis.Point{0.5, 0.5, z})
	require.True(t, found)
	values := map[string]float64{}
	for _, f := range d.Mesh.Fields {
		values[f.Name] = f.At(at)[0]
	}
	return values
}

func TestCheckpointsHaveTheirOwnTimesAndShareAnExtrudedMesh(t *testing.T) {
	folder := t.TempDir()
	writeCheckpoint(t, filepath.Join(folder, "run_9.chk"), "u", 0.25, 1, 2)
	second := writeCheckpoint(t, filepath.Join(folder, "run_10.chk"), "u", 0.75, 3, 2)
	text, err := os.ReadFile(second)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(second, []byte(gzipped(string(text))), 0o666))

	first, err := OpenWith(nektarPlate, filepath.Join(folder, "run_*.chk"), "")
	require.NoError(t, err)
	assert.Equal(t, []float64{0.25, 0.75}, first.Times)
	last, err := first.Step(1)
	require.NoError(t, err)
	assert.Equal(t, map[string]float64{"u": 3}, valuesOnSquare(t, last, 1.5))
	assert.True(t, first.Mesh.SameElements(last.Mesh))
}

func TestFlatSolutionsBesideAnExtrudedOne(t *testing.T) {
	folder := t.TempDir()
	solution := func(variable string, value, length float64) Solution {
		return Solution{Path: writeCheckpoint(t, filepath.Join(folder, variable), variable, 0, value, length)}
	}
	var library Library
	opened, err := library.Open(NewRequest(nektarPlate, solution("a", 1, 0), solution("b", 2, 2), solution("c", 4, 0)))
	require.NoError(t, err)
	assert.Equal(t, map[string]float64{"a": 1, "b": 2, "c": 4}, valuesOnSquare(t, opened.Document, 1.5))

	flat, err := library.Open(NewRequest(nektarPlate))
	require.NoError(t, err)
	assert.Equal(t, []int{3, 2}, []int{opened.Mesh.Dim, flat.Mesh.Dim})

	_, err = library.Open(NewRequest(nektarPlate, solution("d", 1, 2), solution("e", 1, 3)))
	assert.ErrorContains(t, err, "has 2 Fourier planes over a length of 3, but an earlier one has 2 Fourier planes over a length of 2")
}

func TestNektarFilesInTheWrongPlace(t *testing.T) {
	folder := t.TempDir()
	solution := writeCheckpoint(t, filepath.Join(folder, "Info.xml"), "u", 0, 1, 0)
	for _, path := range []string{solution, folder} {
		_, err := Open(path)
		assert.ErrorIs(t, err, ErrSolution)
		assert.ErrorContains(t, err, "needs its mesh")
	}
	_, err := OpenWith(nektarPlate, nektarPlate, "")
	assert.ErrorContains(t, err, "this is a mesh, not a solution")
	_, err = OpenWith(sampleFolder+"/solids.xml", solution, "")
	assert.ErrorContains(t, err, "the solution is for another mesh")
}

func TestACheckpointThatIsCutShortLeavesTheOtherTimes(t *testing.T) {
	folder := t.TempDir()
	writeCheckpoint(t, filepath.Join(folder, "run_1.chk"), "u", 0.25, 1, 0)
	writeCheckpoint(t, filepath.Join(folder, "run_2.chk"), "u", 0.75, 1, 0)
	require.NoError(t, os.WriteFile(filepath.Join(folder, "run_3.chk"), []byte("<NEKTAR><Meta"), 0o666))
	first, err := OpenWith(nektarPlate, filepath.Join(folder, "run_*.chk"), "")
	require.NoError(t, err)
	assert.Equal(t, []float64{0.25, 0.75, 0.75}, first.Times)
	_, err = first.Step(2)
	assert.ErrorContains(t, err, "run_3.chk")
}
