package loaders

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
)

// matches are the files that a path stands for, in the order of their steps.
type matches struct {
	paths []string
	times []float64 // nil for a single file
}

var (
	wildcards = regexp.MustCompile(`(\*|\?|\[[^\]]*\])+`)
	decimal   = regexp.MustCompile(`^\d+(\.\d+)?([eE][-+]?\d+)?$`)
	digitRuns = regexp.MustCompile(`\d+|\D+`)
)

// isPattern reports whether a path has wildcards and is not a file's own name.
func isPattern(path string) bool {
	if !wildcards.MatchString(path) {
		return false
	}
	_, err := os.Lstat(path)
	return err != nil
}

// expand lists the files that a pattern matches. Any other path stands for itself.
// If the wildcard matches a number in every name, that is the step's time;
// otherwise the steps are in natural order, and their times are 0, 1, 2 and so on.
func expand(path string) (matches, error) {
	if path != Stdin {
		stamp.File(path) // a pattern too, since a file of that name would take its place
	}
	if !isPattern(path) {
		return matches{paths: []string{path}}, nil
	}
	pattern := filepath.Clean(path)
	paths, err := filepath.Glob(pattern)
	stamp.Listing(pattern, paths, func() []string {
		paths, _ := filepath.Glob(pattern) // a faulty pattern matches nothing
		return paths
	})
	switch {
	case err != nil:
		return matches{}, fmt.Errorf("%s: %w", path, err)
	case len(paths) == 0:
		return matches{}, fmt.Errorf("%s: no file matches this pattern", path)
	case len(paths) == 1:
		return matches{paths: paths}, nil
	}
	slices.SortFunc(paths, compareNaturally)
	times, numbered := matchedNumbers(pattern, paths)
	if numbered {
		slices.SortStableFunc(paths, func(a, b string) int { return cmp.Compare(times[a], times[b]) })
	}
	found := matches{paths: paths}
	for i, path := range paths {
		found.times = append(found.times, float64(i))
		if numbered {
			found.times[i] = times[path]
		}
	}
	return found, nil
}

// matchedNumbers returns what a pattern's wildcards stand for in each path, if that is always a number.
func matchedNumbers(pattern string, paths []string) (numbers map[string]float64, ok bool) {
	fixed := wildcards.Split(pattern, -1)
	numbers = map[string]float64{}
	for _, path := range paths {
		word := strings.TrimSuffix(strings.TrimPrefix(path, fixed[0]), fixed[len(fixed)-1])
		number, err := strconv.ParseFloat(word, 64)
		if err != nil || !decimal.MatchString(word) {
			return nil, false
		}
		numbers[path] = number
	}
	return numbers, true
}

// compareNaturally orders names with runs of digits taken as numbers, so that u9 comes before u10.
func compareNaturally(a, b string) int {
	byRuns := slices.CompareFunc(digitRuns.FindAllString(a, -1), digitRuns.FindAllString(b, -1), func(a, b string) int {
		if !decimal.MatchString(a) || !decimal.MatchString(b) {
			return strings.Compare(a, b)
		}
		a, b = strings.TrimLeft(a, "0"), strings.TrimLeft(b, "0")
		return cmp.Or(len(a)-len(b), strings.Compare(a, b))
	})
	return cmp.Or(byRuns, strings.Compare(a, b))
}

// fieldName names a solution after its file, or after the fixed part of its pattern.
func fieldName(path string) string {
	if path == Stdin {
		return "solution"
	}
	name := strings.TrimSuffix(input.Text(filepath.Base(path)), ".gz")
	name = strings.TrimSuffix(name, filepath.Ext(name))
	if isPattern(path) {
		name = cmp.Or(strings.Trim(wildcards.ReplaceAllString(name, ""), "._- "), "solution")
	}
	return name
}
