package loaders

import (
	"maps"
	"slices"
	"sync"
	"weak"

	"fevis/internal/base/stamp"
)

// A cache has what was read from files, for as long as something else holds it and the files do not change.
// Its zero value is empty, and it is safe for concurrent use.
type cache[K comparable, V any] struct {
	mutex sync.Mutex
	slots map[K]*slot[V]
}

// A slot is the place of one key. Its mutex is held during a read, so that others wait for the result.
type slot[V any] struct {
	mutex  sync.Mutex
	users  int // calls of get that are under way; the cache's mutex guards it
	value  weak.Pointer[V]
	stamps *stamp.Set
}

// get returns the value of a key, from read if need be. Either way, a surrounding stamp.Record gets its stamps.
func (c *cache[K, V]) get(key K, read func() (*V, error)) (value *V, err error) {
	s := c.enter(key)
	defer c.leave(s)
	s.mutex.Lock()
	defer s.mutex.Unlock()

	value = s.value.Value()
	if value != nil && !s.stamps.Changed() {
		s.stamps.Replay()
		return value, nil
	}
	stamps := stamp.Record(func() { value, err = read() })
	if err != nil {
		return nil, err
	}
	s.value, s.stamps = weak.Make(value), stamps
	return value, nil
}

// enter returns the slot of a key, and drops the slots whose values are gone.
func (c *cache[K, V]) enter(key K) *slot[V] {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.slots[key] == nil {
		if c.slots == nil {
			c.slots = map[K]*slot[V]{}
		}
		// Sweeping only at powers of two keeps the opening of many ranks linear.
		if n := len(c.slots); n&(n-1) == 0 {
			maps.DeleteFunc(c.slots, func(_ K, s *slot[V]) bool { return s.users == 0 && s.value.Value() == nil })
		}
		c.slots[key] = new(slot[V])
	}
	c.slots[key].users++
	return c.slots[key]
}

func (c *cache[K, V]) leave(s *slot[V]) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	s.users--
}

// A weakList has values that were computed from others, for as long as something else holds them.
type weakList[V any] struct {
	mutex  sync.Mutex
	values []weak.Pointer[V]
}

// find returns a value that fits, or else adds the one that compute returns.
func (l *weakList[V]) find(fits func(*V) bool, compute func() (*V, error)) (*V, error) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.values = slices.DeleteFunc(l.values, func(p weak.Pointer[V]) bool { return p.Value() == nil })
	for _, p := range l.values {
		value := p.Value()
		if value != nil && fits(value) {
			return value, nil
		}
	}
	value, err := compute()
	if err != nil {
		return nil, err
	}
	l.values = append(l.values, weak.Make(value))
	return value, nil
}
