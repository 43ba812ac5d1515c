package export

import (
	"math"
	"slices"

	"fevis/internal/parts/vtkcell"
	"fevis/scene/basis"
)

// A pattern is the nodes and VTK cells that stand for an element or a side.
type pattern struct {
	*sampler
	cells      []cell
	references int // to nodes, by all the cells together
	// blends gives each node on the boundary as a weighted mean of the corners,
	// which is the same from every element that has the node. Inner nodes have nil.
	blends [][]uint64
}

type node = vtkcell.Node

type cell struct {
	vtkType uint8
	nodes   []int32 // positions in the lattice
}

type patternKey struct {
	// The shape differs from the domain of its functions where the top of that
	// is collapsed: in a pyramid, and in a pyramid's triangular side.
	shape, domain basis.Shape
	steps         int  // along an edge
	linear        bool // many linear cells rather than one Lagrange cell
	mirrored      bool
}

// The numbers of VTK's cell types, from vtkCellType.h.
var (
	linearTypes = [...]uint8{
		basis.Vertex: 1, basis.Segment: 3, basis.Triangle: 5, basis.Quadrilateral: 9,
		basis.Tetrahedron: 10, basis.Hexahedron: 12, basis.Pyramid: 14,
		basis.Wedge: 73, // a Lagrange wedge, since VTK 9.7 reversed the corners of type 13
	}
	lagrangeTypes = [...]uint8{
		basis.Segment: 68, basis.Triangle: 69, basis.Quadrilateral: 70,
		basis.Tetrahedron: 71, basis.Hexahedron: 72, basis.Wedge: 73,
	}
)

func newPattern(key patternKey) *pattern {
	p := &pattern{sampler: newSampler(key.domain, key.steps)}
	if key.linear && key.shape != key.domain {
		p.sampler = newTaperedSampler(key.shape.Dim(), key.steps)
	}
	index := make(map[node]int32, len(p.lattice))
	for i, at := range p.lattice {
		if key.mirrored {
			at = key.mirror(at)
		}
		index[at] = int32(i)
	}
	if key.linear {
		for _, origin := range p.lattice {
			for _, t := range tiles[key.shape] {
				p.addCell(linearTypes[t.shape], t.at(origin), index)
			}
		}
	} else {
		// VTK has no Lagrange pyramid, but the collapsed hexahedron is exact.
		p.addCell(lagrangeTypes[key.domain], vtkcell.Nodes(key.domain, [3]int{key.steps, key.steps, key.steps}), index)
	}
	p.findBlends(key.shape, key.domain)
	return p
}

// mirror reflects the lattice onto itself.
func (key patternKey) mirror(at node) node {
	if key.shape == basis.Segment {
		return node{key.steps - at[0]}
	}
	return node{at[1], at[0], at[2]}
}

// addCell adds a cell, unless it reaches outside the lattice.
func (p *pattern) addCell(vtkType uint8, nodes []node, index map[node]int32) {
	c := cell{vtkType, make([]int32, len(nodes))}
	for i, at := range nodes {
		var inside bool
		if c.nodes[i], inside = index[at]; !inside {
			return
		}
	}
	p.cells = append(p.cells, c)
	p.references += len(nodes)
}

// blendUnit stands for a weight of 1. The weights are fractions with smaller
// denominators, so rounding keeps equal ones equal and different ones apart.
const blendUnit = 1 << 30

func (p *pattern) findBlends(shape, domain basis.Shape) {
	corners := len(shape.Corners())
	var hats basis.Bezier // component c is 1 at corner c, and 0 at the others
	hats.Reset(basis.SpaceOf(domain, 1), corners, false)
	clear(hats.Coef)
	for corner, at := range domain.Corners() {
		hats.Control(hats.Index(at))[shape.CornerOf(corner)] = 1
	}
	weights := make([]float64, len(p.lattice)*corners)
	p.sample(&hats, weights, corners, new(scratch))
	for row := range slices.Chunk(weights, corners) {
		var blend []uint64
		if slices.Contains(row, 0) {
			for _, weight := range row {
				blend = append(blend, uint64(math.Round(weight*blendUnit)))
			}
		}
		p.blends = append(p.blends, blend)
	}
}
