package keymap_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/keymap"
	"fevis/loaders"
	"fevis/scene"
	"fevis/scene/mesh"
)

func sourceOf(t testing.TB) *keymap.Source {
	m := unitMesh(t, "quad", 2)
	return &keymap.Source{Name: "unit", Mesh: m, Arguments: []string{"-m", "unit"}}
}

func TestASessionWithoutHooksNeverPanics(t *testing.T) {
	s := keymap.NewSession(sourceOf(t), 200, 100)
	s.Keys("é")
	assert.Equal(t, `the key "é" does nothing here`, s.Message)
	require.NoError(t, s.Do("share"))
	assert.Equal(t, "fevis -m unit -ww 200 -wh 100", s.Message)
	for _, line := range []string{"screenshot", "snapshot", "gltf", "pdf", "reload", "open a.mesh", "step 1", "palette_file a"} {
		assert.Error(t, s.Do(line), line)
	}
	assert.NoError(t, s.Advance())
	assert.NoError(t, s.Perform(keymap.Cue{Command: []string{"screenshot", "a.png"}}))
}

func TestFieldChoosesAmongThoseOfAMeshThatAProgramHasShown(t *testing.T) {
	other := unitMesh(t, "tri", 1)
	other.Fields = []*mesh.Field{fitted(other, 1, func(x, _, _ float64) []float64 { return []float64{x} })}
	for _, source := range []*keymap.Source{nil, sourceOf(t)} {
		s := &keymap.Session{Scene: scene.New(other, nil, 100, 100), Source: source}
		require.NoError(t, s.Do("field next"))
		assert.Same(t, other.Fields[0], s.Scene.Field())
	}
}

func TestARepresentationBringsBackAFieldThatWasHidden(t *testing.T) {
	source := sourceOf(t)
	source.Field = fitted(source.Mesh, 1, func(x, y, _ float64) []float64 { return []float64{x, y} })
	source.Field.Name, source.Field.Kind = "u", mesh.Complex
	s := keymap.NewSession(source, 100, 100)
	require.NoError(t, s.Do("field none"))
	s.Keys("Q")
	assert.Equal(t, "u (phase)", s.Scene.Field().Name)
}

// A session applies keys and commands to a scene, as the window does.
func ExampleSession() {
	opened, err := loaders.NewRequest("../testdata/disc.mesh", loaders.Solution{Name: "u", Path: "../testdata/disc.gf"}).Open()
	if err != nil {
		fmt.Println(err)
		return
	}
	session := keymap.NewSession(&keymap.Source{Name: opened.Name, Mesh: opened.Mesh, Field: opened.Field}, 400, 300)
	session.Keys("Rjlm")
	fmt.Println(session.Message)
	fmt.Println(session.Do("valuerange 1"))
	// Output:
	// lines: mesh
	// usage: valuerange MIN MAX|auto
}
