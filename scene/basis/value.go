package basis

// Value sets dst to b's first components at a point of its domain. It is
// several times faster than an Evaluator, which also finds derivatives.
func (b *Bezier) Value(x Point, dst []float64) {
	var small [4 * 5]float64
	table := small[:]
	if 4*(b.Order+1) > len(small) {
		table = make([]float64, 4*(MaxOrder+1))
	}
	b.tabulateFactors(table, x)
	stride, c := b.Stride(), 0
	for ; c+3 <= len(dst); c += 3 {
		dst[c], dst[c+1], dst[c+2] = b.sumThree(table, b.Coef[c:], stride)
	}
	for ; c < len(dst); c++ {
		dst[c] = b.sum(table, b.Coef[c:], stride)
	}
	if b.Rational {
		weight := b.sum(table, b.Coef[b.Components:], stride)
		for c := range dst {
			dst[c] /= weight
		}
	}
}

var reciprocals, factorials = func() (r, f [MaxOrder + 1]float64) {
	f[0] = 1
	for n := 1; n <= MaxOrder; n++ {
		r[n], f[n] = 1/float64(n), f[n-1]*float64(n)
	}
	return r, f
}()

// A product gives a Bernstein polynomial as four entries of a table: one for each axis,
// and a power of the remainder of the first simplex, which is 1 less its coordinates.
type product struct{ x, y, z, rest uint8 }

func (s *Space) findProducts() (products []product) {
	for _, at := range s.Lattice {
		rest := s.Order
		for _, i := range at[:s.simplexDim()] {
			rest -= i
		}
		products = append(products, product{uint8(4 * at[0]), uint8(4*at[1] + 1), uint8(4*at[2] + 2), uint8(4*rest + 3)})
	}
	return products
}

// simplexDim returns the number of axes that make up the first simplex.
func (s *Space) simplexDim() int {
	if factors := shapes[s.Shape].factors; factors != nil {
		return factors[0]
	}
	return 0
}

// tabulateFactors fills in the table that the products refer to.
func (s *Space) tabulateFactors(table []float64, x Point) {
	p, simplexDim, dim := s.Order, s.simplexDim(), s.Shape.Dim()
	remainder := 1.0
	for _, coordinate := range x[:simplexDim] {
		remainder -= coordinate
	}
	u, v, w, rest := 1.0, 1.0, 1.0, factorials[p]
	for n := 0; ; n++ { // powers over factorials
		entries := (*[4]float64)(table[4*n:])
		entries[0], entries[1], entries[2], entries[3] = u, v, w, rest
		if n == p {
			break
		}
		r := reciprocals[n+1]
		u, v, w, rest = u*(x[0]*r), v*(x[1]*r), w*(x[2]*r), rest*(remainder*r)
	}
	for k := simplexDim; k < dim; k++ { // each further axis has a remainder of its own
		rest := factorials[p]
		for n := range p {
			table[4*(p-n)+k] *= rest
			rest *= (1 - x[k]) * reciprocals[n+1]
		}
		table[k] *= rest
	}
}

func (s *Space) sum(table, coef []float64, stride int) (sum float64) {
	for i, p := range s.products {
		sum += table[p.x] * table[p.y] * (table[p.z] * table[p.rest]) * coef[i*stride]
	}
	return sum
}

func (s *Space) sumThree(table, coef []float64, stride int) (x, y, z float64) {
	for i, p := range s.products {
		weight, at := table[p.x]*table[p.y]*(table[p.z]*table[p.rest]), i*stride
		z, y, x = z+weight*coef[at+2], y+weight*coef[at+1], x+weight*coef[at]
	}
	return x, y, z
}

// ToDomain maps a point of the shape to its domain, which differs for a pyramid only.
func (s Shape) ToDomain(x Point) Point {
	if s != Pyramid {
		return x
	}
	if x[2] >= 1 {
		return Point{0, 0, x[2]}
	}
	return Point{x[0] / (1 - x[2]), x[1] / (1 - x[2]), x[2]}
}

// ClampReference is Clamp for a point of the shape itself, not of its domain.
func (s Shape) ClampReference(x Point) Point {
	x = s.Clamp(x)
	if s == Pyramid {
		x[0], x[1] = min(x[0], 1-x[2]), min(x[1], 1-x[2])
	}
	return x
}
