package tess

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/matrix"
	"fevis/scene/mesh"
)

var solids = []basis.Shape{basis.Tetrahedron, basis.Hexahedron, basis.Wedge, basis.Pyramid}

// specOf draws a mesh's elements whole, in the colours of its first field and in its own units.
func specOf(m *mesh.Mesh) Spec {
	spec := Spec{Mesh: m, Geometry: OnParts(m.Geometry), Values: OnParts(m.Fields[0].Values), Units: Units{Length: 1, ValueUnit: 1}}
	for e := range m.Len() {
		spec.Parts = append(spec.Parts, Part{Side: mesh.Side{Element: int32(e), Index: Whole}})
	}
	return spec
}

func skinOf(m *mesh.Mesh) Spec {
	spec := specOf(m)
	spec.Parts = nil
	for _, side := range m.Skin() {
		spec.Parts = append(spec.Parts, Part{Side: side})
	}
	return spec
}

func within(tolerance float64) Detail { return Detail{Shading: Subdivided, Tolerance: tolerance} }

func zero(r3.Vec) []float64 { return []float64{0} }

// closeUpAt looks down z at a square about a point.
func closeUpAt(at r3.Vec, halfSide, tolerance float64) CloseUp {
	return CloseUp{ToView: matrix.Translation(r3.Scale(-1, at)), Lens: matrix.Orthographic(1/halfSide, 1/halfSide, -2, 2), Tolerance: tolerance}
}

func trianglesOf(d *Drawing) (triangles []r3.Triangle) {
	for t := range slices.Chunk(d.Triangles, 3) {
		at := func(k int) r3.Vec { return d.ToUnits.Move(double(d.Vertices[t[k]].Position)) }
		triangles = append(triangles, r3.Triangle{at(0), at(1), at(2)})
	}
	return triangles
}

func areaOf(d *Drawing) (area float64) {
	for _, t := range trianglesOf(d) {
		area += r3.Norm(t.Normal()) / 2
	}
	return area
}

// farthest returns the greatest distance at the corners, the middles of the edges and the centres of the triangles.
func farthest(d *Drawing, distance func(r3.Vec) float64) (worst float64) {
	for _, t := range trianglesOf(d) {
		for _, x := range []r3.Vec{t[0], t[1], t[2], mix(t[0], t[1], 0.5), mix(t[1], t[2], 0.5), mix(t[2], t[0], 0.5), t.Centroid()} {
			worst = max(worst, math.Abs(distance(x)))
		}
	}
	return worst
}

// rim returns the middles of the edges that an odd number of triangles have. Points closer than reach count as one.
func rim(d *Drawing, reach float64) (middles []r3.Vec) {
	var points []r3.Vec
	cells := map[[3]int][]int32{}
	weld := func(x r3.Vec) int32 {
		cell := func(x r3.Vec) [3]int {
			return [3]int{int(math.Floor(x.X / reach / 4)), int(math.Floor(x.Y / reach / 4)), int(math.Floor(x.Z / reach / 4))}
		}
		for corner := range 8 {
			sign := func(k int) float64 { return reach * float64(corner>>k&1*2-1) }
			for _, i := range cells[cell(r3.Add(x, r3.Vec{X: sign(0), Y: sign(1), Z: sign(2)}))] {
				if distance(points[i], x) < reach {
					return i
				}
			}
		}
		points, cells[cell(x)] = append(points, x), append(cells[cell(x)], int32(len(points)))
		return int32(len(points) - 1)
	}
	odd := map[[2]int32]bool{}
	for _, t := range trianglesOf(d) {
		corners := [3]int32{weld(t[0]), weld(t[1]), weld(t[2])}
		for k, a := range corners {
			if b := corners[(k+1)%3]; a != b {
				odd[[2]int32{min(a, b), max(a, b)}] = !odd[[2]int32{min(a, b), max(a, b)}]
			}
		}
	}
	for edge, open := range odd {
		if open {
			middles = append(middles, mix(points[edge[0]], points[edge[1]], 0.5))
		}
	}
	return middles
}

// insideUnitBox returns how far a point is within the unit square or cube.
func insideUnitBox(x r3.Vec, dim int) float64 {
	return slices.Min([]float64{x.X, 1 - x.X, x.Y, 1 - x.Y, x.Z, 1 - x.Z}[:2*dim])
}
