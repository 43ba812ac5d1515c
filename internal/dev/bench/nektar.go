//go:build linux

package main

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/zlib"

	"fevis/internal/base/bulk"
	"fevis/internal/base/jacobi"
	"fevis/scene/basis"
)

// nektarDataSize is the bytes of the coefficients of u, v, w and p.
const nektarDataSize = 4 * spectralElements * (spectralOrder + 1) * (spectralOrder + 1) * (spectralOrder + 1) * 8

// nektar is a quadratic mesh, and a solution as a serial run writes it: XML with one compressed block.
func (b *bench) nektar() spectralFormat {
	write := func(name string, cells, elements int) []string {
		g := grid{basis.Hexahedron, cells, 2}
		return []string{
			b.write(name+".xml", func(w *bufio.Writer) { g.writeNektarPart(w, elements) }),
			b.write(name+".fld", func(w *bufio.Writer) { g.writeNektarSolution(w, elements) }),
		}
	}
	return spectralFormat{name: "Nektar++", key: "nektar", write: write, floor: inflatingFloor, dataSize: func(string) int64 { return nektarDataSize }}
}

// writeNektarSolution gives each of four variables a product of three sines, on the grid's first elements.
func (g grid) writeNektarSolution(w *bufio.Writer, elements int) {
	const modes = spectralOrder + 1
	fmt.Fprintf(w, `<NEKTAR>
<ELEMENTS FIELDS="u,v,w,p" SHAPE="Hexahedron" BASIS="Ortho_A,Ortho_A,Ortho_A" NUMMODESPERDIR="UNIORDER:%[1]d,%[1]d,%[1]d" ID="0-%[2]d"
COMPRESSED="B64Z-LittleEndian" BITSIZE="64">`, modes, elements-1)
	encoded := base64.NewEncoder(base64.StdEncoding, w)
	packed, err := zlib.NewWriterLevel(encoded, zlib.HuffmanOnly) // such numbers hardly ever repeat
	must(err)
	var coefficients words
	for _, wavenumbers := range [][3]float64{{9, 7, 1}, {2, 9, 7}, {1, 3, 5}, {7, 2, 9}} {
		var lines [3][][]float64 // by axis and cell
		for axis, k := range wavenumbers {
			for cell := range g.cells {
				lines[axis] = append(lines[axis], legendreSeries(modes, func(t float64) float64 {
					return math.Sin(1 + k*(float64(cell)+t)/float64(g.cells))
				}))
			}
		}
		for e := range elements {
			coefficients = coefficients[:0]
			for _, c := range lines[2][e/g.cells/g.cells] {
				for _, b := range lines[1][e/g.cells%g.cells] {
					for _, a := range lines[0][e%g.cells] {
						coefficients = append(coefficients, math.Float64bits(a*b*c))
					}
				}
			}
			writeBinary(packed, coefficients...)
		}
	}
	must(packed.Close())
	must(encoded.Close())
	w.WriteString("</ELEMENTS>\n</NEKTAR>\n")
}

// legendreSeries returns the first coefficients of f on [0,1], in the Legendre polynomials that are orthonormal on [−1,1].
func legendreSeries(modes int, f func(t float64) float64) []float64 {
	coefficients := make([]float64, modes)
	points, weights := basis.GaussLegendre(modes)
	for i, t := range points {
		for n := range coefficients {
			coefficients[n] += 2 * weights[i] * f(t) * math.Sqrt(float64(n)+0.5) * jacobi.P(n, 0, 0, 2*t-1)
		}
	}
	return coefficients
}

// inflatingFloor is the time that it takes to read a solution, and to decode and inflate its one block with the usual libraries.
func inflatingFloor(path string) cost {
	return timed(func() {
		data, err := bulk.ReadFile(path)
		must(err)
		_, text, _ := bytes.Cut(data, []byte(`">`))
		text, _, _ = bytes.Cut(text, []byte("<"))
		packed := bulk.Make[byte](base64.StdEncoding.DecodedLen(len(text)))
		_, err = base64.StdEncoding.Decode(packed, text)
		must(err)
		stream, err := zlib.NewReader(bytes.NewReader(packed))
		must(err)
		_, err = io.ReadFull(stream, bulk.Make[byte](nektarDataSize))
		must(err)
	})
}
