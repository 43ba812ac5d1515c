package expansion

import (
	"fmt"
	"math"
	"strings"
)

// A Basis is the modes along one direction. Its value is its code in HDF5 files.
type Basis int

// The bases, in the order of Nektar++'s BasisType.
const (
	None Basis = iota
	OrthoA
	OrthoB
	OrthoC
	ModifiedA
	ModifiedB
	ModifiedC
	OrthoPyrC
	ModifiedPyrC
	Fourier
	LobattoLagrange
	GaussLagrange
	Legendre
	Chebyshev
	Monomial
	FourierSingleMode
	FourierHalfModeRe
	FourierHalfModeIm
)

var basisNames = []string{
	"NoBasisType", "Ortho_A", "Ortho_B", "Ortho_C", "Modified_A", "Modified_B", "Modified_C", "OrthoPyr_C", "ModifiedPyr_C",
	"Fourier", "GLL_Lagrange", "Gauss_Lagrange", "Legendre", "Chebyshev", "Monomial",
	"FourierSingleMode", "FourierHalfModeRe", "FourierHalfModeIm",
}

func (b Basis) String() string {
	if b < 0 || int(b) >= len(basisNames) {
		return fmt.Sprint("basis ", int(b))
	}
	return basisNames[b]
}

// BasisNamed returns the basis that XML files call by a name, or None.
func BasisNamed(name string) Basis {
	for b, known := range basisNames {
		if strings.EqualFold(name, known) {
			return Basis(b)
		}
	}
	return None
}

// suitsLine reports whether the basis is one of polynomials for a direction that takes no part in a collapse.
func (b Basis) suitsLine() bool {
	switch b {
	case ModifiedA, OrthoA, Legendre, LobattoLagrange, GaussLagrange, Chebyshev, Monomial:
		return true
	}
	return false
}

// The modes are those of Karniadakis and Sherwin, Spectral/hp Element Methods for Computational
// Fluid Dynamics, section 3.2, scaled as in Nektar++.

// lineMode returns mode p of a basis that suits a line and has count modes.
func (b Basis) lineMode(p, count int) factor {
	switch b {
	case ModifiedA:
		return modified(0, p)
	case LobattoLagrange:
		return factor{kernel: lobattoKernel, degree: count - 1, node: p, scale: 1}
	case GaussLagrange:
		return factor{kernel: gaussKernel, degree: count - 1, node: p, scale: 1}
	case Chebyshev:
		// Nektar++ computes the scale in whole numbers, so that it stays 2 from the second mode on.
		return factor{degree: p, alpha: -0.5, beta: -0.5, scale: float64(min(p+1, 2))}
	case Monomial:
		return factor{kernel: powerKernel, degree: p, scale: 1}
	}
	return orthogonal(0, 0, p)
}

// collapsedMode returns mode q of a direction along which others shrink, where their modes have a given degree.
func (b Basis) collapsedMode(shrinking, q int) factor {
	switch b {
	case OrthoB:
		return orthogonal(1, shrinking, q)
	case OrthoC:
		return orthogonal(2, shrinking, q)
	}
	return modified(shrinking, q)
}

// pyramidMode returns mode r from a pyramid's base to its apex, over the base's mode (p, q).
func (b Basis) pyramidMode(p, q, r int) factor {
	switch {
	case b == OrthoPyrC:
		return orthogonal(2, p+q, r)
	case p < 2 || q < 2:
		return modified(max(p, q), r)
	}
	inner := modified(p+q-1, r)
	inner.fall--
	return inner
}

func modified(shrinking, q int) factor {
	switch {
	case q == 0:
		return factor{fall: max(shrinking, 1), scale: 1}
	case shrinking > 0:
		return factor{fall: shrinking, rise: 1, degree: q - 1, alpha: float64(2*shrinking - 1), beta: 1, scale: 1}
	case q == 1:
		return rising
	}
	return factor{fall: 1, rise: 1, degree: q - 2, alpha: 1, beta: 1, scale: 1}
}

// orthogonal returns a mode of unit norm along a direction in which so many others shrink.
func orthogonal(directions, shrinking, q int) factor {
	alpha := float64(2*shrinking + directions)
	return factor{fall: shrinking, degree: q, alpha: alpha, scale: math.Sqrt(float64(q) + (alpha+1)/2)}
}
