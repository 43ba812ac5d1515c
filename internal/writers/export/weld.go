package export

import "math"

// A welder gives a grid its points. Nodes share one where they have the same
// place in the mesh's topology, and the geometry and all the fields agree. So
// jumps and slits stay open, and nothing else does.
type welder struct {
	*grid
	latest   map[uint64]int32 // by place, the last of its entries
	entries  []entry          // counted from 1
	noise    []float64        // as in samples, for all the parts so far
	added    int32            // parts
	vertices []int32
}

// An entry is a point on the boundary of the part that brought it.
type entry struct{ point, part, previous int32 }

func newWelder(g *grid) *welder {
	return &welder{grid: g, latest: map[uint64]int32{}, entries: make([]entry, 1)}
}

func (w *welder) add(s samples) {
	w.noise = append(w.noise, s.noise...)
	for _, pt := range s.parts {
		w.vertices = pt.appendVertices(w.vertices[:0], w.unfolded)
		for _, blend := range pt.blends {
			w.points = append(w.points, w.pointFor(blend, s.rows[:w.nodal.width]))
			s.rows = s.rows[w.nodal.width:]
		}
		w.added++
	}
}

func (w *welder) pointFor(blend []uint64, row []float64) int32 {
	if blend != nil {
		place := placeOf(blend, w.vertices)
		latest := w.latest[place]
		for i := latest; i > 0; i = w.entries[i].previous {
			if w.agrees(w.entries[i], row) {
				return w.entries[i].point
			}
		}
		w.latest[place] = int32(len(w.entries))
		w.entries = append(w.entries, entry{int32(w.pointCount()), w.added, latest})
	}
	w.rows = append(w.rows, row...)
	return int32(w.pointCount() - 1)
}

// placeOf hashes a weighted mean of vertices, in whatever order they come. A
// collision can join only points that agree anyway.
func placeOf(blend []uint64, vertices []int32) (place uint64) {
	for i, weight := range blend {
		// SplitMix64 (Steele, Lea and Flood, OOPSLA 2014) scatters the vertex numbers.
		x := uint64(vertices[i]+1) * 0x9e3779b97f4a7c15
		x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		place += weight * (x ^ x>>31)
	}
	return place
}

// agrees reports whether a row of the present part is that of an earlier point.
func (w *welder) agrees(earlier entry, row []float64) bool {
	known, functions := w.row(int(earlier.point)), len(w.nodal.columns)
	for f, c := range w.nodal.columns {
		noise := w.noise[int(earlier.part)*functions+f] + w.noise[int(w.added)*functions+f]
		for i := c.start; i < c.end; i++ {
			if a, b := known[i], row[i]; math.Abs(a-b) > noise || math.IsNaN(a) != math.IsNaN(b) {
				return false
			}
		}
	}
	return true
}
