package represent

import (
	"cmp"
	"slices"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// A refinement cuts segments, quadrilaterals or hexahedra into n cells along each axis.
type refinement struct {
	coarse *mesh.Mesh
	n      int
	cells  [][3]int // of one element, the first axis fastest
}

// cells returns a mesh with a cell round each quadrature point, and the point's value on that cell.
// The cells meet halfway between the points, and keep the curves of their elements.
func cells(m *mesh.Mesh, f *mesh.Field) (*mesh.Mesh, mesh.Source) {
	r := refinement{m, f.Order + 1, basis.SpaceOf(m.Shapes[0], f.Order).Lattice}
	points, _ := basis.GaussLegendre(r.n)
	fine := &mesh.Mesh{
		Dim: m.Dim, SpaceDim: m.SpaceDim, Order: m.Order, Geometry: r.geometry(points),
		Periodic: m.Periodic, Sets: m.Sets, BoundarySets: m.BoundarySets,
	}
	fine.Cells, fine.Inner = r.connect()
	if m.Periodic { // whose seams are drawn with vertices of their own
		fine.Inner = nil
	}
	for _, side := range m.Boundary {
		for _, part := range r.sides(side.Side) {
			fine.Boundary = append(fine.Boundary, mesh.BoundarySide{Side: part, Attribute: side.Attribute})
		}
	}
	for _, side := range m.Covered {
		fine.Covered = append(fine.Covered, r.sides(side)...)
	}
	slices.SortFunc(fine.Covered, mesh.Side.Compare)

	values := make([]float64, fine.Len()*f.Components)
	var function basis.Bezier
	for e := range m.Len() {
		f.Values(e, &function)
		for i, at := range r.cells {
			function.Value(basis.Point{points[at[0]], points[at[1]], points[at[2]]}, values[(e*len(r.cells)+i)*f.Components:][:f.Components])
		}
	}
	return fine, fine.PerElement(values, f.Components)
}

// A blend names a point on an element's surface by the vertices round it and their
// multilinear weights, which are the same in every element that has the point.
type blend [4]share

type share struct{ vertex, weight int32 }

func (r refinement) connect() (fine mesh.Cells, inner []bool) {
	shape := r.coarse.Shapes[0]
	fine.Grow(r.coarse.Len()*len(r.cells), shape)
	side, count, shared := r.n+1, int32(0), map[blend]int32{}
	numbers, corners := make([]int32, side*side*side), make([]int32, len(shape.Corners()))
	for e := range r.coarse.Len() {
		clear(numbers) // one more than each point's vertex
		for _, cell := range r.cells {
			for c, offset := range shape.Corners() {
				at := [3]int{cell[0] + offset[0], cell[1] + offset[1], cell[2] + offset[2]}
				number := &numbers[at[0]+side*(at[1]+side*at[2])]
				if *number == 0 {
					key, onSurface := r.blendAt(e, at)
					*number = shared[key]
					if *number == 0 {
						count, inner = count+1, append(inner, !onSurface || key[2].weight > 0)
						*number = count
						if onSurface {
							shared[key] = count
						}
					}
				}
				corners[c] = *number - 1
			}
			fine.Add(shape, r.coarse.Attributes[e], corners)
		}
	}
	return fine, inner
}

func (r refinement) blendAt(e int, at [3]int) (key blend, onSurface bool) {
	corners := r.coarse.Shapes[e].Corners()
	shares := make([]share, 0, 8)
	for c, corner := range corners {
		weight := 1
		for axis := range r.coarse.Dim {
			weight *= [2]int{r.n - at[axis], at[axis]}[corner[axis]]
		}
		if weight > 0 {
			shares = append(shares, share{r.coarse.Corners(e)[c], int32(weight)})
		}
	}
	if len(shares) == len(corners) {
		return key, false
	}
	slices.SortFunc(shares, func(a, b share) int { return cmp.Compare(a.vertex, b.vertex) })
	copy(key[:], shares)
	return key, true
}

// sides returns the cells' sides that make up an element's.
func (r refinement) sides(whole mesh.Side) (parts []mesh.Side) {
	shape := r.coarse.Shapes[0]
	corners := shape.Sides()[whole.Index]
	for axis := range r.coarse.Dim {
		end := shape.Corners()[corners[0]][axis]
		if slices.ContainsFunc(corners, func(c int) bool { return shape.Corners()[c][axis] != end }) {
			continue
		}
		for i, cell := range r.cells {
			if cell[axis] == end*(r.n-1) {
				parts = append(parts, mesh.Side{Element: whole.Element*int32(len(r.cells)) + int32(i), Index: whole.Index})
			}
		}
	}
	return parts
}

func (r refinement) geometry(points []float64) mesh.Source {
	cuts := make([]float64, r.n+1)
	cuts[r.n] = 1
	for i := 1; i < r.n; i++ {
		cuts[i] = (points[i-1] + points[i]) / 2
	}
	return func(e int, dst *basis.Bezier) {
		r.coarse.Geometry(e/len(r.cells), dst)
		for axis, i := range r.cells[e%len(r.cells)][:r.coarse.Dim] {
			restrict(dst, axis, cuts[i], cuts[i+1])
		}
	}
}

// restrict replaces a tensor-product function by its part from low to high along an axis, by de Casteljau's algorithm.
func restrict(b *basis.Bezier, axis int, low, high float64) {
	step, t := b.Stride(), low/high
	for range axis {
		step *= b.Order + 1
	}
	for point, at := range b.Lattice {
		for c := 0; c < b.Stride() && at[axis] == 0; c++ {
			line := b.Coef[point*b.Stride()+c:]
			for level := 1; level <= b.Order; level++ {
				for i := b.Order; i >= level; i-- {
					line[i*step] = (1-high)*line[(i-1)*step] + high*line[i*step]
				}
			}
			for level := 1; level <= b.Order; level++ {
				for i := 0; i <= b.Order-level; i++ {
					line[i*step] = (1-t)*line[i*step] + t*line[(i+1)*step]
				}
			}
		}
	}
}
