package basis

import (
	"math"
	"slices"
)

// A Descent is the outcome of a search for a negative value.
type Descent struct {
	Positive bool    // it is proven that all values are
	Least    float64 // the least value met
	At       Point   // where
}

// Descend looks for a negative value of a scalar polynomial by branch and bound,
// always splitting the piece whose hull reaches lowest. Values within zero of 0
// have no sign. It ends when it finds one, when there can be none, or when the
// budget of splits is spent.
func (b *Bezier) Descend(zero float64, budget int) Descent {
	type candidate struct {
		piece *Piece
		bound float64
	}
	descent := Descent{Least: math.Inf(1)}
	var open []candidate
	meet := func(p *Piece) {
		for corner, at := range p.Shape.Domain().Corners() {
			if value := p.Coef[p.corners[corner]]; value < descent.Least {
				descent.Least, descent.At = value, p.InWhole(Point{float64(at[0]), float64(at[1]), float64(at[2])})
			}
		}
		if bound := slices.Min(p.Coef); !(bound > zero) {
			open = append(open, candidate{p, bound})
		}
	}
	meet(new(b.Whole()))
	for ; len(open) > 0 && descent.Least >= -zero && budget > 0; budget-- {
		lowest := 0
		for i := range open {
			if open[i].bound < open[lowest].bound {
				lowest = i
			}
		}
		if touches := descent.Least <= zero; touches && open[lowest].bound >= -zero || math.IsNaN(open[lowest].bound) {
			break
		}
		halves := open[lowest].piece.split(open[lowest].piece.mostBent(0))
		open = slices.Delete(open, lowest, lowest+1)
		meet(new(halves[0]))
		meet(new(halves[1]))
	}
	descent.Positive = len(open) == 0
	return descent
}
