package loaders

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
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

func (s sample) String() string { return strings.TrimSuffix(s.mesh+"+"+s.solution, "+") }

// subject returns the file that a test changes: the solution, if there is one.
func (s sample) subject() string { return cmp.Or(s.solution, s.mesh) }

// openWith opens the sample in a copy of the folder, with other content for its subject.
func (s sample) openWith(t testing.TB, folder string, content []byte) (*Document, error) {
	path := filepath.Join(folder, s.subject())
	require.NoError(t, os.WriteFile(path, content, 0o666))
	if s.solution == "" {
		return Open(path)
	}
	return OpenWith(filepath.Join(sampleFolder, s.mesh), path, "")
}

// isBinary reports whether a sample has numbers that are not text.
func isBinary(content []byte) bool { return bytes.IndexByte(content, 0) >= 0 }

// describe returns all that a document holds, as lines of text.
func describe(d *Document) []string {
	m := d.Mesh
	lines := []string{
		fmt.Sprintln(d.Format, len(d.Warnings), m.Dim, m.SpaceDim, m.Order, m.Cells, m.Boundary, m.Marks, m.Sets, m.BoundarySets, m.IDs),
		fmt.Sprintln("times", d.Times),
	}
	for _, f := range append([]*mesh.Field{{Values: m.Geometry}}, m.Fields...) {
		line := fmt.Sprintln(f.Name, f.Components, f.Order, f.NonFinite)
		var b basis.Bezier
		for e := 0; e < m.Len() && f.Values != nil; e++ {
			f.Values(e, &b)
			line += fmt.Sprintln(b.Coef)
		}
		lines = append(lines, line)
	}
	return lines
}
