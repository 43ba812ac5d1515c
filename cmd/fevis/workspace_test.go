//go:build linux

package main

import (
	"bytes"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	xdraw "golang.org/x/image/draw"
)

// comparison has a setting of each kind, links, an overlay, a series, a stream and a range that is not shown.
const comparison = "-do title_auto disc.mesh -g v=disc-velocity.gf -g u=disc.gf -k c*** -do field_v -do valuerange_0_2 -do field_u -do arrows_scaled " +
	"-do turn_z_17 + corner.mesh -do overlay -do line__colour_blue + disc.msh -step 1 -k mmp -do probe_0.1_0.2 + streams/run.saved -k A " +
	"-do link_cut -do cut_0.5_0_0_1_1_0 -do layout_2_2"

func amongSamples(t *testing.T) (folder string, fevis func(args ...string) []byte) {
	folder = filepath.Join(t.TempDir(), "work")
	require.NoError(t, os.CopyFS(folder, os.DirFS(sample(""))))
	t.Chdir(folder)
	return folder, func(args ...string) []byte {
		said, err := exec.Command("fevis", args...).CombinedOutput()
		require.NoError(t, err, "%s", said)
		return said
	}
}

func assertSameBytes(t *testing.T, want, got string) {
	t.Helper()
	a, err := os.ReadFile(want)
	require.NoError(t, err)
	b, err := os.ReadFile(got)
	require.NoError(t, err)
	assert.True(t, bytes.Equal(a, b), "%s and %s differ", want, got)
}

func TestASavedWorkspaceDrawsTheSameBytesAfterItHasMoved(t *testing.T) {
	folder, fevis := amongSamples(t)
	fevis(append(arguments(comparison+" -do save_visit/a"), "-ww", "333", "-wh", "301", "-density", "1.25", "-o", "../first.png")...)
	t.Chdir("..")
	require.NoError(t, os.Rename(folder, "moved"))
	assert.Empty(t, fevis("moved/visit/a.fevis", "-o", "second.png"))
	assertSameBytes(t, "first.png", "second.png")
	assert.Contains(t, string(fevis("info", "moved/visit/a.fevis")), "5 (quadrilateral 5)")
}

func TestShareCoversTheWholeWorkspace(t *testing.T) {
	_, fevis := amongSamples(t)
	line := strings.TrimSpace(string(fevis(append(arguments(comparison+" -do share"), "-o", "first.png")...)))
	assert.Contains(t, line, "'valuerange_of 0 2 field v'")
	require.NoError(t, exec.Command("sh", "-c", line+" -o second.png").Run())
	assertSameBytes(t, "first.png", "second.png")
}

// Files like this one are in users' hands. It must never be changed, and must always give this picture.
func TestGoldenWorkspaceOfVersion1(t *testing.T) {
	got, path := draw(t, "../cmd/fevis/testdata/version1.fevis"), sample("golden/version1.png")
	if *update {
		writePicture(t, path, got)
	}
	require.Equal(t, image.Pt(600, 500), got.Bounds().Size())
	assert.LessOrEqual(t, unlike(got, readPicture(t, path)), goldenSlack)
}

func TestAViewHasThePixelsOfItsOwnPicture(t *testing.T) {
	views := [][]string{{"-demo", "-k", "Amc"}, {"disc.mesh", "-g", "disc.gf", "-k", "gmmka"}}
	both := draw(t, slices.Concat(views[0], []string{"+"}, views[1], []string{"-ww", "800", "-wh", "300"})...)
	for i, args := range views {
		part := image.NewRGBA(wholeWindow)
		xdraw.Copy(part, image.Point{}, both, wholeWindow.Add(image.Pt(400*i, 0)), xdraw.Src, nil)
		assert.Zero(t, unlike(part, draw(t, small(args...)...)), args)
	}
}

func TestWindowUndoesSavesAndOpens(t *testing.T) {
	args := []string{sample("disc.mesh"), "-g", sample("disc.gf")}
	w := openWindow(t, t.TempDir(), args...)
	w.press("m")
	w.xdotool("mousedown", "1", "mousemove", "220", "140", "mousemove", "240", "130", "mouseup", "1")
	w.press(":save a\n")
	w.xdotool("key", "ctrl+z")
	w.comesToShow(append(args, "-k", "m")...)
	w.xdotool("key", "ctrl+z", "ctrl+shift+z", "ctrl+shift+z")
	w.comesToShow(filepath.Join(w.folder, "a.fevis"))
	w.press("gc:open a.fevis\n")
	w.press(":light on\n")
	w.comesToShow(append(args, "-k", "m", "-do", "view 70 20")...)
}

func TestWindowFollowsTheFilesOfEveryView(t *testing.T) {
	folder, _ := amongSamples(t)
	w := openWindow(t, folder, "box.mesh", "+", "disc.mesh")
	before := w.screenshot()
	require.NoError(t, os.Rename("corner.mesh", "disc.mesh"))
	w.eventually("the second view changes", func() bool { return unlike(before, w.screenshot()) > 500 })
}

func TestFieldsThatAreCalledAfterFoldersKeepTheirNamesWhenSaved(t *testing.T) {
	folder, fevis := amongSamples(t)
	require.NoError(t, os.Mkdir("re=1", 0o777))
	require.NoError(t, os.Link("disc-velocity.gf", "re=1/disc.gf"))
	require.NoError(t, os.Link("disc.gf", "disc.1"))
	fevis(small("disc.mesh", "-g", "disc.gf", "-g", "disc.1", "-g", "re=1/disc.gf", "-k", "c", "-do", "field disc.gf",
		"-do", "split", "-do", "field disc.1", "-do", "arrows scaled", "-do", "save a", "-o", "../first.png")...)
	t.Chdir("..")
	require.NoError(t, os.Rename(folder, "moved"))
	line := strings.TrimSpace(string(fevis("moved/a.fevis", "-do", "share", "-o", "second.png")))
	assertSameBytes(t, "first.png", "second.png")
	require.NoError(t, exec.Command("sh", "-c", line+" -o third.png").Run(), line)
	assertSameBytes(t, "first.png", "third.png")
}

func TestAWorkspaceOpensWithoutAStepOrAFieldThatIsGone(t *testing.T) {
	_, fevis := amongSamples(t)
	const text = "fevis workspace 1\n[view]\ninput mesh disc.pvd\ninput step 9\n[view]\ninput mesh disc.pvd\ninput step 1\ninput field p\n"
	require.NoError(t, os.WriteFile("a.fevis", []byte(text), 0o666))
	said := string(fevis("a.fevis", "-do", "share", "-hl"))
	assert.Contains(t, said, "a.fevis: the step is left out: disc.pvd: there is no step 9")
	assert.Contains(t, said, `a.fevis: the field is left out: disc.pvd: there is no field "p"`)
	assert.Contains(t, said, "fevis -m disc.pvd -ww 800 -wh 700 + -m disc.pvd -step 1\n")
}

func TestASeriesAdvancesBesideAStream(t *testing.T) {
	_, fevis := amongSamples(t)
	fevis(small("disc.msh", "+", "streams/run.saved", "-o", "frame%d.png")...)
	fevis(small("disc.msh", "-do", "step 1", "+", "streams/run.saved", "-o", "last.png")...)
	assertSameBytes(t, "last.png", "frame1.png")
}

func TestStreamsWhoseCamerasAreNotLinkedKeepTheirOwn(t *testing.T) {
	_, fevis := amongSamples(t)
	mesh, err := os.ReadFile("disc.mesh")
	require.NoError(t, err)
	require.NoError(t, os.WriteFile("a.saved", []byte("mesh\n"+string(mesh)+"\nzoom 2\n"), 0o666))
	require.NoError(t, os.WriteFile("b.saved", []byte("mesh\n"+string(mesh)+"\nzoom 3\n"), 0o666))
	said := fevis(small("-do", "link camera off", "a.saved", "+", "b.saved", "-do", "share", "-o", "both.png")...)
	assert.Regexp(t, `'magnification 3.6' \+ .*'magnification 5.4'`, string(said), "a flat mesh starts at 1.8")
}
