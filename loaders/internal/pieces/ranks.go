package pieces

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"

	"fevis/internal/base/parallel"
	"fevis/loaders/internal/fill"
	"fevis/loaders/internal/hanging"
	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// ReadAll reads n parts, several at a time, and stops at the first that fails.
// Its memory grows with the parts that exist, however great n is.
func ReadAll[Part any](n int, read func(i int) (Part, error)) (parts []Part, err error) {
	const batch = 256
	for first := 0; first < n; first += batch {
		more := make([]Part, min(batch, n-first))
		var failed atomic.Int64 // counts down from the end to a part that failed
		errs := parallel.Map(len(more), func(start, end int) (err error) {
			for i := start; i < end && err == nil && int64(len(more)-i) > failed.Load(); i++ {
				if more[i], err = read(first + i); err != nil {
					failed.Store(int64(len(more) - i))
				}
			}
			return err
		})
		if err := cmp.Or(errs...); err != nil {
			return nil, err
		}
		parts = append(parts, more...)
	}
	return parts, nil
}

// JoinRanks is Join for the parts that the ranks of a parallel run wrote, some
// of which may be empty. The result has the auxiliary field "rank".
//
// Such files need not say where elements of different sizes meet, which is
// therefore found by position. They may list the sides between ranks as
// boundary; those are left out.
func JoinRanks(ranks []*mesh.Mesh) (*mesh.Mesh, error) {
	run := sequenceOf(ranks)
	joined, err := Join(ranks)
	if err != nil {
		return nil, err
	}
	for rank, part := range ranks {
		if part.Len() > 0 && part.Dim != joined.Dim {
			return nil, fmt.Errorf("rank %d has dimension %d, but another has %d", rank, part.Dim, joined.Dim)
		}
	}
	m := joined.WithFields(nil)
	m.Covered, m.Hanging = slices.Clip(m.Covered), slices.Clip(m.Hanging)
	m.Boundary = run.withoutWalls(m, hanging.ByPosition(m))
	m.InRank = run.origin
	m.Fields, err = RankFields(ranks)
	return m, err
}

// RankFields returns the fields of the mesh that JoinRanks makes of some parts.
func RankFields(ranks []*mesh.Mesh) ([]*mesh.Field, error) {
	run := sequenceOf(ranks)
	fields, err := run.fields()
	values := func(e int, dst *basis.Bezier) {
		rank, local := run.find(e)
		fill.Constant(dst, ranks[rank].Shapes[local], 1, float64(rank))
	}
	return append(fields, &mesh.Field{Name: "rank", Components: 1, Values: values, Auxiliary: true}), err
}

func sequenceOf(parts []*mesh.Mesh) *sequence {
	s, elements := &sequence{parts: parts}, 0
	for _, part := range parts {
		s.starts = append(s.starts, elements)
		elements += part.Len()
	}
	return s
}

// withoutWalls returns m's boundary, less the sides that are listed only
// because a rank ends there. Each rank gives those an attribute of its own,
// which shows in the sides that the ranks on both sides list.
func (s *sequence) withoutWalls(m *mesh.Mesh, tilings []hanging.Tiling) []mesh.BoundarySide {
	rankOf := func(side mesh.Side) int {
		rank, _ := s.find(int(side.Element))
		return rank
	}
	listers := map[hanging.Key][]int{} // the ranks that list a side, or one that touches it
	for _, side := range m.Boundary {
		key := hanging.SideKey(&m.Cells, side.Side)
		listers[key] = append(listers[key], rankOf(side.Side))
	}
	for _, tiling := range tilings {
		whole := hanging.SideKey(&m.Cells, tiling.Whole)
		own := listers[whole]
		for _, side := range tiling.Tiles {
			tile := hanging.SideKey(&m.Cells, side)
			listers[whole], listers[tile] = append(listers[whole], listers[tile]...), append(listers[tile], own...)
		}
	}
	votes := make([]map[int32]int, len(s.parts)) // by rank and attribute
	for _, side := range m.Boundary {
		rank := rankOf(side.Side)
		if slices.ContainsFunc(listers[hanging.SideKey(&m.Cells, side.Side)], func(other int) bool { return other != rank }) {
			if votes[rank] == nil {
				votes[rank] = map[int32]int{}
			}
			votes[rank][side.Attribute]++
		}
	}
	walls := map[int]int32{}
	for rank, count := range votes {
		if count != nil {
			walls[rank] = slices.MaxFunc(slices.Collect(maps.Keys(count)), func(a, b int32) int {
				return cmp.Or(count[a]-count[b], cmp.Compare(a, b))
			})
		}
	}
	if len(walls) == 0 {
		return m.Boundary
	}
	skin := m.Skin()
	return slices.DeleteFunc(slices.Clone(m.Boundary), func(side mesh.BoundarySide) bool {
		wall, hasWalls := walls[rankOf(side.Side)]
		_, outside := slices.BinarySearchFunc(skin, side.Side, mesh.Side.Compare)
		return hasWalls && side.Attribute == wall && !outside
	})
}
