package gltf

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
)

// A document is the JSON of a file, named as in the glTF 2.0 specification, and its only buffer.
type document struct {
	Asset          map[string]string  `json:"asset"`
	ExtensionsUsed []string           `json:"extensionsUsed,omitempty"`
	Scene          int                `json:"scene"`
	Scenes         []map[string][]int `json:"scenes"`
	Nodes          []node             `json:"nodes"`
	Meshes         []shape            `json:"meshes"`
	Materials      []material         `json:"materials"`
	Textures       []map[string]int   `json:"textures,omitempty"`
	Samplers       []map[string]int   `json:"samplers,omitempty"`
	Images         []picture          `json:"images,omitempty"`
	Accessors      []accessor         `json:"accessors"`
	BufferViews    []bufferView       `json:"bufferViews"`
	Buffers        []map[string]int   `json:"buffers"`

	buffer []byte
}

type node struct {
	Name string `json:"name"`
	Mesh int    `json:"mesh"`
}

type shape struct {
	Primitives []primitive `json:"primitives"`
}

type primitive struct {
	Attributes map[string]int `json:"attributes"`
	Indices    int            `json:"indices"`
	Material   int            `json:"material"`
	Mode       int            `json:"mode"`
}

type material struct {
	Surface     surface             `json:"pbrMetallicRoughness"`
	AlphaMode   string              `json:"alphaMode,omitempty"`
	DoubleSided bool                `json:"doubleSided"`
	Extensions  map[string]struct{} `json:"extensions,omitempty"`
}

type surface struct {
	Colour    [4]float64     `json:"baseColorFactor"`
	Texture   map[string]int `json:"baseColorTexture,omitempty"`
	Metallic  float64        `json:"metallicFactor"`
	Roughness float64        `json:"roughnessFactor"`
}

type picture struct {
	BufferView int    `json:"bufferView"`
	MimeType   string `json:"mimeType"`
}

type accessor struct {
	BufferView    int       `json:"bufferView"`
	ComponentType int       `json:"componentType"`
	Count         int       `json:"count"`
	Type          string    `json:"type"`
	Min           []float64 `json:"min,omitempty"`
	Max           []float64 `json:"max,omitempty"`
}

type bufferView struct {
	Buffer int `json:"buffer"`
	Offset int `json:"byteOffset"`
	Length int `json:"byteLength"`
	Target int `json:"target,omitempty"`
}

// The specification's codes, which are OpenGL's.
const (
	lines, triangles           = 1, 4
	unsignedInt, float         = 5125, 5126
	arrayBuffer, elementBuffer = 34962, 34963
	nearest, clampToEdge       = 9728, 33071
)

const unlit = "KHR_materials_unlit"

func push[T any](list *[]T, item T) (index int) {
	*list = append(*list, item)
	return len(*list) - 1
}

func padded(data []byte, with byte) []byte {
	return append(data, slices.Repeat([]byte{with}, -len(data)&3)...)
}

func addView[T byte | uint32 | float32](d *document, data []T, target int) int {
	offset := len(d.buffer)
	d.buffer, _ = binary.Append(d.buffer, binary.LittleEndian, data) // numbers cannot fail
	view := bufferView{Offset: offset, Length: len(d.buffer) - offset, Target: target}
	d.buffer = padded(d.buffer, 0)
	return push(&d.BufferViews, view)
}

func (d *document) addIndices(indices []uint32) int {
	return push(&d.Accessors, accessor{BufferView: addView(d, indices, elementBuffer), ComponentType: unsignedInt, Count: len(indices), Type: "SCALAR"})
}

// addVectors adds some of two or three components.
func (d *document) addVectors(data []float32, size int) int {
	a := accessor{
		BufferView: addView(d, data, arrayBuffer), ComponentType: float, Count: len(data) / size, Type: []string{2: "VEC2", 3: "VEC3"}[size],
		Min: slices.Repeat([]float64{math.Inf(1)}, size), Max: slices.Repeat([]float64{math.Inf(-1)}, size),
	}
	for i, x := range data {
		a.Min[i%size], a.Max[i%size] = min(a.Min[i%size], float64(x)), max(a.Max[i%size], float64(x))
	}
	return push(&d.Accessors, a)
}

// write writes the binary container: a header, and a chunk each for the JSON and the buffer.
func (d *document) write(w io.Writer) error {
	d.Buffers = []map[string]int{{"byteLength": len(d.buffer)}}
	text, err := json.Marshal(d)
	if err != nil {
		return err
	}
	text = padded(text, ' ')
	length := 28 + uint64(len(text)) + uint64(len(d.buffer))
	if length > math.MaxUint32 {
		return errors.New("the model is beyond the 4 GB that glTF can hold")
	}
	number := binary.LittleEndian.AppendUint32
	head := append(number(number(number([]byte("glTF"), 2), uint32(length)), uint32(len(text))), "JSON"...)
	head = append(number(append(head, text...), uint32(len(d.buffer))), "BIN\x00"...)
	_, err = w.Write(head)
	if err == nil {
		_, err = w.Write(d.buffer)
	}
	return err
}
