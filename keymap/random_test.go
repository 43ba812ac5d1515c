package keymap_test

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"fevis/keymap"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

var (
	meshKinds  = []string{"line", "plane", "surface", "solid"}
	fieldKinds = []string{"none", "scalar", "vector"}
)

func benchOfKind(t testing.TB, meshKind, fieldKind string) *bench {
	var m *mesh.Mesh
	switch meshKind {
	case "line":
		m = unitMesh(t, "segment", 3)
	case "plane":
		m = mapped(unitMesh(t, "quad", 2), func(x, y, _ float64) []float64 { return []float64{x, y + x*x/8} })
	case "surface":
		m = mapped(unitMesh(t, "tri", 1), func(x, y, _ float64) []float64 { return []float64{x, y, x * y / 4} })
	default:
		m = unitMesh(t, "wedge", 1)
	}
	var field *mesh.Field
	switch fieldKind {
	case "scalar":
		field = fitted(m, 2, func(x, y, z float64) []float64 { return []float64{1 + x*x/4 + y + z} })
	case "vector":
		field = fitted(m, 1, func(x, y, z float64) []float64 { return []float64{1 + y/4, 0.5 - x/4, z / 4}[:max(m.SpaceDim, 2)] })
	}
	b := newBench(t, m, field)
	b.Warn = func(string) {}
	return b
}

// manualEntries returns the first column's words of the manual's tables, from one heading up to another.
func manualEntries(from, to string) (entries []string) {
	_, text, _ := strings.Cut(keymap.Manual(), from)
	text, _, _ = strings.Cut(text, to)
	for _, row := range regexp.MustCompile("(?m)^\\| (`.*?`) \\| ").FindAllStringSubmatch(text, -1) {
		for _, entry := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(row[1], -1) {
			entries = append(entries, strings.TrimSpace(strings.ReplaceAll(entry[1], `\|`, "|")))
		}
	}
	return entries
}

// requireSoundFrame refines, and checks that the picture is finite and within the limits on size.
func (b *bench) requireSoundFrame(after string) {
	b.Scene.Refine()
	f := b.Scene.Frame()
	toClip := f.Projection.Times(f.ModelView)
	for _, row := range toClip {
		if sum := row[0] + row[1] + row[2] + row[3]; !(math.Abs(sum) < math.Inf(1)) {
			require.Failf(b.t, "the camera is not finite", "after %q: %v", after, toClip)
		}
	}
	for _, l := range f.Layers {
		require.LessOrEqual(b.t, len(l.Drawing.Triangles), 3*3*tess.MaxCells, after)
	}
	require.Less(b.t, len(f.Overlay)+len(f.Strokes)+len(f.Panes), 50_000, after)
	require.LessOrEqual(b.t, len(f.Palette), 4096, after)
}

func TestAThousandRandomKeys(t *testing.T) {
	keys := append(manualEntries("\n## ", "## Mouse"), "`")
	keys = slices.Compact(slices.Sorted(slices.Values(keys)))
	require.Greater(t, len(keys), 100)
	for i, meshKind := range meshKinds {
		for j, fieldKind := range fieldKinds {
			t.Run(meshKind+"/"+fieldKind, func(t *testing.T) {
				t.Parallel()
				b, random := benchOfKind(t, meshKind, fieldKind), rand.New(rand.NewPCG(uint64(i), uint64(j)))
				for n := range 1000 {
					key := keys[random.IntN(len(keys))]
					_ = b.Press(key) // not every key applies to every scene
					if b.Prompt.Open {
						_ = b.Press("Enter")
					}
					require.NoError(t, b.Animate(20*time.Millisecond))
					if level, _ := b.Scene.Subdivision(); b.Scene.Solid() && level > 6 { // sections cost its cube
						b.do("subdivisions 6")
					}
					if n%3 == 0 {
						b.requireSoundFrame(key)
					}
				}
				groups, _ := b.HelpPage()
				require.NotEmpty(t, groups)
			})
		}
	}
}

// FuzzInput gives a scene of some kind a key string, and then command lines.
func FuzzInput(f *testing.F) {
	f.Add(uint8(4), "LRjlmmc!``kk", "valuerange 1e-9 1e9\niso 2\ncolorbar_numberformat %+.2e")
	f.Add(uint8(5), "UUuvvddnee~3~11", "component anisotropy\nbounding_box -1 -1 2 2\nruler_origin 1e200 0 0")
	f.Add(uint8(10), "iwwuE.S", "camera 0 0 0 1 0 0 0 0 1\ntranslate 1e9 0 0\ntoggle_attributes 0 2;")
	f.Add(uint8(11), "evvvvuwW", "palette_file flag.txt\npalette_name mist\npalette_repeat -100\nshare")
	for i, usage := range manualEntries("## Commands", "## Palettes") {
		words := strings.Fields(usage)
		f.Add(uint8(i), "", words[0]+strings.Repeat(" 1", len(words)-1))
	}
	f.Fuzz(func(t *testing.T, kind uint8, keys, lines string) {
		b := benchOfKind(t, meshKinds[int(kind)/len(fieldKinds)%len(meshKinds)], fieldKinds[int(kind)%len(fieldKinds)])
		b.Keys(keys)
		for line := range strings.Lines(lines) {
			_ = b.Do(line) // most are wrong
		}
		// Large pictures and fine subdivisions take their time, which is no fault.
		b.Scene.Width, b.Scene.Height = min(b.Scene.Width, 200), min(b.Scene.Height, 200)
		if level, _ := b.Scene.Subdivision(); level > 32 {
			b.do("subdivisions 32")
		}
		b.requireSoundFrame(keys + " " + lines)
	})
}
