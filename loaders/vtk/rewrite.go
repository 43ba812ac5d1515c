package vtk

import "slices"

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
