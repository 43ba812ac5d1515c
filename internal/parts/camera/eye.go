package camera

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene/matrix"
)

// An Eye is where the camera stands and looks, about the scaled and turned model.
type Eye struct{ Position, Direction, Up r3.Vec }

var standardEye = Eye{r3.Vec{Z: eyeDistance}, r3.Vec{Z: -1}, yAxis}

// orientation takes directions to the eye's coordinates.
func (e Eye) orientation() matrix.M {
	right := r3.Cross(e.Direction, e.Up)
	return matrix.M{{right.X, right.Y, right.Z}, {e.Up.X, e.Up.Y, e.Up.Z}, {-e.Direction.X, -e.Direction.Y, -e.Direction.Z}, {3: 1}}
}

// outward takes a direction from the eye's coordinates.
func (e Eye) outward(v r3.Vec) r3.Vec {
	return r3.Add(r3.Scale(v.X, r3.Cross(e.Direction, e.Up)), r3.Sub(r3.Scale(v.Y, e.Up), r3.Scale(v.Z, e.Direction)))
}

// Eye returns where the camera is.
func (c *Camera) Eye() Eye { return c.eye }

// SetEye places the camera. The directions need not have length 1, nor be at right angles.
func (c *Camera) SetEye(e Eye) error {
	if areOrthonormal(e.Direction, e.Up) {
		c.eye = e
		return nil
	}
	e.Direction, e.Up = r3.Unit(e.Direction), r3.Unit(e.Up)
	e.Up = r3.Sub(e.Up, r3.Scale(r3.Dot(e.Up, e.Direction), e.Direction))
	if !(r3.Norm(e.Up) > 1e-9) {
		return errors.New("the camera's direction and its upward vector must not be zero or parallel")
	}
	e.Up = r3.Unit(e.Up)
	c.eye = e
	return nil
}

// areOrthonormal reports whether two vectors are orthonormal but for rounding.
// Such vectors are taken as they are, so that a saved camera returns to the last digit.
func areOrthonormal(a, b r3.Vec) bool {
	const rounding = 1e-11
	return math.Abs(r3.Norm2(a)-1)+math.Abs(r3.Norm2(b)-1)+math.Abs(r3.Dot(a, b)) < rounding
}

// MoveEye moves the camera: x is right, y is up, and z is backwards.
func (c *Camera) MoveEye(by r3.Vec) { c.eye.Position = r3.Add(c.eye.Position, c.eye.outward(by)) }

// TurnEye turns the camera where it stands, about an axis in the eye's coordinates.
func (c *Camera) TurnEye(degrees float64, axis r3.Vec) {
	turn := matrix.Rotation(degrees, c.eye.outward(axis))
	c.eye.Direction, c.eye.Up = turn.Move(c.eye.Direction), turn.Move(c.eye.Up)
}

// SetRotation turns the model so that its axes point along three vectors, which must be a rotation's to two digits.
func (c *Camera) SetRotation(x, y, z r3.Vec) error {
	exactX, exactZ := r3.Unit(x), r3.Unit(r3.Cross(x, y))
	exactY := r3.Cross(exactZ, exactX)
	if !(math.Hypot(r3.Norm(r3.Sub(x, exactX)), math.Hypot(r3.Norm(r3.Sub(y, exactY)), r3.Norm(r3.Sub(z, exactZ)))) < 0.05) {
		return errors.New("the matrix is not a rotation")
	}
	if !areOrthonormal(x, y) || !areOrthonormal(y, z) || !areOrthonormal(z, x) {
		x, y, z = exactX, exactY, exactZ
	}
	c.rotation = matrix.M{{x.X, y.X, z.X}, {x.Y, y.Y, z.Y}, {x.Z, y.Z, z.Z}, {3: 1}}
	return nil
}

// Rotation returns the matrix that turns the model.
func (c *Camera) Rotation() matrix.M { return c.rotation }

// Orientation takes the model's directions to the eye's coordinates.
func (c *Camera) Orientation() matrix.M { return c.eye.orientation().Times(c.rotation) }

// Distance returns how far the pivot is in front of the eye.
func (c *Camera) Distance() float64 { return r3.Dot(c.eye.Direction, r3.Sub(c.Shift, c.eye.Position)) }

// Focus returns the distance at which sizes in the picture are judged.
func (c *Camera) Focus() float64 { return max(c.Distance(), 3*Nearest) }
