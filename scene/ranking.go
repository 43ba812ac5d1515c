package scene

import (
	"cmp"
	"slices"
	"sync"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// Ranking returns the work of ranking the elements by a quality, which may be
// run on any goroutine so that what needs it later does not have to wait.
func (s *Scene) Ranking(c Colouring) (work func()) {
	st := s.data.structure
	return func() { st.rankingBy(c) }
}

func (st *structure) rankingBy(quality Colouring) *ranking {
	return st.ranking(colouringQualities[quality], nil)
}

// A lazyRanking is made when it is first needed, or if that work is stopped, the next time.
type lazyRanking struct {
	sync.Mutex
	made *ranking
}

func (st *structure) ranking(q mesh.Quality, stop *parallel.Stop) *ranking {
	lazy := &st.rankings[q]
	lazy.Lock()
	defer lazy.Unlock()
	if lazy.made == nil {
		m := st.mesh.WithFields(nil)
		m.Geometry = stoppable(m.Geometry, stop)
		lazy.made = rank(m, q)
	}
	return lazy.made
}

// A ranking is the elements by a quality.
type ranking struct {
	quality mesh.Quality
	values  basis.Interval
	worst   []float64 // of each element
	order   []int32   // the worst element first
}

func rank(m *mesh.Mesh, q mesh.Quality) *ranking {
	r := &ranking{quality: q, order: make([]int32, m.Len())}
	r.worst, r.values = m.Extremes(q)
	for e := range r.order {
		r.order[e] = int32(e)
	}
	slices.SortFunc(r.order, func(a, b int32) int { return cmp.Or(r.compare(r.worst[a], r.worst[b]), cmp.Compare(a, b)) })
	return r
}

// compare puts the worse value first.
func (r *ranking) compare(a, b float64) int {
	if r.quality.LowIsBad() {
		return cmp.Compare(a, b)
	}
	return cmp.Compare(b, a)
}

// countWorse returns the number of elements that are worse than a value.
func (r *ranking) countWorse(value float64) int {
	n, _ := slices.BinarySearchFunc(r.order, value, func(e int32, value float64) int { return r.compare(r.worst[e], value) })
	return n
}

// histogram returns how many elements have their worst value in each of some equal parts of a scale.
func (r *ranking) histogram(scale Scale) []int {
	const bins = 24
	counts, below := make([]int, bins), 0
	for i := range counts {
		upTo := r.countWorse(scale.At(float64(i+1) / bins))
		if !r.quality.LowIsBad() {
			upTo = len(r.order) - upTo
		}
		if i == bins-1 {
			upTo = len(r.order)
		}
		counts[i], below = upTo-below, upTo
	}
	return counts
}
