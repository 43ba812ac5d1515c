package scene

import (
	"slices"
	"sort"
)

// A Filter is the attributes that are shown. It does not change. Nil shows all.
type Filter struct{ only []int32 }

// NewFilter returns the filter that shows just some attributes.
func NewFilter(attributes ...int32) *Filter {
	return &Filter{slices.Compact(slices.Sorted(slices.Values(attributes)))}
}

// List returns the attributes, ascending.
func (f *Filter) List() []int32 { return slices.Clone(f.only) }

func (f *Filter) shows(attribute int32) bool {
	if f == nil {
		return true
	}
	_, found := slices.BinarySearch(f.only, attribute)
	return found
}

// AllAttributes returns the attributes of the elements or of the boundary, ascending.
func (s *Scene) AllAttributes(ofBoundary bool) []int32 {
	if ofBoundary {
		return slices.Clone(s.data.boundaryAttributes())
	}
	return slices.Clone(s.data.attributes())
}

// A Threshold hides the elements that are better than a value, unless its quality is NoColouring.
type Threshold struct {
	Quality Colouring
	Value   float64
}

// WorstTenth returns the threshold that keeps a tenth of the elements, and those that are as bad as the last.
func (s *Scene) WorstTenth(c Colouring) Threshold {
	r := s.data.rankingBy(c)
	return Threshold{c, min(max(r.worst[r.order[(len(r.order)-1)/10]], -1e299), 1e299)}
}

// Beyond returns how many elements a threshold keeps.
func (s *Scene) Beyond(t Threshold) int {
	r := s.data.rankingBy(t.Quality)
	return sort.Search(len(r.order), func(i int) bool { return r.compare(r.worst[r.order[i]], t.Value) > 0 })
}

// An Isolation says which elements are shown while one is selected.
type Isolation int

const (
	NoIsolation Isolation = iota
	Alone
	WithNeighbours
)
