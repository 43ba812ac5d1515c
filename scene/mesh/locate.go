package mesh

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
)

// A Location is a point of an element.
type Location struct {
	Element   int
	Reference basis.Point // on the unit reference shape
	Jacobian  float64     // absolute, for that shape
	// Determinant is det J with its sign: the quality SignedJacobian.
	Determinant float64

	inDomain basis.Point
}

// LocationAt returns the location at a point of an element's domain, which is
// its reference shape but for a pyramid.
func (m *Mesh) LocationAt(e int, inDomain basis.Point) Location {
	qe := m.newQualityEvaluator(SignedJacobian, e)
	defer qe.release()
	qe.selectElement()
	var ev basis.Evaluator
	reference, jacobian := onReference(&qe.geometry, inDomain, &ev)
	return Location{e, reference, math.Abs(jacobian), qe.at(inDomain), inDomain}
}

// locateTolerance is how far from an element a point is still found, as a share of the mesh's size.
const locateTolerance = 1e-6

// Locate finds the first element that holds x, or else the nearest within a
// millionth of the mesh's size.
func (m *Mesh) Locate(x basis.Point) (location Location, found bool) {
	tree := m.boxTree()
	size := tree.box.Diagonal()
	search := search{target: x, reach: locateTolerance * size, exact: 1e-13 * (size + r3.Norm(Vec(x)))}
	candidates := tree.appendNear(nil, x, search.reach)
	slices.Sort(candidates)
	best := nearest{gap: search.reach}
	var geometry basis.Bezier
	for _, e := range candidates {
		m.Geometry(int(e), &geometry)
		if hit := search.in(&geometry); hit.gap < best.gap {
			best, found, location = hit, true, m.LocationAt(int(e), hit.at)
		}
		if found && best.gap <= search.exact {
			break
		}
	}
	return location, found
}

// At returns the field's components at a location.
func (f *Field) At(location Location) []float64 {
	var b basis.Bezier
	var ev basis.Evaluator
	f.Values(location.Element, &b)
	values := make([]float64, f.Components)
	for c, jet := range ev.At(&b, location.inDomain) {
		values[c] = jet[0]
	}
	return values
}

// A search looks for the point of an element that is nearest to a target.
type search struct {
	target basis.Point
	reach  float64 // beyond this gap, nothing is of interest
	exact  float64 // below this gap, the target is in the element
	ev     basis.Evaluator
}

type nearest struct {
	at  basis.Point
	gap float64
}

// in starts Newton's method from the centre of ever smaller pieces of the
// element, as long as their hulls are near the target.
func (s *search) in(geometry *basis.Bezier) nearest {
	const mostPieces = 100
	best := nearest{gap: math.Inf(1)}
	queue := []basis.Piece{geometry.Whole()}
	for i := 0; i < len(queue) && i < mostPieces; i++ {
		piece := &queue[i]
		if box := HullBox(&piece.Bezier); !box.near(s.target, s.reach) {
			continue
		}
		if hit := s.newton(geometry, piece.InWhole(geometry.Shape.Centre())); hit.gap < best.gap {
			best = hit
		}
		if best.gap <= s.exact || best.gap <= s.reach && geometry.Components > geometry.Shape.Dim() {
			return best
		}
		halves := piece.Halve()
		queue = append(queue, halves[:]...)
	}
	if math.IsInf(best.gap, 1) {
		return best
	}
	return s.onSides(geometry, best)
}

// onSides improves on best by the nearest points of the sides, their edges and their corners.
func (s *search) onSides(geometry *basis.Bezier, best nearest) nearest {
	var side basis.Bezier
	for i := range geometry.Shape.Sides() {
		geometry.Side(i, &side)
		if box := HullBox(&side); !box.near(s.target, s.reach) {
			continue
		}
		if hit := s.onSides(&side, s.newton(&side, side.Shape.Centre())); hit.gap < best.gap {
			best = nearest{geometry.Shape.FromSide(i, hit.at), hit.gap}
		}
	}
	return best
}

// newton runs the Gauss-Newton method, kept inside the domain.
func (s *search) newton(geometry *basis.Bezier, x basis.Point) nearest {
	best := nearest{x, math.Inf(1)}
	for setbacks, steps := 0, 0; setbacks < 3 && steps < 60; steps++ {
		at := s.ev.At(geometry, x)
		miss := r3.Sub(Vec(s.target), Position(at))
		gap := r3.Norm(miss)
		if !(gap < 0.99*best.gap) {
			setbacks++
		}
		if gap < best.gap {
			best = nearest{x, gap}
		}
		step, ok := leastSquares(at, geometry.Shape.Dim(), miss)
		if !ok {
			break
		}
		x = geometry.Shape.Clamp(basis.Point{x[0] + step[0], x[1] + step[1], x[2] + step[2]})
	}
	return best
}

// leastSquares returns the step along the tangents that best makes up a miss, by Cramer's rule.
func leastSquares(at []basis.Jet, dim int, miss r3.Vec) (step basis.Point, ok bool) {
	u, v, w := Tangent(at, 0), Tangent(at, 1), Tangent(at, 2)
	switch dim {
	case 1:
		step[0] = r3.Dot(miss, u) / r3.Norm2(u)
	case 2:
		w = r3.Cross(u, v)
		fallthrough
	case 3:
		volume := r3.Dot(r3.Cross(u, v), w)
		for k, across := range []r3.Vec{r3.Cross(v, w), r3.Cross(w, u), r3.Cross(u, v)}[:dim] {
			step[k] = r3.Dot(miss, across) / volume
		}
	}
	return step, dim > 0 && math.Abs(step[0]+step[1]+step[2]) < math.Inf(1)
}
