package gmsh

import (
	"sync"

	"fevis/scene/basis"
)

// A typeNumber is the number by which a file names an element type.
type typeNumber uint8

const pointType = 15

// An elementType is a shape and an order. An incomplete one has nodes on its corners and edges only.
type elementType struct {
	number     typeNumber
	shape      basis.Shape
	order      int
	incomplete bool
	nodeCount  int
	element    func() *element
}

// families gives each shape's type numbers from order 1 upwards, with 0 where
// leaving out the inner nodes makes no other type.
var families = [...]struct{ complete, incomplete []typeNumber }{
	basis.Vertex:        {[]typeNumber{pointType}, nil},
	basis.Segment:       {[]typeNumber{1, 8, 26, 27, 28, 62, 63, 64, 65, 66}, nil},
	basis.Triangle:      {[]typeNumber{2, 9, 21, 23, 25, 42, 43, 44, 45, 46}, []typeNumber{0, 0, 20, 22, 24, 52, 53, 54, 55, 56}},
	basis.Quadrilateral: {[]typeNumber{3, 10, 36, 37, 38, 47, 48, 49, 50, 51}, []typeNumber{0, 16, 39, 40, 41, 57, 58, 59, 60, 61}},
	basis.Tetrahedron:   {[]typeNumber{4, 11, 29, 30, 31, 71, 72, 73, 74, 75}, []typeNumber{0, 0, 137, 32, 33, 79, 80, 81, 82, 83}},
	basis.Hexahedron:    {[]typeNumber{5, 12, 92, 93, 94, 95, 96, 97, 98}, []typeNumber{0, 17, 99, 100, 101, 102, 103, 104, 105}},
	basis.Wedge:         {[]typeNumber{6, 13, 90, 91, 106, 107, 108, 109, 110}, []typeNumber{0, 18, 111, 112, 113, 114, 115, 116, 117}},
	basis.Pyramid:       {[]typeNumber{7, 14, 118, 119, 120, 121, 122, 123, 124}, []typeNumber{0, 19, 125, 126, 127, 128, 129, 130, 131}},
}

// elementTypes holds the types that are read, by number.
var elementTypes = func() (types [256]*elementType) {
	add := func(shape basis.Shape, numbers []typeNumber, incomplete bool) {
		for i, number := range numbers {
			if number != 0 {
				t := &elementType{number: number, shape: shape, order: i + 1, incomplete: incomplete}
				t.nodeCount, t.element = t.countNodes(), sync.OnceValue(t.newElement)
				types[number] = t
			}
		}
	}
	for shape, family := range families {
		add(basis.Shape(shape), family.complete, false)
		add(basis.Shape(shape), family.incomplete, true)
	}
	return types
}()

func (t *elementType) countNodes() int {
	n := t.order + 1
	if t.incomplete {
		return len(t.shape.Corners()) + len(t.shape.Edges())*(t.order-1)
	}
	return [...]int{
		basis.Vertex: 1, basis.Segment: n, basis.Triangle: n * (n + 1) / 2, basis.Quadrilateral: n * n,
		basis.Tetrahedron: n * (n + 1) * (n + 2) / 6, basis.Hexahedron: n * n * n,
		basis.Wedge: n * n * (n + 1) / 2, basis.Pyramid: n * (n + 1) * (2*n + 1) / 6,
	}[t.shape]
}

// typeWith returns the type of a shape that has so many nodes, complete if there is a choice, or nil.
func typeWith(shape basis.Shape, nodeCount int) *elementType {
	for _, numbers := range [][]typeNumber{families[shape].complete, families[shape].incomplete} {
		for _, number := range numbers {
			if number != 0 && elementTypes[number].nodeCount == nodeCount {
				return elementTypes[number]
			}
		}
	}
	return nil
}

func unsupportedName(number int) string {
	switch number {
	case 34:
		return "polygon"
	case 35:
		return "polyhedron"
	case 67, 68, 69, 70:
		return "border or child of a cut element"
	case 84, 85, 86, 87, 88, 89, 132:
		return "order 0"
	case 133, 134, 135, 136:
		return "XFEM sub-element"
	case 138, 139:
		return "MINI element"
	case 140:
		return "trihedron"
	}
	return "unknown"
}
