// Package picture is the one place that writes frames to files: as images, as PDF and as glTF.
package picture

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"io"
	"os"

	"fevis/internal/base/atomicfile"
	"fevis/internal/writers/picture/gltf"
	"fevis/internal/writers/picture/pdf"
	"fevis/scene"
)

// A Kind is a kind of file.
type Kind int

const (
	Screenshot Kind = iota // in the format of the path's ending
	MovieFrame
	Model
	Page
)

// standardNames have a place for the first number that no file has.
var standardNames = [...]string{Screenshot: "fevis_s%02d.png", MovieFrame: "fevis_m%04d.png", Model: "fevis_s%02d.glb", Page: "fevis_s%02d.pdf"}

// A Subject is what is pictured.
type Subject interface {
	// Size returns the size of the picture, in pixels.
	Size() image.Point
	// Density returns the number of pixels in a point.
	Density() float64
	// Refined returns the true picture with some times as many pixels along each side, and how it falls short, if it does.
	Refined(factor int) (f *scene.Frame, warning string)
	// ModelFrame returns a frame whose layers hold the whole model.
	ModelFrame() *scene.Frame
}

// A Writer writes pictures under temporary names, and then renames them.
type Writer struct {
	// Draw turns a frame into pixels, and says what the driver has left out, if anything.
	Draw func(*scene.Frame) (pixels *image.RGBA, warning string, err error)
	// Check refuses a path that must not be replaced.
	Check func(path string) error
	Warn  func(message string)
}

// Write writes a subject, and returns the path. An empty one stands for the first free standard name.
func (w *Writer) Write(kind Kind, subject Subject, path string) (string, error) {
	if path == "" {
		path = freeName(standardNames[kind])
	}
	if err := w.Check(path); err != nil {
		return "", err
	}
	switch kind {
	case Model:
		return path, atomicfile.Write(path, func(file io.Writer) error { return gltf.Write(file, subject.ModelFrame()) })
	case Page:
		factor := scene.PrintFactor(subject.Size())
		return path, w.writePixels(subject, factor, path, func(file io.Writer, pixels *image.RGBA) error {
			return pdf.Write(file, pixels, float64(factor)*subject.Density())
		})
	}
	return path, w.writePixels(subject, 1, path, func(file io.Writer, pixels *image.RGBA) error { return encode(file, pixels, path) })
}

func (w *Writer) writePixels(subject Subject, factor int, path string, encode func(io.Writer, *image.RGBA) error) error {
	frame, ofSubject := subject.Refined(factor)
	pixels, ofDriver, err := w.Draw(frame)
	if err != nil {
		return err
	}
	if err := atomicfile.Write(path, func(file io.Writer) error { return encode(file, pixels) }); err != nil {
		return err
	}
	if ofSubject == "" && isBlank(pixels, frame.Background) {
		ofSubject = "the picture is empty: no line falls in it, and any faces have the colour of the background"
	}
	for _, warning := range []string{ofSubject, ofDriver} {
		if warning != "" {
			w.Warn(path + ": " + warning)
		}
	}
	return nil
}

func isBlank(picture *image.RGBA, background color.RGBA) bool {
	const pixel = 4 // bytes
	return picture.RGBAAt(0, 0) == background && bytes.Equal(picture.Pix[pixel:], picture.Pix[:len(picture.Pix)-pixel])
}

// freeName returns the first name that a format makes of the numbers from 1 on, and that no file has.
func freeName(format string) string {
	for n := 1; ; n++ {
		if _, err := os.Lstat(fmt.Sprintf(format, n)); err != nil {
			return fmt.Sprintf(format, n)
		}
	}
}
