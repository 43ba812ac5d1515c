// Package camera says from where a model of unit size is seen, and makes the matrices for that.
package camera

import (
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/matrix"
)

// The camera is GLVis's, so that a key string gives the same view: it looks
// down −z from eyeDistance at a model scaled to unit size, with a 45° view angle.
const (
	eyeDistance  = 2.5
	tanHalfAngle = math.Sqrt2 - 1
)

// WidestFactor is the furthest that a zoom or a scale may be from 1, which keeps every matrix finite.
const WidestFactor = 1e6

// ClampFactor brings a zoom or a scale within WidestFactor of 1.
func ClampFactor(factor float64) float64 { return min(max(factor, 1/WidestFactor), WidestFactor) }

var xAxis, yAxis, zAxis = r3.Vec{X: 1}, r3.Vec{Y: 1}, r3.Vec{Z: 1}

// A Camera says from where the model is seen.
type Camera struct {
	Perspective bool
	// Centre is the point of the view plane that is in the middle of the picture.
	Centre [2]float64
	// Pivot is the point that the model turns about, from the middle of its box, in lengths of its longest side.
	Pivot r3.Vec
	// Shift moves the model once it is turned.
	Shift r3.Vec

	eye      Eye
	rotation matrix.M
	// Each projection has a zoom of its own.
	perspectiveZoom, orthographicZoom float64
	nextSide                          int
}

// Reset returns to the standard 3D view, in the present projection.
func (c *Camera) Reset() {
	*c = Camera{Perspective: c.Perspective, eye: standardEye, perspectiveZoom: 1, orthographicZoom: 1}
	c.Look(60, 40)
}

// Look turns the model by −theta degrees about x, after −phi about z, and undoes its Shift.
func (c *Camera) Look(theta, phi float64) {
	c.Shift = r3.Vec{}
	c.rotation = matrix.Rotation(-theta, xAxis).Times(matrix.Rotation(-phi, zAxis))
}

// LookRolled is Look, and then a turn by roll degrees about z.
func (c *Camera) LookRolled(theta, phi, roll float64) {
	c.Look(theta, phi)
	c.rotation = matrix.Rotation(roll, zAxis).Times(c.rotation)
}

// Angles returns the angles with which LookRolled gives the present view.
func (c *Camera) Angles() (theta, phi, roll float64) {
	const degrees = 180 / math.Pi
	r := &c.rotation
	sinTheta := math.Hypot(r[2][0], r[2][1])
	theta = math.Atan2(sinTheta, r[2][2])
	if sinTheta < 1e-9 {
		return theta * degrees, math.Atan2(r[0][1], r[0][0]) * degrees, 0
	}
	return theta * degrees, math.Atan2(r[2][0], -r[2][1]) * degrees, math.Atan2(-r[0][2], r[1][2]) * degrees
}

// FromAbove reports whether heights make no difference to where things are in the picture.
func (c *Camera) FromAbove() bool { return !c.Perspective && math.Abs(c.Orientation()[2][2]) > 1-1e-14 }

// NextSide looks along the next axis: from above, from four sides, from below.
func (c *Camera) NextSide() {
	sides := [][2]float64{{0, 0}, {90, 0}, {90, 90}, {90, 180}, {90, 270}, {-180, 0}}
	c.Look(sides[c.nextSide][0], sides[c.nextSide][1])
	c.nextSide = (c.nextSide + 1) % len(sides)
}

// Turn rotates the model about an axis of the picture: x to the right, y up, z towards the eye.
func (c *Camera) Turn(degrees float64, axis r3.Vec) {
	c.rotation = matrix.Rotation(degrees, c.eye.outward(axis)).Times(c.rotation)
}

// TurnModel rotates the model about one of its own axes.
func (c *Camera) TurnModel(degrees float64, axis r3.Vec) {
	c.rotation = c.rotation.Times(matrix.Rotation(degrees, axis))
}

func (c *Camera) zoom() *float64 {
	if c.Perspective {
		return &c.perspectiveZoom
	}
	return &c.orthographicZoom
}

// Magnification returns the present zoom.
func (c *Camera) Magnification() float64 { return *c.zoom() }

// SetMagnification sets the zoom of the present projection.
func (c *Camera) SetMagnification(zoom float64) { *c.zoom() = ClampFactor(zoom) }

// Enclose makes a point the pivot, and brings a ball of some diameter round it into the middle of the picture.
func (c *Camera) Enclose(centre r3.Vec, diameter float64) {
	c.Pivot, c.Centre, c.Shift, c.eye = centre, [2]float64{}, r3.Vec{}, standardEye
	c.Zoom(1.1/diameter/c.ScaleAt(eyeDistance), 0, 0)
}

// Zoom magnifies the picture about the point x, y, which is measured from its
// middle in halves of its shorter side.
func (c *Camera) Zoom(factor, x, y float64) {
	c.Pan(-x, -y)
	*c.zoom() = ClampFactor(*c.zoom() * factor)
	c.Pan(x, y)
}

// Pan moves the picture, by halves of its shorter side.
func (c *Camera) Pan(x, y float64) {
	scale := c.ScaleAt(eyeDistance)
	c.Centre = [2]float64{c.Centre[0] - x/scale, c.Centre[1] - y/scale}
}

// ScaleAt returns the size of a unit at some distance, in halves of the picture's shorter side.
func (c *Camera) ScaleAt(distance float64) float64 {
	if c.Perspective {
		return c.perspectiveZoom / (tanHalfAngle * distance)
	}
	return c.orthographicZoom
}

// View takes the scaled model to the eye's coordinates.
func (c *Camera) View() matrix.M {
	return c.eye.orientation().Times(matrix.Translation(r3.Sub(c.Shift, c.eye.Position)), c.rotation)
}

// Nearest is the distance within which a perspective view shows nothing.
const Nearest = 0.1

// Projection takes the eye's coordinates to clip space, for a model within radius of its centre.
func (c *Camera) Projection(width, height int, radius float64) matrix.M {
	shorter := float64(min(width, height))
	x, y := c.ScaleAt(1)*shorter/float64(width), c.ScaleAt(1)*shorter/float64(height)
	near, far := c.Distance()-1.1*radius, c.Distance()+1.1*radius
	lens := matrix.Orthographic(x, y, near, far)
	if c.Perspective {
		lens = matrix.Perspective(x, y, max(near, Nearest), max(far, 2*Nearest))
	}
	return lens.Times(matrix.Translation(r3.Vec{X: -c.Centre[0], Y: -c.Centre[1]}))
}
