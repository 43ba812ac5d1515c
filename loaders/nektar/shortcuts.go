package nektar

import (
	"sync/atomic"

	"fevis/scene/basis"
)

// A quadTurn is the corners of a quadrilateral at which a solid starts it, and to which it goes next.
type quadTurn struct{ first, second int }

var quadTraces [basis.MaxOrder + 1][4][4]atomic.Pointer[[]int32]

// trace lists the points of a square grid, as they come when it is turned.
func (t quadTurn) trace(order int) []int32 {
	known := &quadTraces[order][t.first][t.second]
	if known.Load() == nil {
		corners := []int{t.first, t.second, t.first ^ 2, t.second ^ 2}
		known.Store(new(basis.SpaceOf(basis.Quadrilateral, order).Trace(basis.Quadrilateral, corners)))
	}
	return *known.Load()
}

// appendTurned appends the points of a quadrilateral's curve. Its grid is symmetric, so that they fit its layout however it is turned.
func (g *geometry) appendTurned(points []basis.Point, c curve, turn quadTurn) []basis.Point {
	index := g.curveIndex[c.start:]
	for _, i := range turn.trace(c.order()) {
		points = append(points, g.curvePoints[index[i]])
	}
	return points
}

// A nodeWeight is the value of a mode at a node.
type nodeWeight struct {
	node   int
	weight float64
}

// Up to so many nodes, a mode lists those where it is not zero. At low orders they are few.
const mostListedNodes = 7 * 7 * 7

func (m *sampledMode) listSupport() {
	if len(m.factors[0]) > mostListedNodes {
		return
	}
	for i := range m.factors[0] {
		if weight := m.at(i); weight != 0 {
			m.support = append(m.support, nodeWeight{i, weight})
		}
	}
}
