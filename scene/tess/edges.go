package tess

// A halvedEdge is an edge of a non-conforming mesh and one of the two that run along it.
type halvedEdge struct{ whole, half int32 }

// joints say how a surface's patches meet.
type joints struct {
	edgeCount int
	halves    []halvedEdge
}

// chooseEdges has each edge drawn once, unless its patches may put it in different places.
func (s *Surface) chooseEdges() {
	mayDiffer, next := s.Lift || s.Torn || s.Mesh.Periodic, int32(0)
	if !mayDiffer {
		s.joints()
	}
	for i := range s.patches {
		p := &s.patches[i]
		for j, edge := range p.shape.Edges() {
			first := p.edges[j] == next
			if first {
				next++
			}
			a, b := p.vertices[edge[0]], p.vertices[edge[1]]
			if (first || mayDiffer) && s.Mesh.ShowsEdge(a, b) && !s.Mesh.IsInnerEdge(int(s.Parts[i].Element), a, b) {
				p.drawn |= 1 << j
			}
		}
	}
}

// joinEdges numbers the edges in the order of the patches.
func (s *Surface) joinEdges() joints {
	var edges edgeTable
	edges.reset(2*len(s.patches) + len(s.patches)/16)
	for i := range s.patches {
		p := &s.patches[i]
		for j, edge := range p.shape.Edges() {
			p.edges[j], _ = edges.number(keyOf(p.vertices[edge[0]], p.vertices[edge[1]]))
		}
	}
	halves := s.findHalves(&edges)
	return joints{len(edges.keys), halves}
}

// findHalves links each drawn edge, through hanging vertices, to a longer drawn edge that it lies on.
func (s *Surface) findHalves(edges *edgeTable) (halves []halvedEdge) {
	if len(s.Mesh.Hanging) == 0 {
		return nil
	}
	wholes, drawnCount := map[edgeKey]edgeKey{}, int32(len(edges.keys))
	for _, h := range s.Mesh.Hanging {
		for _, end := range h.Ends {
			wholes[keyOf(end, h.Vertex)] = keyOf(h.Ends[0], h.Ends[1])
		}
	}
	for i := range s.patches {
		p := &s.patches[i]
		for _, edge := range p.shape.Edges() {
			chain := []edgeKey{keyOf(p.vertices[edge[0]], p.vertices[edge[1]])}
			for whole, ok := wholes[chain[0]]; ok && 1<<len(chain) <= MaxLevel; whole, ok = wholes[whole] {
				chain = append(chain, whole)
				if n, met := edges.number(whole); met && n < drawnCount {
					for k := range chain[1:] {
						half, _ := edges.number(chain[k])
						whole, _ := edges.number(chain[k+1])
						halves = append(halves, halvedEdge{whole, half})
					}
					break
				}
			}
		}
	}
	return halves
}

// axisOfEdge is the parameter that runs along each edge of a quadrilateral.
var axisOfEdge = [4]int{0, 1, 0, 1}

// planEdges gives each edge the highest level that a patch on it needs, and
// twice that of its halves, so that all their points meet.
func (s *Surface) planEdges(plan []levels) {
	if finest(plan) == 1 && len(s.Mesh.Hanging) == 0 { // as for most very large surfaces, which are then spared the joining
		for i := range plan {
			for j := range plan[i].shape.Edges() {
				plan[i].edges[j] = 1
			}
		}
		return
	}
	joints := s.joints()
	shared := make([]uint16, joints.edgeCount)
	for i, l := range plan {
		for j, edge := range s.patches[i].edges[:len(l.shape.Edges())] {
			shared[edge] = max(shared[edge], l.inner[axisOfEdge[j]])
		}
	}
	for settled := false; !settled; {
		settled = true
		for _, h := range joints.halves {
			level := min(max(shared[h.whole], 2*shared[h.half]), MaxLevel)
			if level > shared[h.whole] || level/2 > shared[h.half] {
				shared[h.whole], shared[h.half], settled = level, max(shared[h.half], level/2), false
			}
		}
	}
	for i, l := range plan {
		for j, edge := range s.patches[i].edges[:len(l.shape.Edges())] {
			plan[i].edges[j] = shared[edge]
		}
	}
}
