package scene

import (
	"maps"

	"fevis/scene/tess"
)

// A memo keeps the latest result of some work, with the key of all that it depends on. Results never change.
type memo[Key comparable, Result any] struct {
	key    Key
	result Result
	known  bool
}

// get returns the result for a key. It looks in the pool first, and adds
// a result that the pool lacks. The pool may be nil.
func (m *memo[Key, Result]) get(key Key, pool map[Key]Result, work func() Result) Result {
	result, pooled := pool[key]
	switch {
	case pooled:
	case m.known && m.key == key:
		result = m.result
	default:
		result = work()
	}
	*m = memo[Key, Result]{key, result, true}
	m.offer(pool)
	return result
}

func (m memo[Key, Result]) offer(pool map[Key]Result) {
	_, taken := pool[m.key]
	if m.known && pool != nil && !taken {
		pool[m.key] = m.result
	}
}

// memos let a change of one setting redo only what depends on it.
type memos struct {
	// All quantities use these three.
	paintings memo[paintingKey, *painting]
	subsets   memo[subsetKey, *subset]
	forms     memo[formKey, *form]
	// ofQuantity is replaced, never changed, since a Refinement may be reading it.
	ofQuantity map[string]quantityMemo
	madeFrom   *fieldData // the data that ofQuantity is of
}

// A quantityMemo is what one quantity keeps. Few need all of it.
type quantityMemo struct {
	painting          memo[paintingKey, *painting]
	form              memo[formKey, *form]
	surface           memo[surfaceKey, *tess.Surface]
	overview, closeUp memo[drawingKey, *tess.Drawing]
	// recoloured has the overview and the close-up with another painting's values.
	recoloured [2]memo[recolouringKey, *tess.Drawing]
	undefined  memo[*tess.Buffers, bool]
}

// withMemo lends some work the memo of a quantity. The steps that it finishes are kept even if it is cancelled.
func (s *Scene) withMemo(q quantity, work func(*quantityMemo)) {
	if s.madeFrom != s.data { // a memo that is not needed again, such as a close-up's, would keep the earlier step alive
		s.ofQuantity, s.madeFrom = nil, s.data
	}
	m := s.ofQuantity[q.name()]
	defer func() {
		all := map[string]quantityMemo{}
		maps.Copy(all, s.ofQuantity)
		all[q.name()] = m
		s.ofQuantity = all
	}()
	work(&m)
}

// keepMemosOf frees what is no longer shown.
func (s *Scene) keepMemosOf(quantities []quantity) {
	kept := map[string]quantityMemo{}
	for _, q := range quantities {
		kept[q.name()] = s.ofQuantity[q.name()]
	}
	s.ofQuantity = kept
}

// A pool has the results of scenes that are refined together, so that those which show the same keep it once.
type pool struct {
	paintings map[paintingKey]*painting
	subsets   map[subsetKey]*subset
	forms     map[formKey]*form
	surfaces  map[surfaceKey]*tess.Surface
	drawings  map[drawingKey]*tess.Drawing
}

func newPool(scenes []*Scene) pool {
	p := pool{map[paintingKey]*painting{}, map[subsetKey]*subset{}, map[formKey]*form{}, map[surfaceKey]*tess.Surface{}, map[drawingKey]*tess.Drawing{}}
	for _, s := range scenes {
		s.paintings.offer(p.paintings)
		s.subsets.offer(p.subsets)
		s.forms.offer(p.forms)
		for _, m := range s.ofQuantity {
			m.painting.offer(p.paintings)
			m.form.offer(p.forms)
			m.surface.offer(p.surfaces)
			m.overview.offer(p.drawings)
			m.closeUp.offer(p.drawings)
		}
	}
	return p
}
