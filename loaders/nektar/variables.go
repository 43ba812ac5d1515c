package nektar

import (
	"fmt"
	"math"
	"slices"

	"fevis/internal/base/bulk"
	"fevis/loaders/internal/fill"
	"fevis/loaders/internal/input"
	"fevis/loaders/nektar/internal/expansion"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// mostVariables limits those of a solution. Beyond freeVariables, each needs as many coefficients as the mesh has elements.
const mostVariables, freeVariables = 1000, 32

// A variable is one of a solution's FIELDS, on all the elements that have it.
type variable struct {
	name  string
	first []int32 // for each element, its first part, or none
	parts []part

	covered     int // the count of elements that have a part
	degree      int // the highest that the file declares
	nonFinite   int
	approximate bool
	heightOrder int // the order that its Fourier series needs within a layer
}

// A part is the coefficients that one block has for one variable and element.
type part struct {
	*expansion.Expansion
	block        *block
	coefficients []float64 // by plane and mode
	next         int32     // the part with other planes of the same element, or none
}

// document makes the fields of a solution.
func (d *domain) document(s *solution) (*input.Document, error) {
	blocks := slices.DeleteFunc(s.blocks, func(b *block) bool { return len(b.elements) == 0 })
	if len(blocks) == 0 {
		return nil, fmt.Errorf("%s: the file holds no values", s.name)
	}
	variables, err := d.gatherVariables(blocks)
	if err != nil {
		return nil, err
	}
	if err := d.checkExtent(variables); err != nil {
		return nil, fmt.Errorf("%s: %w", s.name, err)
	}
	doc := &input.Document{Mesh: new(mesh.Mesh), Time: s.time, Files: s.files}
	source := d.source
	if direction := blocks[0].direction; direction.Layers > 0 {
		doc.Extension, err = d.extension(direction, coefficientCount(blocks))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.name, err)
		}
		source = newSeries(d, direction, variables).source
	}
	for _, v := range variables {
		doc.Mesh.Fields = append(doc.Mesh.Fields, newField(v.name, source, v))
	}
	if velocity := velocityOf(variables); velocity != nil {
		doc.Mesh.Fields = append(doc.Mesh.Fields, newField("velocity", source, velocity...))
	}
	if warning := d.lack(variables, blocks[0].direction); warning != "" {
		doc.Warnings = append(doc.Warnings, s.name+": "+warning)
	}
	return doc, nil
}

// gatherVariables returns those of some blocks, in the order in which they first come.
func (d *domain) gatherVariables(blocks []*block) (variables []*variable, err error) {
	most := min(freeVariables+coefficientCount(blocks)/d.mesh.Len(), mostVariables)
	for _, b := range blocks {
		if b.direction != blocks[0].direction {
			return nil, fmt.Errorf("%s: the block has %v, but the first has %v", b.place, b.direction, blocks[0].direction)
		}
		for i, name := range b.variables {
			v := variableNamed(variables, name)
			if v == nil && len(variables) == most {
				return nil, fmt.Errorf("%s: there are more than %d variables, the limit for a solution of this size", b.place, most)
			}
			if v == nil {
				v = &variable{name: name, first: bulk.Repeat[int32](none, d.mesh.Len())}
				variables = append(variables, v)
			}
			if repeated := v.add(b, b.coefficients[i*b.size:][:b.size]); repeated != none {
				return nil, fmt.Errorf("%s: element %d already has values of %s", b.place, d.mesh.IDs[repeated], input.Quote(name))
			}
		}
	}
	return variables, nil
}

func variableNamed(variables []*variable, name string) *variable {
	i := slices.IndexFunc(variables, func(v *variable) bool { return v.name == name })
	if i < 0 {
		return nil
	}
	return variables[i]
}

// add takes the variable's coefficients in a block. It returns an element at which they clash with earlier ones, or none.
func (v *variable) add(b *block, coefficients []float64) (repeated int32) {
	v.nonFinite += input.CountNonFinite(coefficients)
	v.parts = slices.Grow(v.parts, len(b.elements))
	for i, e := range b.elements {
		x := b.expansions[i]
		for p := v.first[e]; p != none; p = v.parts[p].next {
			if v.parts[p].Expansion != x || v.parts[p].block.sharesPlane(b) {
				return e
			}
		}
		if v.first[e] == none {
			v.covered++
		}
		size := x.Size * len(b.planes)
		v.parts = append(v.parts, part{x, b, coefficients[:size], v.first[e]})
		v.first[e] = int32(len(v.parts) - 1)
		v.degree = max(v.degree, x.Degree())
		v.approximate = v.approximate || x.Approximate
		coefficients = coefficients[size:]
	}
	return none
}

// velocityOf returns u, v and any w. It returns nil if there is no such vector, or if a variable has its name.
func velocityOf(variables []*variable) []*variable {
	u, v, w := variableNamed(variables, "u"), variableNamed(variables, "v"), variableNamed(variables, "w")
	switch {
	case u == nil || v == nil || variableNamed(variables, "velocity") != nil:
		return nil
	case w == nil:
		return []*variable{u, v}
	}
	return []*variable{u, v, w}
}

// checkExtent returns an error if a solution is that of a smaller mesh with the same IDs and shapes. Such a solution
// has just the lowest IDs, and ends within a composite. One for a part of this mesh has whole composites, or scattered IDs.
func (d *domain) checkExtent(variables []*variable) error {
	const hint = "for a range cut out by FieldConvert, have it write the mesh of that range too"
	var last, firstMissing int64 = -1, math.MaxInt64
	var covered int
	var attribute int32 // of the last element that has values
	for e, id := range d.mesh.IDs {
		hasValues := slices.ContainsFunc(variables, func(v *variable) bool { return v.first[e] != none })
		if !hasValues {
			firstMissing = min(firstMissing, id)
			continue
		}
		covered++
		if id > last {
			last, attribute = id, d.mesh.Attributes[e]
		}
	}
	for e, id := range d.mesh.IDs {
		if firstMissing > last && id > last && d.mesh.Attributes[e] == attribute {
			return fmt.Errorf("the solution is for another mesh: it has only the first %d of the %d elements of %s; %s", covered, d.mesh.Len(), d.name, hint)
		}
	}
	return nil
}

// lack says what the first variable that is incomplete lacks, or returns "".
func (d *domain) lack(variables []*variable, direction fourierDirection) string {
	for _, v := range variables {
		planes := 0
		for _, p := range v.parts {
			planes += len(p.block.planes)
		}
		if v.covered < d.mesh.Len()-d.outside {
			return fmt.Sprintf("%s has values on only %d of the %d elements of %s", input.Quote(v.name), v.covered, d.mesh.Len(), d.name)
		}
		if planes < v.covered*direction.declared {
			return fmt.Sprintf("%s lacks some of its %d Fourier planes, which count as zero", input.Quote(v.name), direction.declared)
		}
	}
	return ""
}

func newField(name string, source func([]*variable) mesh.Source, components ...*variable) *mesh.Field {
	field := &mesh.Field{Name: name, Components: len(components), Values: source(components)}
	for _, v := range components {
		field.Order = max(field.Order, v.degree, v.heightOrder)
		field.NonFinite += v.nonFinite
		if v.approximate {
			field.Warning = fmt.Sprintf("some pyramids need an order above %d, and are interpolated at that order", basis.MaxOrder)
		}
	}
	return field
}

// orderOn returns the order that holds some variables on an element, unless one has no values there.
func orderOn(variables []*variable, e int) (order int, hasValues bool) {
	for _, v := range variables {
		if v.first[e] == none {
			return 0, false
		}
		order = max(order, v.parts[v.first[e]].Order)
	}
	return order, true
}

// source returns the function whose components are some variables without a Fourier direction.
func (d *domain) source(components []*variable) mesh.Source {
	shapes := d.mesh.Shapes
	return func(e int, dst *basis.Bezier) {
		order, hasValues := orderOn(components, e)
		if !hasValues {
			fill.Constant(dst, shapes[e], len(components), math.NaN())
			return
		}
		dst.Reset(basis.SpaceOf(shapes[e], order), len(components), false)
		for c, v := range components {
			p := &v.parts[v.first[e]]
			p.Convert(p.coefficients, dst.Space, dst.Coef[c:], len(components))
		}
	}
}
