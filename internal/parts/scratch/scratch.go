// Package scratch lends Bézier functions to work in, so that what is called for every element allocates nothing.
package scratch

import (
	"sync"

	"fevis/scene/basis"
)

var pool = sync.Pool{New: func() any { return new(basis.Bezier) }}

// Bezier returns a function with any contents.
func Bezier() *basis.Bezier { return pool.Get().(*basis.Bezier) }

// Release takes one back.
func Release(b *basis.Bezier) { pool.Put(b) }
