package mfem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"
	"gonum.org/v1/gonum/stat/combin"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

func textFile(text string) *input.File { return &input.File{Name: "test", Data: []byte(text)} }

func mustRead(t testing.TB, text string) *input.Document {
	t.Helper()
	doc, err := Read(textFile(text))
	require.NoError(t, err)
	return doc
}

func mustSolve(t testing.TB, doc *input.Document, text string) *mesh.Field {
	t.Helper()
	field, err := doc.ReadSolution(textFile(text))
	require.NoError(t, err)
	return field
}

func words[T any](values []T) string { return strings.Trim(fmt.Sprint(values), "[]") }

func gridText(name string, components, ordering int, values []float64) string {
	return fmt.Sprintf("FiniteElementSpace\nFiniteElementCollection: %s\nVDim: %d\nOrdering: %d\n\n%s\n", name, components, ordering, words(values))
}

func coordinates(x r3.Vec, dim int) []float64 { return []float64{x.X, x.Y, x.Z}[:dim] }

// valueAt returns up to three components of a function on an element.
func valueAt(f mesh.Source, e int, x basis.Point) r3.Vec {
	var b basis.Bezier
	f(e, &b)
	return mesh.Position(new(basis.Evaluator).At(&b, x))
}

func randomPoint(shape basis.Shape, random *rand.Rand) basis.Point {
	for {
		var x basis.Point
		for k := range shape.Dim() {
			x[k] = random.Float64()
		}
		if shape.Clamp(x) == x {
			return x
		}
	}
}

// A specimen is a small mesh whose elements are affine.
type specimen struct {
	name     string
	spaceDim int
	vertices []r3.Vec
	cells    []specimenCell
}

type specimenCell struct {
	shape   basis.Shape
	corners []int32
}

func (sp specimen) dim() int { return sp.cells[0].shape.Dim() }

// inlineSpecimen returns two cells by one by one of an inline mesh, in the unit cube.
func inlineSpecimen(kind string) specimen {
	var counts [3]int
	copy(counts[:inlineTypes[kind].shape.Dim()], []int{2, 1, 1})
	m := inlineTypes[kind].build(counts, [3]float64{1, 1, 1})
	sp := specimen{name: kind, spaceDim: m.Dim, vertices: make([]r3.Vec, m.VertexCount())}
	var geometry basis.Bezier
	for e, shape := range m.Shapes {
		m.Geometry(e, &geometry)
		for corner, v := range m.Corners(e) {
			sp.vertices[v] = mesh.Vec(geometry.Corner(corner))
		}
		sp.cells = append(sp.cells, specimenCell{shape, m.Corners(e)})
	}
	return sp
}

// specimens returns meshes of every shape, alone and mixed, in the plane and in space.
func specimens() (all []specimen) {
	for _, kind := range []string{"segment", "tri", "quad", "tet", "hex", "wedge", "pyramid"} {
		all = append(all, inlineSpecimen(kind))
	}
	var cube []r3.Vec
	for corner := range 8 {
		cube = append(cube, cornerOf(basis.Hexahedron, corner))
	}
	flat := []specimenCell{{basis.Quadrilateral, []int32{0, 1, 2, 3}}, {basis.Triangle, []int32{1, 4, 2}}}
	return append(all,
		specimen{"mixed plane", 2, append(cube[:4:4], r3.Vec{X: 1.5}), flat},
		specimen{"mixed surface", 3, append(cube[:4:4], r3.Vec{X: 1.5}), flat},
		specimen{"mixed solid", 3,
			append(cube, r3.Vec{X: 0.5, Y: 0.5, Z: 1.5}, r3.Vec{X: 1.5}, r3.Vec{X: 1.5, Z: 1}, r3.Vec{X: 0.5, Y: -0.3, Z: 1.5}),
			[]specimenCell{
				{basis.Hexahedron, []int32{0, 1, 2, 3, 4, 5, 6, 7}}, {basis.Pyramid, []int32{4, 5, 6, 7, 8}},
				{basis.Wedge, []int32{1, 9, 2, 5, 10, 6}}, {basis.Tetrahedron, []int32{4, 5, 8, 11}},
			}})
}

func (sp specimen) has(shape basis.Shape) bool {
	return slices.ContainsFunc(sp.cells, func(c specimenCell) bool { return c.shape == shape })
}

// symmetries lists, by shape, the orders of its corners that keep its edges. Half of them mirror it.
var symmetries = func() (all [basis.Pyramid + 1][][]int) {
	for _, shape := range geometries[1:] {
		n, edges := len(shape.Corners()), shape.Edges()
		all[shape] = slices.DeleteFunc(combin.Permutations(n, n), func(p []int) bool {
			return slices.ContainsFunc(edges, func(e [2]int) bool {
				return !slices.Contains(edges, [2]int{p[e[0]], p[e[1]]}) && !slices.Contains(edges, [2]int{p[e[1]], p[e[0]]})
			})
		})
	}
	return all
}()

// shuffled returns the mesh sheared, with its vertices, its elements and their corners in a random order.
func (sp specimen) shuffled(random *rand.Rand) specimen {
	out := specimen{sp.name, sp.spaceDim, make([]r3.Vec, len(sp.vertices)), nil}
	numbers := random.Perm(len(sp.vertices))
	for v, x := range sp.vertices {
		var sheared basis.Point
		copy(sheared[:sp.spaceDim], []float64{x.X + 0.2*x.Y - 0.1*x.Z, 0.9*x.Y + 0.3*x.Z - 0.1*x.X, x.Z + 0.2*x.X + 0.3*x.Y})
		out.vertices[numbers[v]] = mesh.Vec(sheared)
	}
	for _, e := range random.Perm(len(sp.cells)) {
		c, turns := specimenCell{shape: sp.cells[e].shape}, symmetries[sp.cells[e].shape]
		for _, corner := range turns[random.IntN(len(turns))] {
			c.corners = append(c.corners, int32(numbers[sp.cells[e].corners[corner]]))
		}
		out.cells = append(out.cells, c)
	}
	return out
}

// text returns the mesh file, with a grid function as its nodes unless that is empty.
func (sp specimen) text(nodes string) string {
	text := fmt.Sprintf("MFEM mesh v1.0\ndimension\n%d\nelements\n%d\n", sp.dim(), len(sp.cells))
	for _, c := range sp.cells {
		text += fmt.Sprintf("1 %d %s\n", c.shape, words(c.corners))
	}
	if text += fmt.Sprintf("boundary\n0\nvertices\n%d\n", len(sp.vertices)); nodes != "" {
		return text + "nodes\n" + nodes
	}
	text += fmt.Sprintln(sp.spaceDim)
	for _, x := range sp.vertices {
		text += words(coordinates(x, sp.spaceDim)) + "\n"
	}
	return text
}

// A patch is an edge, face or element as an affine image of its reference shape.
type patch struct {
	shape  basis.Shape
	origin r3.Vec
	axes   [3]r3.Vec
}

func (sp specimen) patch(shape basis.Shape, vertices []int32) patch {
	p := patch{shape: shape, origin: sp.vertices[vertices[0]]}
	for corner := range shape.Corners() {
		if axis := slices.Index(unit, cornerOf(shape, corner)); axis >= 0 {
			p.axes[axis] = r3.Sub(sp.vertices[vertices[corner]], p.origin)
		}
	}
	return p
}

func (p patch) vector(x r3.Vec) r3.Vec {
	return r3.Add(r3.Scale(x.X, p.axes[0]), r3.Add(r3.Scale(x.Y, p.axes[1]), r3.Scale(x.Z, p.axes[2])))
}

func (p patch) point(x r3.Vec) r3.Vec { return r3.Add(p.origin, p.vector(x)) }

func (sp specimen) elements() (patches []patch) {
	for _, c := range sp.cells {
		patches = append(patches, sp.patch(c.shape, c.corners))
	}
	return patches
}

// parts lists the edges, then the faces, then the elements, as the format orders
// and orients them: each when it is first met, an edge from its lower vertex.
func (sp specimen) parts() (patches []patch) {
	seen := map[string]bool{}
	add := func(c specimenCell, corners []int) {
		var vertices []int32
		for _, corner := range corners {
			vertices = append(vertices, c.corners[corner])
		}
		sorted := slices.Sorted(slices.Values(vertices))
		if len(vertices) == 2 {
			vertices = sorted
		}
		if !seen[words(sorted)] {
			seen[words(sorted)], patches = true, append(patches, sp.patch(partShape(corners), vertices))
		}
	}
	for _, c := range sp.cells {
		for i := 0; i < len(c.shape.Edges()) && sp.dim() > 1; i++ {
			add(c, c.shape.Edges()[i][:])
		}
	}
	for _, c := range sp.cells {
		for i := 0; i < len(c.shape.Sides()) && sp.dim() > 2; i++ {
			add(c, c.shape.Sides()[i])
		}
	}
	return append(patches, sp.elements()...)
}

// continuousNodes lists the positions of an H1 space's nodes.
func (sp specimen) continuousNodes(line []float64) []r3.Vec {
	nodes, order := slices.Clone(sp.vertices), len(line)-1
	for _, p := range sp.parts() {
		domain := p.shape.Domain()
		for i, at := range basis.SpaceOf(domain, order).Lattice {
			rest := order - at[0] - at[1]
			if domain == basis.Tetrahedron {
				rest -= at[2]
			} else if isTensor(domain) {
				rest = 1
			}
			if used := at[:domain.Dim()]; slices.Min(used) > 0 && slices.Max(used) < order && rest > 0 {
				nodes = append(nodes, p.point(onShape(p.shape, basis.Spread(domain, line)[i])))
			}
		}
	}
	return nodes
}

// onShape maps a point of the domain to the reference shape.
func onShape(shape basis.Shape, x basis.Point) r3.Vec {
	if shape == basis.Pyramid {
		return r3.Vec{X: x[0] * (1 - x[2]), Y: x[1] * (1 - x[2]), Z: x[2]}
	}
	return mesh.Vec(x)
}

// curved returns the mesh file with nodes of an order that bend it.
func (sp specimen) curved(order int) string {
	var values []float64
	for _, x := range sp.continuousNodes(basis.GaussLobatto(order + 1)) {
		bend := r3.Vec{X: math.Sin(2*x.Y + x.X), Y: math.Cos(2*x.Z + x.X*x.Y), Z: math.Sin(2 * x.X * x.Y)}
		values = append(values, coordinates(r3.Add(x, r3.Scale(0.08, bend)), sp.spaceDim)...)
	}
	return sp.text(gridText(fmt.Sprintf("H1_%dD_P%d", sp.dim(), order), sp.spaceDim, 1, values))
}

// polynomial returns a vector field of a degree with no symmetry.
func polynomial(degree int) func(x r3.Vec) r3.Vec {
	return func(x r3.Vec) r3.Vec {
		p := func(a, b, c float64) float64 {
			return math.Pow(0.1+a*x.X+b*x.Y+c*x.Z, float64(degree)) + a*math.Pow(0.9-c*x.X+a*x.Y-b*x.Z, float64(degree))
		}
		return r3.Vec{X: p(0.5, -0.3, 0.2), Y: p(-0.2, 0.4, 0.3), Z: p(0.3, 0.1, -0.6)}
	}
}

// requireEverywhere compares a field with a function of position at random points of every element.
func requireEverywhere(t *testing.T, m *mesh.Mesh, field *mesh.Field, want func(x r3.Vec) r3.Vec, random *rand.Rand) {
	t.Helper()
	for e, shape := range m.Shapes {
		for range 3 {
			at := randomPoint(shape, random)
			got, n := valueAt(field.Values, e, at), field.Components
			require.InDeltaSlice(t, coordinates(want(valueAt(m.Geometry, e, at)), n), coordinates(got, n), 1e-8, "element %d at %v", e, at)
		}
	}
}
