// Package viewer joins a scene, its keys and a renderer: into a picture, or a live window.
package viewer

import (
	"bytes"
	"image"
	"image/color"
	"io"

	"fevis/internal/atomicfile"
	"fevis/render"
	"fevis/scene"
)

// Screenshot writes the scene, fully refined, in the format of the path's ending. An empty path stands
// for the first free name from fevis_s01.png on. It returns the path, and warns of what the picture lacks.
func Screenshot(r *render.Renderer, s *scene.Scene, path string, warn func(string)) (string, error) {
	s.Refine()
	frame := s.Frame()
	picture, err := r.Picture(frame)
	if err != nil {
		return "", err
	}
	if path == "" {
		path = freeName("fevis_s%02d.png")
	}
	if err := atomicfile.Write(path, func(w io.Writer) error { return encode(w, picture, path) }); err != nil {
		return path, err
	}
	warning := s.Warning()
	if warning == "" && isBlank(picture, frame.Background) {
		warning = "the picture is empty: all that is drawn has the colour of the background, or is smaller than a pixel"
	}
	for _, message := range []string{warning, r.Warning()} {
		if message != "" {
			warn(path + ": " + message)
		}
	}
	return path, nil
}

func isBlank(picture *image.RGBA, background color.RGBA) bool {
	const pixel = 4 // bytes
	return picture.RGBAAt(0, 0) == background && bytes.Equal(picture.Pix[pixel:], picture.Pix[:len(picture.Pix)-pixel])
}
