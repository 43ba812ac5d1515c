package vtk

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/loaders/internal/markup"
)

// In a grid, as in a legacy file, the nodes of a polyhedron are a stream of its
// faces: their number, and then for each the number of its points, and those.

// readFaces gives the polyhedra of an XML piece their streams.
func (r *pieceReader) readFaces(cells *markup.Node) {
	g := r.grid
	if r.err != nil || !slices.Contains(g.types, polyhedronType) {
		return
	}
	readStreams := r.readFaceStreams
	if slices.ContainsFunc(cells.All("DataArray"), func(t *markup.Node) bool { return strings.EqualFold(t.Attribute("Name"), "polyhedron_offsets") }) {
		readStreams = r.readFaceLists
	}
	streams := readStreams(cells)
	if r.err == nil {
		g.setFaceStreams(streams)
	}
}

// setFaceStreams takes a stream for each cell, and puts those of the polyhedra in place of their points.
func (g *grid) setFaceStreams(streams [][]int32) {
	starts, nodes := []int32{0}, []int32(nil)
	for c := range g.types {
		if g.types[c] == polyhedronType {
			nodes = append(nodes, streams[c]...)
		} else {
			nodes = append(nodes, g.cell(c)...)
		}
		starts = append(starts, int32(len(nodes)))
	}
	g.starts, g.nodes = starts, nodes
}

// readLists returns so many lists of numbers, from an array of them all and one of
// where each ends. A list whose end is negative is empty.
func (r *pieceReader) readLists(cells *markup.Node, name, endsName string, count int) [][]int32 {
	ends := r.appendIndices(nil, cells, endsName, count)
	if r.err != nil || count == 0 {
		return nil
	}
	numbers := r.appendIndices(nil, cells, name, max(int(slices.Max(ends)), 0))
	lists, start := make([][]int32, count), int32(0)
	for i, end := range ends {
		if end > 0 && end < start {
			r.fail(cells, "the array %q must not decrease", endsName)
		}
		if end > start && r.err == nil {
			lists[i], start = numbers[start:end], end
		}
	}
	return lists
}

// readFaceStreams returns each cell's stream from the layout that VTK wrote up to 9.3.
func (r *pieceReader) readFaceStreams(cells *markup.Node) [][]int32 {
	return r.readLists(cells, "faces", "faceoffsets", len(r.grid.types))
}

// readFaceLists returns each cell's stream from the later layout, in which cells refer to a list of faces.
func (r *pieceReader) readFaceLists(cells *markup.Node) [][]int32 {
	facesOf := r.readLists(cells, "polyhedron_to_faces", "polyhedron_offsets", len(r.grid.types))
	used := append(slices.Concat(facesOf...), -1)
	faces := r.readLists(cells, "face_connectivity", "face_offsets", int(slices.Max(used))+1)
	if r.err != nil {
		return nil
	}
	streams, err := faceStreams(facesOf, faces)
	if err != nil {
		r.fail(cells, "%v", err)
	}
	return streams
}

// faceStreams returns each cell's stream, from the numbers of its faces and the points of each face.
func faceStreams(facesOf, faces [][]int32) ([][]int32, error) {
	const mostUses = 4 // two cells have a face, and their ghosts may
	streams, uses := make([][]int32, len(facesOf)), make([]uint8, len(faces))
	for c, numbers := range facesOf {
		streams[c] = []int32{int32(len(numbers))}
		for _, face := range numbers {
			if int(face) >= len(faces) {
				return nil, fmt.Errorf("cell %d has the face %d, but there are %d faces", c, face, len(faces))
			}
			if face < 0 || uses[face] == mostUses {
				return nil, fmt.Errorf("cell %d has the face %d, which is negative or is that of %d others", c, face, mostUses)
			}
			uses[face]++
			streams[c] = append(append(streams[c], int32(len(faces[face]))), faces[face]...)
		}
	}
	return streams, nil
}

// faces returns the faces of a prism or a polyhedron, anticlockwise from outside, less those that have collapsed.
func (g *grid) faces(c int) (faces [][]int32, err error) {
	if number := g.types[c]; number == polyhedronType {
		faces, err = g.parseFaces(g.cell(c))
	} else {
		faces, err = prismFaces(number, g.cell(c))
	}
	if err != nil {
		return nil, err
	}
	for i, face := range faces {
		face = slices.Compact(slices.Clone(face))
		if len(face) > 1 && face[0] == face[len(face)-1] {
			face = face[1:]
		}
		faces[i] = face
	}
	faces = slices.DeleteFunc(faces, func(face []int32) bool { return len(face) < 3 })
	alignFaces(faces)
	return faces, g.turnOutwards(faces)
}

func (g *grid) parseFaces(stream []int32) (faces [][]int32, err error) {
	errStream := errors.New("is a polyhedron whose faces do not fit the numbers that list them")
	if len(stream) == 0 {
		return nil, errStream
	}
	for rest := stream[1:]; len(rest) > 0; rest = rest[1+rest[0]:] {
		if rest[0] < 0 || int(rest[0]) >= len(rest) {
			return nil, errStream
		}
		faces = append(faces, rest[1:1+rest[0]])
	}
	if len(faces) != int(stream[0]) {
		return nil, errStream
	}
	return faces, g.checkPoints(slices.Concat(faces...))
}

func prismFaces(number int32, nodes []int32) ([][]int32, error) {
	n := 5
	if number == hexagonalPrismType {
		n = 6
	}
	if len(nodes) != 2*n {
		return nil, fmt.Errorf("has %d points, but its type %d needs %d", len(nodes), number, 2*n)
	}
	bottom, top := nodes[:n], nodes[n:]
	faces := [][]int32{top, bottom}
	for i := range n {
		faces = append(faces, []int32{bottom[i], bottom[(i+1)%n], top[(i+1)%n], top[i]})
	}
	return faces, nil
}

// alignFaces reverses some faces, so that neighbours run along their common edge in opposite directions.
func alignFaces(faces [][]int32) {
	type use struct {
		face   int
		rising bool // it runs from the edge's lower point to the higher, as the file lists it
	}
	uses := map[[2]int32][]use{}
	for i, face := range faces {
		for k, from := range face {
			to := face[(k+1)%len(face)]
			edge := [2]int32{min(from, to), max(from, to)}
			uses[edge] = append(uses[edge], use{i, from < to})
		}
	}
	reached, reversed := make([]bool, len(faces)), make([]bool, len(faces))
	var spread func(i int)
	spread = func(i int) {
		reached[i] = true
		for k, from := range faces[i] {
			to := faces[i][(k+1)%len(faces[i])]
			pair := uses[[2]int32{min(from, to), max(from, to)}]
			if len(pair) != 2 {
				continue
			}
			for _, other := range pair {
				if !reached[other.face] {
					reversed[other.face] = reversed[i] != (pair[0].rising == pair[1].rising)
					spread(other.face)
				}
			}
		}
	}
	for i := range faces {
		if !reached[i] {
			spread(i)
		}
	}
	for i, face := range faces {
		if reversed[i] {
			slices.Reverse(face)
		}
	}
}

// turnOutwards reverses all the faces if the volume that they enclose is negative.
func (g *grid) turnOutwards(faces [][]int32) error {
	var gap r3.Vec
	var volume, area float64
	for _, face := range faces {
		normal := g.newPolygon(face).normal
		gap = r3.Add(gap, normal)
		area += r3.Norm(normal)
		volume += r3.Dot(normal, r3.Sub(g.mean(face), g.position(faces[0][0])))
	}
	if len(faces) < 2 || !(r3.Norm(gap) <= 1e-3*area) {
		return errors.New("is a polyhedron whose faces do not close")
	}
	if volume < 0 {
		for _, face := range faces {
			slices.Reverse(face)
		}
	}
	return nil
}
