package export

import (
	"bufio"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"
)

const xmlDeclaration = `<?xml version="1.0" encoding="UTF-8"?>` + "\n"

// A section is a tag that holds arrays.
type section struct {
	tag, attributes string
	arrays          []array
}

// dataSections returns all the sections but that of the cells.
func (g *grid) dataSections() []section {
	positions, pointData, cellData := g.fieldArrays(math.MaxInt)
	return []section{
		{"PointData", active(pointData), pointData},
		{"CellData", active(cellData[1:]), cellData},
		{"Points", "", []array{positions}},
	}
}

func (a array) xmlAttributes() string {
	text := fmt.Sprintf(`type=%q Name=%s NumberOfComponents="%d"`, a.number.xml, quoteXML(a.name), a.components)
	if a.padded {
		for i, name := range paddedNames {
			text += fmt.Sprintf(" ComponentName%d=%q", i, name)
		}
	}
	return text
}

// writeXML writes a .vtu file, with inline base64. ParaView 5.11 cannot read appended data with expat 2.6 or later.
func (g *grid) writeXML(w io.Writer) error {
	sections := append(g.dataSections(), section{"Cells", "", []array{g.connectivity(), g.offsets(), g.types()}})
	version := "1.0"
	if g.hasLagrangeHexahedra() {
		version = "2.2"
	}

	e := &encoder{bufio.NewWriterSize(w, 1<<16), binary.LittleEndian}
	e.WriteString(xmlDeclaration)
	fmt.Fprintf(e, `<VTKFile type="UnstructuredGrid" version=%q byte_order="LittleEndian" header_type="UInt64">`+"\n", version)
	fmt.Fprintf(e, "<UnstructuredGrid>\n"+`<Piece NumberOfPoints="%d" NumberOfCells="%d">`+"\n", g.pointCount(), g.cells)
	for _, section := range sections {
		fmt.Fprintf(e, "<%s%s>\n", section.tag, section.attributes)
		for _, a := range section.arrays {
			fmt.Fprintf(e, `  <DataArray %s format="binary">`+"\n", a.xmlAttributes())
			a.writeBase64(e)
			e.WriteString("\n  </DataArray>\n")
		}
		fmt.Fprintf(e, "</%s>\n", section.tag)
	}
	e.WriteString("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n")
	return e.Flush()
}

// writeBase64 writes the array's size and numbers as one run. Any error stays in out.
func (a array) writeBase64(out *encoder) {
	text := base64.NewEncoder(base64.StdEncoding, out)
	e := &encoder{bufio.NewWriter(text), out.order}
	e.uint64(uint64(a.bytes()))
	a.write(e)
	e.Flush()
	text.Close()
}

func (a array) bytes() int { return a.tuples * a.components * a.number.bytes }

// active marks the first scalar array as the one to colour by, and the first vector as the one to warp by.
func active(arrays []array) (attributes string) {
	mark := func(attribute string, components int) {
		if i := slices.IndexFunc(arrays, func(a array) bool { return a.components == components }); i >= 0 {
			attributes += " " + attribute + "=" + quoteXML(arrays[i].name)
		}
	}
	mark("Scalars", 1)
	mark("Vectors", 3)
	return attributes
}
