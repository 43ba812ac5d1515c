// Package typeface measures and rasterises text in the embedded Go font.
package typeface

import (
	"image"
	"math"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

var (
	regular = sync.OnceValue(func() *opentype.Font { return must(opentype.Parse(goregular.TTF)) })

	lock  sync.Mutex // faces keep buffers of their own
	faces = map[float64]font.Face{}
)

// must is for errors that only a damaged build could cause.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// face rounds sizes to quarter pixels, which bounds the number of faces.
func face(size float64) font.Face {
	size = max(math.Floor(4*size)/4, 1)
	if faces[size] == nil {
		faces[size] = must(opentype.NewFace(regular(), &opentype.FaceOptions{Size: size, DPI: 72}))
	}
	return faces[size]
}

// Width returns the length in pixels of a line of text whose size is in pixels.
func Width(text string, size float64) int {
	lock.Lock()
	defer lock.Unlock()
	return font.MeasureString(face(size), text).Ceil()
}

// Mask returns the coverage of a line of text whose baseline starts at the
// origin, cut off at a width.
func Mask(text string, size float64, widest int) *image.Alpha {
	lock.Lock()
	defer lock.Unlock()
	box, _ := font.BoundString(face(size), text)
	left := box.Min.X.Floor()
	mask := image.NewAlpha(image.Rect(left, box.Min.Y.Floor(), min(box.Max.X.Ceil(), left+widest), box.Max.Y.Ceil()))
	drawer := font.Drawer{Dst: mask, Src: image.Opaque, Face: face(size), Dot: fixed.Point26_6{}}
	drawer.DrawString(text)
	return mask
}
