package nek5000

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A geometry is the mesh that a step's coordinates make.
type geometry struct {
	mesh *mesh.Mesh // without fields
	// spacing returns where some nodes lie along an edge.
	spacing   func(nodes int) []float64
	elements  []basis.Bezier // by position
	positions []int32
}

func readGeometry(s *step) (*geometry, error) {
	spacing, err := s.findSpacing()
	if err != nil {
		return nil, err
	}
	g := &geometry{spacing: spacing, elements: make([]basis.Bezier, s.totalElements), positions: s.positions}
	modes := newModes(spacing(s.side))
	err = s.inParallel(func(start, end int) error {
		smoother := newSmoother(modes, s.shape(), s.wordSize)
		return s.readBatches(s.variables()[0], start, end, nil, func(position int, raw []byte) error {
			for element := range slices.Chunk(raw, s.dim*s.componentSize()) {
				if !smoother.smooth(element, &g.elements[position]) {
					part, _ := s.locate(position)
					id := s.ids[slices.Index(s.positions, int32(position))]
					return part.errorf("element %d has a coordinate that is NaN, infinite or beyond %g", id, largestCoordinate)
				}
				position++
			}
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	g.mesh = &mesh.Mesh{Dim: s.dim, SpaceDim: s.dim, Order: s.side - 1, IDs: s.ids, Geometry: g.on, Nodes: g.nodes}
	if s.wordSize == 4 {
		g.mesh.Rounding = 0x1p-23
	}
	g.mesh.Grow(s.totalElements, s.shape())
	for corners := range slices.Chunk(g.numberVertices(), len(s.shape().Corners())) {
		g.mesh.Add(s.shape(), 1, corners)
	}
	return g, nil
}

func (g *geometry) element(e int) *basis.Bezier { return &g.elements[g.positions[e]] }

func (g *geometry) on(e int, dst *basis.Bezier) { dst.Set(g.element(e)) }

func (g *geometry) nodes(e int) (net mesh.Net) {
	element := g.element(e)
	line := g.spacing(g.mesh.Order + 1)
	var ev basis.Evaluator
	for _, at := range basis.SpaceOf(element.Shape, g.mesh.Order).Lattice {
		x := mesh.Position(ev.At(element, basis.Point{line[at[0]], line[at[1]], line[at[2]]}))
		net.Points = append(net.Points, basis.Point{x.X, x.Y, x.Z})
	}
	return net
}

// firstMoved returns an element whose corners are elsewhere in another geometry of the same elements.
func (g *geometry) firstMoved(other *geometry) (e int, found bool) {
	const ofSize, ofDistance = 1e-3, 1e-6 // the second allows for single precision
	for e := 0; e < len(g.elements) && g != other; e++ {
		own, others := g.element(e), other.element(e)
		size := mesh.HullBox(own).Diagonal()
		for corner := range own.Shape.Corners() {
			x := mesh.Vec(own.Corner(corner))
			if r3.Norm(r3.Sub(x, mesh.Vec(others.Corner(corner)))) > ofSize*size+ofDistance*r3.Norm(x) {
				return e, true
			}
		}
	}
	return 0, false
}

// findSpacing tells Gauss-Lobatto nodes from the equally spaced ones that Nek5000 and nekRS write on request.
// The header does not say, so the edges at the first corner of some elements vote.
func (s *step) findSpacing() (func(nodes int) []float64, error) {
	const mostVoters = 32
	if s.side <= 3 { // the two are the same
		return basis.GaussLobatto, nil
	}
	lobatto := basis.GaussLobatto(s.side)
	boundary := (lobatto[1] + 1/float64(s.side-1)) / 2
	nodes := s.componentSize() / s.wordSize
	points := make([]float64, 3*nodes)
	voters := min(s.totalElements, mostVoters)
	uniformEdges := 0
	for i := range voters {
		position := int(s.positions[i*s.totalElements/voters])
		err := s.readBatches(s.variables()[0], position, position+1, nil, func(_ int, raw []byte) error {
			for k := range s.dim {
				unpack(points[k:], 3, raw[k*s.componentSize():][:s.componentSize()], s.wordSize)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		for stride := 1; stride < nodes; stride *= s.side {
			if shareOfEndGaps(points, stride, s.side) > boundary {
				uniformEdges++
			}
		}
	}
	if 3*uniformEdges > 2*voters*s.dim {
		return basis.Uniform, nil
	}
	return basis.GaussLobatto, nil
}

// shareOfEndGaps returns the mean of the first and the last gap between some points of a line, over the sum of all gaps.
func shareOfEndGaps(points []float64, stride, count int) float64 {
	gap := func(i int) float64 {
		a, b := points[3*i*stride:], points[3*(i+1)*stride:]
		return math.Hypot(math.Hypot(b[0]-a[0], b[1]-a[1]), b[2]-a[2])
	}
	length := 0.0
	for i := range count - 1 {
		length += gap(i)
	}
	return (gap(0) + gap(count-2)) / 2 / length
}
