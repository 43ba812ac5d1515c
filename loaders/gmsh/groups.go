package gmsh

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"fevis/scene/mesh"
)

// A combination is the physical groups that some cells are in, all at once.
type combination struct {
	groups    []int32
	attribute int32
}

// attributes returns the attribute for each origin of the cells of a dimension,
// and the groups as sets of attributes. Where no cell is in a group, the entities stand in.
func (r *reader) attributes(dim int) (byOrigin []int32, sets []mesh.AttributeSet) {
	c := &r.cells[dim]
	inUse := make([]bool, len(c.origins))
	for _, o := range c.origin {
		inUse[o] = true
	}
	var combinations []*combination
	known, combinationOf := map[string]*combination{}, make([]*combination, len(c.origins))
	for i, o := range c.origins {
		if !inUse[i] || len(o.groups) == 0 {
			continue
		}
		id := fmt.Sprint(o.groups)
		if known[id] == nil {
			known[id] = &combination{groups: o.groups}
			combinations = append(combinations, known[id])
		}
		combinationOf[i] = known[id]
	}
	members := number(combinations)
	byOrigin = make([]int32, len(c.origins))
	for i, o := range c.origins {
		if len(combinations) == 0 {
			byOrigin[i] = o.entity
		} else if combinationOf[i] != nil {
			byOrigin[i] = combinationOf[i].attribute
		}
	}
	for _, group := range slices.Sorted(maps.Keys(members)) {
		set := mesh.AttributeSet{Name: cmp.Or(r.names[key{dim, group}], r.names[key{anyDimension, group}])}
		for _, member := range members[group] {
			set.Attributes = append(set.Attributes, member.attribute)
		}
		slices.Sort(set.Attributes)
		if set.Name != "" || !slices.Equal(set.Attributes, []int32{group}) {
			set.Name = cmp.Or(set.Name, fmt.Sprint("group ", group))
			sets = append(sets, set)
		}
	}
	return byOrigin, sets
}

// number gives each combination an attribute of its own, so that every group is
// exactly a set of attributes: the tag of its most specific group that is still
// free, or else a number that is no group's. It returns the combinations of each group.
func number(combinations []*combination) (members map[int32][]*combination) {
	members = map[int32][]*combination{}
	var fresh int32
	for _, c := range combinations {
		for _, group := range c.groups {
			members[group], fresh = append(members[group], c), max(fresh, group)
		}
	}
	slices.SortStableFunc(combinations, func(a, b *combination) int { return len(a.groups) - len(b.groups) })
	taken := map[int32]bool{}
	for _, c := range combinations {
		if free := slices.DeleteFunc(slices.Clone(c.groups), func(group int32) bool { return taken[group] }); len(free) > 0 {
			c.attribute = slices.MinFunc(free, func(a, b int32) int { return len(members[a]) - len(members[b]) })
		} else {
			fresh++
			c.attribute = fresh
		}
		taken[c.attribute] = true
	}
	return members
}
