package scene

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Matrix is a 4×4 transformation of column vectors, row by row.
type Matrix [4][4]float64

func scaling(s r3.Vec) Matrix { return Matrix{{0: s.X}, {1: s.Y}, {2: s.Z}, {3: 1}} }

func translation(t r3.Vec) Matrix {
	return Matrix{{1, 0, 0, t.X}, {0, 1, 0, t.Y}, {0, 0, 1, t.Z}, {3: 1}}
}

func identity() Matrix { return translation(r3.Vec{}) }

func rotation(degrees float64, axis r3.Vec) Matrix {
	m, r := identity(), r3.NewRotation(degrees*math.Pi/180, axis).Mat()
	for i := range 3 {
		for j := range 3 {
			m[i][j] = r.At(i, j)
		}
	}
	return m
}

// perspective and orthographic are OpenGL's projections. x and y scale the
// view to the picture: at unit distance, for perspective.
func perspective(x, y, near, far float64) Matrix {
	return Matrix{{0: x}, {1: y}, {2: (far + near) / (near - far), 3: 2 * far * near / (near - far)}, {2: -1}}
}

func orthographic(x, y, near, far float64) Matrix {
	return Matrix{{0: x}, {1: y}, {2: 2 / (near - far), 3: (far + near) / (near - far)}, {3: 1}}
}

// Times returns the transformation that applies the last factor first, and m last.
func (m Matrix) Times(factors ...Matrix) Matrix {
	for _, f := range factors {
		var product Matrix
		for i := range 4 {
			for j := range 4 {
				product[i][j] = m[i][0]*f[0][j] + m[i][1]*f[1][j] + m[i][2]*f[2][j] + m[i][3]*f[3][j]
			}
		}
		m = product
	}
	return m
}

// apply transforms a point, to homogeneous coordinates.
func (m *Matrix) apply(p r3.Vec) (q [4]float64) {
	for i, row := range m {
		q[i] = row[0]*p.X + row[1]*p.Y + row[2]*p.Z + row[3]
	}
	return q
}
