package export

import (
	"bufio"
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
		{"PointData", activeScalars(pointData), pointData},
		{"CellData", activeScalars(cellData[1:]), cellData},
		{"Points", "", []array{positions}},
	}
}

func (a array) xmlAttributes() string {
	return fmt.Sprintf(`type=%q Name=%s NumberOfComponents="%d"`, a.number.xml, quoteXML(a.name), a.components)
}

// writeXML writes a .vtu file, with raw appended data.
func (g *grid) writeXML(w io.Writer) error {
	sections := append(g.dataSections(), section{"Cells", "", []array{g.connectivity(), g.offsets(), g.types()}})
	version := "1.0"
	if g.hasLagrangeHexahedra() {
		version = "2.2"
	}

	e := &encoder{bufio.NewWriter(w), binary.LittleEndian}
	e.WriteString(xmlDeclaration)
	fmt.Fprintf(e, `<VTKFile type="UnstructuredGrid" version=%q byte_order="LittleEndian" header_type="UInt64">`+"\n", version)
	fmt.Fprintf(e, "<UnstructuredGrid>\n"+`<Piece NumberOfPoints="%d" NumberOfCells="%d">`+"\n", g.pointCount(), g.cells)
	offset := 0
	for _, section := range sections {
		fmt.Fprintf(e, "<%s%s>\n", section.tag, section.attributes)
		for _, a := range section.arrays {
			fmt.Fprintf(e, `  <DataArray %s format="appended" offset="%d"/>`+"\n", a.xmlAttributes(), offset)
			offset += 8 + a.bytes()
		}
		fmt.Fprintf(e, "</%s>\n", section.tag)
	}
	e.WriteString("</Piece>\n</UnstructuredGrid>\n" + `<AppendedData encoding="raw">` + "\n_")
	for _, section := range sections {
		for _, a := range section.arrays {
			e.uint64(uint64(a.bytes()))
			a.write(e)
		}
	}
	e.WriteString("\n</AppendedData>\n</VTKFile>\n")
	return e.Flush()
}

func (a array) bytes() int { return a.tuples * a.components * a.number.bytes }

// activeScalars marks the first scalar array as the one to colour by.
func activeScalars(arrays []array) string {
	if i := slices.IndexFunc(arrays, func(a array) bool { return a.components == 1 }); i >= 0 {
		return " Scalars=" + quoteXML(arrays[i].name)
	}
	return ""
}
