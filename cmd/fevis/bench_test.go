//go:build linux

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// BenchmarkTet1 times the whole program, from file to PNG, on a million tetrahedra.
func BenchmarkTet1(b *testing.B) {
	const mostFloors, mostMegabytes = 6.0, 750.0
	dir := b.TempDir()
	meshFile, solutionFile := filepath.Join(dir, "tet1.mesh"), filepath.Join(dir, "tet1.gf")
	writeFile(b, meshFile, bentCube(56).writeMesh)
	writeFile(b, solutionFile, bentCube(56).writeSolution)

	var seconds, floors, megabytes []float64
	for b.Loop() {
		floors = append(floors, floor(b, meshFile, solutionFile).Seconds())
		run := exec.Command("fevis", meshFile, "-g", solutionFile, "-k", "m", "-ww", "1024", "-wh", "768", "-o", filepath.Join(dir, "tet1.png"))
		start := time.Now()
		output, err := run.CombinedOutput()
		require.NoError(b, err, "%s", output)
		seconds = append(seconds, time.Since(start).Seconds())
		megabytes = append(megabytes, float64(run.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(median(seconds), "s-to-PNG")
	b.ReportMetric(median(floors), "s-floor")
	b.ReportMetric(median(seconds)/median(floors), "floors")
	b.ReportMetric(slices.Max(megabytes), "peak-MB")
	assert.LessOrEqual(b, median(seconds)/median(floors), mostFloors)
	assert.LessOrEqual(b, slices.Max(megabytes), mostMegabytes)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// floor returns the time that two goroutines take to read files and run ParseFloat on every word.
func floor(b *testing.B, paths ...string) time.Duration {
	start := time.Now()
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(b, err)
		middle := len(data)/2 + bytes.IndexByte(data[len(data)/2:], '\n')
		var halves sync.WaitGroup
		for _, half := range [][]byte{data[:middle], data[middle:]} {
			halves.Go(func() {
				for word := range bytes.FieldsSeq(half) {
					strconv.ParseFloat(string(word), 64)
				}
			})
		}
		halves.Wait()
	}
	return time.Since(start)
}

func writeFile(b *testing.B, path string, write func(*bufio.Writer)) {
	file, err := os.Create(path)
	require.NoError(b, err)
	w := bufio.NewWriter(file)
	write(w)
	require.NoError(b, w.Flush())
	require.NoError(b, file.Close())
}

// A bentCube is the unit cube with that many cells a side, each six tetrahedra, bent by sines.
type bentCube int

// eachPoint visits the points of a cubic grid, x fastest.
func eachPoint(side int, visit func(at [3]int)) {
	for n := range side * side * side {
		visit([3]int{n % side, n / side % side, n / side / side})
	}
}

func (n bentCube) vertex(at [3]int) int { return at[0] + int(n+1)*(at[1]+int(n+1)*at[2]) }

func (n bentCube) position(at [3]int) (x, y, z float64) {
	u, v, w := float64(at[0])/float64(n), float64(at[1])/float64(n), float64(at[2])/float64(n)
	return u + 0.1*math.Sin(3*v), v + 0.1*math.Sin(3*w), w + 0.1*math.Sin(3*u)
}

// writePath writes the vertices met by stepping from a point along some axes.
func (n bentCube) writePath(w *bufio.Writer, at [3]int, axes ...int) {
	fmt.Fprint(w, " ", n.vertex(at))
	for _, axis := range axes {
		at[axis]++
		fmt.Fprint(w, " ", n.vertex(at))
	}
	fmt.Fprintln(w)
}

func (n bentCube) writeMesh(w *bufio.Writer) {
	axisOrders := [][]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}
	fmt.Fprintf(w, "MFEM mesh v1.0\ndimension\n3\nelements\n%d\n", 6*n*n*n)
	eachPoint(int(n), func(at [3]int) {
		for _, axes := range axisOrders {
			w.WriteString("1 4")
			n.writePath(w, at, axes...)
		}
	})
	fmt.Fprintf(w, "boundary\n%d\n", 12*n*n)
	for _, axes := range axisOrders {
		for i := range int(2 * n * n) {
			var at [3]int
			at[axes[0]], at[axes[1]], at[axes[2]] = i%int(n), i/int(n)%int(n), i/int(n*n)*int(n)
			w.WriteString("1 2")
			n.writePath(w, at, axes[:2]...)
		}
	}
	fmt.Fprintf(w, "vertices\n%d\nnodes\n%s", (n+1)*(n+1)*(n+1), linearSpace(3))
	eachPoint(int(n+1), func(at [3]int) {
		x, y, z := n.position(at)
		fmt.Fprintf(w, "%.8g %.8g %.8g\n", x, y, z)
	})
}

func (n bentCube) writeSolution(w *bufio.Writer) {
	w.WriteString(linearSpace(1))
	eachPoint(int(n+1), func(at [3]int) {
		x, y, z := n.position(at)
		fmt.Fprintf(w, "%.8g\n", math.Sin(9*x)*math.Cos(7*y+z))
	})
}

func linearSpace(components int) string {
	return fmt.Sprintf("FiniteElementSpace\nFiniteElementCollection: H1_3D_P1\nVDim: %d\nOrdering: 1\n\n", components)
}
