package render

import (
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/dev/testrig"
	"fevis/scene/tess"
	"fevis/shaders"
)

// allVariants returns every set of macros that a layer can ask for. The lights and the forms take turns.
func allVariants() (all []variant) {
	const cubicVectors = 3 | 2<<5 | 2<<11
	for bits := range 1 << 8 {
		is := func(bit int) bool { return bits>>bit&1 == 1 }
		v := variant{is(0), is(1), is(2), is(3), is(4), is(5), is(6), is(7), []int{0, 1, 3}[len(all)%3], []int32{interpolated, anyForm, cubicVectors}[len(all)/3%3]}
		if v.angular && (v.solid || v.logarithmic) || v.multisampled && !v.inked || v.widened && v != v.forSeams() {
			continue
		}
		all = append(all, v)
	}
	return all
}

func (v variant) hasMacrosOf(other variant) bool {
	v.lights, v.form = other.lights, other.form
	return v == other
}

func variantsIn(r *Renderer) []variant { return slices.Collect(maps.Keys(r.surface.programs)) }

var shaderInput = regexp.MustCompile(`(?m)^\s*(?:flat |centroid )?in \w+ (\w+)`)

// Khronos's reference compiler stands for the drivers that are stricter than Mesa.
func TestEveryVariantIsValidGLSL(t *testing.T) {
	testrig.Need(t, "glslangValidator")
	programs := []sources{flatSources, flatLineSources, {vertex: shaders.SurfaceVertex, fragment: shaders.SurfaceFragment}}
	for _, v := range allVariants() {
		programs = append(programs, v.sources())
	}
	folder := t.TempDir()
	for _, s := range programs {
		var paths []string
		before := ""
		for _, stage := range [][2]string{{"vert", s.vertex}, {"geom", s.geometry}, {"frag", s.fragment}} {
			if stage[1] == "" {
				continue
			}
			path := filepath.Join(folder, "shader."+stage[0])
			require.NoError(t, os.WriteFile(path, []byte(stage[1]), 0o600))
			text, err := exec.Command("glslangValidator", "-E", path).Output()
			require.NoError(t, err)
			// That compiler does not check that a stage writes all that the next one reads.
			inputs := shaderInput.FindAllStringSubmatch(string(text), -1)
			require.Equal(t, before != "", len(inputs) > 0)
			for _, input := range inputs {
				require.Regexp(t, `\b`+input[1]+`\s*=[^=]`, before)
			}
			paths, before = append(paths, path), string(text)
		}
		output, err := exec.Command("glslangValidator", append([]string{"-l"}, paths...)...).CombinedOutput()
		require.NoError(t, err, "%s\n%s", output, strings.Split(s.fragment, "\n\n")[0])
		require.NotContains(t, string(output), "WARNING")
	}
}

func TestSurfaceShadersNeedNoMacros(t *testing.T) {
	offscreen(t)
	p, err := newProgram(sources{vertex: shaders.SurfaceVertex, fragment: shaders.SurfaceFragment})
	require.NoError(t, err)
	for _, name := range []string{"lightCount", "clipPlane", "coefficients"} {
		assert.NotEqual(t, int32(-1), p.uniform(name), name)
	}
}

func TestCommonForm(t *testing.T) {
	// buffers has three vertices and some coefficients for a part of each form.
	buffers := func(coefficients int, forms ...int32) *tess.Buffers {
		b := new(tess.Buffers)
		for _, form := range forms {
			v := tess.Vertex{Form: form}
			if form != 0 {
				v.First, b.Coefficients = int32(len(b.Coefficients)), append(b.Coefficients, make([]float32, coefficients)...)
			}
			b.Vertices = append(b.Vertices, v, v, v)
		}
		return b
	}
	assert.EqualValues(t, interpolated, commonForm(buffers(9, 0, 0)))
	assert.EqualValues(t, 7, commonForm(buffers(9, 0, 7, 0, 7)), "tiny parts have no form")
	assert.EqualValues(t, anyForm, commonForm(buffers(9, 7, 0, 8)))
	assert.EqualValues(t, 7, commonForm(buffers(mostUnrolledCoefficients, 7, 7)))
	assert.EqualValues(t, anyForm, commonForm(buffers(mostUnrolledCoefficients+1, 7, 7)))
}
