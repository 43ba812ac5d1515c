package scene

import (
	"fevis/internal/parts/derive"
	"fevis/scene/basis"
)

// A Subject says which values are coloured. Each has a range of its own. The zero value is the mesh alone.
type Subject struct {
	Colouring Colouring
	Elements  Elements
	Boundary  bool // the attributes of a 2D mesh's boundary, and no elements
	Field     string
	Component basis.Scalar
}

func (s *Scene) subject() Subject {
	m := s.data.mesh
	switch {
	case s.Colouring != NoColouring:
		return Subject{Colouring: s.Colouring}
	case s.Boundary == BoundaryAttributes && m.Dim == 2 && s.Planar() && len(m.Boundary) > 0:
		return Subject{Boundary: true}
	case s.Elements >= Compression && s.HasPlaneVectors():
		return Subject{Elements: s.Elements, Field: s.data.field.Name}
	case s.Elements > Hidden && s.Elements < Compression && s.Planar():
		return Subject{Elements: s.Elements}
	case s.data.field != nil:
		return Subject{Field: s.data.field.Name, Component: s.Component}
	}
	return Subject{}
}

// isCategorical reports whether the colours stand for attributes, which a legend names.
func (sub Subject) isCategorical() bool {
	return sub.Colouring == ByAttribute || sub.Colouring == ByBoundaryAttribute
}

// ShowsValues reports whether the colours stand for numbers, and not for attributes or for nothing.
func (s *Scene) ShowsValues() bool { return s.subject() != Subject{} && !s.subject().isCategorical() }

// These functions of a vector can take the place of a Scene's Component where it HasPlaneVectors.
const (
	Direction basis.Scalar = basis.Magnitude - 1 - iota // from −π to π
	Divergence
	Curl
	Anisotropy // the difference of the eigenvalues of the symmetric gradient
)

// derivations has the settings that colour by a field derived from the scene's.
var derivations = map[Subject]*derive.Derivation{
	{Component: Divergence}: derive.Divergence,
	{Component: Curl}:       derive.Curl,
	{Component: Anisotropy}: derive.Anisotropy,
	{Elements: Compression}: derive.Compression,
	{Elements: Expansion}:   derive.Expansion,
}

// derivation returns nil unless the subject is derived from a field.
func (sub Subject) derivation() *derive.Derivation {
	return derivations[Subject{Elements: sub.Elements, Component: sub.Component}]
}

// HasVectors reports whether the field that is coloured can be drawn as arrows or as a displacement.
func (s *Scene) HasVectors() bool { return s.data.isVector() }

// HasPlaneVectors reports whether the field that is coloured is one of vectors on a flat 2D mesh.
func (s *Scene) HasPlaneVectors() bool { return s.HasVectors() && s.isFlat2D() }

func (s *Scene) isFlat2D() bool { return s.data.mesh.Dim == 2 && s.data.mesh.SpaceDim == 2 }
