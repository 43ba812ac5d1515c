package pfem

import (
	"math"

	"fevis/internal/base/jacobi"
	"fevis/scene/basis"
)

// The modes are those of the trunk space in Szabó and Babuška, Finite Element
// Analysis (1991), scaled and ordered as in pFemView.

// barycentric holds the coordinates λ of a point in a simplex; λ[i] is 1 at corner i.
type barycentric [4]float64

type polynomial func(l barycentric) float64

// A mode is a polynomial on the cell's base, times axisMode(axes[k]) along each axis.
type mode struct {
	onBase  polynomial
	axes    [2]int
	negated bool
}

// linear returns the polynomial that is 1 at one corner of a simplex and 0 at the others.
func linear(corner int) polynomial {
	return func(l barycentric) float64 { return l[corner] }
}

// edgeBubble returns the polynomial of degree n that, from corner a (t = −1) to
// corner b (t = 1), is the integrated Legendre polynomial
// φ_n(t) = (P_n(t) − P_(n−2)(t)) / √(4n−2), and is 0 on every other edge.
func edgeBubble(n, a, b int) polynomial {
	scale := -math.Sqrt(float64(16*n-8)) / float64(n*(n-1))
	return func(l barycentric) float64 { return scale * l[a] * l[b] * jacobi.Derivative(n-1, 0, 0, l[b]-l[a]) }
}

// axisMode returns the linear polynomial of end n of a segment, and from n = 2 on φ_n.
func axisMode(n int) polynomial {
	if n < 2 {
		return linear(n)
	}
	return edgeBubble(n, 0, 1)
}

// triangleBubble returns an interior mode of a triangle, of degree 3+i+j.
func triangleBubble(i, j int) polynomial {
	return func(l barycentric) float64 {
		return l[0] * l[1] * l[2] * jacobi.Legendre(i, l[1]-l[0]) * jacobi.Legendre(j, 2*l[2]-1)
	}
}

func (t *cellType) vertexMode(corner int) mode {
	inBase, ends := t.locate(corner)
	return mode{onBase: linear(inBase), axes: ends}
}

// along replaces the factor of m that varies from corner a to its neighbour b
// by the edge function of degree n. The other factors remain as the blend.
func (t *cellType) along(m mode, a, b, n int) mode {
	baseA, endsA := t.locate(a)
	baseB, endsB := t.locate(b)
	if baseA != baseB {
		m.onBase = edgeBubble(n, baseA, baseB)
	}
	for k := range m.axes {
		if endsA[k] != endsB[k] {
			m.axes[k] = n
			if endsA[k] == 1 && n%2 == 1 { // φ_n(−t) = (−1)ⁿ φ_n(t)
				m.negated = !m.negated
			}
		}
	}
	return m
}

// sharedModes returns the modes of degree n on a vertex, edge or face. Its
// corners are listed from the one with the lowest vertex number, going round
// by way of the lower neighbour, so that all cells that share it agree.
func (t *cellType) sharedModes(corners []int, n int) (modes []mode) {
	first := t.vertexMode(corners[0])
	switch {
	case len(corners) == 1 && n == 1:
		modes = append(modes, first)
	case len(corners) == 2 && n >= 2:
		modes = append(modes, t.along(first, corners[0], corners[1], n))
	case len(corners) == 3:
		a, _ := t.locate(corners[0])
		b, _ := t.locate(corners[1])
		c, _ := t.locate(corners[2])
		for j := range n - 2 {
			modes = append(modes, mode{axes: first.axes, onBase: func(l barycentric) float64 {
				return l[a] * l[b] * l[c] * jacobi.Legendre(n-3-j, l[b]-l[a]) * jacobi.Legendre(j, l[c]-l[a])
			}})
		}
	case len(corners) == 4:
		for j := range n - 3 {
			modes = append(modes, t.along(t.along(first, corners[0], corners[1], 2+j), corners[0], corners[3], n-2-j))
		}
	}
	return modes
}

// interiorModes returns the modes of degree n that vanish on the cell's
// boundary. They do not depend on vertex numbers.
func (t *cellType) interiorModes(n int) (modes []mode) {
	add := func(onBase polynomial, y, z int) { modes = append(modes, mode{onBase: onBase, axes: [2]int{y, z}}) }
	switch t.shape {
	case basis.Segment:
		if n >= 2 {
			add(axisMode(n), 0, 0)
		}
	case basis.Quadrilateral:
		for i := 2; i <= n-2; i++ {
			add(axisMode(i), n-i, 0)
		}
	case basis.Triangle:
		for j := range n - 2 {
			add(triangleBubble(n-3-j, j), 0, 0)
		}
	case basis.Hexahedron:
		for k := 2; k <= n-4; k++ {
			for j := 2; j <= n-2-k; j++ {
				add(axisMode(n-j-k), j, k)
			}
		}
	case basis.Tetrahedron:
		for k := range n - 3 {
			for j := range n - 3 - k {
				inTriangle := triangleBubble(n-4-j-k, j)
				add(func(l barycentric) float64 { return inTriangle(l) * l[3] * jacobi.Legendre(k, 2*l[3]-1) }, 0, 0)
			}
		}
	case basis.Wedge:
		for k := n - 3; k >= 2; k-- {
			for j := range n - 2 - k {
				add(triangleBubble(n-3-k-j, j), k, 0)
			}
		}
	}
	return modes
}
