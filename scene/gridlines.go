package scene

import (
	"fmt"
	"math"

	"fevis/internal/parts/derive"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A Grid takes the place of a displaced 2D mesh's edges: it is the lines
// that are those of some coordinates once the whole field has moved the mesh.
type Grid int

const (
	NoGrid Grid = iota
	CartesianGrid
	PolarGrid
)

// gridLines are the level lines of one of a grid's two coordinates, on a flat copy of the displaced mesh.
type gridLines struct {
	vectors    *fieldData
	coordinate int
}

func (q gridLines) name() string { return fmt.Sprint("grid lines ", q.coordinate) }

func (q gridLines) draw(b *builder) {
	both := q.vectors.grids[b.Vectors.Grid]()
	own, other := both[q.coordinate], both[1-q.coordinate]
	intervals := float64(b.levelLines.count)
	if b.Vectors.Grid == CartesianGrid { // the cells are about square
		intervals = min(math.Ceil(intervals*max(own.values.Length()/other.values.Length(), 1)-1e-6), 1e4)
	}
	levels := Scale{Interval: own.values}.Divided(int(intervals))

	key := b.displacedKey()
	key.painting = own
	key.units = tess.Units{
		Origin: key.units.Origin, Length: key.units.Length,
		ValueOrigin: own.values.Middle(), ValueUnit: own.values.Length(), Angular: own.angular,
	}
	b.drawSurface(key, func() []tess.Part { return key.subset.parts }, decoration, func(_ *Scene, built *build) Layer {
		return Layer{Clip: built.keptSide(), Levels: levels, Ink: displacedInk, OnTop: true}
	})
}

// coordinates returns the paintings of a grid's two coordinates on the mesh that the field has moved.
func (d *fieldData) coordinates(grid Grid) (both [2]*painting) {
	moved := &mesh.Field{Components: 2, Values: func(e int, dst *basis.Bezier) {
		d.mesh.Geometry(e, dst)
		derive.Displace(dst, d.field.Values, e, 1)
	}}
	for k := range both {
		field := moved
		if grid == CartesianGrid {
			field = moved.Component(k)
		}
		p := &painting{onParts: tess.OnParts(field.Values), angular: grid == PolarGrid && k == 0}
		if p.angular {
			p.values = widened(derive.Directions(d.mesh, field.Values), coordinateRounding)
		} else {
			p.values = widened(d.mesh.Range(field.Values, field.Scalar()), fieldRounding(d.mesh.Dim, d.mesh.Order))
		}
		both[k] = p
	}
	return both
}
