package nek5000

import (
	"cmp"
	"math"
	"slices"

	"fevis/scene/basis"
)

// A site is a place at which elements have a corner. Two sites are one vertex if each is within the other's reach.
// The reach differs by axis, because rounding does: a layer may be thinner in y than a unit in the last place of x.
type site struct {
	at, reach basis.Point
}

// numberVertices returns the vertex at each corner of each element.
func (g *geometry) numberVertices() []int32 {
	var sites []site
	siteAt := make(map[basis.Point]int32, len(g.elements))
	corners := make([]int32, 0, len(g.elements)*len(g.element(0).Shape.Corners()))
	for e := range g.elements {
		element := g.element(e)
		reach := reachOf(element)
		for corner := range element.Shape.Corners() {
			at := element.Corner(corner)
			i, known := siteAt[at]
			if !known {
				i = int32(len(sites))
				siteAt[at] = i
				sites = append(sites, site{at, reach})
			}
			for k := range reach {
				sites[i].reach[k] = min(sites[i].reach[k], reach[k])
			}
			corners = append(corners, i)
		}
	}
	vertices := mergeSites(sites)
	for i, site := range corners {
		corners[i] = vertices[site]
	}
	return corners
}

// reachOf returns how far another element may place a corner of this one. That is a thousandth of the shortest
// edge, or two units in the last place of single precision if that is more, but less than half of any edge.
func reachOf(element *basis.Bezier) (reach basis.Point) {
	const ofEdge, ofCoordinate, mostOfEdge = 1e-3, 0x1p-22, 0.4
	var corners [8]basis.Point
	for corner := range element.Shape.Corners() {
		corners[corner] = element.Corner(corner)
		for k, x := range corners[corner] {
			reach[k] = max(reach[k], ofCoordinate*math.Abs(x))
		}
	}
	// shortestEdge measures in some unit for each axis, and passes over collapsed edges.
	shortestEdge := func(unit basis.Point) float64 {
		shortest := math.Inf(1)
		for _, ends := range element.Shape.Edges() {
			a, b := &corners[ends[0]], &corners[ends[1]]
			length := max(math.Abs(a[0]-b[0])/unit[0], math.Abs(a[1]-b[1])/unit[1], math.Abs(a[2]-b[2])/unit[2])
			if length > 0 && length < shortest {
				shortest = length
			}
		}
		return shortest
	}
	shortest := shortestEdge(basis.Point{1, 1, 1})
	if math.IsInf(shortest, 1) {
		return reach
	}
	for k := range reach {
		reach[k] = max(reach[k], ofEdge*shortest)
	}
	scale := min(1, mostOfEdge*shortestEdge(reach))
	return basis.Point{scale * reach[0], scale * reach[1], scale * reach[2]}
}

func (s *site) meets(other *site) bool {
	for k := range s.at {
		if math.Abs(s.at[k]-other.at[k]) > min(s.reach[k], other.reach[k]) {
			return false
		}
	}
	return true
}

// height is the distance along a direction to which no row of a mesh is likely to be at a right angle.
func height(x basis.Point) float64 { return x[0] + x[1]/math.Phi + x[2]/math.E }

// mergeSites returns each site's vertex. It sorts them by height, and compares each with the next ones in reach.
func mergeSites(sites []site) (vertices []int32) {
	const mostCompared = 1000 // keeps the time linear, whatever the file
	type ranked struct {
		height float64
		site   int32
	}
	sorted := make([]ranked, len(sites))
	leaders := make([]int32, len(sites))
	for i := range sites {
		sorted[i] = ranked{height(sites[i].at), int32(i)}
		leaders[i] = int32(i)
	}
	slices.SortFunc(sorted, func(a, b ranked) int { return cmp.Or(cmp.Compare(a.height, b.height), cmp.Compare(a.site, b.site)) })
	for i, low := range sorted {
		top := low.height + height(sites[low.site].reach)
		for _, high := range sorted[i+1 : min(i+mostCompared, len(sorted))] {
			if high.height > top {
				break
			}
			if sites[low.site].meets(&sites[high.site]) {
				leaders[high.site] = leaders[low.site]
			}
		}
	}
	vertices = slices.Repeat([]int32{-1}, len(sites))
	count := int32(0)
	for i, leader := range leaders {
		if vertices[leader] < 0 {
			vertices[leader] = count
			count++
		}
		vertices[i] = vertices[leader]
	}
	return vertices
}
