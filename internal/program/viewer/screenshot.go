// Package viewer joins a scene, its keys and a renderer: into a picture, or a live window.
package viewer

import (
	"bytes"
	"image"
	"image/color"
	"io"

	"fevis/internal/base/atomicfile"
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
	warnOfPicture(r, s, picture, frame, func(message string) { warn(path + ": " + message) })
	return path, nil
}

// warnOfPicture says what a picture that was just drawn lacks.
func warnOfPicture(r *render.Renderer, s *scene.Scene, picture *image.RGBA, frame *scene.Frame, warn func(string)) {
	if warning := s.Warning(); warning != "" {
		warn(warning)
	} else if isBlank(picture, frame.Background) {
		warn("the picture is empty: no line falls in it, and any faces have the colour of the background")
	}
	if warning := r.Warning(); warning != "" {
		warn(warning)
	}
}

func isBlank(picture *image.RGBA, background color.RGBA) bool {
	const pixel = 4 // bytes
	return picture.RGBAAt(0, 0) == background && bytes.Equal(picture.Pix[pixel:], picture.Pix[:len(picture.Pix)-pixel])
}
