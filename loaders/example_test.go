package loaders_test

import (
	"fmt"

	"fevis/loaders"
	"fevis/scene/basis"
)

// This opens a mesh with a solution, which is x + 2y + 3z, and probes it at a point.
func ExampleRequest_Open() {
	opened, err := loaders.NewRequest("../testdata/solids.mesh", loaders.Solution{Name: "u", Path: "../testdata/solids.gf"}).Open()
	if err != nil {
		fmt.Println(err)
		return
	}
	location, found := opened.Mesh.Locate(basis.Point{0.25, 0.25, 0.25})
	fmt.Printf("%s: %v, %s = %.4g\n", opened.Format, found, opened.Field.Name, opened.Field.At(location)[0])
	// Output: MFEM: true, u = 1.5
}
