package basis

// A Rule is a quadrature rule on a domain.
type Rule struct {
	Points  []Point
	Weights []float64
}

// GaussRule returns the n-point Gauss rule along each axis of the unit cube,
// scaled to the box of the given corner and side within it, and collapsed onto
// the shape's domain (Duffy, SIAM J. Numer. Anal. 19, 1982).
func GaussRule(shape Shape, n int, corner Point, side float64) Rule {
	line, weights := GaussLegendre(n)
	count := 1
	for range shape.Dim() {
		count *= n
	}
	rule := Rule{make([]Point, count), make([]float64, count)}
	for q := range count {
		weight, digits, axis := 1.0, q, 0
		for _, dim := range shapes[shape].factors {
			room := 1.0 // what the factor's earlier coordinates leave
			for range dim {
				x := room * (corner[axis] + side*line[digits%n])
				weight *= room * side * weights[digits%n]
				rule.Points[q][axis] = x
				room -= x
				digits /= n
				axis++
			}
		}
		rule.Weights[q] = weight
	}
	return rule
}
