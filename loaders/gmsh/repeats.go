package gmsh

import "slices"

// mergeRepeats leaves each cell listed once. Version 2 lists an
// element again, under a new tag, for each further physical group that it is
// in; and partitions that are joined into one file repeat those that they share.
func (c *cells) mergeRepeats(nodeCount int) {
	const none = -1
	kept := c.emptied()
	// The kept cells with the same lowest corner form a chain.
	latest, earlier := slices.Repeat([]int32{none}, nodeCount), make([]int32, 0, c.len())
	joins := map[[2]int32]int32{}
	for i := range c.len() {
		lowest := slices.Min(c.corners(i))
		same := latest[lowest]
		for steps := 0; same != none && !kept.isRepeated(int(same), c, i); steps++ {
			if same = earlier[same]; steps == longestChain {
				same = none
			}
		}
		if same == none {
			earlier, latest[lowest] = append(earlier, latest[lowest]), int32(kept.len())
			kept.addFrom(c, i)
			continue
		}
		kept.aliases = append(kept.aliases, alias{c.tags[i], same})
		pair := [2]int32{kept.origin[same], c.origin[i]}
		if _, known := joins[pair]; !known {
			joins[pair] = kept.addOrigin(kept.originOf(int(same)).joined(c.originOf(i).groups))
		}
		kept.origin[same] = joins[pair]
	}
	sorted := make([]bool, len(kept.origins))
	for _, o := range kept.origin {
		if !sorted[o] {
			kept.origins[o].sortGroups()
			sorted[o] = true
		}
	}
	*c = kept
}

// longestChain keeps the time linear where very many elements meet at a node.
const longestChain = 1000

// isRepeated reports whether cell j of others is cell i again: the same nodes,
// in any order, under the same tag or in another group.
func (c *cells) isRepeated(i int, others *cells, j int) bool {
	if c.types[i] != others.types[j] {
		return false
	}
	if c.tags[i] != others.tags[j] && slices.Equal(c.originOf(i).groups, others.originOf(j).groups) {
		return false
	}
	nodes := c.nodesOf(i)
	return !slices.ContainsFunc(others.nodesOf(j), func(node int32) bool { return !slices.Contains(nodes, node) })
}

// dropArtificial removes the cells that partitioning added.
func (c *cells) dropArtificial() {
	if !slices.ContainsFunc(c.origins, func(o *origin) bool { return o.artificial }) {
		return
	}
	kept := c.emptied()
	for i := range c.len() {
		if !c.originOf(i).artificial {
			kept.addFrom(c, i)
		}
	}
	*c = kept
}

// emptied returns no cells in c's storage, to which those of c can be added in their order.
func (c *cells) emptied() cells {
	return cells{types: c.types[:0], tags: c.tags[:0], origin: c.origin[:0], ends: c.ends[:0], nodes: c.nodes[:0], origins: c.origins}
}
