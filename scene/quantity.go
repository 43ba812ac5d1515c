package scene

// A quantity is one thing that is drawn of the mesh, such as its faces, the isosurfaces of
// a field or the arrows of another. A new kind is a file with such a type, and a line in quantities.
type quantity interface {
	// name is the key of the quantity's memo, and is unique in a scene.
	name() string
	// draw does the slow work, and adds the quantity's sheets or marks to the build.
	draw(b *builder)
}

// quantities returns the quantities that the settings ask for, in the order in which they are drawn.
// Those that yield marks come last, since they stand on the sheets of the others.
func (s *Scene) quantities(colours *painting) (list []quantity) {
	add := func(wanted bool, q quantity) {
		if wanted {
			list = append(list, q)
		}
	}
	vectors, levels := s.vectorData(), s.IsoValues()
	// A 2D mesh's boundary can be shown in place of its elements.
	hasElements := !colours.Boundary
	isDisplaced := hasElements && vectors != nil && s.Vectors.DisplacedMesh
	hasGrid := isDisplaced && s.Vectors.Grid != NoGrid && s.isFlat2D()

	add(true, faces{})
	add(hasElements && s.Solid() && s.Cut.Mode != NoCut && s.Cut.showsAnything(), cutFaces{})
	add(hasElements && len(levels) > 0, isosurfaces{s.isoData(), levels})
	add(hasElements && s.data.mesh.Dim == 2 && (s.Boundary != NoBoundary || s.Colouring == ByBoundaryAttribute), boundary{})
	add(s.showsLowerCells(colours), lowerCells{})
	add(isDisplaced && !hasGrid, displacedMesh{})
	add(hasGrid, gridLines{vectors, 0})
	add(hasGrid, gridLines{vectors, 1})
	add(hasElements, selectedCell{})

	add(s.Nodes, nodes{})
	add(hasElements && s.Ordering != NoOrdering, orderingCurve{})
	add(vectors != nil && s.Vectors.Arrows != NoArrows, arrows{vectors})
	add(s.Numbering != NoNumbers, numberLabels{})
	return list
}
