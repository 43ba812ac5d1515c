package convex

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// The formula loses its digits near a triangle's plane. A point counts as in the plane within
// coplanar times its distance from the corners, and as on the triangle within touching times that.
const coplanar, touching = 1e-8, 1e-4

// MeanValue returns a weight for each corner of each triangle, in turn. They are the mean value coordinates
// of a point in the polyhedron (Floater, Kós and Reimers, CAGD 22, 2005), which reproduce linear functions.
func MeanValue(surface []r3.Triangle, x r3.Vec) []float64 {
	weights := make([]float64, 3*len(surface))
	for i, t := range surface {
		normal := t.Normal()
		if normal == (r3.Vec{}) {
			continue
		}
		rays := [3]r3.Vec{r3.Sub(t[0], x), r3.Sub(t[1], x), r3.Sub(t[2], x)}
		var across [3]r3.Vec // the normal of the plane through x and the edge that faces each corner
		var barycentric [3]float64
		for k := range rays {
			across[k] = r3.Cross(rays[(k+1)%3], rays[(k+2)%3])
			barycentric[k] = r3.Dot(across[k], normal) / r3.Norm2(normal)
		}
		height := math.Abs(r3.Dot(rays[0], r3.Unit(normal))) / max(r3.Norm(rays[0]), r3.Norm(rays[1]))
		if height < touching && floats.Min(barycentric[:]) > -touching {
			clear(weights)
			copy(weights[3*i:], barycentric[:])
			break
		}
		if height > coplanar {
			setSphericalWeights(weights[3*i:], rays, across)
		}
	}
	floats.Scale(1/floats.Sum(weights), weights)
	makeExact(weights, surface, x)
	return weights
}

// makeExact adds to some weights the least that makes the weighted mean of the corners x.
func makeExact(weights []float64, surface []r3.Triangle, x r3.Vec) {
	corners := make(Polygon, 0, len(weights))
	for _, t := range surface {
		corners = append(corners, t[:]...)
	}
	centre := corners.Centre()
	var miss r3.Vec
	var scatter [3]r3.Vec
	for i, corner := range corners {
		miss = r3.Add(miss, r3.Scale(weights[i], r3.Sub(x, corner)))
		d := r3.Sub(corner, centre)
		for k, along := range [3]float64{d.X, d.Y, d.Z} {
			scatter[k] = r3.Add(scatter[k], r3.Scale(along, d))
		}
	}
	// By Cramer's rule, scatter times slope is the miss.
	determinant := func(a, b, c r3.Vec) float64 { return r3.Dot(a, r3.Cross(b, c)) }
	a, b, c := scatter[0], scatter[1], scatter[2]
	slope := r3.Scale(1/determinant(a, b, c), r3.Vec{X: determinant(miss, b, c), Y: determinant(a, miss, c), Z: determinant(a, b, miss)})
	for i, corner := range corners {
		weights[i] += r3.Dot(slope, r3.Sub(corner, centre))
	}
}

// setSphericalWeights sets the multiples of three rays whose sum is the
// integral of the normal over the triangle that they span on the unit sphere.
func setSphericalWeights(weights []float64, rays, across [3]r3.Vec) {
	var integral r3.Vec
	for k, normal := range across {
		angle := math.Atan2(r3.Norm(normal), r3.Dot(rays[(k+1)%3], rays[(k+2)%3]))
		integral = r3.Add(integral, r3.Scale(angle/2, r3.Unit(normal)))
	}
	for k, normal := range across {
		weights[k] = r3.Dot(integral, normal) / r3.Dot(rays[k], normal)
	}
}
