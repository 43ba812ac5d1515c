package nektar

import (
	"math"

	"fevis/internal/base/jacobi"
	"fevis/scene/basis"
)

// A mode is one function of Nektar++'s modified basis (Karniadakis and Sherwin,
// chapter 3): a product of a factor for each axis of the collapsed cube. It
// belongs to a vertex, edge or face, and vanishes on the others of that
// dimension and below.
type mode [3]factor

// A factor is (1−t)^fall t^rise P(2t−1), where P is the Jacobi polynomial of
// some degree with α = 2 fall − 1 and β = 1.
type factor struct{ fall, rise, jacobiDegree int }

func (f factor) degree() int { return f.fall + f.rise + f.jacobiDegree }

func (f factor) at(t float64) float64 {
	return math.Pow(1-t, float64(f.fall)) * math.Pow(t, float64(f.rise)) * jacobi.P(f.jacobiDegree, float64(2*f.fall-1), 1, 2*t-1)
}

func (m mode) at(x basis.Point) float64 { return m[0].at(x[0]) * m[1].at(x[1]) * m[2].at(x[2]) }

// allModes returns the modes of each vertex, then of each edge, then of each face.
func (ref *reference) allModes(order int) (parts [][]mode) {
	for vertex := range ref.vertices {
		parts = append(parts, ref.modesOf([]int{vertex}, order))
	}
	for _, e := range ref.edges {
		parts = append(parts, ref.modesOf(e.ends[:], order))
	}
	for _, face := range ref.faces {
		parts = append(parts, ref.modesOf(face, order))
	}
	return parts
}

// modesOf returns the modes of the vertex, edge or face with the given
// vertices. Those of a lower order come first.
func (ref *reference) modesOf(part []int, order int) (modes []mode) {
	add := func(degrees ...int) { modes = append(modes, ref.mode(part, degrees, order)) }
	if len(part) == 1 {
		add()
	}
	for top := range order - 1 {
		switch len(part) {
		case 2:
			add(top)
		case 3:
			for k := range top {
				add(k, top-1-k)
			}
		case 4:
			for k := range top {
				add(k, top)
				add(top, k)
			}
			add(top, top)
		}
	}
	return modes
}

// mode returns a part's mode that has Jacobi polynomials of the given degrees
// along the axes on which the part extends.
func (ref *reference) mode(part, degrees []int, order int) (m mode) {
	for axis := range len(ref.vertices[0]) {
		var atStart, atEnd bool
		for _, vertex := range part {
			atStart = atStart || ref.vertices[vertex][axis] == '0'
			atEnd = atEnd || ref.vertices[vertex][axis] == '1'
		}
		if atStart {
			m[axis].fall = min(m.fallFor(ref.shrinks[axis]), order)
		}
		if atEnd {
			m[axis].rise = 1
		}
		if atStart && atEnd {
			m[axis].jacobiDegree, degrees = degrees[0], degrees[1:]
		}
	}
	return m
}

// fallFor returns the power of 1−t with which a mode fades along an axis. Where
// other axes shrink along it, that is their degree, which keeps the mode a
// polynomial; above a pyramid's base, Nektar++ takes the sum of both, less two.
func (m mode) fallFor(shrinking []int) int {
	highest, sum := 1, 0
	for _, axis := range shrinking {
		highest, sum = max(highest, m[axis].degree()), sum+m[axis].degree()
	}
	return max(highest, sum-2)
}
