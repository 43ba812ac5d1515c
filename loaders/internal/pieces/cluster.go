package pieces

import (
	"maps"
	"math"
	"slices"

	"fevis/scene/basis"
)

// A site is a point that coincides with another if each is within the other's reach.
type site struct {
	at    basis.Point
	reach float64
}

// newSite reaches a thousandth of the shortest edge nearby, or else as far as
// float32 coordinates may be off, but never near the edge's other end.
func newSite(at basis.Point, edge float64) site {
	const rounding, least = 0x1p-22, 1e-300
	reach := max(edge/1000, rounding*separation(at, basis.Point{}))
	return site{at, max(min(reach, edge/8), least)}
}

// separation returns the greatest distance along an axis.
func separation(a, b basis.Point) float64 {
	return max(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2]))
}

// cluster returns, for each site, the one that stands for all that coincide with it.
//
// Each scale of reach has a hash grid whose cells are 4 to 32 reaches wide, so
// that a cell holds few sites however graded the mesh is. The scales are taken
// from coarse to fine, and a site looks in its own grid and the coarser ones.
func cluster(sites []site) []int32 {
	byScale := map[int][]int32{}
	for i, s := range sites {
		_, exponent := math.Frexp(s.reach)
		scale := 3 * int(math.Ceil(float64(exponent+2)/3)) // a cell is 2^scale wide
		byScale[scale] = append(byScale[scale], int32(i))
	}
	places, older := make([]int32, len(sites)), make([]int32, len(sites))
	var grids []grid
	for _, scale := range slices.Backward(slices.Sorted(maps.Keys(byScale))) {
		grids = slices.Insert(grids, 0, grid{sites, older, math.Ldexp(1, -scale), map[basis.Point]int32{}})
		for _, i := range byScale[scale] {
			found := false
			for g := 0; g < len(grids) && !found; g++ {
				places[i], found = grids[g].find(sites[i])
			}
			if !found {
				places[i] = i
				grids[0].add(i)
			}
		}
	}
	return places
}

// A grid chains the sites in each of its cells. A link is one more than a site's index.
type grid struct {
	sites   []site
	older   []int32
	density float64 // cells per unit of length
	newest  map[basis.Point]int32
}

// cell returns the cell that holds x, moved by shift along every axis.
func (g *grid) cell(x basis.Point, shift float64) (cell basis.Point) {
	const offset = 0.382 // keeps round coordinates away from the cells' walls
	for k := range cell {
		cell[k] = math.Floor((x[k]+shift)*g.density + offset)
	}
	return cell
}

func (g *grid) add(i int32) {
	cell := g.cell(g.sites[i].at, 0)
	g.older[i], g.newest[cell] = g.newest[cell], i+1
}

func (g *grid) find(s site) (index int32, found bool) {
	ends := [2]basis.Point{g.cell(s.at, -s.reach), g.cell(s.at, s.reach)}
	straddled := 0
	for k := range 3 {
		if ends[0][k] != ends[1][k] {
			straddled |= 1 << k
		}
	}
	for corner := range 8 {
		if corner&^straddled != 0 {
			continue
		}
		cell := basis.Point{ends[corner&1][0], ends[corner>>1&1][1], ends[corner>>2][2]}
		for link := g.newest[cell]; link != 0; link = g.older[link-1] {
			if other := g.sites[link-1]; separation(s.at, other.at) <= min(s.reach, other.reach) {
				return link - 1, true
			}
		}
	}
	return 0, false
}
