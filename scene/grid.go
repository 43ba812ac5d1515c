package scene

import (
	"math"
	"sync"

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

// coordinates are the paintings of a grid's two, or nil.
type coordinates [2]*painting

func (d *data) coordinates(grid Grid) (c coordinates) {
	moved := &mesh.Field{Components: 2, Values: func(e int, dst *basis.Bezier) {
		d.mesh.Geometry(e, dst)
		displace(dst, d.field.Values, e, 1)
	}}
	for k := range c {
		p, field := new(painting), moved
		if grid == CartesianGrid {
			field = moved.Component(k)
		}
		if p.angular = grid == PolarGrid && k == 0; p.angular {
			p.values = widened(directions(d.mesh, field.Values), coordinateRounding)
		} else {
			p.values = widened(d.mesh.Range(field.Values, field.Scalar()), fieldRounding(d.mesh.Dim, d.mesh.Order))
		}
		p.onParts, c[k] = tess.OnParts(field.Values), p
	}
	return c
}

func (d *data) grids() (grids [PolarGrid + 1]func() coordinates) {
	for grid := range grids {
		grids[grid] = sync.OnceValue(func() coordinates { return d.coordinates(Grid(grid)) })
	}
	return grids
}

// drawGrid draws a flat surface for each coordinate, whose level lines are the grid's.
func (s *Scene) drawGrid(b *build, key surfaceKey) {
	both := s.data.grid[s.Vectors.Grid]()
	for k, p := range both {
		key.painting, key.units = p, tess.Units{
			Origin: key.units.Origin, Length: key.units.Length, ValueOrigin: p.values.Middle(), ValueUnit: p.values.Length(), Angular: p.angular,
		}
		r, intervals := firstGridLines+role(k), float64(s.levelLines.count)
		if s.Vectors.Grid == CartesianGrid { // the cells are about square
			intervals = min(math.Ceil(intervals*max(p.values.Length()/both[1-k].values.Length(), 1)-1e-6), 1e4)
		}
		s.draw(b, r, s.surface(r, key, func() []tess.Part { return key.subset.parts }))
		b.gridLevels[k] = Scale{Interval: p.values}.divided(int(intervals))
	}
}
