package pmh

import (
	"math"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// An mfmHeader is the first line of an MFM file, under FEconv's names: the
// numbers of elements, nodes and vertices, the space dimension, and an
// element's numbers of nodes, vertices, edges and faces.
type mfmHeader struct {
	nel, nnod, nver, dim, lnn, lnv, lne, lnf int
}

func readMFMHeader(s *input.Scanner) (h mfmHeader) {
	for _, count := range []*int{&h.nel, &h.nnod, &h.nver, &h.dim, &h.lnn, &h.lnv, &h.lne, &h.lnf} {
		*count = s.Between("a count", 0, math.MaxInt32)
	}
	return h
}

// elementType returns the type that the counts describe, if they describe one.
func (h mfmHeader) elementType() (t elementType, ok bool) {
	for shape := range edges {
		// FEconv's manual gives a segment no edge, and its files give it one.
		edgesAgree := h.lne == len(edges[shape]) || shape == basis.Segment && h.lne == 0
		if h.lnv == len(shape.Corners()) && edgesAgree && h.lnf == len(faces[shape]) {
			t.shape, ok = shape, true
		}
	}
	switch {
	case h.nnod == h.nver:
		t.family = p1
	case h.lnn == t.p2NodeCount():
		t.family = p2
	default:
		t.family = notLagrange
	}
	return t, ok && t.shape.Dim() <= h.dim && h.dim <= 3 && h.lnn > 1 && h.nver >= h.lnv
}

// plainMFM is plainList for a mesh. Repeats shorten the reference numbers, of
// which an element has at most four for each vertex number.
func plainMFM(file *input.File) (*input.File, error) { return plainList(file, 4*len(file.Data)) }

// SniffMFM reports whether the file's first line is the counts of an MFM mesh.
func SniffMFM(file *input.File) bool {
	const longestHeader = 256
	s := file.Scan()
	s.Word()
	line, err := plainMFM(&input.File{Data: []byte(file.ScanPart(s.Offset(), min(s.Offset()+longestHeader, len(file.Data))).Line())})
	if err != nil {
		return false
	}
	s = line.Scan()
	h := readMFMHeader(s)
	_, ok := h.elementType()
	return ok && s.Err() == nil && s.CountNumbers() == 0 && !hasMFFLength(file, h.nel)
}

// hasMFFLength reports whether exactly count words follow the first. That tells
// a field of whole numbers from a mesh, which has several words per element.
func hasMFFLength(file *input.File, count int) bool {
	list, err := plainMFM(file)
	if err != nil {
		return false
	}
	s, words := list.Scan(), 0
	for words <= count+1 && s.Word() != "" {
		words++
	}
	return words == count+1
}

// ReadMFM reads a file that SniffMFM accepts.
func ReadMFM(file *input.File) (*input.Document, error) {
	doc, err := readMFM(file)
	return doc, explainDecimalCommas(file, err)
}

func readMFM(file *input.File) (*input.Document, error) {
	file, err := plainMFM(file)
	if err != nil {
		return nil, err
	}
	s := file.Scan()
	h := readMFMHeader(s)
	s.Line()
	t, _ := h.elementType()
	references := func(perElement int) []int32 {
		return readIntegers(s, h.nel, perElement, "a reference number", math.MinInt32, math.MaxInt32)
	}

	elements := &group{elementType: t}
	if t.family != p1 {
		if nodes := readIntegers(s, h.nel, h.lnn, "a node number", 1, h.nnod); t.family == p2 {
			elements.nodes = fromZero(nodes)
		}
	}
	elements.vertices = fromZero(readIntegers(s, h.nel, h.lnv, "a vertex number", 1, h.nver))
	onFaces := references(h.lnf)
	var onEdges []int32
	if h.dim > 1 {
		onEdges = references(h.lne)
	}
	onVertices := references(h.lnv)
	p := &piece{dim: h.dim, nodeCount: h.nnod, coordinates: s.Finites("a coordinate", h.nver*h.dim)}
	elements.references = references(1)
	if !s.AtEnd() {
		s.Unexpected("the end of the file after the subdomain numbers", s.Word())
	}
	if s.Err() != nil {
		return nil, s.Err()
	}

	md := model{file: file}
	if t.shape == basis.Segment {
		if slices.ContainsFunc(onEdges, func(reference int32) bool { return reference != 0 }) {
			md.warn("the segments' edge references are left out; their attributes are the subdomain numbers")
		}
		onEdges = nil
	}
	corners := [][]int{{0}, {1}, {2}, {3}, {4}, {5}, {6}, {7}}[:h.lnv]
	if h.nel > 0 {
		p.groups = slices.Concat([]*group{elements},
			elements.taggedParts(faces[t.shape], onFaces), elements.taggedParts(edges[t.shape], onEdges), elements.taggedParts(corners, onVertices))
	}
	md.pieces = []*piece{p}
	return md.document()
}

// readIntegers reads some numbers for each element.
func readIntegers(s *input.Scanner, elements, perElement int, what string, least, most int) []int32 {
	if !s.Holds(elements * perElement) {
		s.Fail("the file ends early: it is too short for %d elements", elements)
		return nil
	}
	values := make([]int32, elements*perElement)
	for i := range values {
		values[i] = int32(s.Between(what, least, most))
	}
	return values
}

// taggedParts makes groups of the faces, edges or vertices whose reference is
// not 0. A part that several cells tag alike is listed once.
func (g *group) taggedParts(parts [][]int, references []int32) (groups []*group) {
	type taggedPart struct {
		sorted    [4]int32
		reference int32
	}
	seen := map[taggedPart]bool{}
	var byCorners [5]group
	for i, reference := range references {
		if reference == 0 {
			continue
		}
		cell, part := g.cell(i/len(parts)), parts[i%len(parts)]
		vertices := [4]int32{-1, -1, -1, -1}
		for k, corner := range part {
			vertices[k] = cell[corner]
		}
		key := taggedPart{vertices, reference}
		slices.Sort(key.sorted[:])
		if !seen[key] {
			seen[key] = true
			tagged := &byCorners[len(part)]
			tagged.vertices, tagged.references = append(tagged.vertices, vertices[:len(part)]...), append(tagged.references, reference)
		}
	}
	for corners, shape := range []basis.Shape{1: basis.Vertex, 2: basis.Segment, 3: basis.Triangle, 4: basis.Quadrilateral} {
		if tagged := &byCorners[corners]; tagged.len() > 0 {
			tagged.shape = shape
			groups = append(groups, tagged)
		}
	}
	return groups
}
