package tess

import (
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A patchMaker cuts the functions of patches out of elements.
type patchMaker struct {
	*Spec
	made functions
	line basis.Bezier
}

// extract returns a part's functions, which are valid until the next call.
func (pm *patchMaker) extract(part Part) *functions {
	f := &pm.made
	if pm.Ribbon > 0 {
		pm.Geometry(part, &pm.line)
		pm.extrude(&f.geometry, true)
		pm.Values(part, &pm.line)
		pm.extrude(&f.values, false)
	} else {
		pm.Geometry(part, &f.geometry)
		pm.Values(part, &f.values)
	}
	pm.Units.convert(&f.geometry, &f.values)
	return f
}

// extrude sweeps the line's function across the ribbon. A geometry gains the y coordinate.
func (pm *patchMaker) extrude(strip *basis.Bezier, isGeometry bool) {
	line := &pm.line
	components := line.Components
	if isGeometry {
		components = 2
	}
	strip.Reset(basis.SpaceOf(basis.Quadrilateral, line.Order), components, line.Rational)
	for i, at := range strip.Lattice {
		point := strip.Control(i)
		point[len(point)-1] = line.Weight(at[0])
		copy(point, line.Control(at[0])[:line.Components])
		if isGeometry {
			point[1] = line.Weight(at[0]) * pm.Ribbon * float64(at[1]) / float64(line.Order)
		}
	}
}

// copyTo returns a copy whose numbers are appended to a block. If that is full, the next is for about so many copies.
func (f *functions) copyTo(block *[]float64, copies int) functions {
	if size := len(f.geometry.Coef) + len(f.values.Coef); size > cap(*block)-len(*block) {
		*block = make([]float64, 0, max(size, min(copies*size, 1<<15)))
	}
	kept := *f
	for _, b := range [2]*basis.Bezier{&kept.geometry, &kept.values} {
		start := len(*block)
		*block = append(*block, b.Coef...)
		b.Coef = slices.Clip((*block)[start:])
	}
	return kept
}

// set finds all about a patch that its functions decide.
func (p *patch) set(f *functions, spec *Spec) {
	units := &spec.Units
	p.shape, p.box = f.geometry.Shape, mesh.HullBox(&f.geometry)
	if needsExactValues(&f.values) {
		p.coefficients = int32(len(f.values.Coef))
	}
	p.bend = geometryBend(&f.geometry, f.values.Order > 0 || spec.Recoloured)
	if !spec.Lift {
		return
	}
	switch {
	case units.Angular || units.IsLogarithmic():
		p.box[2], p.heightBend = units.sampleHeights(&f.values, p.box.Diagonal())
	case f.values.Components == 1:
		p.box[2], p.heightBend = units.evenHeights(f.values.Hull(0), boundByPieces(bendOf, &f.values))
	default:
		hull, offset := f.values.Hull(basis.Magnitude), units.Value(0)
		p.box[2], p.heightBend = units.evenHeights(basis.Interval{Min: hull.Min + offset, Max: hull.Max + offset}, boundByPieces(magnitudeBend, &f.values))
	}
	p.box[2] = basis.Interval{Min: capped(p.box[2].Min), Max: capped(p.box[2].Max)}
	if p.box[2].Length() == 0 {
		p.heightBend = bend{}
	}
}

func (s *Spec) verticesOf(cells *mesh.Cells, side mesh.Side) (vertices [4]int32) {
	shape, corners := cells.Shapes[side.Element], cells.Corners(int(side.Element))
	switch {
	case s.Ribbon > 0: // the far rim has vertices of its own
		vertices = [4]int32{corners[0], corners[1], ^corners[1], ^corners[0]}
	case side.Index == Whole:
		copy(vertices[:], corners)
	default:
		for i, corner := range shape.Domain().Sides()[side.Index] {
			vertices[i] = corners[shape.CornerOf(corner)]
		}
	}
	return vertices
}
