package scene

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A CutMode says what a cutting plane does.
type CutMode int

const (
	NoCut CutMode = iota
	CutThrough
	CutWholeElements // keeps the elements whose corners are all behind the plane
)

// A Cut hides what lies on one side of a plane.
type Cut struct {
	Mode  CutMode
	Point basis.Point
	// The longitude and latitude, in degrees, of the direction to the side that is kept, as in GLVis.
	Theta, Phi float64
	// The faces that a cut through solids makes can be hidden, and have lines of their own.
	HideFaces bool
	Lines     Lines
}

func (c *Cut) showsAnything() bool { return !c.HideFaces || c.Lines != NoLines }

// Normal returns the unit vector that points to the hidden side.
func (c *Cut) Normal() r3.Vec {
	sinTheta, cosTheta := math.Sincos(c.Theta * math.Pi / 180)
	sinPhi, cosPhi := math.Sincos(c.Phi * math.Pi / 180)
	clean := func(x float64) float64 { return math.Round(x*1e15)/1e15 + 0 } // so that right angles give zeros
	return r3.Vec{X: clean(-cosPhi * cosTheta), Y: clean(-cosPhi * sinTheta), Z: clean(-sinPhi)}
}

// CutAt places the plane, whose normal points to the hidden side, and shows the cut.
func (s *Scene) CutAt(point basis.Point, normal r3.Vec) error {
	if s.Planar() {
		normal.Z = 0
	}
	if normal == (r3.Vec{}) {
		return errors.New("the normal is zero, or across the plane of a flat mesh")
	}
	s.Cut.Mode, s.Cut.Point = max(s.Cut.Mode, CutThrough), point
	s.Cut.Theta = math.Atan2(-normal.Y, -normal.X) * 180 / math.Pi
	s.Cut.Phi = math.Atan2(-normal.Z, math.Hypot(normal.X, normal.Y)) * 180 / math.Pi
	return nil
}

// MoveCut moves the plane towards the hidden side, by GLVis's steps.
func (s *Scene) MoveCut(steps float64) {
	to := r3.Add(mesh.Vec(s.Cut.Point), r3.Scale(steps*s.box.Diagonal()/200, s.Cut.Normal()))
	s.Cut.Point = basis.Point{to.X, to.Y, to.Z}
}

// plane returns the cutting plane in the drawing's units.
func (c *Cut) plane(units tess.Units) tess.Plane {
	return tess.Plane{Normal: c.Normal(), Offset: r3.Dot(c.Normal(), toUnits(units, c.Point))}
}

func toUnits(units tess.Units, x basis.Point) r3.Vec {
	return r3.Scale(1/units.Length, r3.Sub(mesh.Vec(x), mesh.Vec(units.Origin)))
}

// distances returns how far the points of a box are on the hidden side of the plane through a point.
func distances(box *mesh.Box, point basis.Point, normal r3.Vec) basis.Interval {
	centre := r3.Dot(normal, r3.Sub(mesh.Vec(middle(*box)), mesh.Vec(point)))
	reach := (math.Abs(normal.X)*box[0].Length() + math.Abs(normal.Y)*box[1].Length() + math.Abs(normal.Z)*box[2].Length()) / 2
	return basis.Interval{Min: centre - reach, Max: centre + reach}
}

// slack returns how far a point may be off the plane and still lie in it: a small
// share of the mesh's thickness across the plane, and at least its coordinates' rounding.
func (c *Cut) slack(bounds mesh.Box) float64 {
	return max(1e-6*distances(&bounds, c.Point, c.Normal()).Length(), 1e-15*(bounds.Diagonal()+r3.Norm(mesh.Vec(middle(bounds)))))
}

// near returns the elements that may reach from depth behind the plane up to it.
func (c *Cut) near(m *mesh.Mesh, depth float64) []int32 {
	normal := c.Normal()
	return m.Search(func(box *mesh.Box) bool {
		d := distances(box, c.Point, normal)
		return d.Min <= 0 && d.Max >= -depth
	})
}
