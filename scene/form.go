package scene

import (
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/internal/parts/derive"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// Shrink has the factors by which each element, the elements of each attribute
// and the faces of each boundary attribute are scaled about their centres.
type Shrink struct{ Elements, Regions, Boundaries float64 }

// A form is the mesh as it is drawn: displaced by a field, and shrunk.
type form struct {
	formKey
	mesh    *mesh.Mesh
	onParts tess.Source
	regions map[int32]r3.Vec // their centres
	cells   []r3.Vec         // the centre of each element's cell, if some are fragments and they shrink
}

type formKey struct {
	structure    *structure
	lower        *lowerData // nil unless the structure is that of these cells
	shrink       Shrink
	vectors      *fieldData // nil unless displacement is not 0
	displacement float64
	relief       relief
}

// form returns the form of the faces, which the scene's vectors may warp.
func (s *Scene) form() *form {
	key := s.formKey(s.Vectors.Warp)
	return s.forms.get(key, s.pool.forms, key.form)
}

// formKey returns the key of the form that a multiple of the scene's vectors displaces.
func (s *Scene) formKey(displacement float64) formKey {
	key := formKey{structure: s.data.structure, shrink: s.Shrink, relief: s.relief()}
	vectors := s.vectorData()
	if displacement != 0 && vectors != nil {
		key.vectors, key.displacement = vectors, displacement
	}
	return key
}

func (key formKey) form() *form {
	m := key.structure.mesh
	f := &form{formKey: key, mesh: m}
	if key.shrink.Regions != 1 {
		f.regions = centres(m.Len(), func(e int) tess.Part { return wholeElement(m, e) }, tess.OnParts(m.Geometry))
	}
	if key.shrink.Elements != 1 && m.Fragments != nil {
		f.cells = cellCentres(m)
	}
	if key.vectors != nil || key.shrink.Elements != 1 || key.shrink.Regions != 1 {
		displacements := key.displacements()
		f.mesh = m.WithFields(nil)
		f.mesh.Geometry = func(e int, dst *basis.Bezier) {
			m.Geometry(e, dst)
			scale, offset := f.shrinking(e, dst)
			if displacements != nil {
				derive.Displace(dst, displacements, e, key.displacement)
			}
			transform(dst, scale, offset)
		}
	}
	onParts := tess.OnParts(f.mesh.Geometry)
	f.onParts = onParts
	if key.shrink.Boundaries != 1 {
		boundaries := centres(len(m.Boundary), func(i int) tess.Part { return m.Boundary[i] }, onParts)
		f.onParts = func(part tess.Part, dst *basis.Bezier) {
			onParts(part, dst)
			centre, listed := boundaries[part.Attribute]
			if listed && part.Index != tess.Whole {
				transform(dst, key.shrink.Boundaries, r3.Scale(1-key.shrink.Boundaries, centre))
			}
		}
	}
	if key.relief.height != 0 {
		f.onParts = key.relief.raise(f.onParts)
	}
	return f
}

// displacements returns the vectors on the structure's cells, or nil.
func (key formKey) displacements() mesh.Source {
	switch {
	case key.vectors == nil:
		return nil
	case key.lower != nil:
		return key.lower.displacements(key.vectors)
	}
	return key.vectors.field.Values
}

// torn reports whether neighbours may be drawn apart.
func (f *form) torn() bool {
	return f.shrink != Shrink{1, 1, 1} || f.vectors != nil || f.relief.height != 0
}

// shrinking returns the map from x to scale·x + offset that shrinks an element of the given geometry.
func (f *form) shrinking(e int, geometry *basis.Bezier) (scale float64, offset r3.Vec) {
	own, region := f.shrink.Elements, f.shrink.Regions
	centre := centreOf(geometry)
	if f.cells != nil {
		centre = f.cells[e]
	}
	return own * region, r3.Add(r3.Scale(region*(1-own), centre), r3.Scale(1-region, f.regions[f.mesh.Attributes[e]]))
}

func centreOf(geometry *basis.Bezier) r3.Vec {
	var x basis.Point
	geometry.Value(geometry.Shape.Centre(), x[:geometry.Components])
	return mesh.Vec(x)
}

// centres returns, for each attribute, the mean of the centres of the n parts that have it.
func centres(n int, part func(i int) tess.Part, geometry tess.Source) map[int32]r3.Vec {
	means, counts := map[int32]r3.Vec{}, map[int32]float64{}
	var b basis.Bezier
	for i := range n {
		p := part(i)
		geometry(p, &b)
		counts[p.Attribute]++
		mean := means[p.Attribute]
		means[p.Attribute] = r3.Add(mean, r3.Scale(1/counts[p.Attribute], r3.Sub(centreOf(&b), mean)))
	}
	return means
}

func transform(geometry *basis.Bezier, scale float64, offset r3.Vec) {
	by := [3]float64{offset.X, offset.Y, offset.Z}
	for i := range geometry.Size() {
		for k, x := range geometry.Control(i)[:geometry.Components] {
			geometry.Control(i)[k] = scale*x + geometry.Weight(i)*by[k]
		}
	}
}
