package expansion

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat/combin"

	"fevis/internal/base/jacobi"
	"fevis/scene/basis"
)

// A factor is a mode's polynomial along one axis t of the unit cube: scale (1−t)^fall t^rise times a kernel.
type factor struct {
	scale       float64
	fall, rise  int
	kernel      kernel
	degree      int     // of the kernel
	alpha, beta float64 // of a Jacobi kernel
	node        int     // at which a Lagrange kernel is 1
}

type kernel uint8

const (
	jacobiKernel  kernel = iota // the Jacobi polynomial of 2t−1
	powerKernel                 // a power of 2t−1
	lobattoKernel               // the Lagrange polynomial on Gauss-Lobatto points
	gaussKernel                 // the Lagrange polynomial on Gauss points
)

var (
	constant = factor{scale: 1}
	rising   = factor{scale: 1, rise: 1}
)

func (f factor) kernelAt(t float64) float64 {
	switch f.kernel {
	case powerKernel:
		return math.Pow(2*t-1, float64(f.degree))
	case lobattoKernel:
		return Lagrange(basis.GaussLobatto(f.degree+1), f.node, t)
	case gaussKernel:
		points, _ := basis.GaussLegendre(f.degree + 1)
		return Lagrange(points, f.node, t)
	}
	return jacobi.P(f.degree, f.alpha, f.beta, 2*t-1)
}

func (f factor) at(t float64) float64 {
	return f.scale * math.Pow(1-t, float64(f.fall)) * math.Pow(t, float64(f.rise)) * f.kernelAt(t)
}

// Lagrange returns the polynomial that is 1 at line[i] and 0 at the other points.
func Lagrange(line []float64, i int, t float64) float64 {
	value := 1.0
	for j, other := range line {
		if j != i {
			value *= (t - other) / (line[i] - other)
		}
	}
	return value
}

// Interpolate returns the control points of the polynomial that equals f at the Gauss-Lobatto points of [0,1].
func Interpolate(order int, f func(t float64) float64) []float64 {
	var line basis.Bezier
	line.Fit(basis.SpaceOf(basis.Segment, order), 1, false, func(x basis.Point, value []float64) { value[0] = f(x[0]) })
	return line.Coef
}

// A controlTable has a factor's control points at each order. Below its degree they are zero.
type controlTable [basis.MaxOrder + 1][]float64

var controlTables sync.Map // by factor

func (f factor) controls() *controlTable {
	table, known := controlTables.Load(f)
	if !known {
		table, _ = controlTables.LoadOrStore(f, f.newControls())
	}
	return table.(*controlTable)
}

// newControls works with the coefficients of t^i (1−t)^(n−i), in which multiplying by t or 1−t is a shift
// (Farouki and Rajan, Algorithms for polynomials in Bernstein form, CAGD 5, 1988). So the zeros at the ends are exact.
func (f factor) newControls() *controlTable {
	table := new(controlTable)
	for order := range table {
		table[order] = make([]float64, order+1)
	}
	degree := f.fall + f.rise + f.degree
	if degree > basis.MaxOrder {
		table[basis.MaxOrder] = Interpolate(basis.MaxOrder, f.at)
		return table
	}
	scaled := make([]float64, degree+1)
	for i, control := range Interpolate(f.degree, f.kernelAt) {
		scaled[f.rise+i] = f.scale * control * float64(combin.Binomial(f.degree, i))
	}
	for order := degree; order <= basis.MaxOrder; order++ {
		for i := range scaled {
			table[order][i] = scaled[i] / float64(combin.Binomial(order, i))
		}
		raised := append(slices.Clone(scaled), 0) // times (1−t) + t
		for i, x := range scaled {
			raised[i+1] += x
		}
		scaled = raised
	}
	return table
}
