package tess

import "fevis/internal/base/bulk"

// An edgeKey is an edge's two vertices, the lower first.
type edgeKey [2]int32

func keyOf(a, b int32) edgeKey { return edgeKey{min(a, b), max(a, b)} }

// An edgeTable numbers edges in the order in which they are met. It is a hash table with linear
// probing, which is several times faster than a map to fill and to empty. The zero value is ready.
type edgeTable struct {
	keys  []edgeKey
	slots []int32 // one more than a number, or 0; a power of two of them
}

// reset empties the table, and makes room for some edges.
func (t *edgeTable) reset(expected int) {
	size := 64
	for size < 2*expected {
		size *= 2
	}
	t.keys = bulk.Grow(t.keys[:0], expected)
	if size > cap(t.slots) {
		t.slots = bulk.Make[int32](size)
		return
	}
	t.slots = t.slots[:size]
	clear(t.slots)
}

// slot returns the place that holds an edge, or else the free one where it belongs.
func (t *edgeTable) slot(key edgeKey) *int32 {
	// Edges whose vertices differ in just the last bits stay near each other, for the processor's cache.
	hash := (uint64(uint32(key[0]>>2))<<32|uint64(uint32(key[1]>>2)))*0x9e3779b97f4a7c15>>36<<4 | uint64(key[0]&3<<2|key[1]&3)
	for mask := uint64(len(t.slots) - 1); ; hash++ {
		if slot := &t.slots[hash&mask]; *slot == 0 || t.keys[*slot-1] == key {
			return slot
		}
	}
}

// number returns an edge's number, which is the next free one unless it has been met.
func (t *edgeTable) number(key edgeKey) (n int32, met bool) {
	if keys := t.keys; 2*len(keys) >= len(t.slots) {
		t.reset(2*len(keys) + 1)
		for _, old := range keys {
			t.number(old)
		}
	}
	slot := t.slot(key)
	met = *slot != 0
	if !met {
		t.keys = append(t.keys, key)
		*slot = int32(len(t.keys))
	}
	return *slot - 1, met
}

// An edgeMap keeps something for each of an element's edges.
type edgeMap[Value any] struct {
	edgeTable
	values []Value
}

func (m *edgeMap[Value]) reset() {
	m.edgeTable.reset(len(m.keys)) // neighbours need about as many
	m.values = m.values[:0]
}

// at returns an edge's value, which is zero unless it has been met. The pointer is valid until the next call.
func (m *edgeMap[Value]) at(key edgeKey) (value *Value, met bool) {
	n, met := m.number(key)
	if !met {
		var zero Value
		m.values = append(m.values, zero)
	}
	return &m.values[n], met
}
