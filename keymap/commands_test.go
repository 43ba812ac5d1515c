package keymap_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/keymap"
)

func TestDisplaceTakesAFactor(t *testing.T) {
	swirl := func(x, y, _ float64) []float64 { return []float64{-y, x} }
	solid, flat := benchOf(t, "hex", 1, swirl), benchOf(t, "quad", 1, swirl)
	solid.do("displace 2")
	assert.Equal(t, 2.0, solid.Scene.Vectors.Warp)
	flat.do("displace 2")
	assert.Equal(t, 2.0, flat.Scene.Vectors.Displacement)
	assert.True(t, flat.Scene.Vectors.DisplacedMesh)
}

func TestTooManyArgumentsAreAMistakeOfUsageWhateverTheirValues(t *testing.T) {
	assert.ErrorIs(t, keymap.NewSession(sourceOf(t), 200, 100).Do("palette_repeat 0.5 1"), keymap.ErrUsage)
}

func TestShareLeavesOutIsosurfacesThatAreNotShown(t *testing.T) {
	s := keymap.NewSession(sourceOf(t), 200, 100)
	s.Keys("v")
	assert.NotContains(t, s.CommandLine(), "iso_steps 0 2")
	s.Keys("u")
	assert.Contains(t, s.CommandLine(), "iso_steps 1 2")
}

func TestEveryFieldThatIsDrawnIsWarnedOfIfItIsNotFinite(t *testing.T) {
	source := sourceOf(t)
	for _, name := range []string{"arrows", "levels", "unused"} {
		field := fitted(source.Mesh, 1, func(x, y, _ float64) []float64 { return []float64{x, y} })
		field.Name, field.NonFinite = name, 1
		source.Mesh.Fields = append(source.Mesh.Fields, field)
	}
	s := keymap.NewSession(source, 200, 100)
	var warnings []string
	s.Warn = func(message string) { warnings = append(warnings, message) }
	require.NoError(t, s.Do("vector_field arrows"))
	require.NoError(t, s.Do("iso_field levels"))
	s.WarnOfNonFinite()
	assert.Equal(t, []string{
		`unit: the field "arrows" has NaN or infinite values: 1`,
		`unit: the field "levels" has NaN or infinite values: 1`,
	}, warnings)
}
