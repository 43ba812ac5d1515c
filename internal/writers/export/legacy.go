package export

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
)

// writeLegacy writes a binary .vtk file, of a version that old tools read if it can.
func (g *grid) writeLegacy(w io.Writer) error {
	positions, pointData, cellData := g.fieldArrays(longestLegacyName)
	e := &encoder{bufio.NewWriter(w), binary.BigEndian}
	version, writeCells := "4.2", g.writeCountedCells
	if g.hasLagrangeHexahedra() {
		version, writeCells = "5.1", g.writeOffsetCells
	}
	fmt.Fprintf(e, "# vtk DataFile Version %s\nWritten by fevis\nBINARY\nDATASET UNSTRUCTURED_GRID\n", version)
	fmt.Fprintf(e, "POINTS %d double\n", positions.tuples)
	positions.write(e)
	writeCells(e)
	fmt.Fprintf(e, "\nCELL_TYPES %d\n", g.cells)
	for c := range g.allCells() {
		e.int32(int32(c.vtkType))
	}

	writeLegacyData(e, "CELL_DATA", cellData)
	writeLegacyData(e, "POINT_DATA", pointData)
	e.WriteString("\n")
	return e.Flush()
}

func (g *grid) writeCountedCells(e *encoder) {
	fmt.Fprintf(e, "\nCELLS %d %d\n", g.cells, g.cells+g.references)
	for c, points := range g.allCells() {
		e.int32(int32(len(c.nodes)))
		c.writePoints(e, points)
	}
}

func (g *grid) writeOffsetCells(e *encoder) {
	fmt.Fprintf(e, "\nCELLS %d %d\nOFFSETS int\n", g.cells+1, g.references)
	e.int32(0)
	g.offsets().write(e)
	e.WriteString("\nCONNECTIVITY int\n")
	g.connectivity().write(e)
}

// writeLegacyData uses a FIELD block, which takes any number of arrays and components.
func writeLegacyData(e *encoder, keyword string, arrays []array) {
	if len(arrays) == 0 {
		return
	}
	fmt.Fprintf(e, "\n%s %d\nFIELD FieldData %d", keyword, arrays[0].tuples, len(arrays))
	for _, a := range arrays {
		fmt.Fprintf(e, "\n%s %d %d %s\n", escapeLegacy(a.name), a.components, a.tuples, a.number.legacy)
		a.write(e)
		if a.padded {
			fmt.Fprintf(e, "\nMETADATA\nCOMPONENT_NAMES\n%s\n", strings.Join(paddedNames, "\n"))
		}
	}
}
