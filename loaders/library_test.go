package loaders

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func segmentAt(x int) string {
	return fmt.Sprint("MFEM mesh v1.0\ndimension 1 elements 1 1 1 0 1 boundary 0 vertices 2 1 ", x, x+1)
}

func constantOf(value int) string {
	return fmt.Sprint("FiniteElementSpace FiniteElementCollection: L2_1D_P0 VDim: 1 Ordering: 0 ", value)
}

const gmshSegment = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n$Elements\n1\n1 1 0 1 2\n$EndElements\n"

func gmshView(name string, step, value int) string {
	return fmt.Sprintf("$ElementData\n1\n%q\n1\n%d\n3\n%[2]d\n1\n1\n1 %d\n$EndElementData\n", name, step, value)
}

func inFolderOfRuns(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"m": segmentAt(0), "m.0": segmentAt(0), "m.1": segmentAt(1),
		"a/sol.gf": constantOf(1), "b/sol.gf": constantOf(2), "re=3.gf": constantOf(3), "a/sol.txt": constantOf(4), "s": "title\n5 5",
		"u.0": constantOf(10), "u.1": constantOf(11), "v.0": constantOf(20), "v.1": constantOf(21),
		"w.0": constantOf(30), "w.1": constantOf(31), "w.2": constantOf(32),
		"r0.0": constantOf(1), "r0.1": constantOf(2), "r1.0": constantOf(3), "r1.1": constantOf(4),
		"m.msh": gmshSegment + gmshView("u", 0, 1), "uv.msh": gmshSegment + gmshView("u", 0, 2) + gmshView("v", 0, 3),
		"steps.msh": gmshSegment + gmshView("p", 0, 4) + gmshView("p", 1, 5),
	} {
		require.NoError(t, os.MkdirAll(filepath.Dir(name), 0o777))
		require.NoError(t, os.WriteFile(name, []byte(text), 0o666))
	}
}

func requestOf(mesh string, solutions ...string) Request {
	r := NewRequest(mesh)
	for _, path := range solutions {
		r.Solutions = append(r.Solutions, Solution{Path: path})
	}
	return r.SplitNames()
}

func atStep(step int, r Request) Request {
	r.Step = step
	return r
}

func ofTwoRanks(r Request) Request {
	r.Ranks, r.Digits = 2, 1
	return r
}

// lastValues lists the fields with their values on the last element.
func lastValues(m *mesh.Mesh) string {
	var words []string
	for _, f := range m.Fields {
		var b basis.Bezier
		f.Values(m.Len()-1, &b)
		words = append(words, fmt.Sprint(f.Name, ":", b.Coef[0]))
	}
	return strings.Join(words, " ")
}

func TestSeveralSolutions(t *testing.T) {
	inFolderOfRuns(t)
	for want, r := range map[string]Request{
		"b/sol:2 a/sol:1":     requestOf("m", "a/sol.gf", "b/sol.gf"),
		"sol.txt:4 sol.gf:1":  requestOf("m", "a/sol.gf", "a/sol.txt"),
		"sol (2):1 sol:1":     requestOf("m", "a/sol.gf", "a/sol.gf"),
		"sol:2 sol.gf:1":      requestOf("m", "a/sol.gf", "sol=b/sol.gf"),
		"re=3:3 p:1":          requestOf("m", "p=a/sol.gf", "re=3.gf"),
		"s:5 sol:1":           NewRequest("m", Solution{Path: "a/sol.gf"}, Solution{Path: "s", Kind: VertexScalars}),
		"v:21 sol:1 u:11":     atStep(1, requestOf("m", "u.*", "a/sol.gf", "v.*")),
		"u:11 sol:1":          atStep(LastStep, requestOf("m.?", "a/sol.gf", "u.*")),
		"q:21 u:11 rank:1":    ofTwoRanks(requestOf("m", "u", "q=v")),
		"r:4 u:11 rank:1":     atStep(1, ofTwoRanks(requestOf("m", "u", "r*"))),
		"u (2):1 u:2 v:3":     requestOf("m.msh", "uv.msh", "m.msh"),
		"p:5 x_u:2 x_v:3 u:1": atStep(1, requestOf("m.msh", "x=uv.msh", "steps.msh")),
		"u:4 u (2):1":         requestOf("m.msh", "u=steps.msh"),
	} {
		in, err := r.Open()
		require.NoError(t, err, want)
		assert.Equal(t, want, lastValues(in.Mesh))
		assert.Same(t, in.Mesh.Fields[0], in.Field)
	}
	_, err := requestOf("m", "u.*", "w.*").Open()
	assert.EqualError(t, err, "w.*: 3 files match, but u.* has 2 steps")
	_, err = requestOf("m", "p=u.0", "p=u.1").Open()
	assert.Equal(t, RequestError(`two solutions are called "p"`), err)
}

func TestAPatternTakesTheTimesInsideItsFiles(t *testing.T) {
	inFolderOfRuns(t)
	d, err := Open("m")
	require.NoError(t, err)
	read := d.readFields
	d.readFields = func(from *input.Origin) (*input.Document, error) {
		doc, err := read(from)
		doc.Time = new(map[string]float64{"u.0": 0.5, "u.1": 0.75}[from.Path])
		return doc, err
	}
	require.NoError(t, d.AddSolution("u.*", ""))
	assert.Equal(t, []float64{0.5, 0.75}, d.Times)
}

func TestALibrarySharesWhatIsInUse(t *testing.T) {
	inFolderOfRuns(t)
	byRank := atStep(1, ofTwoRanks(requestOf("m", "r*")))
	byRank.ByRank = true
	for i, pair := range [][2]Request{
		{requestOf("m", "u.0"), requestOf("a/../m", "v.0", "./u.0")},
		{atStep(1, requestOf("m", "u.*")), atStep(1, requestOf("m", "u.*"))},
		{atStep(1, requestOf("m.?", "u.*")), atStep(1, requestOf("m.?", "u.*"))},
		{atStep(1, requestOf("steps.msh")), atStep(1, requestOf("steps.msh"))},
		{atStep(1, requestOf("steps.msh", "uv.msh")), requestOf("steps.msh", "uv.msh")},
		{atStep(1, requestOf("m.msh", "steps.msh")), atStep(1, requestOf("m.msh", "steps.msh"))},
		{ofTwoRanks(requestOf("m", "u")), ofTwoRanks(requestOf("m", "u"))},
		{byRank, byRank},
	} {
		var library Library
		a, err := library.Open(pair[0])
		require.NoError(t, err)
		runtime.GC()
		b, err := library.Open(pair[1])
		require.NoError(t, err)
		assert.True(t, a.Mesh.SameElements(b.Mesh), i)
		assert.Same(t, a.Field, b.Field, i)

		field, elements := weak.Make(a.Field), weak.Make(a.common)
		runtime.GC()
		assert.Nil(t, field.Value(), i)
		assert.Nil(t, elements.Value(), i)
		runtime.KeepAlive(&library)
	}
}

func TestStepsShareTheirElementsAndAreNotKept(t *testing.T) {
	inFolderOfRuns(t)
	byRank := ofTwoRanks(requestOf("m", "r*"))
	byRank.ByRank = true
	for _, r := range []Request{requestOf("m", "u.*"), requestOf("steps.msh"), byRank} {
		first, err := r.Open()
		require.NoError(t, err)
		next, err := first.Step(1)
		require.NoError(t, err)
		assert.True(t, first.Mesh.SameElements(next.Mesh))
		field := weak.Make(next.Mesh.Fields[0])
		runtime.GC()
		assert.Nil(t, field.Value())
		runtime.KeepAlive(first)
	}
}

func TestALibraryNoticesChanges(t *testing.T) {
	inFolderOfRuns(t)
	var library Library
	r := requestOf("m", "u.0")
	first, err := library.Open(r)
	require.NoError(t, err)
	for _, change := range [][2]string{{"u.0", constantOf(700)}, {"m", segmentAt(50)}} {
		stamps := stamp.Record(func() { _, err = library.Open(r) })
		require.NoError(t, err)
		assert.False(t, stamps.Changed())
		require.NoError(t, os.WriteFile(change[0], []byte(change[1]), 0o666))
		assert.True(t, stamps.Changed())
		next, err := library.Open(r)
		require.NoError(t, err)
		assert.Equal(t, "u:700", lastValues(next.Mesh))
		assert.Equal(t, change[0] != "m", first.Mesh.SameElements(next.Mesh))
		defer runtime.KeepAlive(next)
	}
}

func TestViewsThatOpenAtOnceShareAndWarnOnce(t *testing.T) {
	inFolderOfRuns(t)
	warnings := make(chan string, 8)
	library := Library{Warn: func(warning string) { warnings <- warning }}
	r := ofTwoRanks(requestOf("m", "u"))
	r.Ranks = 1
	var views [8]Opened
	var all sync.WaitGroup
	for i := range views {
		all.Go(func() { views[i], _ = library.Open(r) })
	}
	all.Wait()
	for _, view := range views {
		assert.Same(t, views[0].Field, view.Field)
	}
	assert.Len(t, warnings, 1)
}

func TestMapPaths(t *testing.T) {
	inFolder := func(path string) string { return "d/" + path }
	r := requestOf("m", "p=u", "-")
	assert.Equal(t, requestOf("d/m", "p=d/u", "-"), r.MapPaths(inFolder))
	assert.Equal(t, "u", r.Solutions[0].Path)
	fields := []Solution{{Path: "pressure"}}
	assert.Equal(t, Request{VisIt: "d/c", Solutions: fields}, Request{VisIt: "c", Solutions: fields}.MapPaths(inFolder))
}

func TestAHitGivesTheStampsOfTheFilesBehindIt(t *testing.T) {
	inFolderOfRuns(t)
	var library Library
	first, err := library.Open(requestOf("m.?"))
	require.NoError(t, err)
	var second Opened
	stamps := stamp.Record(func() { second, err = library.Open(requestOf("m.?")) })
	require.NoError(t, err)
	require.True(t, first.Mesh.SameElements(second.Mesh))
	assert.False(t, stamps.Changed())
	require.NoError(t, os.WriteFile("m.0", []byte(segmentAt(50)), 0o666))
	assert.True(t, stamps.Changed())
	runtime.KeepAlive(first)
}
