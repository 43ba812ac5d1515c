package render

import (
	"math"

	"github.com/go-gl/gl/v3.3-core/gl"
	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
	"fevis/scene/basis"
)

// Translucent triangles are sorted into depthBins by their depth. Layers take turns, slab by slab of those.
const depthBins, binsPerSlab = 4096, 128

// drawTranslucent draws the faces that drawColoured leaves out, from back to front.
func (p *surfacePass) drawTranslucent(t *tile) error {
	f := t.Frame
	var layers []*scene.Layer
	var depths [][]float32
	all := basis.Empty()
	for i := range f.Layers {
		l := &f.Layers[i]
		if isTranslucent(f, l) && len(l.Drawing.Triangles) > 0 {
			layers, depths = append(layers, l), append(depths, triangleDepths(f, l, &all))
		}
	}
	var starts [][]int
	for i, l := range layers {
		sorted, bins := sortTriangles(l.Drawing.Triangles, depths[i], all)
		fill(gl.COPY_WRITE_BUFFER, p.stored[l.Drawing.Buffers].sorted, sorted, gl.STREAM_DRAW)
		starts = append(starts, bins)
	}
	for bin := 0; bin < depthBins; bin += binsPerSlab {
		for i, l := range layers {
			from, to := starts[i][bin], starts[i][bin+binsPerSlab]
			if from == to {
				continue
			}
			sorted := p.stored[l.Drawing.Buffers].sorted
			if err := p.drawTriangles(t, l, true, func() { drawIndexed(gl.TRIANGLES, sorted, from, to, false) }); err != nil {
				return err
			}
		}
	}
	return nil
}

// isTranslucent reports whether a layer is sorted by depth. Lines that are inked on another layer's faces are, or those would cover them.
func isTranslucent(f *scene.Frame, l *scene.Layer) bool {
	return f.Translucent && !l.Raised && (l.Faces || l.Forward && isInked(l))
}

// triangleDepths returns the triangles' z in the eye's coordinates, and adds them to a range. That of a face
// of the skin is its outermost corner's, so that even large ones are sorted round what lies within.
func triangleDepths(f *scene.Frame, l *scene.Layer, all *basis.Interval) []float32 {
	d, toEye := l.Drawing, f.ModelView.Times(l.Drawing.ToUnits)
	depths := make([]float32, len(d.Triangles)/3)
	for t := range depths {
		var corners r3.Triangle
		for k := range corners {
			x := d.Vertices[d.Triangles[3*t+k]].Position
			corners[k] = toEye.Move(r3.Vec{X: float64(x[0]), Y: float64(x[1]), Z: float64(x[2])})
		}
		sight := r3.Vec{Z: -1}
		if f.Projection[3][2] != 0 {
			sight = corners[0]
		}
		depth := corners.Centroid().Z
		if !l.InSolids && r3.Dot(corners.Normal(), sight) < 0 {
			depth = max(corners[0].Z, corners[1].Z, corners[2].Z)
		} else if !l.InSolids {
			depth = min(corners[0].Z, corners[1].Z, corners[2].Z)
		}
		depths[t] = float32(depth)
		if math.Abs(depth) < math.MaxFloat32 {
			all.Add(depth)
		}
	}
	return depths
}

// sortTriangles is a counting sort. It also returns where each bin starts among the indices.
func sortTriangles(indices []uint32, depths []float32, all basis.Interval) (sorted []uint32, starts []int) {
	bin := func(depth float32) int {
		if share := (float64(depth) - all.Min) / all.Length(); share > 0 {
			return int(min(share*depthBins, depthBins-1))
		}
		return 0
	}
	sorted, starts = make([]uint32, len(indices)), make([]int, depthBins+2)
	for _, depth := range depths {
		starts[bin(depth)+2] += 3
	}
	for i := range starts[1:] {
		starts[i+1] += starts[i]
	}
	for t, depth := range depths {
		next := &starts[bin(depth)+1]
		*next += copy(sorted[*next:], indices[3*t:3*t+3])
	}
	return sorted, starts
}
