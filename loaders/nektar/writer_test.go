package nektar

import (
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"fevis/scene/basis"
)

// A writer makes Nektar++ files from straight cells and a map that bends them.
type writer struct {
	dim       int
	vertices  []basis.Point
	bend      func(basis.Point) basis.Point
	order     int          // of the curves; none below 2
	line      distribution // on edges and quadrilaterals
	triangle  distribution // 0 for no points on faces
	shuffle   *rand.Rand   // if set, turns edges and faces at random
	byteOrder binary.AppendByteOrder

	ids    map[[4]int]int
	rows   [basis.Pyramid + 1][][]int // an ID, then those of the sides
	curves []writtenCurve
}

type writtenCurve struct {
	dim, id      int
	distribution distribution
	points       []basis.Point
}

var polygons = map[int]basis.Shape{2: basis.Segment, 3: basis.Triangle, 4: basis.Quadrilateral}

// label spreads IDs out, so that none is a position.
func label(position int) int { return 3*position + 2 }

// cell adds an element with vertices in Nektar++'s order.
func (w *writer) cell(shape basis.Shape, vertices ...int) {
	if shape.Dim() < 3 {
		w.part(vertices)
		return
	}
	row := []int{label(len(w.rows[shape]))}
	for _, face := range references[shape].faces {
		var corners []int
		for _, i := range face {
			corners = append(corners, vertices[i])
		}
		row = append(row, w.part(corners))
	}
	w.rows[shape] = append(w.rows[shape], row)
}

// part returns the ID of an edge or polygon, and adds it if it is new.
func (w *writer) part(corners []int) int {
	key, shape := [4]int{-1, -1, -1, -1}, polygons[len(corners)]
	copy(key[:], corners)
	slices.Sort(key[:])
	if id, known := w.ids[key]; known {
		return id
	}
	if w.shuffle != nil && shape.Dim() < w.dim {
		first := w.shuffle.IntN(len(corners))
		if corners = slices.Concat(corners[first:], corners[:first]); w.shuffle.IntN(2) == 0 {
			slices.Reverse(corners)
		}
	}
	var sides []int
	for i, corner := range corners {
		if shape == basis.Segment {
			sides = append(sides, label(corner))
		} else {
			sides = append(sides, w.part([]int{corner, corners[(i+1)%len(corners)]}))
		}
	}
	if w.ids == nil {
		w.ids = map[[4]int]int{}
	}
	id := label(len(w.ids))
	w.ids[key] = id
	w.rows[shape] = append(w.rows[shape], append([]int{id}, sides...))
	if w.order > 1 && (shape == basis.Segment || w.triangle != 0) {
		w.curve(shape, id, corners)
	}
	return id
}

func (w *writer) curve(shape basis.Shape, id int, corners []int) {
	c := writtenCurve{dim: shape.Dim(), id: id, distribution: w.line}
	if shape == basis.Triangle {
		c.distribution = w.triangle
	}
	for _, at := range c.distribution.nodes(shape, w.order) {
		var x basis.Point
		a, b := at[0], at[1]
		for i, weight := range []float64{(1 - a) * (1 - b), a * (1 - b), a * b, (1 - a) * b} {
			for k := range x {
				x[k] += weight * w.vertices[corners[min(i, len(corners)-1)]][k]
			}
		}
		c.points = append(c.points, w.bend(x))
	}
	w.curves = append(w.curves, c)
}

func (w *writer) file() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "<NEKTAR>\n<GEOMETRY DIM=\"%d\" SPACE=\"3\">\n", w.dim)
	w.writeVertices(&out)
	var lists []string
	for dim := 1; dim <= w.dim; dim++ {
		section := "ELEMENT"
		if dim < w.dim {
			section = []string{1: "EDGE", 2: "FACE"}[dim]
		}
		if section == "EDGE" && w.byteOrder != nil {
			w.pack(&out, section, slices.Concat(w.rows[basis.Segment]...))
			continue
		}
		fmt.Fprintf(&out, "<%s>\n", section)
		for shape, rows := range w.rows {
			if tag := references[shape].tag; len(rows) > 0 && basis.Shape(shape).Dim() == dim {
				w.writeRows(&out, tag, rows)
				for _, row := range rows {
					if dim == w.dim {
						lists = append(lists, fmt.Sprintf("%s[%d]", tag, row[0]))
					}
				}
			}
		}
		fmt.Fprintf(&out, "</%s>\n", section)
	}
	w.writeCurves(&out)
	fmt.Fprintf(&out, "<COMPOSITE><C ID=\"1\">%s</C></COMPOSITE>\n", strings.Join(lists, " "))
	out.WriteString("<DOMAIN> C[1] </DOMAIN>\n</GEOMETRY>\n</NEKTAR>\n")
	return out.Bytes()
}

func bare[Number int | float64](numbers []Number) string {
	return strings.Trim(fmt.Sprint(numbers), "[]")
}

func appendPoint(words []int, id int, x basis.Point) []int {
	return append(words, id, int(math.Float64bits(x[0])), int(math.Float64bits(x[1])), int(math.Float64bits(x[2])))
}

func (w *writer) writeVertices(out *bytes.Buffer) {
	if w.byteOrder != nil {
		var words []int
		for i, x := range w.vertices {
			words = appendPoint(words, label(i), w.bend(x))
		}
		w.pack(out, "VERTEX", words)
		return
	}
	out.WriteString("<VERTEX>\n")
	for i, x := range w.vertices {
		x = w.bend(x)
		fmt.Fprintf(out, "<V ID=\"%d\">%s</V>\n", label(i), bare(x[:]))
	}
	out.WriteString("</VERTEX>\n")
}

func (w *writer) writeRows(out *bytes.Buffer, tag string, rows [][]int) {
	if w.byteOrder != nil {
		w.pack(out, tag, slices.Concat(rows...))
		return
	}
	if tag == "S" && w.dim > 1 {
		tag = "E"
	}
	for _, row := range rows {
		fmt.Fprintf(out, "<%s ID=\"%d\">%s</%[1]s>\n", tag, row[0], bare(row[1:]))
	}
}

func (w *writer) writeCurves(out *bytes.Buffer) {
	if w.byteOrder == nil {
		out.WriteString("<CURVED>\n")
		for _, c := range w.curves {
			name := []string{1: "EDGE", 2: "FACE"}[c.dim]
			fmt.Fprintf(out, `<%c ID="0" %sID="%d" TYPE="%s" NUMPOINTS="%d">`, name[0], name, c.id, distributionNames[c.distribution], len(c.points))
			for _, x := range c.points {
				fmt.Fprintln(out, bare(x[:]))
			}
			fmt.Fprintf(out, "</%c>\n", name[0])
		}
		out.WriteString("</CURVED>\n")
		return
	}
	var headers [3][]int
	var all []basis.Point
	for _, c := range w.curves {
		headers[c.dim] = append(headers[c.dim], 0, c.id, len(c.points), 0, len(all), int(c.distribution))
		all = append(all, c.points...)
	}
	var index, points []int
	for i := range all { // stored backwards, under IDs that mean nothing
		index, points = append(index, len(all)-1-i), appendPoint(points, 0, all[len(all)-1-i])
	}
	fmt.Fprintf(out, "<CURVED COMPRESSED=\"B64Z-%s\">\n<E>%s</E>\n<F>%s</F>\n", w.byteOrder, w.deflate(headers[1]), w.deflate(headers[2]))
	fmt.Fprintf(out, "<DATAPOINTS ID=\"0\">\n<INDEX>%s</INDEX>\n<POINTS>%s</POINTS>\n</DATAPOINTS>\n</CURVED>\n", w.deflate(index), w.deflate(points))
}

func (w *writer) pack(out *bytes.Buffer, tag string, words []int) {
	fmt.Fprintf(out, "<%s COMPRESSED=\"B64Z-%s\" BITSIZE=\"32\">%s</%[1]s>\n", tag, w.byteOrder, w.deflate(words))
}

func (w *writer) deflate(words []int) string {
	var data []byte
	for _, word := range words {
		data = w.byteOrder.AppendUint64(data, uint64(word))
	}
	var packed bytes.Buffer
	stream := zlib.NewWriter(&packed)
	stream.Write(data)
	stream.Close()
	for packed.Len()%3 != 0 {
		packed.WriteByte(0)
	}
	return base64.StdEncoding.EncodeToString(packed.Bytes())
}

func unbent(x basis.Point) basis.Point { return x }

// solids adds a unit cube with a prism on one side, a pyramid on top and a tetrahedron on that.
func (w *writer) solids() *writer {
	w.dim = 3
	w.vertices = []basis.Point{
		{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1},
		{2, 0, 0}, {2, 1, 0}, {0.5, 0.5, 2}, {0.5, -1, 1},
	}
	w.cell(basis.Hexahedron, 0, 1, 2, 3, 4, 5, 6, 7)
	w.cell(basis.Wedge, 1, 8, 9, 2, 5, 6)
	w.cell(basis.Pyramid, 4, 5, 6, 7, 10)
	w.cell(basis.Tetrahedron, 5, 4, 11, 10)
	return w
}

// box adds a grid of unit cubes.
func (w *writer) box(nx, ny, nz int) *writer {
	w.dim = 3
	dy, dz := nx+1, (nx+1)*(ny+1)
	for v := range dz * (nz + 1) {
		w.vertices = append(w.vertices, basis.Point{float64(v % dy), float64(v % dz / dy), float64(v / dz)})
	}
	for v := range dz * nz {
		if v%dy < nx && v%dz/dy < ny {
			w.cell(basis.Hexahedron, v, v+1, v+1+dy, v+dy, v+dz, v+dz+1, v+dz+1+dy, v+dz+dy)
		}
	}
	return w
}
