//go:build linux

package main

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strings"

	"fevis/scene/basis"
)

// The writers in this file are for quadratic hexahedra, whose nodes form a lattice of half cells.

// The x, y and z of each node: corners, edges, faces and centre.
const (
	vtkNodes  = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111"
	gmshNodes = "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111"
	nodeCount = 27
)

func (g grid) latticeSide() int { return 2*g.cells + 1 }

// words are 64-bit integers, or the bits of floats.
type words []uint64

func (ws *words) add(numbers ...int) {
	for _, n := range numbers {
		*ws = append(*ws, uint64(n))
	}
}

func (ws *words) addPoint(x basis.Point) {
	*ws = append(*ws, math.Float64bits(x[0]), math.Float64bits(x[1]), math.Float64bits(x[2]))
}

func (g grid) latticePoints() (points words) {
	eachSite(3, g.latticeSide(), func(node site) { points.addPoint(g.position(node.over(2))) })
	return points
}

// eachNodeList visits each element's nodes in some order, numbered from first.
func (g grid) eachNodeList(order string, first int, visit func(nodes []int)) {
	offsets, nodes := strings.Fields(order), make([]int, nodeCount)
	eachSite(3, g.cells, func(cell site) {
		for i, at := range offsets {
			nodes[i] = first + cell.plus(cell).plus(site{int(at[0] - '0'), int(at[1] - '0'), int(at[2] - '0')}).number(g.latticeSide())
		}
		visit(nodes)
	})
}

func writeBinary[Number uint8 | int32 | uint64](w io.Writer, numbers ...Number) {
	binary.Write(w, binary.LittleEndian, numbers)
}

// writeVTU writes raw, appended arrays.
func (g grid) writeVTU(w *bufio.Writer) {
	const triquadraticHexahedron = 29
	var connectivity, offsets words
	g.eachNodeList(vtkNodes, 0, func(nodes []int) {
		connectivity.add(nodes...)
		offsets.add(len(connectivity))
	})
	points := g.latticePoints()
	var appended bytes.Buffer
	array := func(attributes string, size int) string {
		tag := fmt.Sprintf(`<DataArray %s format="appended" offset="%d"/>`, attributes, appended.Len())
		writeBinary(&appended, uint64(size))
		return tag
	}
	wordArray := func(attributes string, values words) string {
		defer writeBinary(&appended, values...)
		return array(attributes, 8*len(values))
	}
	fmt.Fprintln(w, `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">`)
	fmt.Fprintf(w, "<UnstructuredGrid><Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n", len(points)/3, len(offsets))
	fmt.Fprintln(w, "<Points>", wordArray(`type="Float64" NumberOfComponents="3"`, points), "</Points>")
	fmt.Fprintln(w, "<Cells>", wordArray(`type="Int64" Name="connectivity"`, connectivity), wordArray(`type="Int64" Name="offsets"`, offsets))
	fmt.Fprintln(w, array(`type="UInt8" Name="types"`, len(offsets)), "</Cells>")
	appended.Write(bytes.Repeat([]byte{triquadraticHexahedron}, len(offsets)))
	fmt.Fprintf(w, "</Piece></UnstructuredGrid>\n<AppendedData encoding=\"raw\">_%s\n</AppendedData>\n</VTKFile>\n", &appended)
}

// writeGmsh writes binary MSH 4.1, with one block of nodes and one of elements.
func (g grid) writeGmsh(w *bufio.Writer) {
	const hexahedron27 = 12
	writeBlock := func(section string, kind int32, count int, content words) {
		fmt.Fprintf(w, "$%s\n", section)
		writeBinary(w, 1, uint64(count), 1, uint64(count))
		writeBinary(w, 3, 1, kind)
		writeBinary(w, uint64(count))
		writeBinary(w, content...)
		fmt.Fprintf(w, "\n$End%s\n", section)
	}
	w.WriteString("$MeshFormat\n4.1 1 8\n\x01\x00\x00\x00\n$EndMeshFormat\n")
	var tags, elements words
	for node := range power(g.latticeSide(), 3) {
		tags.add(1 + node)
	}
	writeBlock("Nodes", 0, len(tags), append(tags, g.latticePoints()...))
	g.eachNodeList(gmshNodes, 1, func(nodes []int) {
		elements.add(1 + len(elements)/(1+nodeCount))
		elements.add(nodes...)
	})
	writeBlock("Elements", hexahedron27, g.elementCount(), elements)
}

// A nektarFile holds the records of a Nektar++ mesh. Each site of the lattice is the
// centre of an entity, whose dimension is the number of its odd coordinates.
type nektarFile struct {
	grid
	ids             []int // by site
	counts          [4]int
	records, curves [4]words // by dimension
	index           words
}

// nektarSides lists an entity's sides in Nektar++'s order, as one of its axes and a step along it.
var nektarSides = [4][][2]int{
	1: {{0, -1}, {0, 1}},
	2: {{1, -1}, {0, 1}, {1, 1}, {0, -1}},
	3: {{2, -1}, {1, -1}, {0, 1}, {1, 1}, {0, -1}, {2, 1}},
}

func oddAxes(s site) (axes []int) {
	for axis, x := range s {
		if x%2 == 1 {
			axes = append(axes, axis)
		}
	}
	return axes
}

func (f *nektarFile) addEntity(centre site) {
	axes, id := oddAxes(centre), f.ids[centre.number(f.latticeSide())]
	dim := len(axes)
	if f.records[dim].add(id); dim == 0 {
		f.records[0].addPoint(f.position(centre.over(2)))
	}
	for _, side := range nektarSides[dim] {
		at := centre
		at[axes[side[0]]] += side[1]
		f.records[dim].add(f.ids[at.number(f.latticeSide())])
	}
	if dim == 1 || dim == 2 {
		const polyEvenlySpaced = 17
		f.curves[dim].add(id, id, power(3, dim), 0, len(f.index), polyEvenlySpaced)
		eachSite(dim, 3, func(node site) {
			at := centre
			for k, axis := range axes {
				at[axis] += node[k] - 1
			}
			f.index.add(at.number(f.latticeSide()))
		})
	}
}

// writeNektar writes compressed XML with a curve on every edge and face. The format has no place for the centre node.
func (g grid) writeNektar(w *bufio.Writer) { g.writeNektarPart(w, g.elementCount()) }

// writeNektarPart is writeNektar for the grid's first elements.
func (g grid) writeNektarPart(w *bufio.Writer, elements int) {
	f := nektarFile{grid: g}
	var points words
	eachSite(3, g.latticeSide(), func(centre site) {
		dim := len(oddAxes(centre))
		points.add(len(f.ids))
		points.addPoint(g.position(centre.over(2)))
		f.ids = append(f.ids, f.counts[dim])
		f.counts[dim]++
	})
	eachSite(3, g.latticeSide(), f.addEntity)
	f.records[3] = f.records[3][:elements*(1+len(nektarSides[3]))]
	const compressed = `COMPRESSED="B64Z-LittleEndian" BITSIZE="64"`
	fmt.Fprintf(w, `<NEKTAR>
<GEOMETRY DIM="3" SPACE="3">
<VERTEX %[1]s>%[2]s</VERTEX>
<EDGE %[1]s>%[3]s</EDGE>
<FACE><Q %[1]s>%[4]s</Q></FACE>
<ELEMENT><H %[1]s>%[5]s</H></ELEMENT>
<CURVED %[1]s><E>%[6]s</E><F>%[7]s</F>
<DATAPOINTS ID="0"><INDEX>%[8]s</INDEX><POINTS>%[9]s</POINTS></DATAPOINTS></CURVED>
<COMPOSITE><C ID="1">H[0-%[10]d]</C></COMPOSITE>
<DOMAIN>C[1]</DOMAIN>
</GEOMETRY>
</NEKTAR>
`, compressed, f.records[0].deflated(), f.records[1].deflated(), f.records[2].deflated(), f.records[3].deflated(),
		f.curves[1].deflated(), f.curves[2].deflated(), f.index.deflated(), points.deflated(), elements-1)
}

func (ws words) deflated() string {
	var packed bytes.Buffer
	stream := zlib.NewWriter(&packed)
	writeBinary(stream, ws...)
	stream.Close()
	return base64.StdEncoding.EncodeToString(packed.Bytes())
}
