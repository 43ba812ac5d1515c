package scene_test

import (
	"fmt"
	"image"
	"image/color"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
	"fevis/scene/basis"
)

// apidiff cannot follow a type behind an alias. These compile only while the released fields, methods and comparisons do.
var (
	_ = scene.Eye(struct{ Position, Direction, Up r3.Vec }{})
	_ = scene.Fact(struct{ Name, Value string }{})
	_ = scene.HelpRow(struct{ Keys, Help, State string }{})
	_ = scene.HelpGroup{Title: "", Rows: []scene.HelpRow{}}
	_ = scene.Lamp([4]float64{})
	_ = scene.Light(struct{ Direction, Diffuse, Specular [3]float32 }{})
	_ = scene.Lighting{Ambient: float32(0), Shininess: float32(0), Lights: []scene.Light{}, FirstIsNear: false}
	_ = scene.Levels{First: float64(0), Step: float64(0), Count: int(0), Logarithmic: false}
	_ = scene.Scale{Interval: basis.Interval{}, Logarithmic: false}
	_ = scene.Tint{Repeat: int(0), Bands: int(0), Smooth: false, Opacity: float64(0), OpaqueAt: float64(0)}
	_ = scene.Camera{Perspective: false, Centre: [2]float64{}, Pivot: r3.Vec{}, Shift: r3.Vec{}}
	_ = scene.Overlay([]scene.Item{{Colour: color.RGBA{}, Text: "", TextSize: float64(0), At: image.Point{}, Corners: [4]r2.Vec{}, Depth: float64(0)}})

	_ map[struct {
		scene.Camera
		scene.Eye
		scene.Fact
		scene.HelpRow
		scene.Item
		scene.Lamp
		scene.Levels
		scene.Light
		scene.NumberFormat
		scene.Scale
		scene.Tint
	}]bool

	_ interface {
		Reset()
		Look(theta, phi float64)
		LookRolled(theta, phi, roll float64)
		Angles() (theta, phi, roll float64)
		NextSide()
		Turn(degrees float64, axis r3.Vec)
		TurnModel(degrees float64, axis r3.Vec)
		Magnification() float64
		Zoom(factor, x, y float64)
		Pan(x, y float64)
		Eye() scene.Eye
		SetEye(scene.Eye) error
		MoveEye(by r3.Vec)
		TurnEye(degrees float64, axis r3.Vec)
		SetRotation(x, y, z r3.Vec) error
	} = new(scene.Camera)
	_ interface {
		Share(value float64) float64
		At(share float64) float64
		Length() float64
	} = scene.Scale{}
	_ interface{ Value(i int) float64 } = scene.Levels{}
	_ fmt.Stringer                      = scene.NumberFormat{}
)
