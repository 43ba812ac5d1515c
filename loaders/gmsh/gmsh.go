// Package gmsh reads Gmsh's MSH files: versions 1, 2 and 4, as text or binary.
// The layouts are those of the chapter "Gmsh file formats" in Gmsh's reference manual.
package gmsh

import (
	"bytes"
	"maps"
	"regexp"
	"slices"
	"strings"

	"fevis/loaders/internal/input"
)

// Sniff reports whether a file is an MSH file.
func Sniff(file *input.File) bool {
	data := bytes.TrimLeft(file.Data, " \t\r\n")
	return firstSection.Match(data[:min(len(data), 4096)])
}

var firstSection = regexp.MustCompile(`(?im)^\s*\$(MeshFormat|Comments|NOD)\s`)

// Read reads a mesh and its views. Views with several time steps make a series.
func Read(file *input.File) (*input.Document, error) { return readMesh(inMemory(file)) }

// ReadPath is Read for a path that SniffPath accepts. It keeps none of the file: a step reads its values when it is wanted.
func ReadPath(path string) (*input.Document, error) {
	chunks, err := chunksOf(path)
	if err != nil {
		return nil, err
	}
	return readMesh(chunks)
}

func readMesh(chunks []chunk) (*input.Document, error) {
	r, err := readChunks(chunks)
	if err != nil {
		return nil, err
	}
	md, warnings, err := r.model()
	if err != nil {
		return nil, err
	}
	return md.document(r.file.Name, r.views, md.mesh.Fields, warnings, false)
}

// A reader collects what the sections of a file hold.
type reader struct {
	decoder
	earlier map[string][]byte // the latest section of each name that describes the mesh

	names    map[key]string // of physical groups
	entities map[key]*origin
	ghosts   map[int32]bool // the entities that hold copies of other partitions' elements

	nodes       tagIndex
	coordinates []float64 // three for each node
	cells       [4]cells  // by dimension
	mayRepeat   bool      // whether an element can have been listed twice
	nodeTags    []int64   // room for those of one element

	schemes map[string]scheme
	views   []*view
	viewOf  map[signature]*view
	faults  int // that were passed over
}

// A key identifies an entity or a physical group, whose tags are per dimension.
type key struct {
	dim int
	tag int32
}

func readChunks(chunks []chunk) (*reader, error) {
	r := &reader{
		decoder: decoder{layout: layout{version: 1}},
		names:   map[key]string{}, entities: map[key]*origin{}, ghosts: map[int32]bool{},
		schemes: map[string]scheme{}, viewOf: map[signature]*view{}, earlier: map[string][]byte{},
	}
	for _, c := range chunks {
		if r.begin(c, 0); r.err() == nil {
			r.readSections()
		}
		if r.err() != nil {
			return nil, r.err()
		}
	}
	return r, nil
}

func (r *reader) readSections() {
	meshSections := map[string]func(){
		"PhysicalNames": r.readNames, "Entities": r.readEntities, "PartitionedEntities": r.readPartitionedEntities,
		"NOD": r.readNodes, "Nodes": r.readNodes, "ParametricNodes": r.readParametricNodes,
		"ELM": r.readElements, "Elements": r.readElements,
	}
	known := slices.AppendSeq([]string{"MeshFormat", "InterpolationScheme"}, maps.Keys(meshSections))
	for _, p := range places {
		known = append(known, string(p))
	}
	for r.err() == nil && !r.text.AtEnd() {
		word := r.text.Word()
		name, isSection := strings.CutPrefix(word, "$")
		if !isSection { // Gmsh passes over any text between sections
			r.text.Line()
			continue
		}
		if name = input.Spelling(name, known...); strings.HasPrefix(strings.ToLower(name), "end") {
			r.text.Unexpected("a section such as $Nodes", word)
			break
		}
		start := r.nextLine()
		switch read := meshSections[name]; {
		case name == "MeshFormat":
			r.readFormat()
		case name == "InterpolationScheme":
			r.readScheme(start)
		case slices.Contains(places, place(name)):
			r.readView(place(name), start)
		case read == nil: // periodic links, ghost lists and the rest change no element
			r.skipTo(endOf(name))
		case r.earlier[name] != nil && bytes.HasPrefix(r.file.Data[start:], r.earlier[name]):
			r.seek(start + len(r.earlier[name])) // Gmsh writes the mesh again with each view that it appends
			continue
		default:
			r.mayRepeat = r.mayRepeat || r.earlier[name] != nil
			read()
			r.earlier[name] = r.file.Data[start:r.expect(endOf(name))]
			continue
		}
		r.expect(endOf(name))
	}
}

// finishSection moves to the end of the section whose content starts at an offset, and returns any error
// in it as a fault that spares the rest. The error stays if the section has no end.
func (r *reader) finishSection(name string, start int) (fault error) {
	if r.err() == nil {
		r.skipTo(endOf(name))
		return nil
	}
	length := input.IndexFold(r.file.Data[start:], endOf(name))
	if length < 0 || r.faults == input.MaxFaults {
		return nil
	}
	r.faults++
	fault = r.err()
	r.text = r.file.ScanPart(start+length, len(r.file.Data))
	return fault
}

func endOf(section string) string {
	if section == "NOD" || section == "ELM" {
		return "$END" + section
	}
	return "$End" + section
}

func (r *reader) readFormat() {
	r.layout = layout{version: r.text.Finite("the format's version")}
	if r.version < 2 || r.version >= 3 && r.version != 4 && r.version != 4.1 {
		r.fail("MSH version %v is not read: save the mesh as version 4.1 or 2.2", r.version)
	}
	r.binary = r.text.Between("the file type", 0, 1) == 1
	r.sizeBytes = r.text.Int("the data size")
	if !r.binary {
		return
	}
	if r.sizeBytes != 8 && (r.sizeBytes != 4 || r.version < 4.1) {
		r.fail("a data size of %d bytes is not read", r.sizeBytes)
	}
	r.beginData()
	one := r.int("the number 1")
	if r.bigEndian = one == 1<<24; one != 1 && !r.bigEndian {
		r.fail("expected the number 1, which gives the byte order")
	}
}
