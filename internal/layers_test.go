package internal

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// layers lists the packages from the lowest to the highest, as docs/architecture.md draws them. A package belongs
// to the longest entry that its path starts with, and may import only from its own layer and those before it.
var layers = [][]string{
	{"internal/base", "shaders", "scene/basis", "scene/matrix"},
	{"internal/parts/scratch", "scene/mesh"},
	{"internal/parts"},
	{"loaders", "scene/tess"},
	{"scene"},
	{"keymap", "render", "internal/writers"},
	{"internal/program/workspace"},
	{"internal/program"},
	{"cmd", "packaging", "internal/dev"},
}

func layerOf(path string) (layer int) {
	longest := 0
	for i, entries := range layers {
		for _, entry := range entries {
			if strings.HasPrefix(path+"/", "fevis/"+entry+"/") && len(entry) > longest {
				layer, longest = i, len(entry)
			}
		}
	}
	return layer
}

func TestPackagesImportOnlyWhatIsBelowThem(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "fevis/...").Output()
	require.NoError(t, err)
	require.Contains(t, string(listing), "fevis/scene ")
	for line := range strings.Lines(string(listing)) {
		paths := strings.Fields(line)
		for _, imported := range paths[1:] {
			assert.LessOrEqual(t, layerOf(imported), layerOf(paths[0]), "%s imports %s", paths[0], imported)
			assert.False(t, strings.HasPrefix(imported, "github.com/go-gl/") && paths[0] != "fevis/render", "%s imports %s", paths[0], imported)
		}
	}
}
