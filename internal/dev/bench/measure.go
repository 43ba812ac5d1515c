//go:build linux

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"sync"
	"syscall"
	"time"
)

// must ends the benchmark after an error, since no figure would mean anything.
func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// write makes a file in the benchmark's folder, and returns its path.
func (b *bench) write(name string, parts ...func(*bufio.Writer)) string {
	file, err := os.Create(filepath.Join(b.dir, name))
	must(err)
	w := bufio.NewWriterSize(file, 1<<20)
	for _, part := range parts {
		part(w)
	}
	must(w.Flush())
	must(file.Sync()) // or the writing would slow down what is timed
	must(file.Close())
	return file.Name()
}

func text(s string) func(*bufio.Writer) { return func(w *bufio.Writer) { w.WriteString(s) } }

// A cost is the time that something takes, and its peak memory.
type cost struct{ seconds, megabytes float64 }

func timed(work func()) cost {
	start := time.Now()
	work()
	return cost{seconds: time.Since(start).Seconds()}
}

// run runs a program in the benchmark's folder. It must succeed, but GLVis may crash after its work.
func (b *bench) run(program string, args ...string) cost {
	// Linux counts a child's peak memory from that of its parent, which this resets.
	debug.FreeOSMemory()
	must(os.WriteFile("/proc/self/clear_refs", []byte("5"), 0))

	command := exec.Command(program, args...)
	command.Dir, command.Env = b.dir, append(os.Environ(), "EGL_PLATFORM=surfaceless")
	c := timed(func() {
		if output, err := command.CombinedOutput(); err != nil && program == b.glvis {
			log.Printf("%v: %v", command, err) // play fails unless the picture is there
		} else if err != nil {
			must(fmt.Errorf("%v: %w\n%s", command, err, output))
		}
	})
	c.megabytes = float64(command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
	return c
}

// medians takes some measurements turn about, and returns the median of each.
func (b *bench) medians(measurements ...func() cost) []cost {
	seconds, megabytes := make([][]float64, len(measurements)), make([][]float64, len(measurements))
	for range b.runs {
		for i, measure := range measurements {
			c := measure()
			seconds[i], megabytes[i] = append(seconds[i], c.seconds), append(megabytes[i], c.megabytes)
		}
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	costs := make([]cost, len(measurements))
	for i := range costs {
		costs[i] = cost{median(seconds[i]), median(megabytes[i])}
	}
	return costs
}

// floor is the time that two goroutines take to read a file and run ParseFloat on every word.
func floor(path string) cost {
	return timed(func() {
		data, err := os.ReadFile(path)
		must(err)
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
	})
}

func fileSize(path string) string {
	info, err := os.Stat(path)
	must(err)
	if info.Size() < 1e6 {
		return fmt.Sprintf("%.0f kB", float64(info.Size())/1e3)
	}
	return fmt.Sprintf("%.0f MB", float64(info.Size())/1e6)
}

func (c cost) time() string {
	if c.seconds < 0.1 {
		return fmt.Sprintf("%.0f ms", 1000*c.seconds)
	}
	return fmt.Sprintf("%.2f s", c.seconds)
}

func (c cost) memory() string { return fmt.Sprintf("%.0f MB", c.megabytes) }
