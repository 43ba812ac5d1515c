package loaders

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// unseenCuts matches, for the formats that have no end mark, the ends of files that are valid
// although they are cut: those that end where an optional section might start.
var unseenCuts = map[string]*regexp.Regexp{
	".msh": regexp.MustCompile(`^\s*(\$[^E]|\$Elem|$)`),
	".vtk": regexp.MustCompile(`^\s*(POINT_DATA|CELL_DATA|METADATA)`),
	".mff": regexp.MustCompile(`^ ?6.75`), // plate.mff counts its vertices, as FEconv does, so values on them alone are valid too
}

var cuts = flag.Int("cuts", 150, "at how many random lengths to cut each sample")

var lastDigits = regexp.MustCompile(`^[\d.]*\s*$`)

func TestACutFileIsNeverTakenForWhole(t *testing.T) {
	for _, s := range samples(t) {
		t.Run(s.String(), func(t *testing.T) {
			t.Parallel()
			folder, whole := copyOfSamples(t), contentOf(t, s.subject())
			want, err := s.openWith(t, folder, whole)
			require.NoError(t, err)
			// The end of the file, and a seeded choice of the other lengths.
			lengths := rand.New(rand.NewPCG(1, 1)).Perm(len(whole))
			for i, length := range lengths {
				if i >= *cuts && length < len(whole)-50 {
					continue
				}
				got, err := s.openWith(t, folder, whole[:length])
				if err != nil {
					require.True(t, strings.HasPrefix(err.Error(), folder), err)
					continue
				}
				// A cut within a file's last number looks like a missing final newline.
				rest, unseen := whole[length:], unseenCuts[filepath.Ext(s.subject())]
				if len(got.Warnings) > len(want.Warnings) || lastDigits.Match(rest) || unseen != nil && (unseen.Match(rest) || unseen.Match(bytes.TrimLeft(rest, digits))) {
					continue
				}
				assert.True(t, slices.Equal(describe(want), describe(got)), "cut before %.30q", rest)
			}
		})
	}
}

func TestCutGzipIsRefused(t *testing.T) {
	packed := []byte(gzipped(string(contentOf(t, "solids.mesh"))))
	for length := range packed {
		_, err := Parse("a.gz", packed[:length])
		assert.Error(t, err, length)
	}
}

var wholeNumbers = regexp.MustCompile(`\b\d+\b`)

// Any whole number in a file may be a count, an order, an index or an extent.
func TestGreatNumbersCostLittle(t *testing.T) {
	for _, s := range samples(t) {
		whole := contentOf(t, s.mesh)
		if s.solution != "" {
			continue
		}
		for _, at := range wholeNumbers.FindAllIndex(whole, -1) {
			if at[0] > 0 && whole[at[0]-1] == '.' {
				continue
			}
			for _, great := range []string{"2000000000", "100000000", "9223372036854775807"} {
				before := allocated()
				Parse(filepath.Join(sampleFolder, s.mesh), slices.Concat(whole[:at[0]], []byte(great), whole[at[1]:]))
				require.Less(t, allocated()-before, 20<<20, "%s with %s at byte %d", s, great, at[0])
			}
		}
	}
}

func TestCollectionsCannotMultiplyAFile(t *testing.T) {
	path := filepath.Join(copyOfSamples(t), "many.vtm")
	var blocks string
	for i := range 1000 {
		blocks += fmt.Sprintf(`<DataSet name="%d" file="box.vti"/>`, i)
	}
	require.NoError(t, os.WriteFile(path, []byte(`<VTKFile type="vtkMultiBlockDataSet"><vtkMultiBlockDataSet>`+blocks+`</vtkMultiBlockDataSet></VTKFile>`), 0o666))
	_, err := Open(path)
	assert.ErrorContains(t, err, "box.vti: this file is included more than 4 times")
}

func TestCompressedArraysHaveALimit(t *testing.T) {
	text := replacing(`NumberOfPoints="25"`, `NumberOfPoints="30000000"`)(string(contentOf(t, "disc-lzma.vtu")))
	_, err := Parse("a.vtu", []byte(text))
	assert.ErrorContains(t, err, "the arrays unpack to more than 512 MiB")
}
