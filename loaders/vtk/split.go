package vtk

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/mesh"
)

func isPolyhedron(number int32) bool {
	return number == polyhedronType || number == pentagonalPrismType || number == hexagonalPrismType
}

func isCompound(number int32) bool {
	return number == polyVertexType || number == polyLineType || number == stripType || number == polygonType || isPolyhedron(number)
}

// A splitter cuts a grid's compound cells into simple ones, and adds the points that this takes.
type splitter struct {
	*grid
	addCell   func(number int32, nodes ...int32)
	continues bool              // the present cell has a fragment already
	centres   map[faceKey]int32 // the points that faces have been given
	tangled   int               // counts the polyhedra that could not be cut exactly
}

// splitCompounds cuts sets of vertices, polylines, triangle strips, polygons and polyhedra into simple cells.
func (g *grid) splitCompounds() (err error) {
	if !slices.ContainsFunc(g.types, isCompound) {
		return nil
	}
	g.polygonsAreFaces = g.polygonsAreFaces || slices.ContainsFunc(g.types, isPolyhedron)
	s := splitter{grid: g, centres: map[faceKey]int32{}}
	g.rewrite(func(c int, add func(int32, ...int32)) {
		if err != nil {
			return
		}
		s.addCell, s.continues = add, false
		if err = s.split(c); err != nil {
			err = g.cellError(c, err)
		}
	})
	if s.tangled > 0 {
		g.warn(g.cellsAt, "%d polyhedra cross themselves or are too intricate: their measure and cuts are not exact", s.tangled)
	}
	return err
}

// split makes a cell that has too few points a simple cell that has too few.
func (s *splitter) split(c int) error {
	switch number, nodes := s.types[c], s.cell(c); {
	case !isCompound(number):
		s.addWhole(number, nodes...)
	case isPolyhedron(number):
		return s.splitPolyhedron(c)
	case number == polyVertexType:
		for i := range nodes {
			s.addWhole(vertexType, nodes[i:i+1]...)
		}
	case number == polyLineType:
		for i := range max(len(nodes)-1, 1) {
			s.addWhole(lineType, nodes[i:min(i+2, len(nodes))]...)
		}
	case len(nodes) <= 3:
		s.addWhole(triangleType, nodes...)
	case number == stripType:
		for i := range len(nodes) - 2 {
			s.addWhole(triangleType, nodes[i+i%2], nodes[i+1-i%2], nodes[i+2])
		}
	default:
		return s.splitPolygon(nodes)
	}
	return nil
}

func (s *splitter) splitPolygon(nodes []int32) error {
	cut := s.polygonFacets
	if s.polygonsAreFaces {
		cut = s.faceFacets
	}
	facets := cut(nodes)
	if facets == nil {
		return unsupportedType(polygonType)
	}
	for _, f := range facets {
		number := int32(triangleType)
		if len(f.nodes) == 4 {
			number = quadType
		}
		s.addFragment(mesh.Fragment{InnerSides: f.inner, InnerEdges: uint16(f.inner)}, number, f.nodes...)
	}
	return nil
}

func (s *splitter) addWhole(number int32, nodes ...int32) {
	s.fragments = append(s.fragments, mesh.Fragment{})
	s.addCell(number, nodes...)
}

func (s *splitter) addFragment(fragment mesh.Fragment, number int32, nodes ...int32) {
	fragment.Continues = s.continues
	s.continues = true
	s.fragments = append(s.fragments, fragment)
	s.addCell(number, nodes...)
}

func (g *grid) mean(nodes []int32) (mean r3.Vec) {
	first := g.position(nodes[0])
	for _, node := range nodes {
		mean = r3.Add(mean, r3.Sub(g.position(node), first))
	}
	return r3.Add(first, r3.Scale(1/float64(len(nodes)), mean))
}

func (s *splitter) addMean(nodes []int32) int32 {
	return s.addPoint(s.mean(nodes), nodes, slices.Repeat([]float64{1 / float64(len(nodes))}, len(nodes)))
}

// addPoint adds a point whose data is a weighted mean of that at some nodes.
func (s *splitter) addPoint(x r3.Vec, nodes []int32, weights []float64) int32 {
	for i := range s.pointData {
		a := &s.pointData[i]
		for c := range a.components {
			a.values = append(a.values, weightedMean(a, c, nodes, weights))
		}
	}
	s.points.values = append(s.points.values, x.X, x.Y, x.Z)
	s.addedPoints++
	return int32(s.pointCount() - 1)
}

// weightedMean sums differences, so that a constant stays exact.
func weightedMean(a *array, component int, nodes []int32, weights []float64) float64 {
	first, sum := a.tuple(int(nodes[0]))[component], 0.0
	for k, node := range nodes {
		sum += weights[k] * (a.tuple(int(node))[component] - first)
	}
	return first + sum
}
