package mfem

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/pieces"
	"fevis/scene/mesh"
)

// A root is the JSON file that lists one cycle of a VisIt collection.
type root struct {
	path    string
	Time    float64
	Domains int
	Mesh    entry
	Fields  map[string]entry
}

// An entry is a mesh or a field. Its path has a place for the rank, such as "%06d".
type entry struct {
	Path string
}

var rankPlace = regexp.MustCompile(`%0?(\d{0,2})d`)

// SniffVisIt reports whether the file is the root of a VisIt collection.
func SniffVisIt(file *input.File) bool {
	return bytes.HasPrefix(bytes.TrimSpace(file.Data), []byte("{")) && input.IndexFold(file.Data, `"dsets"`) >= 0
}

// ReadVisIt reads a cycle of a VisIt collection. With the later cycles beside it, it makes a series.
func ReadVisIt(file *input.File) (*input.Document, error) {
	r, err := parseRoot(file)
	if err != nil {
		return nil, err
	}
	doc, err := r.read()
	if err != nil {
		return nil, err
	}
	steps, warnings := r.series()
	doc.Steps, doc.Warnings = steps, append(doc.Warnings, warnings...)
	return doc, nil
}

func parseRoot(file *input.File) (*root, error) {
	var top struct{ Dsets struct{ Main root } }
	file = &input.File{Name: file.Name, Data: []byte(input.Text(string(file.Data)))}
	err := json.Unmarshal(file.Data, &top)
	r := &top.Dsets.Main
	r.path = file.Name
	syntax, mistyped := new(json.SyntaxError), new(json.UnmarshalTypeError)
	switch {
	case errors.As(err, &syntax):
		return nil, file.ErrorAt(max(int(syntax.Offset)-1, 0), "%v", err)
	case errors.As(err, &mistyped):
		return nil, file.ErrorAt(int(mistyped.Offset), "%s cannot be a JSON %s", input.Quote(mistyped.Field), mistyped.Value)
	case err != nil:
		return nil, file.Errorf("%v", err)
	case r.Mesh.Path == "" || r.Domains < 1:
		return nil, file.Errorf("a VisIt root file needs a mesh path and 1 or more domains, under dsets.main")
	case r.Domains > 1 && !rankPlace.MatchString(r.Mesh.Path):
		return nil, file.Errorf("there are %d domains, but the mesh path has no place for their numbers, such as %%06d", r.Domains)
	}
	return r, nil
}

// open reads one rank's file of an entry.
func (r *root) open(e entry, rank int) (*input.File, error) {
	listed := rankPlace.ReplaceAllStringFunc(e.Path, func(place string) string {
		digits, _ := strconv.Atoi(place[1 : len(place)-1])
		return fmt.Sprintf("%0*d", digits, rank)
	})
	// A cycle's folder is always beside its root, though a collection whose name
	// has folders in it lists them too.
	path := filepath.Join(filepath.Dir(r.path), listed)
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		path = filepath.Join(filepath.Dir(r.path), filepath.Base(filepath.Dir(listed)), filepath.Base(listed))
	}
	return input.Listed{Path: path, Place: r.path}.Read()
}

func (r *root) read() (*input.Document, error) {
	ranks, err := pieces.ReadAll(r.Domains, r.readRank)
	if err != nil {
		return nil, err
	}
	if len(ranks) == 1 {
		return ranks[0], nil
	}
	doc := new(input.Document)
	var parts []*mesh.Mesh
	for _, rank := range ranks {
		parts, doc.Files = append(parts, rank.Mesh), append(doc.Files, rank.Files...)
		doc.Faults = append(doc.Faults, rank.Faults...)
		if doc.Warnings == nil { // every rank has the same
			doc.Warnings = rank.Warnings
		}
	}
	if doc.Mesh, err = pieces.JoinRanks(parts); err != nil {
		return nil, fmt.Errorf("%s: %w", r.path, err)
	}
	return doc, nil
}

func (r *root) readRank(rank int) (*input.Document, error) {
	file, err := r.open(r.Mesh, rank)
	if err != nil {
		return nil, err
	}
	doc, err := Read(file)
	if err != nil {
		return nil, err
	}
	doc.Files = []string{file.Name}
	if doc.Mesh.Len() == 0 {
		return doc, nil
	}
	for _, name := range slices.Sorted(maps.Keys(r.Fields)) {
		if file, err = r.open(r.Fields[name], rank); err != nil {
			return nil, err
		}
		doc.Files = append(doc.Files, file.Name)
		field, err := doc.ReadSolution(file)
		if input.IsCutShort(err) {
			return nil, err
		} else if err != nil {
			doc.Faults = append(doc.Faults, input.Fault{Field: name, Err: err})
			continue
		}
		field.Name = name
		doc.Mesh.Fields = append(doc.Mesh.Fields, field)
	}
	return doc, nil
}
