//go:build linux

// Bench generates large inputs, times fevis on them, and prints the tables of
// docs/performance.md. It fails if a figure misses its target.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

type bench struct {
	fevis, glvis string // the programs; the second may be empty
	dir          string
	runs         int
	only         *regexp.Regexp
	missed       int

	heading string // of the present table, until its first row is printed
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	var b bench
	flag.StringVar(&b.fevis, "fevis", "fevis", "the `path` of the program")
	flag.StringVar(&b.glvis, "glvis", "", "the `path` of a GLVis with EGL, to compare with")
	flag.StringVar(&b.dir, "dir", "build/bench", "the `folder` for the inputs and the pictures")
	flag.IntVar(&b.runs, "runs", 3, "the number of runs to take the median of")
	only := flag.String("only", "", "a `regexp` for the rows to measure, such as scenes/hex")
	flag.Parse()

	var err error
	if b.only, err = regexp.Compile(*only); err != nil || b.runs < 1 {
		log.Fatal("-only must be a regular expression, and -runs at least 1")
	}
	for _, path := range []*string{&b.fevis, &b.glvis, &b.dir} {
		if *path != "" {
			*path, err = filepath.Abs(*path)
			must(err)
		}
	}
	must(os.MkdirAll(b.dir, 0o777))

	b.timeScenes()
	b.timeGrowth()
	b.timeFormats()
	b.timeLimits()
	b.timeThinElements()
	b.timeViews()
	b.timeSpectral(b.nek5000())
	b.timeSpectral(b.nektar())
	// These come last, because the OpenGL driver's memory would count towards the peak of later children.
	b.timeFrames()
	b.timeSteps()
	if b.missed > 0 {
		log.Fatalf("targets missed: %d", b.missed)
	}
}

func markdownRow(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

// table starts a table. Its heading is left out if it gets no row.
func (b *bench) table(columns ...string) {
	b.heading = "\n" + markdownRow(columns) + strings.Repeat("| --- ", len(columns)) + "|\n"
}

func (b *bench) row(cells ...string) {
	fmt.Print(b.heading, markdownRow(cells))
	b.heading = ""
}

// atLeast returns a cell that shows a figure with its target.
func (b *bench) atLeast(figure, target float64) string {
	return b.judge(figure, "≥", target, figure >= target)
}

func (b *bench) atMost(figure, target float64) string {
	return b.judge(figure, "≤", target, figure <= target)
}

func (b *bench) judge(figure float64, relation string, target float64, met bool) string {
	if met {
		return fmt.Sprintf("%.3g (%s %g)", figure, relation, target)
	}
	b.missed++
	return fmt.Sprintf("**%.3g (not %s %g)**", figure, relation, target)
}

// withPeer returns the cells that need GLVis, or none if it was not given.
func (b *bench) withPeer(cells func() []string) []string {
	if b.glvis == "" {
		return nil
	}
	return cells()
}
