package hanging

import "fevis/scene/basis"

// A site is a place where a vertex is.
type site struct {
	at     basis.Point
	vertex int32
	rank   int32 // of two at one place, the lower counts
}

// A siteTree is a k-d tree that halves the longest side of each box. Gonum's, which
// allocates for every point and cannot bound a search, took a fifth of a large file's loading.
type siteTree struct {
	sites        []site // of a leaf
	axis         int
	middle       float64
	below, above *siteTree
}

// newSiteTree reorders the sites.
func newSiteTree(sites []site) *siteTree {
	const leafSize = 12
	if len(sites) <= leafSize {
		return &siteTree{sites: sites}
	}
	t, box := new(siteTree), [3]basis.Interval{basis.Empty(), basis.Empty(), basis.Empty()}
	for i := range sites {
		for k := range box {
			box[k].Add(sites[i].at[k])
		}
	}
	for k := range box {
		if box[k].Length() > box[t.axis].Length() {
			t.axis = k
		}
	}
	t.middle = box[t.axis].Middle()
	below, first := 0, sites[0]
	for i, s := range sites {
		if s.at[t.axis] < t.middle {
			sites[i], sites[below] = sites[below], s
			below++
		}
		if s.rank < first.rank {
			first = s
		}
	}
	if below == 0 || below == len(sites) { // they are all at one place, but for rounding
		return &siteTree{sites: []site{first}}
	}
	t.below, t.above = newSiteTree(sites[:below]), newSiteTree(sites[below:])
	return t
}

// A search is for the nearest site within some distance of a point.
type search struct {
	from    basis.Point
	squared float64 // that distance, and then the nearest site's
	nearest *site
}

func (t *siteTree) search(s *search) {
	if t.below == nil {
		for i := range t.sites {
			candidate := &t.sites[i]
			x, y, z := candidate.at[0]-s.from[0], candidate.at[1]-s.from[1], candidate.at[2]-s.from[2]
			if squared := x*x + y*y + z*z; squared < s.squared || squared == s.squared && s.nearest != nil && candidate.rank < s.nearest.rank {
				s.squared, s.nearest = squared, candidate
			}
		}
		return
	}
	near, far, gap := t.above, t.below, s.from[t.axis]-t.middle
	if gap < 0 {
		near, far = far, near
	}
	if near.search(s); gap*gap < s.squared {
		far.search(s)
	}
}
