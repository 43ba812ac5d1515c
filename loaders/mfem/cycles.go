package mfem

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
)

// A cycle is the root file of one of a VisIt collection's steps.
type cycle struct {
	path   string
	number int
}

var rootName = regexp.MustCompile(`^(.*)_(\d{1,18})\.mfem_root$`)

// splitRootName takes a path such as "out/run_000020.mfem_root" apart.
func splitRootName(path string) (collection string, number int, ok bool) {
	match := rootName.FindStringSubmatch(path)
	if match == nil {
		return "", 0, false
	}
	number, _ = strconv.Atoi(match[2])
	return match[1], number, true
}

// rootsOf lists the paths of a collection's root files.
func rootsOf(collection string) (paths []string) {
	folder, name := filepath.Split(collection)
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // a folder that cannot be listed shows no cycles
	for _, entry := range entries {
		if its, _, ok := splitRootName(entry.Name()); ok && its == name {
			paths = append(paths, folder+entry.Name())
		}
	}
	return paths
}

// cyclesOf lists a collection's cycles in order.
func cyclesOf(collection string) (cycles []cycle) {
	paths := rootsOf(collection)
	stamp.Listing(collection, paths, func() []string { return rootsOf(collection) })
	for _, path := range paths {
		_, number, _ := splitRootName(path)
		cycles = append(cycles, cycle{path, number})
	}
	slices.SortStableFunc(cycles, func(a, b cycle) int { return cmp.Compare(a.number, b.number) })
	return cycles
}

// FindRoot returns the path of the root file of a cycle of a VisIt collection,
// or of its first cycle if number is negative. The collection is given as the
// path of its root files up to the underscore, or as any one of them.
func FindRoot(collection string, number int) (string, error) {
	if name, _, isRoot := splitRootName(collection); isRoot && number < 0 {
		return collection, nil
	} else if isRoot {
		collection = name
	}
	cycles := cyclesOf(filepath.Clean(collection))
	if len(cycles) == 0 {
		return "", fmt.Errorf("%s: there is no VisIt collection of this name: no file is called %s_CYCLE.mfem_root", collection, filepath.Base(collection))
	}
	i := slices.IndexFunc(cycles, func(c cycle) bool { return number < 0 || c.number == number })
	if i < 0 {
		return "", fmt.Errorf("%s: there is no cycle %d: the first is %d and the last %d", collection, number, cycles[0].number, cycles[len(cycles)-1].number)
	}
	return cycles[i].path, nil
}

// series returns the steps that r and the later cycles make, or nil if there are none.
// If the times do not increase, as when a solver never sets them, the cycles' numbers stand for them.
func (r *root) series() (steps []input.Step, warnings []string) {
	collection, first, ok := splitRootName(r.path)
	if !ok {
		return nil, nil
	}
	steps = []input.Step{{Time: r.Time, Read: r.read}}
	numbers, timed := []int{first}, true
	for _, c := range cyclesOf(collection) {
		if c.number <= first {
			continue
		}
		later, err := readRoot(c.path)
		if err != nil {
			warnings = append(warnings, fmt.Sprintf("%v; this cycle is left out", err))
			continue
		}
		timed = timed && later.Time > steps[len(steps)-1].Time
		steps, numbers = append(steps, input.Step{Time: later.Time, Read: later.read}), append(numbers, c.number)
	}
	if len(steps) == 1 {
		return nil, warnings
	}
	for i := 0; i < len(steps) && !timed; i++ {
		steps[i].Time = float64(numbers[i])
	}
	return steps, warnings
}

func readRoot(path string) (*root, error) {
	file, err := input.Listed{Path: path, Place: path}.Read()
	if err != nil {
		return nil, err
	}
	return parseRoot(file)
}
