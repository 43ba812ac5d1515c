package render

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fevis/scene"
	"fevis/scene/tess"
)

// A fallback is how much of a frame is given up, because the driver failed to draw it. Each gives up more than the one before.
type fallback int

const (
	inFull fallback = iota
	unsmoothed
	withoutCoefficients
	withoutModel
)

var fallbackLosses = [...]string{
	unsmoothed:          "the picture is not smoothed",
	withoutCoefficients: "the picture is not smoothed, and colours and level lines are only interpolated between the triangles' corners",
	withoutModel:        "the model is not drawn; a smaller picture or a coarser subdivision may help",
}

func (fb fallback) of(panels []scene.Panel) (reduced []scene.Panel) {
	for _, p := range panels {
		f := *p.Frame
		f.Antialias = f.Antialias && fb < unsmoothed
		if fb == withoutModel {
			f.Layers, f.Overlaid, f.Strokes = nil, nil, nil
		}
		reduced = append(reduced, scene.Panel{Frame: &f, At: p.At})
	}
	return reduced
}

// A demand is what a frame asks of the graphics card. While that stays the same, what has failed is not tried again.
type demand struct {
	layouts []layout
	layers  []layerDemand
	strokes bool
}

type layerDemand struct {
	buffers             *tess.Buffers
	faces, inked, edges bool
}

func demandOf(panels []scene.Panel, most limits) (d demand) {
	for _, p := range panels {
		d.layouts = append(d.layouts, layoutFor(p.Frame, most))
		d.strokes = d.strokes || len(p.Strokes) > 0
	}
	for _, l := range layersOf(panels) {
		d.layers = append(d.layers, layerDemand{l.Drawing.Buffers, l.Faces, isInked(&l), l.EdgeWidth > 0})
	}
	return d
}

func (d demand) equals(other demand) bool {
	return slices.Equal(d.layouts, other.layouts) && d.strokes == other.strokes && slices.Equal(d.layers, other.layers)
}

// A failure is why frames of some demand are drawn with a fallback.
type failure struct {
	demand   demand
	fallback fallback
	cause    error
}

// Warning says what the last frame lacks because the driver failed, if it did.
func (r *Renderer) Warning() string {
	if r.failure.cause == nil {
		return ""
	}
	return fmt.Sprintf("%v: %s", r.failure.cause, fallbackLosses[r.failure.fallback])
}

// drawTiles is tryTiles with as little given up as the driver allows. It fails only if not even the overlay can be drawn.
func (r *Renderer) drawTiles(f *scene.Frame, take func(tile, drawn image.Rectangle)) error {
	panels := panelsOf(f)
	isSmoothed := slices.ContainsFunc(panels, func(p scene.Panel) bool { return p.Antialias })
	d := demandOf(panels, r.limits)
	if !d.equals(r.failure.demand) {
		r.failure = failure{demand: d}
	}
	for {
		err := r.tryTiles(r.failure.fallback.of(panels), f.Height, take)
		if err == nil {
			return nil
		}
		r.failure.cause = err
		r.surface.keepOnly(nil)
		r.surface.colours = nil
		r.target.release()
		if r.failure.fallback == withoutModel {
			return err
		}
		r.failure.fallback++
		if r.failure.fallback == unsmoothed && !isSmoothed { // that would be the same frame again
			r.failure.fallback++
		}
	}
}

// driverError returns the first error that OpenGL has noted, and clears them all.
func driverError() error {
	first := gl.GetError()
	const mostFlags = 8 // a lost context has errors without end
	for i := 0; i < mostFlags && first != gl.NO_ERROR; i++ {
		gl.GetError()
	}
	switch first {
	case gl.NO_ERROR:
		return nil
	case gl.OUT_OF_MEMORY:
		return errors.New("the graphics card is out of memory")
	}
	return fmt.Errorf("drawing failed with OpenGL error %#x", first)
}
