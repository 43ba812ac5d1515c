package hdf5

import (
	"encoding/binary"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/base/stamp"
	h5 "fevis/loaders/internal/hdf5/hdf5test"
	"fevis/loaders/internal/input"
)

func mustOpen(t *testing.T, path string) *File {
	t.Helper()
	f, err := Open(path)
	require.NoError(t, err)
	t.Cleanup(f.Close)
	return f
}

// written opens a new file a.h5 in the working directory, which is a new one.
func written(t *testing.T, tree h5.Tree) *File {
	t.Chdir(t.TempDir())
	return mustOpen(t, h5.Write(t, "a.h5", tree))
}

func read[T Number](f *File, path string, first, rows int) ([]T, error) {
	d, err := f.OpenDataset(path)
	if err != nil {
		return nil, err
	}
	return Read[T](d, first, rows)
}

func assertRows[T Number](t *testing.T, f *File, path string, first, rows int, want ...T) {
	t.Helper()
	values, err := read[T](f, path, first, rows)
	require.NoError(t, err)
	assert.Equal(t, want, values)
}

func assertRefused(t *testing.T, f *File, path string, first, rows int, want string) {
	t.Helper()
	_, err := read[float64](f, path, first, rows)
	assert.EqualError(t, err, want)
}

func TestNumbers(t *testing.T) {
	f := written(t, h5.Tree{
		"g/table": h5.Rows[int32](2, 1, 2, 3, 4, 5, 6), "g/single": 2.5, "hash": []uint64{math.MaxUint64},
	})
	assertRows[float64](t, f, "g/table", 1, 2, 3, 4, 5, 6)
	assertRows[int64](t, f, "/g/table", 0, 1, 1, 2)
	assertRows(t, f, "g/single", 0, 1, 2.5)
	assertRows[uint64](t, f, "hash", 0, 1, math.MaxUint64)
	assertRefused(t, f, "g/table", 2, 2, "a.h5: /g/table: it has 3 rows, but 2 are needed from row 2")
	assertRefused(t, f, "g/other", 0, 1, `a.h5: /g: there is no "other"`)
	assertRefused(t, f, "g", 0, 1, "a.h5: /g: this is no dataset")
	_, err := read[int64](f, "g/single", 0, 1)
	assert.EqualError(t, err, "a.h5: /g/single: expected whole numbers")
	_, err = read[uint64](f, "g/table", 0, 1)
	assert.EqualError(t, err, "a.h5: /g/table: expected unsigned whole numbers")
}

func TestPartsAreReadFromManyGoroutines(t *testing.T) {
	values := make([]float64, 3*partChunks+5)
	for i := range values {
		values[i] = float64(i)
	}
	f := written(t, h5.Tree{"x": h5.Array{Values: values, ChunkRows: 2, Filter: h5.Deflate}})
	var group sync.WaitGroup
	for first := range 4 {
		group.Go(func() { assertRows(t, f, "x", first, len(values)-first, values[first:]...) })
	}
	group.Wait()
}

func TestGroupsStringsAndAttributes(t *testing.T) {
	f := written(t, h5.Tree{
		"g/b": []string{"one", "", "three"}, "g/a": []h5.FixedString{"padded  ", "x"},
		"g@list": []string{"u", "v"}, "g@kind": h5.FixedString("Grid"), "g@version": []int32{2, 5},
	})
	g, err := f.OpenGroup("g")
	require.NoError(t, err)
	names, _ := g.Names()
	assert.Equal(t, []string{"a", "b"}, names)
	assert.Equal(t, []bool{true, false, false, true, false}, []bool{f.Has("g/a"), f.Has("h/a"), f.HasGroup("g/a"), g.HasAttribute("kind"), g.HasAttribute("x")})
	for name, want := range map[string][]string{"a": {"padded", "x"}, "b": {"one", "", "three"}} {
		d, err := g.OpenDataset(name)
		require.NoError(t, err)
		texts, _ := d.Strings()
		assert.Equal(t, want, texts)
	}
	list, _ := g.StringsAttribute("list")
	assert.Equal(t, []string{"u", "v"}, list)
	kind, _ := g.StringAttribute("kind")
	assert.Equal(t, "Grid", kind)
	version, _ := g.NumbersAttribute("version")
	assert.Equal(t, []float64{2, 5}, version)
	_, err = g.NumbersAttribute("kind")
	assert.EqualError(t, err, `a.h5: /g: the attribute "kind": expected numbers`)
}

func TestDeclaredSizesAreChecked(t *testing.T) {
	const rows = 1 << 30
	f := written(t, h5.Tree{
		"unwritten": h5.Array{Values: []float64{}, Shape: []int{rows}, ChunkRows: 10},
		"packed":    h5.Array{Values: []uint8{}, Shape: []int{rows}, ChunkRows: 1000, Filter: h5.Deflate},
		"chunk":     h5.Array{Values: []uint8{}, Shape: []int{rows}, ChunkRows: rows},
		"plugin":    h5.Array{Values: []float64{1}, ChunkRows: 1, Filter: 32015},
	})
	assertRefused(t, f, "unwritten", 0, rows, "a.h5: /unwritten: it declares 1073741824 values, but the file has no data for so many")
	assertRefused(t, f, "chunk", 0, 1, "a.h5: /chunk: chunks of the shape [1073741824] do not suit a file of this size")
	_, err := read[float64](f, "plugin", 0, 1)
	assert.ErrorContains(t, err, "a.h5: /plugin: the filter 32015")

	d, err := f.OpenDataset("packed")
	require.NoError(t, err)
	for range 64 {
		require.NoError(t, d.Reserve(0, 1<<20))
	}
	assert.EqualError(t, d.Reserve(0, 1), "a.h5: /packed: the data unpacks to more than 512 MiB, the limit for a file of this size")
}

func TestOtherFilesFollowTheRulesOfCollections(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.MkdirAll("run/folder", 0o777))
	h5.Write(t, "run/b.h5", h5.Tree{"g/x": []float64{1, 2}, "back": h5.ExternalLink{File: "a.h5", Path: "loop"}})
	h5.Write(t, "elsewhere.h5", h5.Tree{"x": []float64{7, 7}})
	require.NoError(t, os.WriteFile("run/raw", binary.NativeEndian.AppendUint64(nil, 9), 0o666))
	virtual := func(rows int, sources ...h5.Source) h5.Array {
		return h5.Array{Values: []float64{}, Shape: []int{rows}, Sources: sources}
	}
	raw := func(name string, rows int) h5.Array {
		return h5.Array{Values: []int64{}, Shape: []int{rows}, RawFile: name}
	}
	f := mustOpen(t, h5.Write(t, "run/a.h5", h5.Tree{
		"own":     []int32{3, 4, 5},
		"group":   h5.ExternalLink{File: "b.h5", Path: "g"},
		"soft":    h5.SoftLink("/group/x"),
		"loop":    h5.ExternalLink{File: "b.h5", Path: "back"},
		"missing": h5.ExternalLink{File: "elsewhere.h5", Path: "x"},
		"folder":  h5.ExternalLink{File: "folder", Path: "x"},
		"broken":  h5.SoftLink("nothing"),
		"joined":  virtual(8, h5.Source{File: "b.h5", Path: "g/x", Rows: 2}, h5.Source{File: ".", Path: "own", Rows: 3}, h5.Source{File: "elsewhere.h5", Path: "x", Rows: 2}),
		"itself":  virtual(1, h5.Source{File: ".", Path: "itself", Rows: 1}),
		"misfit":  virtual(2, h5.Source{File: ".", Path: "own", Rows: 2}),
		"raw":     raw("raw", 1), "short": raw("raw", 2), "rawFolder": raw("folder", 1),
	}))
	stamps := stamp.Record(func() { assertRows[float64](t, f, "soft", 0, 2, 1, 2) })
	assertRows[float64](t, f, "joined", 1, 3, 2, 3, 4)
	assertRows[int64](t, f, "raw", 0, 1, 9)
	assert.Equal(t, []string{"run/b.h5", "run/raw"}, f.Linked())

	assertRefused(t, f, "missing", 0, 1, "run/a.h5: /missing: cannot read run/elsewhere.h5: no such file or directory")
	assertRefused(t, f, "joined", 0, 7, "run/a.h5: /joined: cannot read run/elsewhere.h5: no such file or directory")
	assertRefused(t, f, "joined", 7, 1, "run/a.h5: /joined: row 7 of the virtual dataset has no source")
	assertRefused(t, f, "folder", 0, 1, "run/a.h5: /folder: cannot read run/folder: it is no regular file")
	assertRefused(t, f, "rawFolder", 0, 1, "run/a.h5: /rawFolder: cannot read run/folder: it is no regular file")
	assertRefused(t, f, "loop", 0, 1, "run/a.h5: /loop: the path leads through more than 16 links: links must not lead to each other")
	assertRefused(t, f, "broken", 0, 1, `run/a.h5: /broken: the link leads nowhere: run/a.h5: there is no "nothing"`)
	assertRefused(t, f, "itself", 0, 1, "run/a.h5: /itself: virtual datasets must not include each other")
	assertRefused(t, f, "misfit", 0, 1, "run/a.h5: /misfit: its source run/a.h5: /own has the shape [3], which does not fit")
	assertRefused(t, f, "short", 0, 1, "run/a.h5: /short: run/raw is cut short: it has 8 bytes, but 16 are needed from byte 0")
	assert.True(t, f.Has("missing") && f.Has("broken"))

	assert.False(t, stamps.Changed())
	require.NoError(t, os.Remove("run/b.h5"))
	assert.True(t, stamps.Changed())
}

func TestAFileThatIsCutShort(t *testing.T) {
	t.Chdir(t.TempDir())
	data, err := os.ReadFile(h5.Write(t, "a.h5", h5.Tree{"x": make([]float64, 100)}))
	require.NoError(t, err)
	for _, length := range []int{5, 30, 200, len(data) - 1} {
		require.NoError(t, os.WriteFile("a.h5", data[:length], 0o666))
		_, err := Open("a.h5")
		assert.EqualError(t, err, "a.h5: the file is cut short", length)
		_, err = OpenInMemory(&input.File{Name: "a.h5", Data: data[:length]})
		assert.EqualError(t, err, "a.h5: the file is cut short", length)
	}
}

func TestAFileThatAWriterHasOpen(t *testing.T) {
	data := h5.Unclosed(t, h5.Tree{"x": []float64{1, 2}})
	require.NotZero(t, data[11], "the superblock marks the file as open")
	path := filepath.Join(t.TempDir(), "a.h5")
	require.NoError(t, os.WriteFile(path, data, 0o666))
	assertRows[float64](t, mustOpen(t, path), "x", 0, 2, 1, 2)

	f, err := OpenInMemory(&input.File{Name: path, Data: data})
	require.NoError(t, err)
	defer f.Close()
	assertRows[float64](t, f, "x", 0, 2, 1, 2)
}

func TestSniffFindsTheSuperblockAfterAUserBlock(t *testing.T) {
	for offset, want := range map[int]bool{0: true, 512: true, 2048: true, 1536: false} {
		assert.Equal(t, want, Sniff(&input.File{Data: append(make([]byte, offset), signature...)}), offset)
	}
}

// The library is loaded once in a process, so this test runs itself in another.
func TestTheMessageNamesThePackage(t *testing.T) {
	const absent = "/absent/libhdf5"
	if os.Getenv("FEVIS_HDF5") == absent {
		_, err := Open("a.h5")
		assert.Regexp(t, `^a\.h5: FEVIS_HDF5 names .*: install the package \S*hdf5`, err)
		return
	}
	t.Setenv("FEVIS_HDF5", absent)
	output, err := exec.Command(os.Args[0], "-test.run", t.Name()).CombinedOutput()
	assert.NoError(t, err, string(output))
}
