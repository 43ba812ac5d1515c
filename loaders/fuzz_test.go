package loaders

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func FuzzMFEM(f *testing.F) {
	collections := []string{
		"H1_%dD_P2", "H1Pos_%dD_P2", "H1Ser_%dD_P4", "L2_%dD_P1", "L2_T8_%dD_P1", "L2Int_%dD_P0",
		"ND_%dD_P1", "RT_%dD_P0", "ND_R2D_%dD_P1", "RT_R2D_%dD_P1", "NURBS%d", "NURBS_HDiv%d", "NURBS_HCurl%d",
	}
	for _, name := range []string{"solids.mesh", "corner.mesh", "roof.mesh", "arch.mesh", "quarter.mesh", "bricks.mesh"} {
		d, err := Parse(name, contentOf(f, name))
		require.NoError(f, err)
		headers := []string{
			"QuadratureSpace\nType: default_quadrature\nOrder: 4\nVDim: 1\n",
			"MFEM FiniteElementSpace v1.0\nFiniteElementCollection: NURBS2\nVDim: 1\nOrdering: 0\n" +
				"NURBS_order 2 NURBS_periodic 1 1 1 2\nEnd: MFEM FiniteElementSpace v1.0\n",
		}
		for _, collection := range collections {
			headers = append(headers, fmt.Sprintf("FiniteElementSpace\nFiniteElementCollection: "+collection+"\nVDim: 1\nOrdering: 0\n", d.Mesh.Dim))
		}
		for _, header := range headers {
			addSolutionSeed(f, d, name, header)
		}
	}
	fuzzFiles(f, ".mesh")
}

func FuzzVTK(f *testing.F)         { fuzzFiles(f, ".vtk", ".vtu", ".vtp", ".vti") }
func FuzzGmsh(f *testing.F)        { fuzzFiles(f, ".msh") }
func FuzzNektar(f *testing.F)      { fuzzFiles(f, ".xml") }
func FuzzPFemView(f *testing.F)    { fuzzFiles(f, ".pfv") }
func FuzzPMH(f *testing.F)         { fuzzFiles(f, ".pmh") }
func FuzzMFM(f *testing.F)         { fuzzFiles(f, ".mfm") }
func FuzzCollections(f *testing.F) { fuzzFiles(f, ".pvtu", ".vtm", ".pvd", ".mfem_root") }

func FuzzPoints(f *testing.F) {
	for _, name := range slices.Sorted(maps.Keys(savings)) {
		f.Add(savings[name]("0.5 -1.25 3 # a remark\n1, 2;3\n"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		points, err := pointsIn(text)
		if err != nil {
			require.True(t, strings.HasPrefix(err.Error(), input.StdinName+":"), err)
		}
		for _, x := range points {
			require.Zero(t, input.CountNonFinite(x[:]))
		}
	})
}

var neededValues = regexp.MustCompile(`needs (\d+)`)

// addSolutionSeed adds a mesh with a solution that has a header, if the two go together.
func addSolutionSeed(f *testing.F, d *Document, name, header string) {
	_, err := (&input.Document{ReadFields: d.readFields}).ReadSolution(&input.File{Data: []byte(header)})
	if match := neededValues.FindStringSubmatch(err.Error()); match != nil {
		count, _ := strconv.Atoi(match[1])
		f.Add(contentOf(f, name), []byte(header+strings.Repeat("1 ", count)))
	}
}

// avoided matches a large inline mesh, which is valid but slow, and a path that may lead out of the samples' folder.
var avoided = regexp.MustCompile(`(?is)inline.*n\s*[xyz]\s*=[+\s]*\d\s*\d|(file|source|path)\W*[/\\&]|\.\.[/\\]`)

// fuzzFiles checks that any mesh and solution either get one line of error that names a file,
// or can be used; and that reading them takes little memory.
func fuzzFiles(f *testing.F, extensions ...string) {
	folder := copyOfSamples(f)
	name := filepath.Join(folder, "run_000000.mfem_root")
	for _, s := range samples(f) {
		if slices.Contains(extensions, filepath.Ext(s.mesh)) {
			f.Add([]byte(strings.ReplaceAll(string(contentOf(f, s.mesh)), `"run_`, `"visit/run_`)), contentOf(f, s.solution))
		}
	}
	f.Fuzz(func(t *testing.T, meshData, solutionData []byte) {
		if avoided.Match(meshData) {
			t.Skip()
		}
		before := allocated()
		d, err := Parse(name, meshData)
		require.Less(t, allocated()-before, 200<<20+1000*len(meshData))
		if err != nil {
			require.True(t, strings.HasPrefix(err.Error(), folder), err)
			return
		}
		if file, err := input.Decode(name, solutionData); err == nil && d.readFields != nil {
			if field, err := (&input.Document{ReadFields: d.readFields}).ReadSolution(file); err == nil {
				d.Mesh.Fields = append(d.Mesh.Fields, field)
			}
		}
		use(t, d.Mesh)
		if last, err := d.Step(len(d.Times) - 1); err == nil {
			use(t, last.Mesh)
		}
	})
}

func allocated() int {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return int(sample[0].Value.Uint64())
}

// use does with a mesh what the commands do, and checks what they rely on.
func use(t *testing.T, m *mesh.Mesh) {
	const mostElements = 1000
	if m.Len() > mostElements {
		return
	}
	require.True(t, 1 <= m.Dim && m.Dim <= m.SpaceDim && m.SpaceDim <= 3, "dimension %d in %d", m.Dim, m.SpaceDim)
	require.True(t, m.IDs == nil || len(m.IDs) == m.Len())
	var b basis.Bezier
	evaluate := func(source mesh.Source, components int) {
		for e, shape := range m.Shapes {
			if source(e, &b); b.Shape != shape || shape.Dim() != m.Dim || b.Components != components {
				t.Fatalf("element %d, a %v, has %d of %d components on a %v", e, shape, b.Components, components, b.Shape)
			}
		}
	}
	evaluate(m.Geometry, m.SpaceDim)
	for e := 0; e < m.Len() && m.Nodes != nil; e++ {
		m.Nodes(e)
	}
	m.Bounds()
	m.Skin()
	m.Colouring()
	m.BoundaryMeasure()
	middle := m.LocationAt(0, basis.Point{0.25, 0.25, 0.25})
	for _, f := range m.Fields {
		if f.Values != nil {
			evaluate(f.Values, f.Components)
			f.At(middle)
		}
	}
}
