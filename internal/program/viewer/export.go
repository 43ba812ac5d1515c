package viewer

import (
	"cmp"
	"fmt"
	"io"
	"os"

	"fevis/internal/base/atomicfile"
	"fevis/internal/writers/gltf"
	"fevis/internal/writers/pdf"
	"fevis/keymap"
	"fevis/render"
	"fevis/scene"
)

var outputNames = [...]string{keymap.MovieFrame: "fevis_m%04d.png", keymap.Model: "fevis_s%02d.glb", keymap.Page: "fevis_s%02d.pdf"}

// Export writes the scene as an output. An empty path stands for the first free name. It returns the path.
func Export(r *render.Renderer, s *scene.Scene, output keymap.Output, path string, warn func(string)) (string, error) {
	switch path = cmp.Or(path, freeName(outputNames[output])); output {
	case keymap.Model:
		return path, atomicfile.Write(path, func(w io.Writer) error { return gltf.Write(w, s.ModelFrame()) })
	case keymap.Page:
		s.Refine() // for its warning
		frame, factor := s.PrintFrame()
		picture, err := r.Picture(frame)
		if err != nil {
			return "", err
		}
		warnOfPicture(r, s, picture, frame, func(message string) { warn(path + ": " + message) })
		return path, atomicfile.Write(path, func(w io.Writer) error { return pdf.Write(w, picture, float64(factor)*s.Density) })
	}
	return Screenshot(r, s, path, warn)
}

// freeName returns the first name that a format makes of the numbers from 1 on, and that no file has.
func freeName(format string) string {
	for n := 1; ; n++ {
		if _, err := os.Lstat(fmt.Sprintf(format, n)); err != nil {
			return fmt.Sprintf(format, n)
		}
	}
}
