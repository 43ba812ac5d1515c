package gmsh

import (
	"slices"

	"fevis/internal/base/bulk"
)

func (r *reader) readNodes() {
	if r.version < 4 {
		r.readNodeList(false)
		return
	}
	var tags []int64
	r.readBlocks("nodes", r.reserveNodes, func(entity key) {
		parameters := 0
		if r.int("whether the nodes are parametric") != 0 {
			parameters = entity.dim
		}
		count := r.count("nodes", 4)
		tags = bulk.Grow(tags[:0], count)[:count]
		if r.version >= 4.1 { // the tags come first, not each with its node
			r.tags(tags, "a node's tag")
		}
		for _, tag := range tags {
			if r.version < 4.1 {
				tag = r.tag("a node's tag")
			}
			r.readNode(tag)
			r.skipFloats("a parametric coordinate", parameters)
		}
	})
}

func (r *reader) readParametricNodes() { r.readNodeList(true) }

// readNodeList reads the nodes of versions 1 and 2.
func (r *reader) readNodeList(parametric bool) {
	count := r.count("nodes", 4)
	r.reserveNodes(count)
	r.beginData()
	for range count {
		r.readNode(r.tag("a node's tag"))
		if parametric {
			dim := r.dimension()
			r.int("an entity's tag")
			r.skipFloats("a parametric coordinate", dim%3) // a volume has none
		}
	}
}

func (r *reader) reserveNodes(count int) {
	if len(r.coordinates) == 0 {
		r.nodes.room = int64(len(r.file.Data) / 8)
	}
	r.coordinates, r.nodes.near = bulk.Grow(r.coordinates, 3*count), bulk.Grow(r.nodes.near, count+1)
}

// readNode reads a node's coordinates. Joined partitions may list it again, at the same place.
func (r *reader) readNode(tag int64) {
	x, y, z := r.point("a node's coordinate")
	if notFinite := (x - x) + (y - y) + (z - z); notFinite != 0 {
		coordinates := []float64{x, y, z}
		r.fail("node %d has the coordinate %v", tag, coordinates[slices.IndexFunc(coordinates, func(x float64) bool { return x-x != 0 })])
	}
	if node, known := r.nodes.find(tag); !known {
		r.nodes.set(tag, int32(len(r.coordinates)/3))
		r.coordinates = append(r.coordinates, x, y, z)
	} else if [3]float64(r.coordinates[3*int(node):]) != [3]float64{x, y, z} && r.err() == nil {
		r.fail("node %d is listed twice, at different places", tag)
	}
}
