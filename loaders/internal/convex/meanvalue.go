package convex

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r3"
)

// coplanar is the distance from a triangle's plane, as a share of that from its corner, at which
// taking a point to lie in the plane costs as many digits as the general formula would.
const coplanar = 1e-8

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
		switch reach := max(r3.Norm(rays[0]), r3.Norm(rays[1])); {
		case math.Abs(r3.Dot(rays[0], normal)) > coplanar*reach*r3.Norm(normal):
			setSphericalWeights(weights[3*i:], rays, across)
		case floats.Min(barycentric[:]) >= -coplanar:
			clear(weights)
			copy(weights[3*i:], barycentric[:])
			return weights
		}
	}
	floats.Scale(1/floats.Sum(weights), weights)
	return weights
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
