package mfem

import (
	"bytes"

	"fevis/loaders/internal/input"
	"fevis/scene/mesh"
)

// ReadEmbedded reads a mesh that other text follows, and if asked the solution after it, as the
// mesh's only field. It stops early in a mesh that has no elements. Errors go to the scanner.
func ReadEmbedded(s *input.Scanner, withSolution bool) *mesh.Mesh {
	s.Continues = true
	if s.Accept("MFEM INLINE") {
		s.Fail("an inline mesh cannot be part of a stream, since nothing marks its end")
	}
	m, patches := readAnyMesh(s)
	if s.Err() != nil || m.Len() == 0 {
		return m
	}
	if s.Accept("communication_groups") {
		for s.Err() == nil && !s.Accept("mfem_mesh_end") {
			if s.Word() == "" {
				s.Expect("mfem_mesh_end")
			}
		}
	}
	if withSolution {
		m.Fields = []*mesh.Field{readSolution(s, m, patches)}
	}
	return m
}

// ReadVertexValues reads one run of numbers for each component, with a number for each vertex.
func ReadVertexValues(s *input.Scanner, m *mesh.Mesh, components int) *mesh.Field {
	values := readValues(s, "a value at each vertex", components*m.VertexCount(), ofSolution)
	return &mesh.Field{Components: components, Order: 1, Values: m.AtVertices(interleave(values, components), components), NonFinite: input.CountNonFinite(values)}
}

// readSolution reads a real or complex grid function, or a quadrature function.
func readSolution(s *input.Scanner, m *mesh.Mesh, patches *patchwork) *mesh.Field {
	if s.Accept("QuadratureSpace") {
		return readQuadrature(s, m)
	}
	solution := readGridFunction(s, m, patches, false)
	return &solution.Field
}

func startsSolution(s input.Scanner) bool {
	return s.Accept("FiniteElementSpace") || s.Accept("MFEM FiniteElementSpace") || acceptComplex(&s) || s.Accept("QuadratureSpace")
}

// afterMesh makes a reader of solutions skip the mesh, which ends at an offset, when it is given the mesh's own file.
func afterMesh(name string, end int, read func(*input.File) (*mesh.Field, error)) func(*input.File) (*mesh.Field, error) {
	return func(file *input.File) (*mesh.Field, error) {
		if file.Name == name && end < len(file.Data) {
			file = &input.File{Name: name, Data: file.Data[end:], LinesBefore: bytes.Count(file.Data[:end], []byte("\n"))}
		}
		return read(file)
	}
}

func acceptComplex(s *input.Scanner) bool {
	return s.Accept("ComplexGridFunction") || s.Accept("ParComplexGridFunction")
}

// joinParts takes all real parts followed by all imaginary parts, and puts those of each degree of freedom side by side.
func joinParts(values []float64, components int, interleaved bool) []float64 {
	if !interleaved {
		return interleave(values, 2*components)
	}
	half, joined := len(values)/2, make([]float64, 0, len(values))
	for i := 0; i < half; i += components {
		joined = append(append(joined, values[i:i+components]...), values[half+i:half+i+components]...)
	}
	return joined
}
