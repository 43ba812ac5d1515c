//go:build linux

package render_test

import (
	"fmt"
	"runtime"

	"fevis/loaders"
	"fevis/render"
	"fevis/scene"
)

// This loads a mesh with a solution, and draws it from above without a window.
func ExampleRenderer_Picture() {
	runtime.LockOSThread() // as the main goroutine is, on which a program draws
	defer runtime.UnlockOSThread()
	document, err := loaders.OpenWith("../testdata/disc.mesh", "../testdata/disc.gf", "")
	if err != nil {
		fmt.Println(err)
		return
	}
	s := scene.New(document.Mesh, document.Mesh.Fields[0], 400, 300)
	s.Camera.Look(0, 0)
	s.Lit = false
	s.Refine()

	renderer, err := render.Offscreen()
	if err != nil {
		fmt.Println(err)
		return
	}
	defer renderer.Close()
	picture, err := renderer.Picture(s.Frame())
	if err != nil {
		fmt.Println(err)
		return
	}
	// The solution is lowest on the left, which is blue, and highest on the right, which is red.
	left, right := picture.RGBAAt(150, 150), picture.RGBAAt(250, 150)
	fmt.Println(picture.Rect.Size(), left.B > left.R, right.R > right.B)
	// Output: (400,300) true true
}
