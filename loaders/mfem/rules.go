package mfem

import (
	"gonum.org/v1/gonum/stat/combin"

	"fevis/scene/basis"
)

// MFEM's quadrature rules on triangles and tetrahedra are symmetric, so their points come in orbits.
// This file says which orbits each rule has and in which order. The points are computed from that.

// A symmetricRule is a rule that integrates the polynomials of a degree exactly.
type symmetricRule struct {
	degree int
	orbits []orbit
	// given has the first orbit's coordinate a, if a whole family of rules has these orbits and this degree.
	given []float64
}

// An orbit is the points whose barycentric coordinates are permutations of each other.
type orbit struct {
	// points spells the coordinates of each point: x, y, in a tetrahedron z, and the rest.
	points string
	// rough is about the ratio a : b : c. It tells the orbit from the rule's others, and starts the search for it.
	rough []float64
}

func orbitOf(points string) func(rough ...float64) orbit {
	return func(rough ...float64) orbit { return orbit{points, rough} }
}

// The kinds of orbit are named, as is usual, for how often each coordinate occurs.
var (
	s3   = orbitOf("aaa")(1)
	s21  = orbitOf("aab aba baa")
	s111 = orbitOf("abc bac acb cab bca cba")
	c111 = orbitOf("abc cab bca") // by rotation alone
	s4   = orbitOf("aaaa")(1)
	s31  = orbitOf("aaab aaba abaa baaa")
	s22  = orbitOf("aabb abab baab bbaa baba abba")
	s211 = orbitOf("aabc abac baac aacb acab caab abca acba bcaa baca caba cbaa")
)

func exactTo(degree int, orbits ...orbit) *symmetricRule {
	return &symmetricRule{degree: degree, orbits: orbits}
}

// startingAt returns the member of a family of rules whose first orbit has a coordinate a.
func (s *symmetricRule) startingAt(a float64) *symmetricRule {
	s.given = []float64{a}
	return s
}

// A ruleSet is the rules of some versions of MFEM, by the order that is asked for.
type ruleSet struct {
	triangles, tetrahedra map[int]*symmetricRule
	// These count the points of each order, up to that after which the rules are Grundmann and Möller's.
	trianglePoints, tetrahedronPoints []int
}

var (
	triangle2    = exactTo(2, s21(1, 4))
	triangle4    = exactTo(4, s21(4, 1), s21(1, 8))
	triangle5    = exactTo(5, s3, s21(1, 8), s21(8, 1))
	tetrahedron2 = exactTo(2, s31(1, 4))
	tetrahedron5 = exactTo(5, s31(4, 1), s31(1, 8), s22(8, 1))
)

// newerRules are those after MFEM 4.9, from Witherden and Vincent (Comput. Math. Appl. 69, 2015).
var newerRules = ruleSet{
	triangles: map[int]*symmetricRule{
		2: triangle2, 3: triangle4, 4: triangle4, 5: triangle5,
		6:  exactTo(6, s21(1, 12), s21(1, 2), s111(10, 5, 1)),
		7:  exactTo(7, s21(1, 30), s21(1, 2), s21(8, 1), s111(15, 4, 1)).startingAt(0.03373064855458785),
		8:  exactTo(8, s3, s21(6, 1), s21(1, 4), s21(1, 20), s111(60, 20, 1)),
		9:  exactTo(9, s3, s21(3, 1), s21(1, 3), s21(20, 1), s21(1, 20), s111(20, 6, 1)),
		10: exactTo(10, s3, s21(1, 30), s21(1, 5), s111(7, 4, 2), s111(20, 12, 1), s111(30, 6, 1)),
	},
	tetrahedra: map[int]*symmetricRule{
		2: tetrahedron2, 4: tetrahedron5, 5: tetrahedron5,
		3: exactTo(3, s31(20, 1), s31(1, 6)).startingAt(0.3281633025163817),
		6: exactTo(6, s31(1, 20), s31(10, 1), s31(2, 3), s211(1, 10, 4)),
		7: exactTo(7, s4, s31(6, 1), s22(8, 1), s211(4, 12, 1), s211(1, 40, 8)),
		8: exactTo(8, s31(1, 6), s31(2, 5), s31(1, 20), s31(5, 1), s22(6, 1), s211(1, 30, 10), s211(20, 60, 1)).startingAt(0.10795272496221087),
	},
	trianglePoints:    []int{1, 1, 3, 6, 6, 7, 12, 15, 16, 19, 25, 28, 33, 37, 42, 49, 55, 60, 67, 73, 79, 126, 126, 126, 126, 126},
	tetrahedronPoints: []int{1, 1, 4, 8, 14, 14, 24, 35, 46, 59, 81, 96, 123, 145, 175, 209, 248, 284, 343, 383, 441},
}

// olderRules are those of MFEM 4.9 and before.
var olderRules = ruleSet{
	triangles: map[int]*symmetricRule{
		2: triangle2, 5: triangle5,
		3:  exactTo(3, s3, s21(1, 3)),
		4:  exactTo(4, s21(1, 8), s21(4, 1)),
		6:  exactTo(6, s21(1, 12), s21(1, 2), s111(1, 5, 10)),
		7:  exactTo(7, c111(1, 1, 12), c111(1, 6, 12), c111(1, 20, 10), c111(5, 3, 2)),
		8:  exactTo(8, s3, s21(1, 4), s21(1, 20), s21(6, 1), s111(1, 20, 60)),
		9:  exactTo(9, s3, s21(20, 1), s21(3, 1), s21(1, 3), s21(1, 20), s111(1, 6, 20)),
		10: exactTo(10, s3, s21(20, 1), s21(1, 7), s111(1, 2, 4), s111(1, 10, 30), s111(1, 7, 100)),
	},
	tetrahedra: map[int]*symmetricRule{
		2: tetrahedron2,
		3: exactTo(3, s4, s31(1, 3)),
		4: exactTo(4, s31(1, 10), s4, s22(1, 4)),
		5: exactTo(5, s22(1, 8), s31(1, 8), s31(4, 1)),
		6: exactTo(6, s31(2, 3), s31(1, 20), s31(10, 1), s211(1, 4, 10)),
		7: exactTo(7, s22(0, 1), s4, s31(1, 10), s31(1, 5), s31(1, 0), s211(1, 2, 6)).startingAt(0),
		8: exactTo(8, s31(1, 100), s31(1, 9), s211(1, 5, 20), s22(1, 9), s211(6, 1, 13), s31(1, 2), s4),
	},
	trianglePoints:    []int{1, 1, 3, 4, 6, 7, 12, 12, 16, 19, 25, 28, 33, 37, 42, 54, 61, 61, 73, 73, 85, 126, 126, 126, 126, 126},
	tetrahedronPoints: []int{1, 1, 4, 5, 11, 14, 24, 31, 43},
}

// rule returns the rule of an order on a triangle or tetrahedron, or nil if its orbits are not known.
func (set *ruleSet) rule(simplex basis.Shape, order int) *symmetricRule {
	if simplex == basis.Triangle {
		return set.triangles[order]
	}
	return set.tetrahedra[order]
}

// points counts the points of a rule. That of a pyramid is a hexahedron's, collapsed.
func (set *ruleSet) points(shape basis.Shape, order int) int {
	listed := set.tetrahedronPoints
	switch shape {
	case basis.Wedge:
		return set.points(basis.Triangle, order) * set.points(basis.Segment, order)
	case basis.Triangle:
		listed = set.trianglePoints
	case basis.Tetrahedron:
	default:
		return basis.SpaceOf(shape, order/2).Size()
	}
	if order < len(listed) {
		return listed[order]
	}
	return combin.Binomial(order/2+shape.Dim()+1, shape.Dim()+1)
}
