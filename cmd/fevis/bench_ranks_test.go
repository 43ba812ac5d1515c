//go:build linux

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// BenchmarkConvertRanks compares the peak memory of converting 8 and 80 ranks of 48,000 tetrahedra each.
func BenchmarkConvertRanks(b *testing.B) {
	const few, many, mostGrowth = 8, 80, 1.5
	dir := b.TempDir()
	meshFile, solutionFile := filepath.Join(dir, "mesh"), filepath.Join(dir, "sol")
	writeFile(b, meshFile, bentCube(20).writeMesh)
	writeFile(b, solutionFile, bentCube(20).writeSolution)
	for rank := range many {
		for _, file := range []string{meshFile, solutionFile} {
			require.NoError(b, os.Link(file, fmt.Sprintf("%s.%06d", file, rank)))
		}
	}
	peaks := map[int]float64{}
	for b.Loop() {
		for _, ranks := range []int{few, many} {
			run := exec.Command("fevis", "convert", "-np", strconv.Itoa(ranks), meshFile, "-g", solutionFile, filepath.Join(dir, "out.pvtu"))
			peaks[ranks] = max(peaks[ranks], watchPeakMegabytes(b, run))
		}
	}
	b.ReportMetric(peaks[few], "peak-MB-8")
	b.ReportMetric(peaks[many], "peak-MB-80")
	assert.LessOrEqual(b, peaks[many]/peaks[few], mostGrowth)
}

// watchPeakMegabytes runs a command and follows its peak memory. Maxrss would
// not do for so little: it starts from the peak of the parent.
func watchPeakMegabytes(b *testing.B, run *exec.Cmd) float64 {
	require.NoError(b, run.Start())
	var kilobytes float64
	for running := true; running; time.Sleep(2 * time.Millisecond) {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", run.Process.Pid))
		var peak string
		_, peak, running = strings.Cut(string(status), "VmHWM:")
		fmt.Sscan(peak, &kilobytes)
	}
	require.NoError(b, run.Wait())
	require.Positive(b, kilobytes)
	return kilobytes * 1024 / 1e6
}
