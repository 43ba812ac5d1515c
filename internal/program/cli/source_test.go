//go:build unix

package cli

import (
	"io"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/base/stamp"
	"fevis/internal/program/commandline"
	"fevis/keymap"
	"fevis/scene/basis"
)

// The files of these tests are made by the shell, with these functions, in the folder $D.
const fileMakers = `
	mesh() { printf 'MFEM mesh v1.0\ndimension 1 elements 1\n1 1 0 1\nboundary 0 vertices 2 1\n%s\n%s\n' $2 $(($2+1)) >$1; }
	field() { printf 'FiniteElementSpace\nFiniteElementCollection: L2_1D_P0\nVDim: 1\nOrdering: 0\n%s\n' $2 >$1; }
	cycle() {
		mkdir -p c_$1; mesh c_$1/m 0; field c_$1/u $2
		echo '{"dsets":{"main":{"domains":1,"mesh":{"path":"c_'$1'/m"},"fields":{"u":{"path":"c_'$1'/u"}}}}}' >c_$1.mfem_root
	}
	piece() {
		printf '# vtk DataFile Version 3.0\n\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 2 float\n0 0 0 1 0 0\nCELLS 1 3\n2 0 1\n' >$1
		printf 'CELL_TYPES 1\n3\nCELL_DATA 1\nSCALARS u float\nLOOKUP_TABLE default\n%s\n' $2 >>$1
	}
	pvd() { echo '<VTKFile type="Collection"><Collection><DataSet timestep="0" file="a"/><DataSet timestep="1" file="'$1'"/></Collection></VTKFile>' >s; }
	gmsh() {
		printf '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n$Elements\n1\n1 1 0 1 2\n$EndElements\n' >$1
		printf '$ElementData\n1\n"u"\n1\n0\n3\n0\n1\n1\n1 %s\n$EndElementData\n' $2 >>$1
	}
	cd "$D"
`

func TestASessionFollowsEveryKindOfInput(t *testing.T) {
	// After a change, the last element has a value, or the failure has some words.
	type change struct {
		script  string
		value   float64
		failure string
	}
	for name, c := range map[string]struct {
		files, arguments, command string
		changes                   []change
	}{
		"a mesh and its solution arrive apart": {"mesh m 0; field u 1", "$D/m -g $D/u", "", []change{
			{"rm m u", 1, "/m: no such file"}, {"mesh m 0", 1, "/u: no such file"}, {"echo Finite >u", 1, "/u:"}, {"field u 2", 2, ""},
		}},
		"ranks": {"mesh m.0 0; mesh m.1 1; field u.0 1; field u.1 1", "-m $D/m -g $D/u -np 2 -d 1", "", []change{
			{"rm u.1", 1, "/u.1: no such file"}, {"field u.1 2", 2, ""},
		}},
		"a pattern": {"mesh m 0; field u0 0; field u1 1", "$D/m -g $D/u?", "step 1", []change{
			{"field u1 2", 2, ""}, {"rm u?", 2, "no file matches"}, {"field u5 5; field u6 6", 6, ""}, {"field u4 4", 5, ""},
		}},
		"the mesh of a later step": {"mesh m 0; field u0 0; field u1 1", "$D/m -g $D/u?", "step 1", []change{
			{"rm m", 1, "/m: no such file"},
		}},
		"a collection lists a new file": {"piece a 0; piece b 1; pvd b", "$D/s", "step 1", []change{
			{"piece b 2", 2, ""}, {"pvd c", 2, "/c: no such file"}, {"piece c 3", 3, ""},
		}},
		"VisIt": {"cycle 1 1", "-visit $D/c", "", []change{
			{"field c_1/u 2", 2, ""}, {"rm -r c_*", 2, "no VisIt collection"}, {"cycle 7 3", 3, ""},
		}},
		"Gmsh": {"gmsh m 0; gmsh u 1", "$D/m -g $D/u", "", []change{
			{"gmsh u 2", 2, ""}, {"rm m", 2, "/m: no such file"},
		}},
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			t.Setenv("D", folder)
			shell := func(script string) {
				output, err := exec.Command("sh", "-ec", fileMakers+script).CombinedOutput()
				require.NoError(t, err, "%s", output)
			}
			shell(c.files)
			line, err := commandline.Parse(strings.Fields(strings.ReplaceAll(c.arguments, "$D", folder)))
			require.NoError(t, err)
			source, err := newRun(nil, io.Discard, io.Discard).source(line.Inputs[0].Request)
			require.NoError(t, err)
			view := keymap.NewSession(source, 100, 100)
			require.NoError(t, view.Do(c.command))

			watcher := stamp.NewWatcher(func() {})
			defer watcher.Close()
			for _, change := range c.changes {
				shell(change.script)
				watcher.Watch(view.Followed())
				require.Eventually(t, watcher.Changed, time.Minute, 10*time.Millisecond, change.script)
				if view.Do("reload") == nil {
					assert.Empty(t, view.ReloadFailure(), change.script)
				}
				assert.Equal(t, change.failure != "", view.ReloadFailure() != "", view.ReloadFailure())
				assert.Contains(t, view.ReloadFailure(), change.failure)
				var values basis.Bezier
				view.Scene.Field().Values(view.Scene.Mesh().Len()-1, &values)
				assert.Equal(t, change.value, values.Coef[0], change.script)
			}
		})
	}
}
