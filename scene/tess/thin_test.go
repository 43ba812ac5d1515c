package tess

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/dev/specimen"
	"fevis/scene/basis"
	"fevis/scene/matrix"
)

// thinSides are those of slabs and needles.
var thinSides = []r3.Vec{{X: 1, Y: 1, Z: 0.1}, {X: 1, Y: 1, Z: 0.01}, {X: 1, Y: 1e-6, Z: 1}, {X: 1, Y: 0.01, Z: 0.01}, {X: 1, Y: 1e-6, Z: 1e-6}}

func squashing(sides r3.Vec) func(r3.Vec) r3.Vec { return new(matrix.Scaling(sides)).Move }

func fromBallCentre(x r3.Vec) []float64 { return []float64{r3.Norm2(r3.Sub(x, ballCentre))} }

// offEllipsoid returns the distance from a ball about ballCentre that is squashed to some sides.
// It bisects for the Lagrange multiplier (Eberly, Distance from a Point to an Ellipse, an Ellipsoid, or a Hyperellipsoid).
func offEllipsoid(radius float64, sides r3.Vec) func(r3.Vec) float64 {
	axes, least := pointOf(r3.Scale(radius, sides)), radius*min(sides.X, sides.Y, sides.Z)
	return func(x r3.Vec) (distance float64) {
		y := pointOf(r3.Sub(x, squashing(sides)(ballCentre)))
		for low, high := 1e-60, 1.0; high > low*(1+1e-9); {
			multiplier, size, squares := math.Sqrt(low*high), 0.0, 0.0
			for k, axis := range axes {
				coordinate := math.Abs(y[k]) + 1e-30
				nearest := axis * axis * coordinate / (multiplier + (axis*axis - least*least))
				size += nearest * nearest / (axis * axis)
				squares += (nearest - coordinate) * (nearest - coordinate)
			}
			distance = math.Sqrt(squares)
			if size > 1 {
				low = multiplier
			} else {
				high = multiplier
			}
		}
		return distance
	}
}

// farthestAlong returns how far a drawing reaches in a direction.
func farthestAlong(d *Drawing, direction r3.Vec) float64 {
	reach := math.Inf(-1)
	for _, v := range d.Vertices {
		reach = max(reach, r3.Dot(direction, d.ToUnits.Move(double(v.Position))))
	}
	return reach
}

// unsquashed returns a drawing as it would be in the unit cube.
func unsquashed(d *Drawing, sides r3.Vec) *Drawing {
	cube := *d
	cube.ToUnits = matrix.Scaling(sides).Inverse().Times(d.ToUnits)
	return &cube
}

func TestAnIsosurfaceInThinElementsIsTrueAndSmall(t *testing.T) {
	const radius, tolerance = 0.4, 2e-3
	axis := r3.Vec{X: 1, Y: 2, Z: 3}
	turn, back := r3.NewRotation(0.9, axis), r3.NewRotation(-0.9, axis)
	for _, shape := range solids {
		inCube := ballSection(shape, 2, radius).Tessellate(within(tolerance), CloseUp{})
		for _, sides := range thinSides {
			name, squash, off := fmt.Sprint(shape, sides), squashing(sides), offEllipsoid(radius, sides)
			m := specimen.Grid{Shape: shape, Cells: 2, Bend: func(x r3.Vec) r3.Vec { return turn.Rotate(squash(x)) }}.Mesh(2, fromBallCentre)
			d := (&Section{Spec: specOf(m), Order: 2, Levels: []float64{radius * radius}}).Tessellate(within(tolerance), CloseUp{})
			require.Less(t, len(d.Triangles), len(inCube.Triangles), name)
			for _, triangle := range trianglesOf(d) {
				require.LessOrEqual(t, off(back.Rotate(triangle.Centroid())), tolerance, name)
			}
			// The outline is true too, so the sharp fold round a slab, or a needle's tip, is not cut off.
			for angle := 0.0; angle < 2*math.Pi; angle += 0.2 {
				direction := r3.Unit(r3.Vec{X: math.Cos(angle), Y: math.Sin(angle), Z: math.Sin(angle)})
				exact := r3.Dot(direction, squash(ballCentre)) + radius*r3.Norm(squash(direction))
				require.InDelta(t, exact, farthestAlong(d, turn.Rotate(direction)), tolerance, name)
			}
		}
	}
}

func TestACloseUpOfAnIsosurfaceInThinElements(t *testing.T) {
	const radius, halfSide, tolerance = 0.4, 1e-3, 2e-6
	for i, sides := range thinSides {
		shape, tip := solids[i%len(solids)], squashing(sides)(r3.Add(ballCentre, r3.Vec{X: radius}))
		m := specimen.Grid{Shape: shape, Cells: 2, Bend: squashing(sides)}.Mesh(2, fromBallCentre)
		d := (&Section{Spec: specOf(m), Order: 2, Levels: []float64{radius * radius}}).Tessellate(within(1e-3), closeUpAt(tip, halfSide, tolerance))
		require.Less(t, len(d.Triangles)/3, 40_000, sides)
		assert.InDelta(t, tip.X, farthestAlong(d, r3.Vec{X: 1}), tolerance, sides)
		off := offEllipsoid(radius, sides)
		for _, triangle := range trianglesOf(d) {
			require.LessOrEqual(t, off(triangle.Centroid()), tolerance, sides)
		}
	}
}

// noise is a continuous field with a random value at every node.
func noise(x r3.Vec) []float64 {
	whole := func(c float64) uint64 { return uint64(math.Round(c * 1e5)) }
	return []float64{2*rand.New(rand.NewPCG(whole(x.X)<<20|whole(x.Y), whole(x.Z))).Float64() - 1}
}

func TestANoisyIsosurfaceInThinElementsIsClosedAndSmall(t *testing.T) {
	for _, shape := range []basis.Shape{basis.Tetrahedron, basis.Hexahedron, basis.Wedge} {
		for _, sides := range []r3.Vec{{X: 1, Y: 1, Z: 0.01}, {X: 1, Y: 1e-6, Z: 1e-6}} {
			m := specimen.Grid{Shape: shape, Cells: 2, Bend: squashing(sides)}.Mesh(3, noise)
			d := (&Section{Spec: specOf(m), Order: 3, Levels: []float64{0.3}}).Tessellate(within(1e-3), CloseUp{})
			require.Equal(t, 1.0, d.Shortfall)
			require.Less(t, len(d.Triangles)/3, 45_000, "%v %v", shape, sides)
			for _, x := range rim(unsquashed(d, sides), 3e-7) {
				require.InDelta(t, 0, insideUnitBox(x, 3), 1e-5, "a hole in %v %v", shape, sides)
			}
		}
	}
}

func TestACutThroughAThinCurvedShell(t *testing.T) {
	// The plane z = 0.1 cuts the shell over the paraboloid z = r² in a ring.
	const tolerance = 1e-3
	for _, shape := range solids {
		for _, thickness := range []float64{1e-2, 1e-5} {
			shell := func(x r3.Vec) r3.Vec {
				u, v := x.X-0.47, x.Y-0.52
				return r3.Vec{X: u, Y: v, Z: u*u + v*v + thickness*x.Z}
			}
			m := specimen.Grid{Shape: shape, Cells: 2, Order: 2, Bend: shell}.Mesh(1, zero)
			d := (&Section{Spec: specOf(m), Order: 2, Plane: Plane{Normal: r3.Vec{Z: 1}, Offset: 0.1}}).Tessellate(within(tolerance), CloseUp{})
			assert.Less(t, len(d.Triangles)/3, 4500, shape)
			assert.InEpsilon(t, math.Pi*thickness, areaOf(d), 0.05+1e-3/thickness, shape)
			assert.LessOrEqual(t, farthest(d, func(x r3.Vec) float64 {
				r := math.Hypot(x.X, x.Y)
				return max(0, r-math.Sqrt(0.1), math.Sqrt(0.1-thickness)-r)
			}), tolerance, shape)
			for angle := 0.0; angle < 2*math.Pi; angle += 0.2 {
				require.InDelta(t, math.Sqrt(0.1), farthestAlong(d, r3.Vec{X: math.Cos(angle), Y: math.Sin(angle)}), tolerance, shape)
			}
		}
	}
}

func TestSectionsOfAStretchedFilmAreThoseOfACube(t *testing.T) {
	const radius, thickness, tolerance = 0.4, 0x1p-20, 1e-3
	sides := r3.Vec{X: 1, Y: 1, Z: thickness}
	detail := within(tolerance * thickness)
	detail.Stretch = r3.Vec{X: thickness, Y: thickness, Z: 1}
	for _, shape := range solids {
		film := specOf(specimen.Grid{Shape: shape, Cells: 2, Bend: squashing(sides)}.Mesh(2, fromBallCentre))
		d := unsquashed((&Section{Spec: film, Order: 2, Levels: []float64{radius * radius}}).Tessellate(detail, CloseUp{}), sides)
		assert.Len(t, d.Triangles, len(ballSection(shape, 2, radius).Tessellate(within(tolerance), CloseUp{}).Triangles), shape)
		assert.LessOrEqual(t, farthest(d, offBall(radius)), tolerance, shape)
		for _, v := range d.Vertices {
			outward := r3.Unit(r3.Sub(d.ToUnits.Move(double(v.Position)), ballCentre))
			require.Greater(t, r3.Dot(r3.Unit(squashing(sides)(double(v.Normal))), outward), 0.9999, shape)
		}

		cut := &Section{Spec: film, Order: 2, Plane: Plane{Normal: r3.Vec{Z: 1}, Offset: 0.3 * thickness}}
		d = unsquashed(cut.Tessellate(detail, CloseUp{}), sides)
		assert.InDelta(t, 1, areaOf(d), 1e-5, shape)
		assert.Less(t, farthest(d, func(x r3.Vec) float64 { return x.Z - 0.3 }), tolerance/10, shape)
	}
}
