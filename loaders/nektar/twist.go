package nektar

import (
	"fmt"
	"strings"

	"fevis/scene/mesh"
)

// twistedSolids lists those with a triangular face that collapses at another vertex than they do.
// Nektar++ copies a face's modes into the solid as if the two agreed.
func (g *geometry) twistedSolids() (twisted []int) {
	for position := range g.levels[3].shapes {
		if g.isTwisted(entity{3, int32(position)}) {
			twisted = append(twisted, position)
		}
	}
	return twisted
}

func (g *geometry) isTwisted(solid entity) bool {
	const collapsed = 2
	for f, face := range references[g.shape(solid)].faces {
		if len(face) == 3 && g.corners(g.face(solid, f))[collapsed] != g.corners(solid)[face[collapsed]] {
			return true
		}
	}
	return false
}

func (r *reader) warnOfTwists(m *mesh.Mesh) {
	const mostNamed = 10
	count := len(m.Twisted)
	var named []string
	for _, e := range m.Twisted[:min(count, mostNamed)] {
		named = append(named, fmt.Sprint(shapeName(m.Shapes[e]), " ", m.IDs[e]))
	}
	if count > mostNamed {
		named = append(named, fmt.Sprint("and ", count-mostNamed, " more"))
	}
	if count > 0 {
		r.warn("Nektar++ integrates a twisted element where a triangular face collapses at another vertex than its solid does: %s", strings.Join(named, ", "))
	}
}
