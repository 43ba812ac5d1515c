// Package pmh reads FEconv's formats: the piecewise mesh PMH, the single-type
// mesh MFM on which it is based, and MFF, which holds a field for either.
//
// Both meshes store coordinates for vertices only, so every element is
// straight-sided. P2 nodes serve only to place a field's values.
package pmh

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"fevis/internal/base/plain"
	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
	"fevis/scene/basis"
)

// Sniff reports whether the file is a PMH file.
func Sniff(file *input.File) bool {
	return strings.EqualFold(markup.RootName(file.Data), "pmh")
}

// Read reads a PMH file in either layout.
func Read(file *input.File) (*input.Document, error) {
	root, err := readTags(file)
	if err != nil {
		return nil, err
	}
	r := reader{model: model{file: file}}
	r.noteUnread(root, "piece")
	for _, t := range root.All("piece") {
		r.readPiece(t)
	}
	if r.err != nil {
		return nil, r.err
	}
	if len(r.unread) > 0 {
		r.warnAt(r.unread[0].Start, "%s is no part of PMH, and is left out (%d such places in all)", input.Quote(r.unread[0].Name), len(r.unread))
	}
	return r.document()
}

// A reader turns tags into a model. Its first error sticks, as a scanner's does.
type reader struct {
	model
	unread []*markup.Node
	err    error
}

func (r *reader) fail(t *markup.Node, format string, args ...any) {
	if r.err == nil {
		r.err = r.file.ErrorAt(t.Start, format, args...)
	}
}

func (r *reader) readPiece(t *markup.Node) {
	r.noteUnread(t, "name", "nnod", "nver", "dim", "z", "field", "element_group")
	p := &piece{nodeCount: r.integer(t, "nnod", 0, math.MaxInt32), dim: r.integer(t, "dim", 1, 3)}
	vertices := r.integer(t, "nver", 0, math.MaxInt32)
	if vertices > 0 && t.All("z") == nil {
		r.fail(t, `the piece has no coordinates: this is a summary, as "feconv -l" prints, not a mesh`)
	}
	p.coordinates = readArray(r, t, "z", vertices*p.dim, func(s *input.Scanner) float64 { return s.Finite("a coordinate") })

	// The types come first, because they decide what a Vertex group may hold.
	var groups []*markup.Node
	for _, child := range t.All("element_group") {
		if r.integer(child, "nel", 0, math.MaxInt32) == 0 {
			r.integers(child, "mm", 0, "a vertex number", 1, vertices)
			continue
		}
		groups = append(groups, child)
		p.groups = append(p.groups, &group{elementType: r.readType(child, p.dim)})
	}
	nodeOrder := 1
	if p.has(p2) {
		nodeOrder = 2
	}
	r.readFields(t, nodeOrder)
	for i, g := range p.groups {
		mostVertex := vertices
		if g.shape == basis.Vertex && nodeOrder == 2 {
			mostVertex = max(vertices, p.nodeCount) // see renumberStrayVertices
		}
		r.readGroup(groups[i], g, mostVertex, p.nodeCount)
	}
	r.pieces = append(r.pieces, p)
}

func (r *reader) readType(group *markup.Node, dim int) elementType {
	desc := r.only(group, "desc")
	description := strings.TrimSpace(r.text(desc))
	t, known := typeDescribedAs(description)
	if !known {
		r.fail(desc, "unknown element type %s", input.Quote(description))
	}
	if t.shape.Dim() > dim {
		r.fail(desc, "a piece with dim %d cannot hold a %v", dim, t.shape)
	}
	return t
}

func (r *reader) readGroup(t *markup.Node, g *group, mostVertex, mostNode int) {
	r.noteUnread(t, "name", "nel", "type", "desc", "nn", "mm", "ref", "field")
	count := r.integer(t, "nel", 0, math.MaxInt32)
	// Only P2 nodes are of use, and those of a P1 group can be uninitialised.
	if g.family == p2 && t.All("nn") != nil {
		g.nodes = fromZero(r.integers(t, "nn", count*g.p2NodeCount(), "a node number", 1, mostNode))
	}
	g.vertices = fromZero(r.integers(t, "mm", count*g.cornerCount(), "a vertex number", 1, mostVertex))
	g.references = r.integers(t, "ref", count, "a reference number", math.MinInt32, math.MaxInt32)
	r.readFields(t, 0)
}

func (r *reader) readFields(parent *markup.Node, order int) {
	for _, t := range parent.All("field") {
		r.noteUnread(t, "name", "ncomp", "nshot")
		name := strings.TrimFunc(r.text(r.only(t, "name")), func(c rune) bool { return unicode.IsSpace(c) || unicode.IsControl(c) })
		r.declared = append(r.declared, declaration{cmp.Or(plain.Text(input.Text(name)), "unnamed"), r.integer(t, "ncomp", 1, math.MaxInt32), order})
	}
}

// noteUnread records what a tag holds besides the given children.
func (r *reader) noteUnread(t *markup.Node, known ...string) {
	if word := r.file.ScanPart(t.Start, t.End).Word(); word != "" {
		r.unread = append(r.unread, &markup.Node{Name: word, Start: t.Start})
	}
	for _, child := range t.Children {
		if !slices.Contains(known, child.Name) {
			r.unread = append(r.unread, child)
		}
	}
}

func (r *reader) text(t *markup.Node) string { return string(r.file.Data[t.Start:t.End]) }

// only returns the one child of a name. After an error that is an empty tag.
func (r *reader) only(parent *markup.Node, name string) *markup.Node {
	switch children := parent.All(name); len(children) {
	case 0:
		r.fail(parent, "<%s> has no %s", parent.Name, name)
	case 1:
		return children[0]
	default:
		r.fail(children[1], "<%s> has more than one %s", parent.Name, name)
	}
	return &markup.Node{}
}

// integer returns the number that a child holds. After an error it returns least.
func (r *reader) integer(parent *markup.Node, name string, least, most int) int {
	if values := r.integers(parent, name, 1, name, least, most); values != nil {
		return int(values[0])
	}
	return least
}

func (r *reader) integers(parent *markup.Node, name string, count int, what string, least, most int) []int32 {
	return readArray(r, parent, name, count, func(s *input.Scanner) int32 { return int32(s.Between(what, least, most)) })
}

// readArray returns the count numbers that a child holds. After an error it returns nil.
func readArray[Number int32 | float64](r *reader, parent *markup.Node, name string, count int, next func(*input.Scanner) Number) (values []Number) {
	if r.err != nil || count == 0 && parent.All(name) == nil {
		return nil
	}
	t := r.only(parent, name)
	s := r.file.ScanPart(t.Start, t.End)
	if s.Holds(count) {
		values = make([]Number, 0, count)
	}
	for !s.AtEnd() {
		values = append(values, next(s))
	}
	if len(values) != count {
		s.FailAt(t.Start, "%s holds %d numbers, but should hold %d", name, len(values), count)
	}
	r.err = cmp.Or(r.err, s.Err())
	if r.err != nil {
		return nil
	}
	return values
}
