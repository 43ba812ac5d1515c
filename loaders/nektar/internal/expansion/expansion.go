// Package expansion turns the coefficients of a Nektar++ element into Bézier control points.
//
// Nektar++ maps every shape to a cube with the axes a, b and c, some of whose sides collapse.
// Each mode is a product of one polynomial along each axis.
package expansion

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"sync"

	"fevis/scene/basis"
)

// A Key says which modes an element has. Entries beyond the shape's dimension are zero.
type Key struct {
	Shape basis.Shape
	Bases [3]Basis
	Modes [3]int // the count in each direction, which is one more than the degree
}

// An Expansion is the modes of a Key. It is safe for concurrent use.
type Expansion struct {
	Key
	Size int // the count of coefficients
	// Order is the lowest that holds the modes. If that is above basis.MaxOrder, as
	// in a pyramid it may be, it is basis.MaxOrder and the expansion is Approximate.
	Order       int
	Approximate bool

	tree func() *branch
}

// New returns the expansion of a key, or why Nektar++ has none.
func New(key Key) (*Expansion, error) {
	if err := key.checkBases(); err != nil {
		return nil, err
	}
	if err := key.checkModes(); err != nil {
		return nil, err
	}
	x := &Expansion{Key: key, Order: key.Degree(), tree: sync.OnceValue(key.newTree)}
	for range key.indices() {
		x.Size++
	}
	if key.Shape == basis.Pyramid {
		last := key.mode(key.Modes[0]-1, key.Modes[1]-1, key.Modes[2]-max(key.Modes[0], key.Modes[1]))[2]
		x.Order = max(x.Order, last.fall+last.rise+last.degree)
	}
	x.Approximate = x.Order > basis.MaxOrder
	x.Order = min(x.Order, basis.MaxOrder)
	return x, nil
}

// Degree returns the highest that the key declares for a direction.
func (k Key) Degree() int { return slices.Max(k.Modes[:]) - 1 }

// collapsedBases lists the bases of each shape that collapses. None stands for any that suits a line.
var collapsedBases = map[basis.Shape][][3]Basis{
	basis.Triangle:    {{ModifiedA, ModifiedB}, {OrthoA, OrthoB}},
	basis.Tetrahedron: {{ModifiedA, ModifiedB, ModifiedC}, {OrthoA, OrthoB, OrthoC}},
	basis.Wedge:       {{ModifiedA, None, ModifiedB}, {OrthoA, None, OrthoB}},
	basis.Pyramid:     {{ModifiedA, ModifiedA, ModifiedPyrC}, {OrthoA, OrthoA, OrthoPyrC}},
}

func (k Key) checkBases() error {
	bases := k.Bases[:k.Shape.Dim()]
	fits := func(wanted [3]Basis) bool {
		return slices.EqualFunc(bases, wanted[:len(bases)], func(b, wanted Basis) bool {
			return wanted == None && b.suitsLine() || wanted != None && b == wanted
		})
	}
	choices, collapses := collapsedBases[k.Shape]
	if !collapses && fits([3]Basis{}) || slices.ContainsFunc(choices, fits) {
		return nil
	}
	return fmt.Errorf("the BASIS %s is not supported on a %s", commas(bases), k.Shape)
}

// shrinks lists for each shape the pairs of an axis and one along which it shrinks.
var shrinks = map[basis.Shape][][2]int{
	basis.Triangle:    {{0, 1}},
	basis.Tetrahedron: {{0, 1}, {1, 2}},
	basis.Wedge:       {{0, 2}},
	basis.Pyramid:     {{0, 2}, {1, 2}},
}

func (k Key) checkModes() error {
	modes := k.Modes[:k.Shape.Dim()]
	for axis, count := range modes {
		least := 1
		if k.Bases[axis] == ModifiedA {
			least = 2
		}
		if count < least || count > basis.MaxOrder+1 {
			return fmt.Errorf("%s takes from %d to %d modes, not %d", k.Bases[axis], least, basis.MaxOrder+1, count)
		}
	}
	for _, axes := range shrinks[k.Shape] {
		if modes[axes[0]] > modes[axes[1]] {
			return fmt.Errorf("a %s cannot have %s modes: direction %d needs at least as many as direction %d", k.Shape, commas(modes), axes[1]+1, axes[0]+1)
		}
	}
	return nil
}

func commas[T Basis | int](list []T) string {
	var words []string
	for _, item := range list {
		words = append(words, fmt.Sprint(item))
	}
	return strings.Join(words, ",")
}

// indices yields the numbers p, q and r of each mode along a, b and c, in the order of the coefficients.
func (k Key) indices() iter.Seq[[3]int] {
	l, m, n := k.Modes[0], max(k.Modes[1], 1), max(k.Modes[2], 1)
	return func(yield func([3]int) bool) {
		if shrinks[k.Shape] == nil {
			for i := range l * m * n {
				if !yield([3]int{i % l, i / l % m, i / l / m}) {
					return
				}
			}
			return
		}
		for i := range l * m * n {
			p, q, r := i/n/m, i/n%m, i%n
			if k.has(p, q, r) && !yield([3]int{p, q, r}) {
				return
			}
		}
	}
}

// has reports whether a shape that collapses has a mode.
func (k Key) has(p, q, r int) bool {
	switch k.Shape {
	case basis.Triangle:
		return p+q < k.Modes[1]
	case basis.Tetrahedron:
		return p+q < k.Modes[1] && p+q+r < k.Modes[2]
	case basis.Wedge:
		return p+r < k.Modes[2]
	}
	return max(p, q)+r < k.Modes[2]
}

// mode returns the factors of a mode along a, b and c.
func (k Key) mode(p, q, r int) [3]factor {
	m := [3]factor{constant, constant, constant}
	for axis, i := range []int{p, q, r}[:k.Shape.Dim()] {
		m[axis] = k.Bases[axis].lineMode(i, k.Modes[axis])
	}
	isModified := k.Bases[0] == ModifiedA
	switch k.Shape {
	case basis.Triangle:
		m[1] = k.Bases[1].collapsedMode(p, q)
	case basis.Tetrahedron:
		m[1] = k.Bases[1].collapsedMode(p, q)
		m[2] = k.Bases[2].collapsedMode(p+q, r)
	case basis.Wedge:
		m[2] = k.Bases[2].collapsedMode(p, r)
	case basis.Pyramid:
		m[2] = k.Bases[2].pyramidMode(p, q, r)
	}
	// The mode of a collapsed vertex or edge does not vary along the axes that shrink to it.
	for _, axes := range slices.Backward(shrinks[k.Shape]) {
		if isModified && (m[axes[1]] == rising || m[axes[1]] == constant) {
			m[axes[0]] = constant
		}
	}
	return m
}
