package nektar

import "sync"

// A cache builds the value for a key when it is first asked for, and shares it
// between goroutines.
type cache[Key comparable, Value any] struct {
	build  func(Key) Value
	values sync.Map
}

func (c *cache[Key, Value]) get(key Key) Value {
	value, known := c.values.Load(key)
	if !known {
		value, _ = c.values.LoadOrStore(key, c.build(key))
	}
	return value.(Value)
}
