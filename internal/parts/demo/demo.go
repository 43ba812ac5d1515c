// Package demo is the mesh that fevis can show without any file.
package demo

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

const (
	order    = 4
	segments = 30 // along the knot
	across   = 2  // elements in each direction of its cross-section
)

// Mesh returns a trefoil knot of quartic hexahedra, with a wave on it.
func Mesh() *mesh.Mesh {
	m := &mesh.Mesh{Dim: 3, SpaceDim: 3, Order: order}
	for e := range segments * across * across {
		var corners []int32
		for _, c := range basis.Hexahedron.Corners() {
			i, j, k := e%across+c[0], e/across%across+c[1], (e/across/across+c[2])%segments
			corners = append(corners, int32(i+(across+1)*(j+(across+1)*k)))
		}
		m.Add(basis.Hexahedron, 1, corners)
	}
	m.Geometry = fitted(3, func(u, v, angle float64, value []float64) {
		p := position(u, v, angle)
		value[0], value[1], value[2] = p.X, p.Y, p.Z
	})
	m.Fields = []*mesh.Field{{Name: "wave", Components: 1, Order: order, Values: fitted(1, func(u, v, angle float64, value []float64) {
		value[0] = math.Sin(3*angle + 0.6*u + 0.3*v)
	})}}
	return m
}

// fitted interpolates a function of u and v, from −1 to 1 across the knot, and of the angle along it.
func fitted(components int, f func(u, v, angle float64, value []float64)) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		i, j, k := float64(e%across), float64(e/across%across), float64(e/across/across)
		dst.Fit(basis.SpaceOf(basis.Hexahedron, order), components, false, func(x basis.Point, value []float64) {
			f(2*(i+x[0])/across-1, 2*(j+x[1])/across-1, 2*math.Pi*(k+x[2])/segments, value)
		})
	}
}

// position sweeps a rounded square along the (2,3) knot on a torus.
func position(u, v, angle float64) r3.Vec {
	const major, minor, thickness, rounding = 2, 0.9, 0.5, 0.42
	sinRound, cosRound := math.Sincos(2 * angle)
	sinTube, cosTube := math.Sincos(3 * angle)
	outward, forward, up := r3.Vec{X: cosRound, Y: sinRound}, r3.Vec{X: -sinRound, Y: cosRound}, r3.Vec{Z: 1}
	normal := r3.Add(r3.Scale(cosTube, outward), r3.Scale(sinTube, up))
	tangent := r3.Add(r3.Scale(2*(major+minor*cosTube), forward), r3.Scale(3*minor, r3.Cross(normal, forward)))
	binormal := r3.Cross(r3.Unit(tangent), normal)

	u, v = u*math.Sqrt(1-rounding*v*v), v*math.Sqrt(1-rounding*u*u)
	return r3.Add(r3.Add(r3.Scale(major, outward), r3.Scale(minor+thickness*u, normal)), r3.Scale(thickness*v, binormal))
}
