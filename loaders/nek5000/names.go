package nek5000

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

// usualName matches the case with the file's number, the step's number, and what compression adds.
var usualName = regexp.MustCompile(`^(.*\d)\.[fF](\d+)(\.\w+)?$`)

// pathsOfPart lists where another file of f's step may be, the likeliest place first. Nek5000 pads a file's number
// to the digits of the count of files, and may put each file in a folder with that number, as in A07/case07.f00001.
func (f *fieldFile) pathsOfPart(index int) (paths []string) {
	folder, name := filepath.Split(f.name)
	match := usualName.FindStringSubmatch(name)
	if match == nil {
		return nil
	}
	ending := name[len(match[1]):]
	absolute, _ := filepath.Abs(folder) // without it, other folders are not tried
	for _, width := range []int{len(strconv.Itoa(f.files)), 1} {
		own := fmt.Sprintf("%0*d", width, f.index)
		other := fmt.Sprintf("%0*d", width, index)
		caseName, found := strings.CutSuffix(match[1], own)
		if !found {
			continue
		}
		if filepath.Base(absolute) == "A"+own {
			paths = append(paths, filepath.Join(folder, "..", "A"+other, caseName+other+ending))
		}
		paths = append(paths, folder+caseName+other+ending)
	}
	return paths
}

// firstPresent returns the index of the first path at which there is something, or 0 if there is none.
func firstPresent(paths []string) int {
	for i, path := range paths {
		stamp.File(path)
		if exists(path) {
			return i
		}
	}
	return 0
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// stepsBefore lists the files beside a path whose names differ from it only by a lower step, the lowest first.
func stepsBefore(path string) (paths []string) {
	folder, name := filepath.Split(path)
	own := usualName.FindStringSubmatch(name)
	if own == nil {
		return nil
	}
	steps := map[string]int{}
	ownStep, _ := strconv.Atoi(own[2])            // too many digits give the greatest number
	entries, _ := os.ReadDir(cmp.Or(folder, ".")) // a folder that cannot be listed offers none
	for _, entry := range entries {
		other := usualName.FindStringSubmatch(entry.Name())
		if other == nil || other[1] != own[1] || other[3] != own[3] && !slices.Contains(packingSuffixes, other[3]) {
			continue
		}
		step, _ := strconv.Atoi(other[2])
		if step < ownStep {
			steps[folder+entry.Name()] = step
			paths = append(paths, folder+entry.Name())
		}
	}
	slices.SortStableFunc(paths, func(a, b string) int { return cmp.Compare(steps[a], steps[b]) })
	return paths
}

// packingSuffixes are what the name of a step's file may have after the step's number.
var packingSuffixes = []string{"", ".gz", ".xz", ".zst"}

// lastWithCoordinates returns the latest step before a file's that has coordinates.
// It is one of the earlier steps of a series, or else one beside the first of those.
func lastWithCoordinates(file *fieldFile, earlier []input.Listed) (*step, error) {
	s, err := lastAmong(earlier)
	if s != nil || err != nil {
		return s, err
	}
	first := file.name
	if len(earlier) > 0 {
		first = earlier[0].Path
	}
	paths := stepsBefore(first)
	stamp.Listing("the steps before "+first, paths, func() []string { return stepsBefore(first) })
	var beside []input.Listed
	for _, path := range paths {
		beside = append(beside, input.Listed{Path: path, Place: file.name})
	}
	s, err = lastAmong(beside)
	if s != nil || err != nil {
		return s, err
	}
	return nil, file.errorf("neither this step nor an earlier one has coordinates, so %w", input.ErrSolution)
}

// lastAmong returns the last step that has coordinates, or nil. It passes over those that were deleted.
func lastAmong(steps []input.Listed) (*step, error) {
	for _, listed := range slices.Backward(steps) {
		stamp.File(listed.Path)
		if !exists(listed.Path) {
			continue
		}
		file, err := openFile(listed)
		if err != nil {
			return nil, err
		}
		if file.coordinates {
			return openStep(file)
		}
	}
	return nil, nil
}
