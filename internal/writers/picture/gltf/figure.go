package gltf

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
)

// A vertex is placed in the drawing's units, and has its value in the field's.
type vertex struct {
	at, normal r3.Vec
	value      float64
}

// A figure is segments or triangles.
type figure struct {
	corners  int
	vertices []vertex
	indices  []uint32
}

// crossing returns the point between a and b where a linear function, which is atA and atB there, is 0.
func crossing(a, b vertex, atA, atB float64) vertex {
	t := atA / (atA - atB)
	mix := func(a, b r3.Vec) r3.Vec { return r3.Add(r3.Scale(1-t, a), r3.Scale(t, b)) }
	return vertex{mix(a.at, b.at), mix(a.normal, b.normal), (1-t)*a.value + t*b.value}
}

func (fig *figure) add(v vertex) uint32 { return uint32(push(&fig.vertices, v)) }

// figureOf returns some of a layer's cells, less what its plane hides (Sutherland and Hodgman, CACM 17, 1974).
func figureOf(l *scene.Layer, indices []uint32, corners int) *figure {
	d, fig := l.Drawing, &figure{corners: corners}
	vector := func(v [3]float32) r3.Vec { return r3.Vec{X: float64(v[0]), Y: float64(v[1]), Z: float64(v[2])} }
	vertexOf := func(i uint32) vertex {
		v := &d.Vertices[i]
		return vertex{d.ToUnits.Move(vector(v.Position)), vector(v.Normal), d.Units.ValueOrigin + d.Units.ValueUnit*float64(v.Value)}
	}
	numbers := make([]uint32, len(d.Vertices)) // one more than their places in the figure
	var kept []uint32
	for cell := range slices.Chunk(indices, corners) {
		if slices.ContainsFunc(cell, func(i uint32) bool { return !(r3.Norm2(vertexOf(i).at) < 1e40) }) {
			continue
		}
		kept = kept[:0]
		for k, i := range cell {
			from, to := vertexOf(i), vertexOf(cell[(k+1)%corners])
			here, there := l.Clip.Distance(from.at), l.Clip.Distance(to.at)
			if here <= 0 {
				if numbers[i] == 0 {
					numbers[i] = fig.add(from) + 1
				}
				kept = append(kept, numbers[i]-1)
			}
			if (here <= 0) != (there <= 0) && (corners == 3 || k == 0) {
				kept = append(kept, fig.add(crossing(from, to, here, there)))
			}
		}
		for k := 1; k+corners-1 <= len(kept); k++ {
			fig.indices = append(append(fig.indices, kept[0]), kept[k:k+corners-1]...)
		}
	}
	return fig
}

// levelLines returns a layer's level lines and contours on these triangles.
func (fig *figure) levelLines(l *scene.Layer) *figure {
	levels, found := slices.Clone(l.Contours), &figure{corners: 2}
	for i := range l.Levels.Count {
		levels = append(levels, l.Levels.Value(i))
	}
	slices.Sort(levels)
	for cell := range slices.Chunk(fig.indices, 3) {
		v := [3]vertex{fig.vertices[cell[0]], fig.vertices[cell[1]], fig.vertices[cell[2]]}
		low, high := min(v[0].value, v[1].value, v[2].value), max(v[0].value, v[1].value, v[2].value)
		span := high - low
		if !(span > 1e-6*l.Drawing.Units.ValueUnit && span < math.Inf(1)) || l.Drawing.Units.Angular && span > math.Pi {
			continue
		}
		for i := sort.SearchFloat64s(levels, low); i < len(levels) && levels[i] < high; i++ {
			for k, from := range v {
				to := v[(k+1)%3]
				if (from.value <= levels[i]) != (to.value <= levels[i]) {
					found.indices = append(found.indices, found.add(crossing(from, to, from.value-levels[i], to.value-levels[i])))
				}
			}
		}
	}
	return found
}
