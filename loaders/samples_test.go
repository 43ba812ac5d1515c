package loaders

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const sampleFolder = "../testdata"

// A sample is a mesh file of the testdata folder, with one of its solutions or none.
type sample struct{ mesh, solution string }

var meshOfSolution = map[string][]string{".gf": {".mesh"}, ".mff": {".pmh", ".mfm"}}

// samples lists every mesh alone, and with each of its solutions.
func samples(t testing.TB) (all []sample) {
	paths, err := filepath.Glob(sampleFolder + "/*.*")
	require.NoError(t, err)
	for _, path := range append(paths, sampleFolder+"/visit/run_000000.mfem_root") {
		name, ext := filepath.ToSlash(path)[len(sampleFolder)+1:], filepath.Ext(path)
		if meshOfSolution[ext] == nil && ext != ".md" {
			all = append(all, sample{mesh: name})
		}
		stem, _, _ := strings.Cut(strings.TrimSuffix(name, ext), "-")
		for _, meshExt := range meshOfSolution[ext] {
			if slices.Contains(paths, filepath.Join(sampleFolder, stem+meshExt)) {
				all = append(all, sample{stem + meshExt, name})
			}
		}
	}
	return all
}

func contentOf(t testing.TB, name string) []byte {
	if name == "" {
		return nil
	}
	data, err := os.ReadFile(filepath.Join(sampleFolder, name))
	require.NoError(t, err)
	return data
}

// copyOfSamples returns a folder in which the samples may be changed.
func copyOfSamples(t testing.TB) string {
	folder := filepath.Join(t.TempDir(), "données d'été")
	require.NoError(t, os.CopyFS(folder, os.DirFS(sampleFolder)))
	return folder
}
