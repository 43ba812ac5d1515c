// Package mfem reads MFEM's meshes (plain, non-conforming, inline and NURBS), its forms of
// Netgen's and TrueGrid's meshes, grid functions and VisIt collections.
// Conventions follow MFEM 4.9; https://mfem.org/mesh-formats describes the files.
package mfem

import (
	"strings"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

func scan(file *input.File) *input.Scanner {
	s := file.Scan()
	s.Comment = '#'
	return s
}

// Sniff reports whether the file is an MFEM mesh.
func Sniff(file *input.File) bool { return scan(file).Accept("MFEM") && !SniffSolution(file) }

// StartsMesh reports whether the next word is the first of a mesh.
func StartsMesh(s input.Scanner) bool {
	return s.Accept("MFEM") || startsNetgen(s) || startsTrueGrid(s)
}

// Read reads a mesh of any kind.
func Read(file *input.File) (*input.Document, error) {
	s := scan(file)
	m, patches := readAnyMesh(s)
	if s.Err() != nil {
		return nil, s.Err()
	}
	readSolution := solutionReader(m, patches)
	if startsSolution(*s) {
		readSolution = afterMesh(file.Name, s.Position(), readSolution)
	}
	return &input.Document{Mesh: m, ReadFields: input.OneField(readSolution)}, nil
}

func readAnyMesh(s *input.Scanner) (m *mesh.Mesh, patches *patchwork) {
	s.AtEnd()
	header := s.Line()
	switch strings.ToLower(strings.Join(strings.Fields(header), " ")) {
	case "mfem mesh v1.0", "mfem mesh v1.1":
		m = readMesh(s, false)
	case "mfem mesh v1.2", "mfem mesh v1.3":
		m = readMesh(s, true)
	case "mfem nc mesh v1.0":
		m = readNonconforming(s, false)
	case "mfem nc mesh v1.1":
		m = readNonconforming(s, true)
	case "mfem inline mesh v1.0":
		m = readInline(s)
	case "mfem nurbs mesh v1.0", "mfem nurbs mesh v1.1":
		patches = readPatchwork(s)
		m = readNURBS(s, patches)
	case "mfem nurbs nc-patch mesh v1.0":
		patches = readNonconformingPatchwork(s)
		m = readNURBS(s, patches)
	case "linemesh":
		m = readLineMesh(s)
	case "areamesh2":
		m = readAreaMesh(s, false)
	case "curved_areamesh2":
		m = readAreaMesh(s, true)
	case "netgen", "netgen_neutral_format":
		m = readNetgen(s)
	case "truegrid":
		m = readTrueGrid(s)
	default:
		s.Fail("unsupported kind of MFEM mesh: %s", input.Quote(header))
	}
	return m, patches
}

// readMesh reads what follows the header "MFEM mesh".
func readMesh(s *input.Scanner, hasEndMark bool) *mesh.Mesh {
	m := &mesh.Mesh{Order: 1}
	s.Expect("dimension")
	m.Dim = s.Between("the dimension", 1, 3)
	elements := readCells(s, "elements", m.Dim)
	m.Sets = readSets(s, "attribute_sets")
	boundary := readCells(s, "boundary", m.Dim-1)
	m.BoundarySets = readSets(s, "bdr_attribute_sets")
	nodes, lineage := readOldHierarchy(s, &elements.Cells)
	s.Expect("vertices")
	vertices := s.Count("vertices")
	elements.checkVertices(s, vertices)
	boundary.checkVertices(s, vertices)
	if s.Err() != nil {
		return nil
	}
	m.Cells = elements.Cells
	if m.Len() == 0 {
		return m // a rank may have no elements
	}
	if s.Accept("nodes") {
		readNodes(s, m, nil)
	} else {
		m.SpaceDim = s.Between("the space dimension", m.Dim, 3)
		coordinates := s.Finites("a coordinate", vertices*m.SpaceDim)
		if nodes != nil {
			coordinates = nodes.coordinates(s, coordinates, m.SpaceDim, lineage, vertices)
		}
		m.Geometry = m.AtVertices(coordinates, m.SpaceDim)
	}
	m.Boundary = boundary.asSidesOf(s, m)
	if nodes != nil && s.Err() == nil {
		findHanging(m, nodes)
	}
	// One rank's piece of a parallel mesh goes on after its own end mark.
	if ended := s.Accept("mfem_mesh_end") || s.Accept("mfem_serial_mesh_end"); !ended && hasEndMark {
		s.Expect("mfem_mesh_end")
	} else if !ended {
		expectEnd(s)
	}
	return m
}

func expectEnd(s *input.Scanner) {
	if !s.Continues && !s.AtEnd() && !startsSolution(*s) {
		s.Unexpected("the end of the mesh", s.Word())
	}
}

// readNodes reads the grid function that is the mesh's geometry.
func readNodes(s *input.Scanner, m *mesh.Mesh, patches *patchwork) {
	nodes := readGridFunction(s, m, patches, true)
	if s.Err() == nil {
		m.Geometry, m.SpaceDim, m.Order = nodes.Values, nodes.Components, nodes.Order
		m.Periodic, m.Nodes = nodes.discontinuous, nodes.nets
	}
}
