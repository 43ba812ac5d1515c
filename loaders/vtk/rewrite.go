package vtk

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r3"
)

// rewrite replaces each cell by those that replace adds, which inherit its data.
func (g *grid) rewrite(replace func(c int, add func(number int32, nodes ...int32))) {
	var types, nodes, origins []int32
	starts := []int32{0}
	for c := range g.types {
		replace(c, func(number int32, points ...int32) {
			types, nodes, origins = append(types, number), append(nodes, points...), append(origins, int32(c))
			starts = append(starts, int32(len(nodes)))
		})
	}
	for i := range g.cellData {
		g.cellData[i] = g.cellData[i].selectTuples(origins)
	}
	if g.numbers != nil {
		for i, c := range origins {
			origins[i] = g.numbers[c]
		}
	}
	g.types, g.starts, g.nodes, g.numbers = types, starts, nodes, origins
}

// dropGhosts removes the cells that are copies of another piece's, or hidden.
func (g *grid) dropGhosts() {
	const duplicate, hidden = 1, 32 // as in vtkDataSetAttributes::CellGhostTypes
	for name, mask := range map[string]int{"vtkGhostType": duplicate | hidden, "vtkGhostLevels": -1} {
		take(&g.pointData, name, 1)
		isGhost := func(flags float64) bool { return int(flags)&mask != 0 }
		if ghosts := take(&g.cellData, name, 1); ghosts != nil && slices.ContainsFunc(ghosts.values, isGhost) {
			g.rewrite(func(c int, add func(int32, ...int32)) {
				if !isGhost(ghosts.values[c]) {
					add(g.types[c], g.cell(c)...)
				}
			})
		}
	}
}

func isCompound(number int32) bool {
	return number == polyVertexType || number == polyLineType || number == stripType || number == polygonType
}

// splitCompounds cuts sets of vertices, polylines, triangle strips and polygons
// into simple cells. One that has too few points becomes a simple cell that has too few.
func (g *grid) splitCompounds() {
	if !slices.ContainsFunc(g.types, isCompound) {
		return
	}
	g.rewrite(func(c int, add func(int32, ...int32)) {
		switch number, nodes := g.types[c], g.cell(c); {
		case number == polyVertexType:
			for i := range nodes {
				add(vertexType, nodes[i:i+1]...)
			}
		case number == polyLineType:
			for i := range max(len(nodes)-1, 1) {
				add(lineType, nodes[i:min(i+2, len(nodes))]...)
			}
		case !isCompound(number):
			add(number, nodes...)
		case len(nodes) <= 3:
			add(triangleType, nodes...)
		case number == stripType:
			for i := range len(nodes) - 2 {
				add(triangleType, nodes[i+i%2], nodes[i+1-i%2], nodes[i+2])
			}
		default:
			g.splitPolygon(nodes, add)
		}
	})
}

// maxPolygon bounds the time that a polygon takes, which at worst is cubic in its corners.
const maxPolygon = 1000

// splitPolygon adds a convex quadrilateral as it is, and cuts any other polygon
// into triangles by clipping ears (Meisters, 1975). What it cannot cut stays a polygon.
func (g *grid) splitPolygon(nodes []int32, add func(int32, ...int32)) {
	p := newPolygon(g, nodes)
	if len(nodes) == 4 && min(p.turnAt(0), p.turnAt(1), p.turnAt(2), p.turnAt(3)) >= 0 {
		add(quadType, nodes...)
		return
	}
	for i, misses := 0, 0; len(p.corners) > 3; i = (i + 1) % len(p.corners) {
		if misses++; misses > len(p.corners) || len(p.corners) > maxPolygon {
			add(polygonType, nodes...)
			return
		}
		if p.isEar(i) {
			a, b, c := p.around(i)
			add(triangleType, a.point, b.point, c.point)
			p.corners, misses = slices.Delete(p.corners, i, i+1), 0
		}
	}
	add(triangleType, p.corners[0].point, p.corners[1].point, p.corners[2].point)
}

type polygon struct {
	corners []polygonCorner
	normal  r3.Vec
}

type polygonCorner struct {
	r3.Vec
	point int32
}

func newPolygon(g *grid, nodes []int32) (p polygon) {
	for i, point := range nodes {
		x := g.points.tuple(int(point))
		p.corners = append(p.corners, polygonCorner{r3.Vec{X: x[0], Y: x[1], Z: x[2]}, point})
		p.normal = r3.Add(p.normal, area(p.corners[0], p.corners[max(i-1, 0)], p.corners[i]))
	}
	return p
}

// area returns twice the vector area of a triangle.
func area(a, b, c polygonCorner) r3.Vec { return r3.Cross(r3.Sub(b.Vec, a.Vec), r3.Sub(c.Vec, a.Vec)) }

// turn is positive if the way from a through b to c bends as the polygon does.
func (p *polygon) turn(a, b, c polygonCorner) float64 { return r3.Dot(area(a, b, c), p.normal) }

func (p *polygon) turnAt(i int) float64 { return p.turn(p.around(i)) }

func (p *polygon) around(i int) (before, at, after polygonCorner) {
	n := len(p.corners)
	return p.corners[(i+n-1)%n], p.corners[i], p.corners[(i+1)%n]
}

// isEar reports whether the triangle at a corner is convex and holds no other corner.
func (p *polygon) isEar(i int) bool {
	a, b, c := p.around(i)
	return p.turn(a, b, c) > 0 && !slices.ContainsFunc(p.corners, func(x polygonCorner) bool {
		return x.Vec != a.Vec && x.Vec != b.Vec && x.Vec != c.Vec && min(p.turn(a, b, x), p.turn(b, c, x), p.turn(c, a, x)) >= 0
	})
}
