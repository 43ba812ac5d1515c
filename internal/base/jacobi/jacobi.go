// Package jacobi evaluates the Jacobi polynomials P_n^(α,β), which are orthogonal on [−1,1]
// with the weight (1−x)^α (1+x)^β. From degree 1 on, α and β must be greater than −1.
package jacobi

// P returns P_n^(α,β)(x), by the recurrence of Abramowitz and Stegun, Handbook of
// Mathematical Functions, 22.7.1. That is divided here by s(s−2), with s = 2k+α+β,
// so that for α = β = 0 it is Bonnet's recurrence, with exact coefficients.
func P(n int, alpha, beta, x float64) float64 {
	if n <= 0 {
		return 1
	}
	previous, current := 1.0, (alpha-beta+(alpha+beta+2)*x)/2
	for k := 2.0; k <= float64(n); k++ {
		s := 2*k + alpha + beta
		shift := (alpha*alpha - beta*beta) / (s * (s - 2))
		ofPrevious := 2 * (k + alpha - 1) * (k + beta - 1) / (s - 2)
		ofNext := 2 * k * (k + alpha + beta) / s
		previous, current = current, ((s-1)*(x+shift)*current-ofPrevious*previous)/ofNext
	}
	return current
}

// Derivative returns that of P_n^(α,β) at x, which is (n+α+β+1)/2 P_(n−1)^(α+1,β+1)(x)
// (NIST Digital Library of Mathematical Functions, 18.9.15).
func Derivative(n int, alpha, beta, x float64) float64 {
	if n <= 0 {
		return 0
	}
	return (float64(n) + alpha + beta + 1) / 2 * P(n-1, alpha+1, beta+1, x)
}

// Legendre returns the Legendre polynomial P_n^(0,0)(x).
func Legendre(n int, x float64) float64 { return P(n, 0, 0, x) }
