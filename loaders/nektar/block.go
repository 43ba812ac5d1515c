package nektar

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/loaders/nektar/internal/expansion"
	"fevis/scene/basis"
)

// A header is what a solution file, XML or HDF5, says of one block: some variables on elements of one shape.
type header struct {
	place     string // as errors start
	variables []string
	shapeName string
	bases     []expansion.Basis // the last is Fourier's, if there is such a direction
	modes     []int32           // a count for each basis, and if isMixed such a group for each element
	isMixed   bool
	ids       []span

	lengths []float64 // of the Fourier direction
	planes  []span    // the entries of the Fourier series that the block has
}

// A block is a header that fits the mesh, with its coefficients.
type block struct {
	place      string
	variables  []string
	elements   []int32                // positions in the mesh
	expansions []*expansion.Expansion // of each element
	direction  fourierDirection
	planes     []int32 // just 0 if there is no Fourier direction
	size       int     // the count of each variable's coefficients

	coefficients []float64 // by variable, element, plane and mode
}

var shapesByName = map[string]basis.Shape{
	"Segment": basis.Segment, "Triangle": basis.Triangle, "Quadrilateral": basis.Quadrilateral,
	"Tetrahedron": basis.Tetrahedron, "Pyramid": basis.Pyramid, "Prism": basis.Wedge, "Hexahedron": basis.Hexahedron,
}

// shapeName returns Nektar++'s word for a shape.
func shapeName(shape basis.Shape) string {
	if shape == basis.Wedge {
		return "prism"
	}
	return shape.String()
}

// readModes reads the value of NUMMODESPERDIR.
func (h *header) readModes(text string) error {
	kind, counts, _ := strings.Cut(text, ":")
	switch strings.ToUpper(strings.TrimSpace(kind)) {
	case "MIXORDER":
		h.isMixed = true
	case "UNIORDER":
	default:
		return fmt.Errorf("NUMMODESPERDIR must start with UNIORDER or MIXORDER, not %s", input.Quote(text))
	}
	for _, word := range commaList(counts) {
		count, err := strconv.ParseUint(word, 10, 31)
		if err != nil {
			return fmt.Errorf("NUMMODESPERDIR has %s, which is no count of modes", input.Quote(word))
		}
		h.modes = append(h.modes, int32(count))
	}
	return nil
}

// commaList returns the items of a list, without blanks round them.
func commaList(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		if item != "" {
			items = append(items, item)
		}
	}
	return items
}

// newBlock checks a header against the mesh. The block has no coefficients yet.
func (d *domain) newBlock(h header) (*block, error) {
	b := &block{place: h.place, variables: h.variables, planes: []int32{0}}
	if err := d.fillBlock(b, h); err != nil {
		return nil, fmt.Errorf("%s: %w", h.place, err)
	}
	return b, nil
}

func (d *domain) fillBlock(b *block, h header) (err error) {
	name, suffix, hasSuffix := strings.Cut(h.shapeName, "-")
	shape, known := input.Lookup(shapesByName, name)
	directions := shape.Dim()
	if hasSuffix {
		directions++
	}
	switch {
	case len(h.variables) == 0:
		return errors.New("FIELDS names no variable")
	case len(h.variables) > mostVariables:
		return fmt.Errorf("FIELDS names %d variables, but the limit is %d", len(h.variables), mostVariables)
	case !known:
		return fmt.Errorf("the SHAPE %s is not known", input.Quote(h.shapeName))
	case hasSuffix && !strings.EqualFold(suffix, "HomogenousExp1D"):
		return fmt.Errorf("the SHAPE %s is not supported: fevis reads one Fourier direction, and no strips", input.Quote(h.shapeName))
	case len(h.bases) != directions:
		return fmt.Errorf("BASIS has %d entries, but a %s has %d directions", len(h.bases), h.shapeName, directions)
	}
	b.elements, err = d.findElements(shape, h.ids)
	if err != nil {
		return err
	}
	groups := 1
	if h.isMixed {
		groups = len(b.elements)
	}
	if len(h.modes) != groups*directions {
		return fmt.Errorf("NUMMODESPERDIR has %d counts, not %d", len(h.modes), groups*directions)
	}
	if hasSuffix && len(b.elements) > 0 {
		b.direction, b.planes, err = d.fourierDirection(h)
		if err != nil {
			return err
		}
	}
	var x *expansion.Expansion
	for i := range b.elements {
		key := expansion.Key{Shape: shape}
		for axis := range shape.Dim() {
			key.Bases[axis] = h.bases[axis]
			key.Modes[axis] = int(h.modes[i%groups*directions+axis])
		}
		if x == nil || x.Key != key {
			x, err = d.expansion(key)
		}
		if err != nil {
			return err
		}
		b.expansions = append(b.expansions, x)
		b.size += x.Size * len(b.planes)
	}
	return nil
}

// findElements returns the positions of the elements of a shape that have some IDs.
func (d *domain) findElements(shape basis.Shape, ids []span) (elements []int32, err error) {
	const otherMesh = "the solution is for another mesh"
	if shape.Dim() != d.mesh.Dim {
		hint := ""
		if shape.Dim() == d.mesh.Dim-1 {
			hint = "; for a solution on a boundary, make that mesh with NekMesh -m extract"
		}
		return nil, fmt.Errorf("%s: its elements have dimension %d, but those of %s have %d%s", otherMesh, shape.Dim(), d.name, d.mesh.Dim, hint)
	}
	ofShape := finder{&d.ids[shape]}
	for _, s := range ids {
		for id := int64(s.first); id <= int64(s.last); id++ {
			position, found := ofShape.find(int32(id))
			if !found {
				return nil, fmt.Errorf("%s: %s has no %s with ID %d", otherMesh, d.name, shapeName(shape), id)
			}
			if len(elements) == d.mesh.Len() {
				return nil, fmt.Errorf("the block lists more elements than the %d of %s", d.mesh.Len(), d.name)
			}
			elements = append(elements, position)
		}
	}
	return elements, nil
}

// count returns how many coefficients the block has, in all variables.
func (b *block) count() int {
	if b.size > math.MaxInt/wordSize/len(b.variables) {
		return math.MaxInt / wordSize
	}
	return b.size * len(b.variables)
}

func coefficientCount(blocks []*block) (total int) {
	for _, b := range blocks {
		total += b.count()
	}
	return total
}

// spansOf returns some IDs, which must not be negative, as spans.
func spansOf(ids []int32) (spans []span) {
	for _, id := range ids {
		spans = append(spans, span{id, id})
	}
	return spans
}
