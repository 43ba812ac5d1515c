package nektar

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"

	"fevis/scene/basis"
)

// The inner points of NodalTriElec are unit charges at rest in an equilateral triangle whose
// edges are evenly charged lines (Hesthaven, SIAM Journal on Numerical Analysis 35, 1998).

// edgeCharges holds, by order, the charge of an edge. It is the one free constant of a point set.
var edgeCharges = [...]float64{
	3: 1, 4: 5.2588, 5: 5.107, 6: 5.6178, 7: 5.3977, 8: 6.1432, 9: 7.1316,
	10: 7.789, 11: 8.5052, 12: 8.9868, 13: 9.672, 14: 10.5, 15: 11.25, 16: 12,
}

// highestAtRest is the highest order at which Nektar++'s points are at rest. Above it they
// are in no equilibrium, and the computed ones are up to 0.008 of a side from them.
const highestAtRest = 12

var equilateral = [3]r2.Vec{{}, {X: 1}, {X: 0.5, Y: math.Sqrt(3) / 2}}

// electrostaticPoints returns the inner points in Nektar++'s order: by height, cut
// into rows that each have one point less than the last, and each row from left to right.
func electrostaticPoints(order int) (points []basis.Point) {
	if order < 3 {
		return nil
	}
	for _, x := range equilibriumPoints(order) {
		y := x.Y / equilateral[2].Y
		points = append(points, basis.Point{x.X - y/2, y})
	}
	slices.SortFunc(points, func(a, b basis.Point) int { return cmp.Compare(a[1], b[1]) })
	for rest, length := points, order-2; length > 0; rest, length = rest[length:], length-1 {
		slices.SortFunc(rest[:length], func(a, b basis.Point) int { return cmp.Compare(a[0], b[0]) })
	}
	return points
}

// equilibriumPoints finds where the charges rest, by Newton's method, since that is a saddle of the energy.
func equilibriumPoints(order int) []r2.Vec {
	charges := firstGuess(order)
	relax(charges, order)
	if order > highestAtRest {
		return charges
	}
	const steps, tolerance = 50, 1e-13
	longestMove := 0.1 / float64(order)
	for range steps {
		var move mat.VecDense
		forces, stiffness := linearise(charges, edgeCharges[order])
		if move.SolveVec(stiffness, forces) != nil {
			break
		}
		length := move.Norm(math.Inf(1))
		for i := range charges {
			charges[i] = r2.Sub(charges[i], r2.Scale(min(1, longestMove/length), r2.Vec{X: move.AtVec(2 * i), Y: move.AtVec(2*i + 1)}))
		}
		if length < tolerance {
			break
		}
	}
	return charges
}

// firstGuess returns the inner points of the Lobatto grid of Blyth and Pozrikidis (IMA Journal of Applied Mathematics 71, 2006).
func firstGuess(order int) (charges []r2.Vec) {
	t := basis.GaussLobatto(order + 1)
	for j := 1; j < order; j++ {
		for i := 1; i+j < order; i++ {
			k := order - i - j
			x, y := (1+2*t[i]-t[j]-t[k])/3, (1+2*t[j]-t[i]-t[k])/3
			charges = append(charges, r2.Add(r2.Scale(x, equilateral[1]), r2.Scale(y, equilateral[2])))
		}
	}
	return charges
}

// relax lets the charges drift with the forces for a while. That brings them near the
// saddle that Hesthaven found; much later they would slide on to another.
func relax(charges []r2.Vec, order int) {
	const steps = 500
	mobility := 0.1 / math.Pow(float64(order), 4) // low enough for the stiff charges in the corners
	for range steps {
		before := slices.Clone(charges)
		for i, x := range before {
			force := r2.Scale(edgeCharges[order], fieldOfEdges(x))
			for j, other := range before {
				if j != i {
					force = r2.Add(force, coulomb(r2.Sub(x, other)))
				}
			}
			charges[i] = r2.Add(x, r2.Scale(mobility, force))
		}
	}
}

// linearise returns the forces on the charges, and their derivatives by the positions, from differences.
func linearise(charges []r2.Vec, edgeCharge float64) (forces *mat.VecDense, stiffness *mat.Dense) {
	const h = 1e-8
	n := 2 * len(charges)
	forces, stiffness = mat.NewVecDense(n, nil), mat.NewDense(n, n, nil)
	add := func(i, j int, force func(r2.Vec) r2.Vec) { // on charge i, from charge j or, if that is i, from the edges
		f := force(charges[i])
		forces.SetVec(2*i, forces.AtVec(2*i)+f.X)
		forces.SetVec(2*i+1, forces.AtVec(2*i+1)+f.Y)
		for axis, step := range []r2.Vec{{X: h}, {Y: h}} {
			change := r2.Sub(force(r2.Add(charges[i], step)), f)
			for k, slope := range []float64{change.X / h, change.Y / h} {
				row := stiffness.RawRowView(2*i + k)
				row[2*i+axis] += slope
				if j != i {
					row[2*j+axis] -= slope
				}
			}
		}
	}
	for i := range charges {
		add(i, i, func(x r2.Vec) r2.Vec { return r2.Scale(edgeCharge, fieldOfEdges(x)) })
		for j, other := range charges {
			if j != i {
				add(i, j, func(x r2.Vec) r2.Vec { return coulomb(r2.Sub(x, other)) })
			}
		}
	}
	return forces, stiffness
}

func coulomb(offset r2.Vec) r2.Vec {
	distance := r2.Norm(offset)
	return r2.Scale(1/(distance*distance*distance), offset)
}

// fieldOfEdges is the field of three lines of unit length and charge. The potential
// of each is log((s+1)/(s−1)), where s is the sum of the distances to its ends.
func fieldOfEdges(x r2.Vec) (field r2.Vec) {
	for side, from := range equilateral {
		a, b := r2.Sub(x, from), r2.Sub(x, equilateral[(side+1)%3])
		s := r2.Norm(a) + r2.Norm(b)
		field = r2.Add(field, r2.Scale(2/(s*s-1), r2.Add(r2.Unit(a), r2.Unit(b))))
	}
	return field
}
