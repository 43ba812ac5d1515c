// Package gltf writes the faces and lines of a frame as binary glTF 2.0.
package gltf

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"

	"gonum.org/v1/gonum/spatial/r3"

	"fevis/scene"
)

// Write writes the model as the frame scales it, with its z axis as glTF's y, which is up.
// The palette is a texture, so that each value between two vertices has its own colour.
func Write(w io.Writer, f *scene.Frame) error {
	e := exporter{document: document{Asset: map[string]string{"version": "2.0", "generator": "fevis"}}}
	for _, ofMesh := range append([]*scene.Frame{f}, f.Overlaid...) {
		e.Frame, e.texture = ofMesh, -1
		for i := range ofMesh.Layers {
			e.addLayer(&ofMesh.Layers[i])
		}
	}
	if len(e.Nodes) == 0 {
		return errors.New("no faces or lines are shown")
	}
	e.Scenes = []map[string][]int{{"nodes": nil}}
	for i := range e.Nodes {
		e.Scenes[0]["nodes"] = append(e.Scenes[0]["nodes"], i)
	}
	return e.write(w)
}

type exporter struct {
	*scene.Frame
	document
	texture int // of the frame's palette, or −1 until it is needed
}

func (e *exporter) addLayer(l *scene.Layer) {
	faces, curves := figureOf(l, l.Drawing.Triangles, 3), figureOf(l, l.Drawing.Curves, 2)
	if l.Faces {
		e.add("faces", faces, nil)
		e.add("curves", curves, nil)
	} else if l.EdgeWidth > 0 {
		e.add("curves", curves, &l.Ink)
	}
	if l.EdgeWidth > 0 {
		e.add("edges", figureOf(l, l.Drawing.Edges, 2), &l.Ink)
	}
	e.add("level lines", faces.levelLines(l), &l.Ink)
}

// add adds a figure in an ink, or if that is nil in the colours of its values.
func (e *exporter) add(name string, fig *figure, ink *color.RGBA) {
	if len(fig.indices) == 0 {
		return
	}
	var positions, normals, places []float32
	upright := func(list *[]float32, v r3.Vec) { *list = append(*list, float32(v.X), float32(v.Z), float32(-v.Y)) }
	for _, v := range fig.vertices {
		upright(&positions, e.Model.Move(v.at))
		normal := r3.Unit(r3.Vec{X: v.normal.X / e.Model[0][0], Y: v.normal.Y / e.Model[1][1], Z: v.normal.Z / e.Model[2][2]})
		if !(r3.Norm(normal) > 0.5) {
			normal = r3.Vec{Z: 1}
		}
		upright(&normals, normal)
		if math.Abs(v.value) < math.Inf(1) { // beyond the range, the texture's ends go on
			places = append(places, float32(min(max(e.Values.Share(v.value), -1e3), 1e3)), 0.25)
		} else {
			places = append(places, 0, 0.75)
		}
	}
	p := primitive{Attributes: map[string]int{"POSITION": e.addVectors(positions, 3)}, Indices: e.addIndices(fig.indices), Mode: lines}
	m := material{Surface: surface{Colour: [4]float64{1, 1, 1, 1}, Roughness: 0.6}, DoubleSided: true}
	if fig.corners == 3 {
		p.Mode, p.Attributes["NORMAL"] = triangles, e.addVectors(normals, 3)
	}
	if fig.corners != 3 || len(e.Lighting.Lights) == 0 {
		e.ExtensionsUsed, m.Extensions = []string{unlit}, map[string]struct{}{unlit: {}}
	}
	if ink != nil {
		m.Surface.Colour = [4]float64{linear(ink.R), linear(ink.G), linear(ink.B), 1}
	} else {
		p.Attributes["TEXCOORD_0"], m.Surface.Texture = e.addVectors(places, 2), map[string]int{"index": e.palette()}
		if e.Translucent {
			m.AlphaMode = "BLEND"
		}
	}
	p.Material = push(&e.Materials, m)
	push(&e.Nodes, node{name, push(&e.Meshes, shape{[]primitive{p}})})
}

// linear undoes sRGB's gamma, nearly.
func linear(level uint8) float64 { return math.Pow(float64(level)/255, 2.2) }

// palette returns the texture whose upper row is the palette. The lower is grey, for values that are not finite.
func (e *exporter) palette() int {
	if e.texture >= 0 {
		return e.texture
	}
	colours := image.NewRGBA(image.Rect(0, 0, len(e.Palette), 2))
	for x, colour := range e.Palette {
		colours.SetRGBA(x, 0, colour)
		colours.Set(x, 1, color.Gray{Y: 128})
	}
	var file bytes.Buffer
	png.Encode(&file, colours) // a Buffer takes everything
	e.texture = push(&e.Textures, map[string]int{
		"source":  push(&e.Images, picture{addView(&e.document, file.Bytes(), 0), "image/png"}),
		"sampler": push(&e.Samplers, map[string]int{"magFilter": nearest, "minFilter": nearest, "wrapS": clampToEdge, "wrapT": clampToEdge}),
	})
	return e.texture
}
