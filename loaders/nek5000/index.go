package nek5000

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"fevis/loaders/internal/input"
)

// An index is a .nek5000 file, which names the steps of a series.
type index struct {
	template     string // a path with a placeholder for the step's number, and before that any for the file's
	first, count int
}

var (
	// indexStart matches lines of keys and values up to the template. VisIt's files start with the word NEK5000.
	indexStart = regexp.MustCompile(`(?i)^\s*(nek5000\s+)?((\w+[ \t]*:|#).*\n\s*)*filetemplate[ \t]*:`)
	// placeholder matches C's forms for a whole number, and the marks that Nek5000 leaves for a folder's number.
	placeholder = regexp.MustCompile(`%0?(\d?)[di]|\?+`)
)

func isIndex(data []byte) bool {
	const reach = 1 << 10
	text := bytes.TrimLeft(data, " \t\r\n")
	return indexStart.Match(text[:min(len(text), reach)])
}

// mostSteps is how many names five digits give.
const mostSteps = 100_000

func parseIndex(f *input.File) (ix index, err error) {
	ix.first = -1
	offset := 0
	for line := range strings.Lines(string(f.Data)) {
		key, value, _ := strings.Cut(line, ":")
		scanner := f.ScanPart(offset+len(line)-len(value), offset+len(line))
		switch strings.ToLower(strings.TrimSpace(key)) {
		case "filetemplate":
			ix.template = strings.TrimSpace(value)
			if !placeholder.MatchString(ix.template) || strings.ContainsFunc(ix.template, func(c rune) bool { return c < ' ' }) {
				return ix, f.ErrorAt(offset, "expected a template such as case%%01d.f%%05d, found %s", input.Quote(ix.template))
			}
		case "firsttimestep":
			ix.first = scanner.Between("the first step", 0, 1<<30)
		case "numtimesteps":
			ix.count = scanner.Between("the number of steps", 1, mostSteps)
		}
		if scanner.Err() != nil {
			return ix, scanner.Err()
		}
		offset += len(line)
	}
	const longestTemplate = 1024
	switch {
	case ix.template == "" || ix.first < 0 || ix.count == 0:
		return ix, f.Errorf("an index needs the lines filetemplate, firsttimestep and numtimesteps")
	case len(ix.template) > longestTemplate:
		return ix, f.Errorf("the template is longer than %d bytes", longestTemplate)
	}
	return ix, nil
}

// A naming is a template with the file's number filled in: the text before the step's number, its width, and the text after.
type naming struct {
	before string
	width  int
	after  string
}

func (n naming) path(step int) string {
	return fmt.Sprintf("%s%0*d%s", n.before, n.width, step, n.after)
}

// fillIn returns the naming of each step's file 0, whose number has at least some digits.
func fillIn(folder, template string, digits int) naming {
	widthOf := func(text string) int {
		if text[0] == '?' {
			return len(text)
		}
		width, _ := strconv.Atoi(placeholder.FindStringSubmatch(text)[1]) // 0 if it has none
		return width
	}
	places := placeholder.FindAllStringIndex(template, -1)
	last := places[len(places)-1]
	before := placeholder.ReplaceAllStringFunc(template[:last[0]], func(text string) string {
		return strings.Repeat("0", max(widthOf(text), digits))
	})
	if !filepath.IsAbs(template) {
		before = folder + before
	}
	return naming{before, widthOf(template[last[0]:last[1]]), template[last[1]:]}
}

// findNaming returns the reading of the template under which the first step is there, or else the literal one.
// Nek5000 writes %01d however many digits a file's number has. nekRS writes the folder that the index itself is in.
func (ix index) findNaming(folder string) naming {
	templates := []string{filepath.FromSlash(ix.template)}
	name := filepath.Base(templates[0])
	if name != templates[0] && placeholder.MatchString(name) {
		templates = append(templates, name)
	}
	var namings []naming
	var paths []string
	for _, template := range templates {
		for digits := 1; digits <= len(strconv.Itoa(mostFiles)); digits++ {
			n := fillIn(folder, template, digits)
			namings = append(namings, n)
			paths = append(paths, n.path(ix.first))
		}
	}
	return namings[firstPresent(paths)]
}

// readSeries reads the first step of an index, and the times of all.
func readSeries(f *input.File, read stepReader) (*input.Document, error) {
	ix, err := parseIndex(f)
	if err != nil {
		return nil, err
	}
	folder, _ := filepath.Split(f.Name)
	names := ix.findNaming(folder)
	doc, err := readListed(input.Listed{Path: names.path(ix.first), Place: f.Name}, nil, read)
	if err != nil || ix.count == 1 {
		return doc, err
	}
	time := 0.0
	var faults []error
	var meshSteps []input.Listed // the first step, and those that may have coordinates
	for i := range ix.count {
		listed := input.Listed{Path: names.path(ix.first + i), Place: f.Name}
		earlier := meshSteps
		file, err := openFile(listed)
		if err == nil {
			time = file.time
		} else {
			faults = append(faults, err)
		}
		if i == 0 || err != nil || file.coordinates {
			meshSteps = append(meshSteps, listed)
		}
		doc.Steps = append(doc.Steps, input.Step{Time: time, Read: func() (*input.Document, error) { return readListed(listed, earlier, read) }})
		doc.StepFiles = append(doc.StepFiles, listed.Path)
	}
	if faults != nil {
		doc.Warnings = append(doc.Warnings, fmt.Sprintf("%v; %d of the %d steps cannot be read", faults[0], len(faults), ix.count))
	}
	return doc, nil
}

func readListed(listed input.Listed, earlier []input.Listed, read stepReader) (*input.Document, error) {
	file, err := openFile(listed)
	if err != nil {
		return nil, err
	}
	doc, err := read(file, earlier)
	if err != nil {
		return nil, err
	}
	doc.Files = append([]string{file.name}, doc.Files...)
	return doc, nil
}
