// Package tess turns what can be seen of a mesh into triangles and lines, as
// finely as a view needs and without cracks: its faces and curves (a Surface),
// and the cuts and isosurfaces through its solids (a Section).
package tess

import (
	"sync"

	"fevis/internal/base/bulk"
	"fevis/internal/base/parallel"
	"fevis/internal/parts/scratch"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A Part is a side of an element with its boundary attribute, or if its index
// is Whole, an element with its own attribute.
type Part = mesh.BoundarySide

// Whole is the index that makes a mesh.Side stand for all of its element.
const Whole = 255

// A Source sets dst to a function on a part. It is called from several goroutines at once.
type Source func(part Part, dst *basis.Bezier)

// OnParts restricts a function on the elements to their parts.
func OnParts(source mesh.Source) Source {
	return func(part Part, dst *basis.Bezier) {
		if part.Index == Whole {
			source(int(part.Element), dst)
			return
		}
		element := scratch.Bezier()
		defer scratch.Release(element)
		source(int(part.Element), element)
		element.Side(int(part.Index), dst)
	}
}

// A Spec says what to draw of a mesh, and in which colours.
type Spec struct {
	Mesh     *mesh.Mesh // for how the elements are joined
	Parts    []Part
	Geometry Source
	// Values colours the parts, by magnitude if it has several components.
	Values Source
	// Lift makes the value the z coordinate of a mesh in a plane.
	Lift bool
	// Torn says that Geometry may part the neighbours on an edge.
	Torn bool
	// Ribbon is the width of the strip that stands for a mesh on a line.
	Ribbon float64
	Units  Units
	// Check, unless it is nil, is called often during slow work. The scene abandons such work by a panic of its own from there.
	Check func()
	// Recoloured says that the drawing will be given other values too, which may vary where these do not.
	Recoloured bool
}

func (s *Spec) check() {
	if s.Check != nil {
		s.Check()
	}
}

// A Surface is the faces or curves that are drawn, ready to be tessellated for
// any view. It does not change, so it can be used from several goroutines.
type Surface struct {
	Spec
	patches []patch     // one for each part
	kept    []functions // likewise, or nil if there are more than mostKept

	joints func() joints // must be called before the patches' edges are used
}

// A surface with more patches makes their functions again when it needs them, which is faster than filling fresh memory.
const mostKept = 100_000

// functions are what is drawn of a patch. The geometry is in the drawing's units. So are the
// values, but that the origin cannot be taken off a magnitude before it is evaluated.
type functions struct{ geometry, values basis.Bezier }

// A patch is an element of a curve or surface, or a face of a solid.
type patch struct {
	box              mesh.Box // in the drawing's units, lifted
	bend, heightBend bend

	shape        basis.Shape
	coefficients int32 // the count of the values' numbers, or 0 if they are linear
	vertices     [4]int32
	edges        [4]int32 // numbered over the surface
	drawn        uint8    // the set of edges that this patch draws
}

// NewSurface prepares parts that are faces or curves.
func NewSurface(spec Spec) *Surface {
	s := &Surface{Spec: spec, patches: bulk.Make[patch](len(spec.Parts))}
	if len(s.Parts) <= mostKept {
		s.kept = bulk.Make[functions](len(s.Parts))
	}
	cells := spec.Mesh.Unfolded()
	parallel.For(len(s.Parts), func(start, end int) {
		maker := patchMaker{Spec: &s.Spec}
		var block []float64
		for i := start; i < end; i++ {
			s.check()
			f := maker.extract(s.Parts[i])
			s.patches[i].set(f, &s.Spec)
			s.patches[i].vertices = s.verticesOf(cells, s.Parts[i].Side)
			if s.kept != nil {
				s.kept[i] = f.copyTo(&block, end-i)
			}
		}
	})
	s.joints = sync.OnceValue(s.joinEdges)
	s.chooseEdges()
	return s
}

// WithCheck returns the same surface with another Check.
func (s *Surface) WithCheck(check func()) *Surface {
	same := *s
	same.Check = check
	return &same
}
