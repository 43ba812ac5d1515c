package tess

import (
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A patchMaker cuts patches out of elements, and keeps their control points in large blocks.
type patchMaker struct {
	*Spec
	cells       *mesh.Cells
	part, strip basis.Bezier
	block       []float64
}

func (pm *patchMaker) make(p *patch, part Part) {
	pm.findVertices(p, part.Side)
	p.geometry, p.values = pm.extract(pm.Geometry, part, true), pm.extract(pm.Values, part, false)
	pm.Units.convert(&p.geometry, &p.values)

	p.box = mesh.HullBox(&p.geometry)
	p.bend = geometryBend(&p.geometry, p.values.Order > 0)
	switch {
	case !pm.Lift:
	case pm.Units.Angular || pm.Units.IsLogarithmic():
		p.box[2], p.heightBend = pm.Units.sampleHeights(p)
	case p.values.Components == 1:
		p.box[2], p.heightBend = p.values.Hull(0), tightly(bendOf, &p.values)
	default:
		hull, offset := p.values.Hull(basis.Magnitude), pm.Units.Value(0)
		p.box[2], p.heightBend = basis.Interval{Min: hull.Min + offset, Max: hull.Max + offset}, tightly(magnitudeBend, &p.values)
	}
}

func (pm *patchMaker) findVertices(p *patch, side mesh.Side) {
	shape, corners := pm.cells.Shapes[side.Element], pm.cells.Corners(int(side.Element))
	switch {
	case pm.Ribbon > 0: // the far rim has vertices of its own
		p.vertices = [4]int32{corners[0], corners[1], ^corners[1], ^corners[0]}
	case side.Index == Whole:
		copy(p.vertices[:], corners)
	default:
		for i, corner := range shape.Domain().Sides()[side.Index] {
			p.vertices[i] = corners[shape.CornerOf(corner)]
		}
	}
}

// extract returns a lasting copy of a function on a part.
func (pm *patchMaker) extract(source Source, part Part, isGeometry bool) basis.Bezier {
	b := &pm.part
	if source(part, b); pm.Ribbon > 0 {
		pm.extrude(isGeometry)
		b = &pm.strip
	}
	if len(b.Coef) > cap(pm.block)-len(pm.block) {
		pm.block = make([]float64, 0, max(len(b.Coef), min(2*cap(pm.block), 1<<15)))
	}
	kept, start := *b, len(pm.block)
	pm.block = append(pm.block, b.Coef...)
	kept.Coef = slices.Clip(pm.block[start:])
	return kept
}

// extrude sweeps a segment's function across the ribbon. A geometry gains the y coordinate.
func (pm *patchMaker) extrude(isGeometry bool) {
	line, strip := &pm.part, &pm.strip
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

// convert brings a geometry and the values on it to the drawing's units.
func (u *Units) convert(geometry, values *basis.Bezier) {
	normalise(geometry, u.Origin[:], u.Length)
	if values.Components == 1 {
		normalise(values, []float64{u.ValueOrigin}, u.ValueUnit)
	} else {
		normalise(values, nil, u.ValueUnit)
	}
}

// normalise moves the origin and changes the unit of b's values, and makes its first weight 1.
func normalise(b *basis.Bezier, origin []float64, unit float64) {
	first := b.Weight(0)
	if first == 0 {
		first = 1
	}
	for i := range b.Size() {
		point, weight := b.Control(i), b.Weight(i)
		for c := range b.Components {
			if origin != nil {
				point[c] -= weight * origin[c]
			}
			point[c] /= unit * first
		}
		if b.Rational {
			point[b.Components] /= first
		}
	}
}
