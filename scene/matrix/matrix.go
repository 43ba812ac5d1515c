// Package matrix has the few 4×4 transformations that a camera needs.
package matrix

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"
)

// M is a transformation of column vectors, row by row.
type M [4][4]float64

// Scaling scales along each axis.
func Scaling(s r3.Vec) M { return M{{0: s.X}, {1: s.Y}, {2: s.Z}, {3: 1}} }

// Translation moves by t.
func Translation(t r3.Vec) M { return M{{1, 0, 0, t.X}, {0, 1, 0, t.Y}, {0, 0, 1, t.Z}, {3: 1}} }

// Identity changes nothing.
func Identity() M { return Translation(r3.Vec{}) }

// Rotation turns anticlockwise about an axis.
func Rotation(degrees float64, axis r3.Vec) M {
	m, r := Identity(), r3.NewRotation(degrees*math.Pi/180, axis).Mat()
	for i := range 3 {
		for j := range 3 {
			m[i][j] = r.At(i, j)
		}
	}
	return m
}

// Perspective is OpenGL's projection. x and y scale the view at unit distance to the picture.
func Perspective(x, y, near, far float64) M {
	return M{{0: x}, {1: y}, {2: (far + near) / (near - far), 3: 2 * far * near / (near - far)}, {2: -1}}
}

// Orthographic is OpenGL's projection. x and y scale the view to the picture.
func Orthographic(x, y, near, far float64) M {
	return M{{0: x}, {1: y}, {2: 2 / (near - far), 3: (far + near) / (near - far)}, {3: 1}}
}

// Times returns the transformation that applies the last factor first, and m last.
func (m M) Times(factors ...M) M {
	for _, f := range factors {
		var product M
		for i := range 4 {
			for j := range 4 {
				product[i][j] = m[i][0]*f[0][j] + m[i][1]*f[1][j] + m[i][2]*f[2][j] + m[i][3]*f[3][j]
			}
		}
		m = product
	}
	return m
}

// Apply transforms a point, to homogeneous coordinates.
func (m *M) Apply(p r3.Vec) (q [4]float64) {
	for i := range m {
		row := &m[i]
		q[i] = row[0]*p.X + row[1]*p.Y + row[2]*p.Z + row[3]
	}
	return q
}

// Move transforms a point by an affine m.
func (m *M) Move(p r3.Vec) r3.Vec {
	q := m.Apply(p)
	return r3.Vec{X: q[0], Y: q[1], Z: q[2]}
}

// Inverse returns the inverse of an affine m, by Cramer's rule.
func (m M) Inverse() M {
	column := func(j int) r3.Vec { return r3.Vec{X: m[0][j], Y: m[1][j], Z: m[2][j]} }
	inverse, det := Identity(), r3.Dot(column(0), r3.Cross(column(1), column(2)))
	for i := range 3 {
		row := r3.Scale(1/det, r3.Cross(column((i+1)%3), column((i+2)%3)))
		inverse[i] = [4]float64{row.X, row.Y, row.Z, -r3.Dot(row, column(3))}
	}
	return inverse
}
