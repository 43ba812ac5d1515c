package pieces

import (
	"math"
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// Originals returns, for each part, the first one that has the same elements in the
// same order: itself, unless it is a repeat. No part may be empty.
func Originals(parts []*mesh.Mesh) []int {
	sites := make([]site, len(parts))
	var geometry basis.Bezier
	for p, part := range parts {
		part.Geometry(0, &geometry)
		sites[p] = newSite(meanCorner(&geometry), shortestEdge(&geometry))
	}
	type key struct {
		place    int32
		elements int
	}
	candidates := map[key][]int{}
	originals := make([]int, len(parts))
	for p, place := range cluster(sites) {
		k := key{place, parts[p].Len()}
		i := slices.IndexFunc(candidates[k], func(earlier int) bool { return sameElements(parts[earlier], parts[p]) })
		if i < 0 {
			i = len(candidates[k])
			candidates[k] = append(candidates[k], p)
		}
		originals[p] = candidates[k][i]
	}
	return originals
}

func meanCorner(geometry *basis.Bezier) (mean basis.Point) {
	corners := len(geometry.Shape.Corners())
	for corner := range corners {
		for k, x := range geometry.Corner(corner) {
			mean[k] += x / float64(corners)
		}
	}
	return mean
}

// sameElements compares the tagged sides, the corners and, where the orders are equal, the middles. A mesh
// is often written once for each field, at that field's order.
func sameElements(a, b *mesh.Mesh) bool {
	sameSide := func(x, y mesh.BoundarySide) bool { return x.Side == y.Side }
	if !slices.Equal(a.Shapes, b.Shapes) || !slices.EqualFunc(a.Boundary, b.Boundary, sameSide) || !slices.Equal(a.Marks.Shapes, b.Marks.Shapes) {
		return false
	}
	var first, second basis.Bezier
	var ev basis.Evaluator
	middle := func(geometry *basis.Bezier) basis.Point {
		x := mesh.Position(ev.At(geometry, geometry.Shape.Centre()))
		return basis.Point{x.X, x.Y, x.Z}
	}
	for e, shape := range a.Shapes {
		a.Geometry(e, &first)
		b.Geometry(e, &second)
		reach := newSite(first.Corner(0), shortestEdge(&first)).reach
		for corner := range shape.Corners() {
			if separation(first.Corner(corner), second.Corner(corner)) > reach {
				return false
			}
		}
		if first.Order > 1 && first.Order == second.Order && separation(middle(&first), middle(&second)) > reach {
			return false
		}
	}
	return true
}

// MergeFields returns the fields of a part, and then those of a repeat of it that say something else.
func MergeFields(part, repeat *mesh.Mesh) []*mesh.Field {
	merged := slices.Clone(part.Fields)
	for _, f := range repeat.Fields {
		isKnown := slices.ContainsFunc(part.Fields, func(known *mesh.Field) bool {
			return known.Name == f.Name && (known.Auxiliary || sameValues(known, f, part.Len()))
		})
		if !isKnown {
			merged = append(merged, f)
		}
	}
	return merged
}

func sameValues(a, b *mesh.Field, elements int) bool {
	sameBits := func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) }
	var first, second basis.Bezier
	for e := range elements {
		a.Values(e, &first)
		b.Values(e, &second)
		if first.Components != second.Components || !slices.EqualFunc(first.Coef, second.Coef, sameBits) {
			return false
		}
	}
	return true
}
