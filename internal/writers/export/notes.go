package export

import (
	"fmt"
	"slices"
)

// notes record where the output differs from the mesh.
type notes struct {
	leftOut []string // the names of fields
	misfits []misfit
}

// A misfit is the error with which cells of an order approximate a rational function.
type misfit struct {
	geometry bool
	field    string
	order    int
	error    float64
}

// merge adds another piece's notes, and keeps the worst misfit of each function.
func (n *notes) merge(other notes) {
	for _, name := range other.leftOut {
		if !slices.Contains(n.leftOut, name) {
			n.leftOut = append(n.leftOut, name)
		}
	}
	for _, m := range other.misfits {
		i := slices.IndexFunc(n.misfits, func(known misfit) bool { return known.geometry == m.geometry && known.field == m.field })
		if i < 0 {
			n.misfits = append(n.misfits, m)
		} else if m.error > n.misfits[i].error {
			n.misfits[i] = m
		}
	}
}

func (n *notes) warnings() (warnings []string) {
	for _, name := range n.leftOut {
		warnings = append(warnings, fmt.Sprintf("the field %q has no values, and is left out", name))
	}
	for _, m := range n.misfits {
		subject, scale, verdict := fmt.Sprintf("the field %q", m.field), "its largest value", "within"
		if m.geometry {
			subject, scale = "the geometry", "the mesh's size"
		}
		if m.error > tolerance {
			verdict = "which misses"
		}
		warnings = append(warnings, fmt.Sprintf("%s is rational: cells of order %d approximate it to %.1e of %s, %s the tolerance of %.0e",
			subject, m.order, m.error, scale, verdict, tolerance))
	}
	return warnings
}
