package gltf

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/loaders"
	"fevis/scene"
	"fevis/scene/basis"
)

func box(t *testing.T) *scene.Scene {
	d, err := loaders.Parse("box.mesh", []byte("MFEM INLINE mesh v1.0\ntype = hex\nnx = 1\nny = 1\nnz = 1\nsx = 4\nsy = 2\nsz = 1\n"))
	require.NoError(t, err)
	return scene.New(d.Mesh, nil, 100, 100)
}

func TestACutBoxKeepsItsShape(t *testing.T) {
	s := box(t)
	require.NoError(t, s.CutAt(basis.Point{2.9, 0, 0}, r3.Vec{X: 1}))
	s.Camera.Zoom(1000, 0.3, 0) // makes no difference
	var file bytes.Buffer
	require.NoError(t, Write(&file, s.ModelFrame()))

	data := file.Bytes()
	require.Equal(t, "glTF", string(data[:4]))
	require.EqualValues(t, len(data), binary.LittleEndian.Uint32(data[8:]))
	var d document
	length := int(binary.LittleEndian.Uint32(data[12:]))
	require.NoError(t, json.Unmarshal(data[20:][:length], &d))
	assert.Equal(t, len(data)-28-length, d.Buffers[0]["byteLength"])
	require.Equal(t, []node{{"faces", 0}, {"edges", 1}, {"faces", 2}}, d.Nodes)
	for i, lowest := range []float64{-0.5, -0.5, 0.225} {
		positions := d.Accessors[d.Meshes[i].Primitives[0].Attributes["POSITION"]]
		assert.InDeltaSlice(t, []float64{lowest, -0.125, -0.25}, positions.Min, 1e-5)
		assert.InDeltaSlice(t, []float64{0.225, 0.125, 0.25}, positions.Max, 1e-5)
	}
}

func TestNothingShownIsAnError(t *testing.T) {
	s := box(t)
	s.Elements, s.Lines = scene.Hidden, scene.NoLines
	assert.EqualError(t, Write(new(bytes.Buffer), s.ModelFrame()), "no faces or lines are shown")
}
