package commandline

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestASessionFileBesideTheMeshIsPassedOver(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("mesh.xml", []byte("<NEKTAR><GEOMETRY/></NEKTAR>"), 0o666))
	require.NoError(t, os.WriteFile("run.xml", []byte("<NEKTAR><!-- <GEOMETRY/> --><CONDITIONS/></NEKTAR>"), 0o666))
	for words, mesh := range map[string]string{
		"mesh.xml run.xml": "mesh.xml", "run.xml mesh.xml": "mesh.xml", "-m mesh.xml run.xml": "mesh.xml",
		"convert mesh.xml run.xml a.vtu": "mesh.xml", "run.xml run.xml": "run.xml",
	} {
		assert.Equal(t, mesh, mustParse(t, words).Inputs[0].Request.Mesh, words)
	}
	_, err := Parse([]string{"mesh.xml", "mesh.xml"})
	assert.ErrorContains(t, err, "only one file can be opened")
}
