// Package shaders embeds the GLSL 3.30 programs.
package shaders

import _ "embed"

// Surface colours and lights the mesh. Flat draws lines, panels and text.
// LineGeometry goes between the two shaders of either, to give lines their width.
var (
	//go:embed surface.vert
	SurfaceVertex string
	//go:embed surface.frag
	SurfaceFragment string
	//go:embed flat.vert
	FlatVertex string
	//go:embed flat.frag
	FlatFragment string
	//go:embed line.geom
	LineGeometry string
)
