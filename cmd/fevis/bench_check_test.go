//go:build linux

package main

import (
	"bufio"
	"fmt"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// BenchmarkCheck times fevis check against drawing, on 125,000 curved quadratic hexahedra.
func BenchmarkCheck(b *testing.B) {
	const mostPictures = 5.0
	dir := b.TempDir()
	file := filepath.Join(dir, "hex2.vtk")
	writeFile(b, file, bentCube(100).writeQuadraticHexahedra)

	run := func(args ...string) (seconds float64, output string) {
		start := time.Now()
		written, err := exec.Command("fevis", args...).CombinedOutput()
		require.NoError(b, err, "%s", written)
		return time.Since(start).Seconds(), string(written)
	}
	var checks, pictures []float64
	for b.Loop() {
		picture, _ := run(file, "-o", filepath.Join(dir, "hex2.png"))
		check, output := run("check", "-json", file)
		require.Contains(b, output, `"elements":125000,"invalid_elements":0,"undecided_elements":0,"mirrored_elements":0`)
		checks, pictures = append(checks, check), append(pictures, picture)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(checks), "s-check")
	b.ReportMetric(median(pictures), "s-to-PNG")
	b.ReportMetric(median(checks)/median(pictures), "pictures")
	assert.LessOrEqual(b, median(checks)/median(pictures), mostPictures)
}

// writeQuadraticHexahedra writes a legacy VTK file with an element for each 2×2×2 cells.
func (n bentCube) writeQuadraticHexahedra(w *bufio.Writer) {
	const triquadraticHexahedron = 29
	// The x, y and z of VTK's nodes: corners, edges, faces and centre.
	nodes := []string{
		"000", "200", "220", "020", "002", "202", "222", "022",
		"100", "210", "120", "010", "102", "212", "122", "012", "001", "201", "221", "021",
		"011", "211", "101", "121", "110", "112", "111",
	}
	side := int(n / 2)
	count := side * side * side
	fmt.Fprintf(w, "# vtk DataFile Version 3.0\nbent cube\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS %d double\n", (n+1)*(n+1)*(n+1))
	eachPoint(int(n+1), func(at [3]int) {
		x, y, z := n.position(at)
		fmt.Fprintf(w, "%.8g %.8g %.8g\n", x, y, z)
	})
	fmt.Fprintf(w, "CELLS %d %d\n", count, (1+len(nodes))*count)
	eachPoint(side, func(element [3]int) {
		fmt.Fprint(w, len(nodes))
		for _, node := range nodes {
			var at [3]int
			for k := range at {
				at[k] = 2*element[k] + int(node[k]-'0')
			}
			fmt.Fprint(w, " ", n.vertex(at))
		}
		fmt.Fprintln(w)
	})
	fmt.Fprintf(w, "CELL_TYPES %d\n", count)
	for range count {
		fmt.Fprintln(w, triquadraticHexahedron)
	}
}
