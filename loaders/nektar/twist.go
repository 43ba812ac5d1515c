package nektar

import (
	"fmt"
	"strings"
)

// warnOfTwists names the solids with a triangular face that collapses at another vertex than they do.
// Nektar++ copies a face's modes into the solid as if the two agreed.
func (r *reader) warnOfTwists() {
	const mostNamed = 10
	var named []string
	count := 0
	for position := 0; r.dim == 3 && position < len(r.elementIDs); position++ {
		solid := entity{3, int32(position)}
		if !r.isTwisted(solid) {
			continue
		}
		count++
		if count <= mostNamed {
			named = append(named, fmt.Sprint(shapeName(r.shape(solid)), " ", r.elementIDs[position]))
		}
	}
	if count > mostNamed {
		named = append(named, fmt.Sprint("and ", count-mostNamed, " more"))
	}
	if count > 0 {
		r.warn("Nektar++ integrates a twisted element where a triangular face collapses at another vertex than its solid does: %s", strings.Join(named, ", "))
	}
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
