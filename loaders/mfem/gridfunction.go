package mfem

import (
	"regexp"

	"fevis/internal/base/bulk"
	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// SniffSolution reports whether the file is a grid function.
func SniffSolution(file *input.File) bool { return startsSolution(*scan(file)) }

// SolutionReader returns the reader of grid functions on a mesh whose elements
// and vertices are in the order that MFEM gives them.
func SolutionReader(m *mesh.Mesh) func(*input.File) (*mesh.Field, error) {
	return solutionReader(m, nil)
}

func solutionReader(m *mesh.Mesh, patches *patchwork) func(*input.File) (*mesh.Field, error) {
	return func(file *input.File) (*mesh.Field, error) {
		s := scan(file)
		solution := readSolution(s, m, patches)
		if !s.AtEnd() {
			s.Unexpected("the end of the solution", s.Word())
		}
		return solution, s.Err()
	}
}

type gridFunction struct {
	mesh.Field
	discontinuous bool
	nets          func(e int) mesh.Net // of a geometry
}

// A space lays out a grid function's degrees of freedom on a mesh.
type space interface {
	size() int
	order() int
	// source takes the components of each degree of freedom side by side.
	source(values []float64, components int) mesh.Source
}

// A geometrySpace is a space whose degrees of freedom can be the points that place the elements.
type geometrySpace interface {
	nets(coordinates []float64, dim int) func(e int) mesh.Net
}

const maxComponents = 1024

// readGridFunction reads a header and values: the mesh's nodes, or a solution.
func readGridFunction(s *input.Scanner, m *mesh.Mesh, patches *patchwork, isGeometry bool) (gf gridFunction) {
	isComplex := !isGeometry && acceptComplex(s)
	hasSections := s.Accept("MFEM FiniteElementSpace v1.0")
	if !hasSections {
		s.Expect("FiniteElementSpace")
	}
	s.Expect("FiniteElementCollection:")
	name := s.Word()
	c, err := parseCollection(name)
	if err == nil {
		c, err = c.on(m, name)
	}
	switch {
	case name == "":
		s.Unexpected("a finite element collection", "")
	case err != nil:
		s.Fail("%v", err)
	case c.family == nurbs && patches == nil:
		s.Fail("%s is for another mesh: this one is no NURBS mesh", name)
	case isGeometry && (c.integral || c.family.isVector() || c.mappedLike.isVector() || c.order == 0 && c.family != nurbs):
		s.Fail("%s cannot describe a mesh's geometry", name)
	}
	s.Expect("VDim:")
	if isGeometry {
		gf.Components = s.Between("VDim", m.Dim, 3)
	} else {
		gf.Components = s.Between("VDim", 1, maxComponents)
	}
	s.Expect("Ordering:")
	interleaved := s.Between("Ordering", 0, 1) == 1
	if s.Err() != nil {
		return gf
	}

	var sp space
	switch {
	case c.family == nurbs:
		sp = patches.readSpace(s, m, c, hasSections)
	case c.family.isVector():
		sp = newVectorSpace(m, c)
	default:
		sp = newLagrangeSpace(m, c)
	}
	if hasSections && s.Accept("element_orders") {
		s.Fail("the order varies between elements, and not even MFEM can read such a field back: %s", saveAtOneOrder)
	}
	if hasSections {
		s.Expect("End: MFEM FiniteElementSpace v1.0")
	}
	if s.Err() != nil {
		return gf
	}
	if isComplex {
		gf.Components, gf.Kind = 2*gf.Components, mesh.Complex
	}
	splines, isSplines := sp.(*splineSpace)
	if isSplines && !isGeometry {
		sp = splines.joinedOrApart(s, gf.Components)
	}
	var values []float64
	owner := ofSolution
	if isGeometry {
		owner = ofGeometry
	} else if m.Nonconforming {
		owner = ofAdaptiveSolution
	}
	count := sp.size() * gf.Components
	switch {
	case isComplex:
		values = joinParts(readValues(s, name, count, owner), gf.Components/2, interleaved)
	case isSplines && patches.own == nil && s.Accept("NURBS_patches"):
		values = splines.readByPatch(s, gf.Components)
	case interleaved:
		values = readValues(s, name, count, owner)
	default:
		values = interleave(readValues(s, name, count, owner), gf.Components)
	}
	gf.Values, gf.Order = sp.source(values, gf.Components), sp.order()
	gf.NonFinite = input.CountNonFinite(values)
	gf.discontinuous = c.broken || c.family == discontinuous || c.family == crouzeixRaviart
	if c.family.isVector() || c.mappedLike.isVector() {
		gf.Components *= m.SpaceDim + c.invariantAxes
	}
	if geometry, ok := sp.(geometrySpace); ok && isGeometry {
		gf.nets = geometry.nets(values, gf.Components)
	}
	if nodal, ok := sp.(*lagrangeSpace); ok {
		gf.Dofs = nodal.dofs()
	}
	if c.integral {
		gf.Values = m.OverJacobian(gf.Values)
	}
	return gf
}

// A valuesOwner says what some values belong to, and so what a wrong count of them may mean.
type valuesOwner int

const (
	ofSolution         valuesOwner = iota
	ofAdaptiveSolution             // on a non-conforming mesh, which is where MFEM lets the order vary
	ofGeometry
)

const saveAtOneOrder = "save the result of ProlongateToMaxOrder instead"

// streamKeyword matches a word that ends the values in a stream, and is no damaged number.
var streamKeyword = regexp.MustCompile(`^[a-z]{3}\w+$`)

// readValues reads exactly n numbers, and explains any other count.
func readValues(s *input.Scanner, collection string, n int, owner valuesOwner) []float64 {
	start, read := *s, s.Floats
	if owner == ofGeometry {
		read = s.Finites
	}
	values := read("a number", n)
	// In a stream, one more number may be a string of keys.
	mayGoOn := s.Continues && (owner != ofAdaptiveSolution || s.CountNumbers() <= 1)
	if s.Err() == nil && (mayGoOn || s.CountNumbers() == 0) {
		return values
	}
	found, ahead := start.CountNumbers(), start
	ahead.Floats("a number", found)
	commandFollows := s.Continues && streamKeyword.MatchString(ahead.Peek())
	if found > n || found < n && (commandFollows || ahead.AtEnd()) {
		*s = ahead
		s.Fail("the file has %d values where %s on this mesh needs %d: %s", found, collection, n, owner.explain(found < n))
		if found < n {
			s.MarkCutShort()
		}
	}
	return nil
}

// explain says why there may be too few values, or else too many.
func (owner valuesOwner) explain(tooFew bool) string {
	const varies = "it is a variable-order field, whose orders are not saved, so that not even MFEM can read it back: " + saveAtOneOrder
	switch {
	case owner == ofGeometry:
		return "it is cut short or damaged"
	case owner == ofAdaptiveSolution && tooFew:
		return "if it is whole and was saved with this mesh, " + varies
	case owner == ofAdaptiveSolution:
		return "if it was saved with this mesh, " + varies
	case tooFew:
		return "it is cut short or belongs to another mesh"
	}
	return "it belongs to another mesh"
}

// interleave turns one run of values per component into components side by side.
func interleave(values []float64, components int) []float64 {
	if components == 1 {
		return values
	}
	n, mixed := len(values)/components, bulk.Make[float64](len(values))
	for c := range components {
		for i, value := range values[c*n : (c+1)*n] {
			mixed[i*components+c] = value
		}
	}
	return mixed
}
