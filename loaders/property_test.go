package loaders

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A patch is curved quadrilaterals of nine nodes, with a value at each node.
type patch struct {
	nodes  []r3.Vec
	values []float64
	cells  [][]int // corners, middles of the edges, centre
}

func newPatch(random *rand.Rand) (p patch) {
	const side = 7 // nodes
	for i := range side * side {
		p.nodes = append(p.nodes, r3.Vec{X: float64(i%side) + random.Float64()/8, Y: float64(i/side) + random.Float64()/8, Z: random.Float64() / 4})
		p.values = append(p.values, random.NormFloat64())
		if i%side%2 == 1 && i/side%2 == 1 {
			p.cells = append(p.cells, []int{i - side - 1, i - side + 1, i + side + 1, i + side - 1, i - side, i + 1, i + side, i - 1, i})
		}
	}
	return p
}

// renumbered shuffles the nodes and the cells, and starts each cell at another corner.
func (p patch) renumbered(random *rand.Rand) patch {
	q := patch{nodes: slices.Clone(p.nodes), values: slices.Clone(p.values)}
	numbers := random.Perm(len(p.nodes))
	for old, n := range numbers {
		q.nodes[n], q.values[n] = p.nodes[old], p.values[old]
	}
	for _, c := range random.Perm(len(p.cells)) {
		old, turn := p.cells[c], random.IntN(4)
		cell := slices.Concat(old[turn:4], old[:turn], old[4+turn:8], old[4:4+turn], old[8:])
		for i, node := range cell {
			cell[i] = numbers[node]
		}
		q.cells = append(q.cells, cell)
	}
	return q
}

func (p patch) moved(move func(r3.Vec) r3.Vec) patch {
	p.nodes = slices.Clone(p.nodes)
	for i, x := range p.nodes {
		p.nodes[i] = move(x)
	}
	return p
}

// rows formats n lines, and drops the brackets of slices and vectors.
func rows(n int, row func(i int) string) (text string) {
	for i := range n {
		text += row(i) + "\n"
	}
	return strings.NewReplacer("[", "", "]", "", "{", "", "}", "").Replace(text)
}

func (p patch) asVTK() string {
	return fmt.Sprintf("# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS %d double\n%sCELLS %d %d\n%sCELL_TYPES %[3]d\n%[6]sPOINT_DATA %[1]d\nSCALARS u double\n%[7]s",
		len(p.nodes), rows(len(p.nodes), func(i int) string { return fmt.Sprint(p.nodes[i]) }),
		len(p.cells), 10*len(p.cells), rows(len(p.cells), func(c int) string { return fmt.Sprint(9, p.cells[c]) }),
		strings.Repeat("28\n", len(p.cells)), rows(len(p.values), func(i int) string { return fmt.Sprint(p.values[i]) }))
}

func (p patch) asGmsh() string {
	return fmt.Sprintf("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n%s$EndNodes\n$Elements\n%d\n%s$EndElements\n$NodeData\n1\n\"u\"\n0\n3\n0\n1\n%[1]d\n%[5]s$EndNodeData\n",
		len(p.nodes), rows(len(p.nodes), func(i int) string { return fmt.Sprint(i, p.nodes[i]) }),
		len(p.cells), rows(len(p.cells), func(c int) string { return fmt.Sprint(c, 10, 0, p.cells[c]) }),
		rows(len(p.values), func(i int) string { return fmt.Sprint(i, p.values[i]) }))
}

// asMFEM returns a mesh and its solution. Their nodes are the vertices, then the edges as they are met, then the centres.
func (p patch) asMFEM() (meshText, solution string) {
	var vertices, edges, centres []int
	for _, cell := range p.cells {
		vertices, centres = append(vertices, cell[:4]...), append(centres, cell[8])
		for _, node := range cell[4:8] {
			if !slices.Contains(edges, node) {
				edges = append(edges, node)
			}
		}
	}
	vertices = slices.Compact(slices.Sorted(slices.Values(vertices)))
	order := slices.Concat(vertices, edges, centres)
	const header = "FiniteElementSpace\nFiniteElementCollection: H1_2D_P2\nVDim: %d\nOrdering: 1\n%s"
	meshText = fmt.Sprintf("MFEM mesh v1.0\ndimension 2\nelements %d\n%sboundary 0\nvertices %d\nnodes\n"+header,
		len(p.cells), rows(len(p.cells), func(c int) string {
			row := []int{1, 3}
			for _, node := range p.cells[c][:4] {
				row = append(row, slices.Index(vertices, node))
			}
			return fmt.Sprint(row)
		}), len(vertices), 3, rows(len(order), func(i int) string { return fmt.Sprint(p.nodes[order[i]]) }))
	return meshText, fmt.Sprintf(header, 1, rows(len(order), func(i int) string { return fmt.Sprint(p.values[order[i]]) }))
}

// meshes returns the patch as it is read from each format.
func (p patch) meshes(t *testing.T) (meshes []*mesh.Mesh) {
	mfem, solution := p.asMFEM()
	inFolder(t, map[string]string{"a.vtk": p.asVTK(), "a.msh": p.asGmsh(), "a.mesh": mfem, "u.gf": solution})
	for _, paths := range [][2]string{{"a.vtk"}, {"a.msh"}, {"a.mesh", "u.gf"}} {
		d, err := OpenWith(paths[0], paths[1], "")
		require.NoError(t, err)
		meshes = append(meshes, d.Mesh)
	}
	return meshes
}

func randomMotion(random *rand.Rand) func(r3.Vec) r3.Vec {
	vector := func() r3.Vec {
		return r3.Vec{X: random.NormFloat64(), Y: random.NormFloat64(), Z: random.NormFloat64()}
	}
	rotation, shift := r3.NewRotation(6*random.Float64(), vector()), r3.Scale(10, vector())
	return func(x r3.Vec) r3.Vec { return r3.Add(rotation.Rotate(x), shift) }
}

// assertMoved checks that got is want, moved: in its measures, and in its fields at a point of each element.
func assertMoved(t *testing.T, want, got *mesh.Mesh, move func(r3.Vec) r3.Vec) {
	const tolerance = 1e-6
	wantMeasure, wantCentroid := want.Measure()
	gotMeasure, gotCentroid := got.Measure()
	assert.InEpsilon(t, wantMeasure, gotMeasure, tolerance)
	assert.InDelta(t, 0, r3.Norm(r3.Sub(move(mesh.Vec(wantCentroid)), mesh.Vec(gotCentroid))), tolerance)
	assert.InDelta(t, want.BoundaryMeasure(), got.BoundaryMeasure(), tolerance)
	assert.Len(t, got.Skin(), len(want.Skin()))
	var geometry basis.Bezier
	for e := range want.Len() {
		inside := basis.Point{0.2, 0.3, 0.1}
		clear(inside[want.Dim:])
		want.Geometry(e, &geometry)
		x, before := move(mesh.Position(new(basis.Evaluator).At(&geometry, inside))), want.LocationAt(e, inside)
		after, found := got.Locate(basis.Point{x.X, x.Y, x.Z})
		require.True(t, found)
		assert.InEpsilon(t, before.Jacobian, after.Jacobian, tolerance)
		for i, f := range want.Fields {
			if f.Values != nil {
				assert.InDeltaSlice(t, f.At(before), got.Fields[i].At(after), tolerance)
			}
		}
	}
}

func TestNumberingPlacementAndFormatChangeNoValue(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 10 {
		p, move := newPatch(random), randomMotion(random)
		want := p.meshes(t)[0]
		for _, got := range p.renumbered(random).moved(move).meshes(t) {
			assertMoved(t, want, got, move)
		}
	}
}

// rearranged returns m with its elements and vertices shuffled, and moved.
func rearranged(m *mesh.Mesh, random *rand.Rand, move func(r3.Vec) r3.Vec) *mesh.Mesh {
	moved := &mesh.Mesh{Dim: m.Dim, SpaceDim: 3, Order: m.Order}
	from, numbers := random.Perm(m.Len()), random.Perm(m.VertexCount())
	for _, e := range from {
		var corners []int32
		for _, v := range m.Corners(e) {
			corners = append(corners, int32(numbers[v]))
		}
		moved.Add(m.Shapes[e], m.Attributes[e], corners)
	}
	renumber := func(side mesh.Side) mesh.Side {
		return mesh.Side{Element: int32(slices.Index(from, int(side.Element))), Index: side.Index}
	}
	for _, side := range m.Boundary {
		moved.Boundary = append(moved.Boundary, mesh.BoundarySide{Side: renumber(side.Side)})
	}
	for _, side := range m.Covered {
		moved.Covered = append(moved.Covered, renumber(side))
	}
	moved.Geometry = func(e int, dst *basis.Bezier) {
		var b basis.Bezier
		m.Geometry(from[e], &b)
		dst.Reset(b.Space, 3, true)
		for i := range b.Size() {
			x, weight := move(mesh.Vec(b.Position(i))), 1.0
			if b.Rational {
				weight = b.Control(i)[b.Components]
			}
			copy(dst.Control(i), []float64{weight * x.X, weight * x.Y, weight * x.Z, weight})
		}
	}
	for _, f := range m.Fields {
		moved.Fields = append(moved.Fields, &mesh.Field{Components: f.Components, Values: func(e int, dst *basis.Bezier) { f.Values(from[e], dst) }})
	}
	return moved
}

func TestRearrangingASampleChangesNoValue(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, s := range samples(t) {
		if filepath.Ext(s.mesh) == ".vtm" {
			continue // its blocks overlap
		}
		t.Run(s.String(), func(t *testing.T) {
			d, err := s.openWith(t, copyOfSamples(t), contentOf(t, s.subject()))
			require.NoError(t, err)
			move := randomMotion(random)
			assertMoved(t, d.Mesh, rearranged(d.Mesh, random, move), move)
		})
	}
}
