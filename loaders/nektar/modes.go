package nektar

import (
	"math"

	"fevis/scene/basis"
)

// A mode is one function of Nektar++'s modified basis (Karniadakis and Sherwin,
// chapter 3): a product of a factor for each axis of the collapsed cube. It
// belongs to a vertex, edge or face, and vanishes on the others of that
// dimension and below.
type mode [3]factor

// A factor is (1−t)^fall t^rise P(2t−1), where P is the Jacobi polynomial of
// some degree with α = 2 fall − 1 and β = 1.
type factor struct{ fall, rise, jacobi int }

func (f factor) degree() int { return f.fall + f.rise + f.jacobi }

func (f factor) at(t float64) float64 {
	return math.Pow(1-t, float64(f.fall)) * math.Pow(t, float64(f.rise)) * jacobi(f.jacobi, float64(2*f.fall-1), 2*t-1)
}

func (m mode) at(x basis.Point) float64 { return m[0].at(x[0]) * m[1].at(x[1]) * m[2].at(x[2]) }

// jacobi returns P_n^(α,1)(z), by the recurrence of Abramowitz and Stegun, 22.7.1.
func jacobi(n int, alpha, z float64) float64 {
	if n == 0 {
		return 1
	}
	previous, current := 1.0, (alpha-1+(alpha+3)*z)/2
	for k := 1.0; k < float64(n); k++ {
		s := 2*k + alpha + 1
		next := (s+1)*(alpha*alpha-1+s*(s+2)*z)*current - 2*(k+alpha)*(k+1)*(s+2)*previous
		previous, current = current, next/(2*(k+1)*(k+alpha+2)*s)
	}
	return current
}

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
			m[axis].jacobi, degrees = degrees[0], degrees[1:]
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
