package export

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"fevis/scene/mesh"
)

// IsParallel reports whether a path names a file that WritePieces writes.
func IsParallel(path string) bool { return extension(path) == ".pvtu" }

// WritePieces writes a .pvtu file, and a .vtu file for each piece in a folder
// beside it. It opens the pieces in turn and keeps none; open returns a nil mesh
// for an empty one. Warnings and errors are as for Write.
func WritePieces(path string, count int, open func(piece int) (*mesh.Mesh, Options, error)) (warnings []string, err error) {
	w := &pieceWriter{path: path, count: count, open: open}
	if err = w.write(); errors.Is(err, errArraysDiffer) {
		// VTK needs the same arrays in every piece, but a field may be constant in the elements of only some.
		w = &pieceWriter{path: path, count: count, open: open, allNodal: true}
		err = w.write()
	}
	if err != nil {
		return nil, err
	}
	return w.notes.warnings(), nil
}

var errArraysDiffer = errors.New("has other fields than the pieces before it")

type pieceWriter struct {
	path     string
	count    int
	open     func(piece int) (*mesh.Mesh, Options, error)
	allNodal bool

	arrays  string // the index's description of them
	sources strings.Builder
	notes   notes
}

func (w *pieceWriter) write() error {
	return writeWithFolder(w.path, "_pieces", func(f *folder) (index string, err error) {
		for piece := range w.count {
			if err := w.writePiece(f, piece); err != nil {
				return "", err
			}
		}
		if w.arrays == "" {
			return "", fmt.Errorf("%s: no piece has any elements", w.path)
		}
		return w.index(), nil
	})
}

func (w *pieceWriter) writePiece(f *folder, piece int) error {
	m, options, err := w.open(piece)
	if f.inputs = append(f.inputs, options.Inputs...); err != nil || m == nil {
		return err
	}
	name := fmt.Sprintf("piece_%d.vtu", piece)
	options.allNodal = w.allNodal
	p := newPlan(m, options)
	parts := p.elements()
	if err := p.checkSize(f.pathOf(name), parts); err != nil {
		return err
	}
	g := p.newGrid(parts)
	arrays := g.describeArrays()
	if w.arrays = cmp.Or(w.arrays, arrays); arrays != w.arrays {
		return fmt.Errorf("%s: piece %d %w", w.path, piece, errArraysDiffer)
	}
	w.notes.merge(p.notes)
	fmt.Fprintf(&w.sources, "<Piece Source=%s/>\n", f.reference(name))
	return f.write(name, g)
}

func (g *grid) describeArrays() string {
	var text strings.Builder
	for _, s := range g.dataSections() {
		fmt.Fprintf(&text, "<P%s%s>\n", s.tag, s.attributes)
		for _, a := range s.arrays {
			fmt.Fprintf(&text, "  <PDataArray %s/>\n", a.xmlAttributes())
		}
		fmt.Fprintf(&text, "</P%s>\n", s.tag)
	}
	return text.String()
}

func (w *pieceWriter) index() string {
	return xmlDeclaration + `<VTKFile type="PUnstructuredGrid" version="1.0">` + "\n" +
		`<PUnstructuredGrid GhostLevel="0">` + "\n" + w.arrays + w.sources.String() + "</PUnstructuredGrid>\n</VTKFile>\n"
}
