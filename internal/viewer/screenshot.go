// Package viewer joins a scene, its keys and a renderer: into a picture, or a live window.
package viewer

import (
	"io"

	"fevis/internal/atomicfile"
	"fevis/render"
	"fevis/scene"
)

// Screenshot writes the scene, fully refined, in the format of the path's ending. An empty path stands
// for the first free name from fevis_s01.png on. It returns the path.
func Screenshot(r *render.Renderer, s *scene.Scene, path string) (string, error) {
	s.Refine()
	picture, err := r.Picture(s.Frame())
	if err != nil {
		return "", err
	}
	if path == "" {
		path = freeName("fevis_s%02d.png")
	}
	return path, atomicfile.Write(path, func(w io.Writer) error { return encode(w, picture, path) })
}
