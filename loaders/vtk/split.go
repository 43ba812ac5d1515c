package vtk

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/mesh"
)

func isPolyhedron(number int32) bool {
	return number == polyhedronType || number == pentagonalPrismType || number == hexagonalPrismType
}

func isCompound(number int32) bool {
	switch number {
	case polyVertexType, polyLineType, stripType, polygonType, quadraticPolygonType:
		return true
	}
	return isPolyhedron(number)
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
// It leaves out those that make none, unless there are no others.
func (g *grid) splitCompounds() error {
	if !slices.ContainsFunc(g.types, isCompound) {
		return nil
	}
	g.polygonsAreFaces = g.polygonsAreFaces || slices.ContainsFunc(g.types, isPolyhedron)
	s := splitter{grid: g, centres: map[faceKey]int32{}}
	var damage, firstDegenerate error
	degenerate := 0
	g.rewrite(func(c int, add func(int32, ...int32)) {
		if damage != nil {
			return
		}
		s.addCell, s.continues = add, false
		switch err := s.split(c); {
		case errors.Is(err, errTooFewPoints), errors.Is(err, errUncutPolygon):
			if degenerate == 0 {
				firstDegenerate = g.cellError(c, err)
			}
			degenerate++
		case err != nil:
			damage = g.cellError(c, err)
		}
	})
	if damage != nil || len(g.types) == 0 {
		return cmp.Or(damage, firstDegenerate)
	}
	if degenerate > 0 {
		g.warnings = append(g.warnings, fmt.Sprintf("%v; such cells are left out, %d in all", firstDegenerate, degenerate))
	}
	if s.tangled > 0 {
		g.warn(g.cellsAt, "%d polyhedra cross themselves or are too intricate: their measure and cuts are not exact", s.tangled)
	}
	return nil
}

var (
	errTooFewPoints = errors.New("has too few points for a line or a face")
	errUncutPolygon = fmt.Errorf("is a polygon that has no area, crosses itself, or has over %d corners and is far from convex", maxPolygon)
)

func (s *splitter) split(c int) error {
	switch number, nodes := s.types[c], s.cell(c); {
	case !isCompound(number):
		s.addWhole(number, nodes...)
	case isPolyhedron(number):
		return s.splitPolyhedron(c)
	case number == polyVertexType:
		for i := range nodes {
			s.addWhole(vertexType, nodes[i])
		}
	case number == polyLineType && len(nodes) >= 2:
		for i := range len(nodes) - 1 {
			s.addWhole(lineType, nodes[i:i+2]...)
		}
	case len(nodes) < 3:
		return errTooFewPoints
	case len(nodes) == 3:
		s.addWhole(triangleType, nodes...)
	case number == stripType:
		for i := range len(nodes) - 2 {
			s.addWhole(triangleType, nodes[i+i%2], nodes[i+1-i%2], nodes[i+2])
		}
	case number == quadraticPolygonType:
		return s.splitPolygon(interleaved(nodes))
	default:
		return s.splitPolygon(nodes)
	}
	return nil
}

// interleaved puts the middles of a quadratic polygon's edges between its corners. VTK too joins them by straight lines.
func interleaved(nodes []int32) []int32 {
	corners := (len(nodes) + 1) / 2
	outline := make([]int32, len(nodes))
	for i := range outline {
		outline[i] = nodes[i/2+i%2*corners]
	}
	return outline
}

func (s *splitter) splitPolygon(nodes []int32) error {
	cut := s.polygonFacets
	if s.polygonsAreFaces || len(nodes) > maxPolygon && s.newPolygon(nodes).surrounds(s.mean(nodes)) {
		cut = s.faceFacets
	}
	facets := cut(nodes)
	if facets == nil {
		return errUncutPolygon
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
