package expansion

import (
	"slices"
	"sync"
	"sync/atomic"

	"fevis/scene/basis"
)

// On the collapsed cube, a Bernstein polynomial of any shape is a product of three of one variable, too
// (Ainsworth, Andriamaro and Davydov, SIAM J. Sci. Comput. 33, 2011). In a tetrahedron of order n, that of
// the control point (i, j, k) is B(n−j−k, i)(a) B(n−k, j)(b) B(n, k)(c). So the control points of a mode are
// products of those of its factors, and a sum of modes is converted one axis at a time.

// A branch holds the modes that have the same factors along the axes before its own.
type branch struct {
	factors      []*controlTable // the distinct ones along its axis
	branches     []*branch       // for each factor along a or b
	coefficients []int           // for each factor along c, the position of its mode
}

func (k Key) newTree() *branch {
	root, position := new(branch), 0
	for at := range k.indices() {
		m := k.mode(at[0], at[1], at[2])
		last := root.branchOf(m[0]).branchOf(m[1])
		last.factors = append(last.factors, m[2].controls())
		last.coefficients = append(last.coefficients, position)
		position++
	}
	return root
}

// branchOf returns the branch of a factor, and adds it if it is new.
func (b *branch) branchOf(f factor) *branch {
	controls := f.controls()
	i := slices.Index(b.factors, controls)
	if i < 0 {
		i = len(b.factors)
		b.factors = append(b.factors, controls)
		b.branches = append(b.branches, new(branch))
	}
	return b.branches[i]
}

// A cubeLattice has the position in a space of each control point, by its k, j and i.
type cubeLattice [][][]int32

var cubeLattices [basis.Pyramid + 1][basis.MaxOrder + 1]atomic.Pointer[cubeLattice]

func cubeLatticeOf(space *basis.Space) cubeLattice {
	known := &cubeLattices[space.Shape][space.Order]
	if known.Load() != nil {
		return *known.Load()
	}
	var lattice cubeLattice
	for position, at := range space.Lattice { // in which each of i, j and k first comes in ascending order
		i, j, k := at[0], at[1], at[2]
		if space.Shape == basis.Wedge { // a prism lies on a quadrilateral, a wedge stands on a triangle
			i, j, k = at[1], at[2], at[0]
		}
		if k == len(lattice) {
			lattice = append(lattice, nil)
		}
		if j == len(lattice[k]) {
			lattice[k] = append(lattice[k], nil)
		}
		lattice[k][j] = slices.Insert(lattice[k][j], i, int32(position))
	}
	known.Store(&lattice)
	return lattice
}

const (
	mostControls = basis.MaxOrder + 1
	mostFactors  = mostControls + 1 // with the constant
)

// A workspace has the partial sums of a conversion.
type workspace struct {
	alongC [mostFactors * mostFactors * mostControls]float64 // by branch along a, branch along b, and k
	alongB [mostFactors * mostControls]float64               // by branch along a, and j
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// Convert sets every stride-th number of controls to the control points of the sum of the modes,
// each times its coefficient. The space has the expansion's shape, and at least its Order.
func (x *Expansion) Convert(coefficients []float64, space *basis.Space, controls []float64, stride int) {
	work := workspaces.Get().(*workspace)
	defer workspaces.Put(work)
	root, lattice := x.tree(), cubeLatticeOf(space)
	var weights [mostFactors]float64
	var line [mostControls]float64

	sums := work.alongC[:]
	for _, second := range root.branches {
		for _, third := range second.branches {
			for r, position := range third.coefficients {
				weights[r] = coefficients[position]
			}
			combine(sums[:len(lattice)], third.factors, weights[:], 1)
			sums = sums[len(lattice):]
		}
	}
	for k, rows := range lattice {
		sums = work.alongC[k:]
		for p, second := range root.branches {
			combine(work.alongB[p*len(rows):][:len(rows)], second.factors, sums, len(lattice))
			sums = sums[len(second.factors)*len(lattice):]
		}
		for j, row := range rows {
			combine(line[:len(row)], root.factors, work.alongB[j:], len(rows))
			for i, position := range row {
				controls[int(position)*stride] = line[i]
			}
		}
	}
}

// combine sets sum to the control points of some factors, each times a weight. Those are step apart.
// A factor whose degree is too high for sum always has the weight zero.
func combine(sum []float64, factors []*controlTable, weights []float64, step int) {
	order := len(sum) - 1
	for i := range sum {
		sum[i] = 0
	}
	at := 0
	for ; len(factors) >= 4; factors = factors[4:] { // four at a time takes half as long
		f0, f1, f2, f3 := factors[0][order][:len(sum)], factors[1][order][:len(sum)], factors[2][order][:len(sum)], factors[3][order][:len(sum)]
		w0, w1, w2, w3 := weights[at], weights[at+step], weights[at+2*step], weights[at+3*step]
		for i := range sum {
			sum[i] += (w0*f0[i] + w1*f1[i]) + (w2*f2[i] + w3*f3[i])
		}
		at += 4 * step
	}
	for _, f := range factors {
		weight := weights[at]
		for i, control := range f[order][:len(sum)] {
			sum[i] += weight * control
		}
		at += step
	}
}
