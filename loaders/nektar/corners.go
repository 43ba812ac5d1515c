package nektar

import "slices"

// findCorners fills in an entity's corners, and reports whether its sides fit together as its shape demands.
func (g *geometry) findCorners(e entity, sides []int32) (fit bool) {
	corners := g.corners(e)
	if e.dim == 2 && !g.polygonCorners(sides, corners) || e.dim == 3 && !g.solidCorners(&references[g.shape(e)], sides, corners) {
		return false
	}
	for i, corner := range corners {
		if slices.Contains(corners[:i], corner) {
			return false
		}
	}
	return true
}

// polygonCorners finds each vertex i as the one that edges i-1 and i share.
func (g *geometry) polygonCorners(edges, corners []int32) (closed bool) {
	before := g.ends(edges[len(edges)-1])
	for i, edge := range edges {
		switch ends := g.ends(edge); {
		case ends[0] == before[0] || ends[0] == before[1]:
			corners[i], before = ends[0], ends
		case ends[1] == before[0] || ends[1] == before[1]:
			corners[i], before = ends[1], ends
		default:
			return false
		}
	}
	return true
}

// solidCorners finds each vertex as the one common to all faces that should meet there.
func (g *geometry) solidCorners(ref *reference, faces, corners []int32) (closed bool) {
	var listed [6][]int32
	for f, face := range faces {
		listed[f] = g.corners(entity{2, face})
		if len(listed[f]) != len(ref.faces[f]) {
			return false
		}
	}
vertices:
	for vertex, around := range ref.facesAt {
	candidates:
		for _, candidate := range listed[around[0]] {
			for _, f := range around[1:] {
				if !slices.Contains(listed[f], candidate) {
					continue candidates
				}
			}
			corners[vertex] = candidate
			continue vertices
		}
		return false
	}
	// A quadrilateral might still join the right vertices crosswise.
	for f, face := range ref.faces {
		if len(face) == 4 && listed[f][slices.Index(listed[f], corners[face[0]])^2] != corners[face[2]] {
			return false
		}
	}
	return true
}
