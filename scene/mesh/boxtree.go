package mesh

import (
	"cmp"
	"slices"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/scene/basis"
)

// A boxNode is part of a tree of the boxes round the elements' control points.
type boxNode struct {
	box      Box
	halves   []*boxNode
	elements []int32 // of a leaf
}

const leafSize = 16

// HullBox returns a box that holds all of a geometry.
func HullBox(geometry *basis.Bezier) (box Box) {
	for k := range geometry.Components {
		box[k] = geometry.Hull(basis.Scalar(k))
	}
	return box
}

// near reports whether x is within reach of the box along every axis.
func (b *Box) near(x basis.Point, reach float64) bool {
	for k, in := range b {
		if x[k] < in.Min-reach || x[k] > in.Max+reach {
			return false
		}
	}
	return true
}

func (m *Mesh) boxTree() *boxNode {
	locator := &m.derived().locator
	locator.once.Do(func() {
		boxes, elements := bulk.Make[Box](m.Len()), make([]int32, m.Len())
		parallel.For(m.Len(), func(start, end int) {
			var geometry basis.Bezier
			for e := start; e < end; e++ {
				m.Geometry(e, &geometry)
				boxes[e], elements[e] = HullBox(&geometry), int32(e)
			}
		})
		locator.root = newBoxNode(elements, boxes)
	})
	return locator.root
}

func newBoxNode(elements []int32, boxes []Box) *boxNode {
	node := &boxNode{box: Box{basis.Empty(), basis.Empty(), basis.Empty()}}
	centres := node.box
	for _, e := range elements {
		for k, in := range boxes[e] {
			node.box[k].Join(in)
			centres[k].Add(in.Middle())
		}
	}
	widest := slices.MaxFunc([]int{0, 1, 2}, func(a, b int) int { return cmp.Compare(centres[a].Length(), centres[b].Length()) })
	low := 0
	for i, e := range elements {
		if boxes[e][widest].Middle() < centres[widest].Middle() {
			elements[i], elements[low] = elements[low], e
			low++
		}
	}
	if len(elements) <= leafSize || low == 0 || low == len(elements) {
		node.elements = elements
	} else {
		node.halves = []*boxNode{newBoxNode(elements[:low], boxes), newBoxNode(elements[low:], boxes)}
	}
	return node
}

// appendNear appends the elements of the leaves that are within reach of x.
func (n *boxNode) appendNear(found []int32, x basis.Point, reach float64) []int32 {
	if !n.box.near(x, reach) {
		return found
	}
	for _, half := range n.halves {
		found = half.appendNear(found, x, reach)
	}
	return append(found, n.elements...)
}
