package gmsh

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func read(data []byte) (*input.Document, error) { return Read(&input.File{Name: "a.msh", Data: data}) }

func mustRead(t testing.TB, data []byte) *input.Document {
	t.Helper()
	require.True(t, Sniff(&input.File{Data: data}))
	doc, err := read(data)
	require.NoError(t, err)
	return doc
}

func valueAt(source mesh.Source, e int, x basis.Point) (value []float64) {
	var b basis.Bezier
	source(e, &b)
	for _, jet := range new(basis.Evaluator).At(&b, x) {
		value = append(value, jet[0])
	}
	return value
}

func boundaryAttributes(m *mesh.Mesh) (attributes []int32) {
	for _, side := range m.Boundary {
		attributes = append(attributes, side.Attribute)
	}
	return attributes
}

// plate is the unit square, element 103, and beside it a second-order triangle,
// 104, whose base bulges by a parabola of area 1/6.
func plate() specimen {
	return specimen{
		names: []string{`1 3 "the floor"`, `2 3 "all"`, `2 8 "wing"`},
		nodes: []basis.Point{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {2, 0}, {1.5, -0.25}, {1.5, 0.5}, {1, 0.5}},
		blocks: []block{
			{pointType, []int{6}, [][]int{{3}}},
			{1, []int{3}, [][]int{{0, 1}}},
			{3, []int{3}, [][]int{{0, 1, 2, 3}}},
			{9, []int{3, 8}, [][]int{{1, 4, 2, 5, 6, 7}}},
		},
	}
}

var plainText = layout{version: 2.2}

func TestEveryLayoutGivesTheSameMesh(t *testing.T) {
	numberings := map[string]func(int) int64{
		"dense": nil, "sparse": func(i int) int64 { return int64(i*5%8)*200_000_000 + 3 },
	}
	for _, l := range layouts {
		for name, nodeTag := range numberings {
			t.Run(fmt.Sprint(l, name), func(t *testing.T) {
				s := plate()
				s.nodeTag = nodeTag
				doc := mustRead(t, s.write(l).data)
				m := doc.Mesh
				area, _ := m.Measure()
				assert.InDelta(t, 1+0.5+1.0/6, area, 1e-13)
				assert.Equal(t, []int{2, 2, 2}, []int{m.Dim, m.SpaceDim, m.Order})
				assert.Equal(t, []int64{103, 104}, m.IDs)
				assert.Equal(t, []int32{3, 8}, m.Attributes)
				assert.Equal(t, []mesh.BoundarySide{{Attribute: 3}}, m.Boundary)
				assert.Equal(t, []int32{6}, m.Marks.Attributes)
				assert.Equal(t, []basis.Point{{1, 0}, {2, 0}, {1, 1}, {1.5, -0.25}, {1.5, 0.5}, {1, 0.5}}, m.Nodes(1).Points)
				assert.Empty(t, doc.Warnings)
				if l.version > 1 {
					assert.Equal(t, []mesh.AttributeSet{{Name: "all", Attributes: []int32{3, 8}}, {Name: "wing", Attributes: []int32{8}}}, m.Sets)
					assert.Equal(t, []mesh.AttributeSet{{Name: "the floor", Attributes: []int32{3}}}, m.BoundarySets)
				}
			})
		}
	}
}

func TestTagsMayNeed64Bits(t *testing.T) {
	s := plate()
	s.nodeTag = func(i int) int64 { return int64(8-i) << 40 }
	for _, isBinary := range []bool{false, true} {
		m := mustRead(t, s.write(layout{4.1, isBinary, false, 8}).data).Mesh
		assert.Equal(t, []int32{1, 4, 2}, m.Corners(1))
	}
}

func segments(groups ...[]int) specimen {
	s := specimen{nodes: []basis.Point{{}}}
	for i := range groups {
		s.nodes = append(s.nodes, basis.Point{float64(i + 1)})
		s.blocks = append(s.blocks, block{1, groups[i], [][]int{{i, i + 1}}})
	}
	return s
}

func TestEveryGroupIsExactlyASetOfAttributes(t *testing.T) {
	for _, l := range layouts {
		m := mustRead(t, segments([]int{1, 2}, []int{1}, []int{-2}, nil, []int{1, 5}).write(l).data).Mesh
		assert.Equal(t, []int32{6, 1, 2, 0, 5}, m.Attributes)
		assert.Equal(t, []mesh.AttributeSet{
			{Name: "group 1", Attributes: []int32{1, 5, 6}}, {Name: "group 2", Attributes: []int32{2, 6}},
		}, m.Sets)

		m = mustRead(t, segments([]int{4, 3, 2, 1}, []int{4, 3, 2, 5}, []int{4, 3, 2}).write(l).data).Mesh
		assert.Equal(t, []int32{1, 5, 2}, m.Attributes, "groups that are listed in descending order")
		assert.Equal(t, []mesh.AttributeSet{
			{Name: "group 2", Attributes: []int32{1, 2, 5}}, {Name: "group 3", Attributes: []int32{1, 2, 5}}, {Name: "group 4", Attributes: []int32{1, 2, 5}},
		}, m.Sets)

		m = mustRead(t, segments(nil, nil).write(l).data).Mesh
		assert.Equal(t, []int32{1, 2}, m.Attributes, "without groups, the entities")
	}
}

func TestJoinsOfOneOriginDoNotShareGroups(t *testing.T) {
	o := &origin{groups: append(make([]int32, 0, 4), 1)}
	first, second := o.joined([]int32{2}), o.joined([]int32{3})
	assert.Equal(t, []int32{1, 2}, first.groups)
	assert.Equal(t, []int32{1, 3}, second.groups)
}

func TestOnlyWhatIsMeantAsMeshIsMissed(t *testing.T) {
	s := plate()
	s.nodes = append(s.nodes, basis.Point{5, 5})
	s.blocks = append(s.blocks, block{pointType, nil, [][]int{{8}}})
	assert.Empty(t, mustRead(t, s.write(plainText).data).Warnings, "an arc's centre")
	s.blocks = append(s.blocks, block{1, nil, [][]int{{4, 8}}}, block{pointType, []int{1}, [][]int{{8}}})
	assert.Equal(t, []string{"a.msh: 1 elements that are points lie on no element, and are left out"},
		mustRead(t, s.write(plainText).data).Warnings)
}

func partitioned(t *testing.T) string {
	data, err := os.ReadFile("../../testdata/partitioned.msh")
	require.NoError(t, err)
	return string(data)
}

func TestPartitioningAddsNothing(t *testing.T) {
	for _, text := range []string{partitioned(t), strings.ReplaceAll(partitioned(t), "\n", "\r\n"), "# costs $5\n" + partitioned(t) + "the end"} {
		m := mustRead(t, []byte(text)).Mesh
		assert.Equal(t, []int64{2, 3}, m.IDs)
		assert.Equal(t, []int32{4}, boundaryAttributes(m))
		assert.Equal(t, []mesh.AttributeSet{{Name: `the "C:\plate"`, Attributes: []int32{9}}}, m.Sets)
		require.Len(t, m.Fields, 2)
		assert.Equal(t, "partition", m.Fields[1].Name)
		assert.True(t, m.Fields[1].Auxiliary)
		assert.Equal(t, []float64{2}, valueAt(m.Fields[1].Values, 1, basis.Point{}))
	}
}

func TestPartitionFilesCanBeJoined(t *testing.T) {
	const part = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$ParametricNodes\n3\n%s\n$EndParametricNodes\n$Elements\n2\n%s\n$EndElements\n"
	m := mustRead(t, fmt.Appendf(nil, part+part,
		"1 0 0 0 0 1\n2 1 0 0 1 1 0.5\n3 2 0 0 2 1 0.5 0.5", "1 1 4 7 1 1 1 1 2\n2 1 5 7 1 2 2 -1 2 3",
		"2 1 0 0 3 1\n3 2 0 0 3 1\n4 3 0 0 3 1", "2 1 5 7 1 2 2 -1 2 3\n3 1 4 7 1 1 2 3 4")).Mesh
	assert.Equal(t, []int64{1, 2, 3}, m.IDs)
	assert.Equal(t, 4, m.VertexCount())
	assert.Equal(t, []float64{2}, valueAt(m.Fields[0].Values, 1, basis.Point{}))
}

func TestErrorsSayWhereAndWhy(t *testing.T) {
	for _, c := range []struct{ old, new, message string }{
		{"4.1 0 8", "3 0 8", "a.msh:2: MSH version 3 is not read: save the mesh as version 4.1 or 2.2"},
		{"4.1 0 8", "4.1 1 2", "a.msh:2: a data size of 2 bytes is not read"},
		{"4.1 0 8", "4.1 1 8", "a.msh: before byte 24: expected the number 1, which gives the byte order"},
		{"2 2 2 1\n", "2 2 34 1\n", "a.msh:45: elements of type 34 (polygon) are not read"},
		{"2 2 2 1\n", "2 2 999 1\n", "a.msh:45: elements of type 999 (unknown) are not read"},
		{"2 2 2 1\n", "4 2 2 1\n", "a.msh:45: an entity's dimension must be from 0 to 3, not 4"},
		{"2 1 2 3\n", "2 1 2 93\n", "a.msh:46: element 2 uses node 93, which the file does not list"},
		{"2 2 0 4\n", "2 2 0 4000000000\n", "a.msh:29: the file ends early: it is too short for 4000000000 nodes"},
		{"3\n4\n0 0 0", "3\n3\n0 0 0", "a.msh:37: node 3 is listed twice, at different places"},
		{"1 1 0\n0 1 0", "1 nan 0\n0 1 0", "a.msh:36: node 3 has the coordinate NaN"},
		{"5 5 1 4", "4 5 1 4", `a.msh:49: expected "$EndElements", found "2"`},
		{"$EndPeriodic", "", `a.msh:56: the file ends early: there is no "$EndPeriodic"`},
		{`"floor"`, `"floor`, "a.msh:9: a physical name has no closing quote"},
	} {
		require.Contains(t, partitioned(t), c.old)
		_, err := read([]byte(strings.Replace(partitioned(t), c.old, c.new, 1)))
		assert.EqualError(t, err, c.message)
	}
}

func plateWithViews(l layout) []byte {
	w := plate().write(l)
	w.printf("%s", slopeScheme)
	return w.view(header{signature: signature{"u", onElementNodes, 1}, scheme: "slope"}, []float64{103, 1, 2}, []float64{104, 1, 2, 3}).data
}

func TestATruncatedFileIsRefusedUnlessASectionEnds(t *testing.T) {
	for _, l := range layouts[1:] {
		data := plateWithViews(l)
		for n := range data {
			lastLine := bytes.TrimSpace(data[:n])
			lastLine = lastLine[bytes.LastIndexByte(lastLine, '\n')+1:]
			_, err := read(data[:n])
			switch string(lastLine) {
			case "$EndElements", "$EndInterpolationScheme", "$EndElementNodeData":
				require.NoError(t, err)
			default:
				require.ErrorContains(t, err, "a.msh:", "%v, %d bytes", l, n)
			}
		}
	}
}

func TestDamageGivesAnErrorOrAUsableMesh(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	const likely = "0123456789 -\n\x00\x01\x02\x7f\xff"
	files := [][]byte{[]byte(partitioned(t))}
	for _, l := range layouts {
		files = append(files, plateWithViews(l))
	}
	for _, whole := range files {
		for range 1500 {
			data := bytes.Clone(whole)
			for range 1 + random.IntN(2) {
				data[random.IntN(len(data))] = likely[random.IntN(len(likely))]
			}
			doc, err := read(data)
			if err != nil {
				require.Regexp(t, `^a\.msh:[^\n]+$`, err.Error())
				continue
			}
			for e := range doc.Mesh.Len() {
				require.Len(t, valueAt(doc.Mesh.Geometry, e, basis.Point{}), doc.Mesh.SpaceDim)
				for _, f := range doc.Mesh.Fields {
					require.Len(t, valueAt(f.Values, e, basis.Point{}), f.Components)
				}
			}
		}
	}
}

// cube is n³ cubes of six tetrahedra each.
func cube(n int) specimen {
	s, side := specimen{blocks: []block{{number: 4, groups: []int{1}}}}, n+1
	for i := range side * side * side {
		x, y, z := i%side, i/side%side, i/side/side
		s.nodes = append(s.nodes, basis.Point{float64(x) / float64(n), float64(y) / float64(n), float64(z) / float64(n)})
		for _, path := range [][2]int{{1, side}, {side, 1}, {1, side * side}, {side * side, 1}, {side, side * side}, {side * side, side}} {
			if max(x, y, z) < n {
				s.blocks[0].cells = append(s.blocks[0].cells, []int{i, i + path[0], i + path[0] + path[1], i + 1 + side + side*side})
			}
		}
	}
	return s
}

func TestAllocationsDoNotGrowWithTheMesh(t *testing.T) {
	for _, isBinary := range []bool{false, true} {
		data := cube(21).write(layout{4.1, isBinary, false, 8}).data
		assert.Less(t, testing.AllocsPerRun(1, func() { mustRead(t, data) }), 150.0)
	}
}

func BenchmarkMillionTetrahedra(b *testing.B) {
	s := cube(55)
	for _, l := range []layout{{4.1, true, false, 8}, {4.1, false, false, 8}, {2.2, true, false, 8}, {2.2, false, false, 8}} {
		b.Run(fmt.Sprintf("version=%v/binary=%v", l.version, l.binary), func(b *testing.B) {
			data := s.write(l).data
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				mustRead(b, data)
			}
		})
	}
}
