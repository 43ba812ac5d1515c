package loaders

import (
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"fevis/scene/basis"
)

func replacing(old, by string) func(string) string {
	return func(text string) string { return strings.ReplaceAll(text, old, by) }
}

func preceded(by string) func(string) string {
	return func(text string) string { return by + text }
}

func inUTF16(order unicode.Endianness, mark unicode.BOMPolicy) func(string) string {
	return func(text string) string {
		encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
		return encoded
	}
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Write([]byte(text))
	w.Close()
	return packed.String()
}

// outside changes the text that a pattern does not match.
func outside(pattern string, change func(string) string) func(string) string {
	kept := regexp.MustCompile(pattern)
	return func(text string) (changed string) {
		matches := append(kept.FindAllString(text, -1), "")
		for i, part := range kept.Split(text, -1) {
			changed += change(part) + matches[i]
		}
		return changed
	}
}

// names matches what is no keyword in the samples: names, paths and base64.
const names = `(?i)(name|label|file|source|path)"?[=:] ?("[^"]*"|'[^']*')|"(u|core|ring|rim|size|tilt|planes|height)"|(?m:^"[^"\n]*"$|\d ".*"$)` +
	`|\b(u|material|velocity) |(?-i:[A-Za-z0-9+/]{6}[A-Za-z0-9+/=]{26,}|\b_[A-Z]\S+)`

// fractions matches the numbers that have a point, but for versions.
var fractions = regexp.MustCompile(`(?i)(v|version[ ="]+|MeshFormat\n)?\d\.\d+(e[-+]\d+)?`)

func changingFractions(change func(string) string) func(string) string {
	return func(text string) string {
		return fractions.ReplaceAllStringFunc(text, func(number string) string {
			if number[0] > '9' || strings.ContainsAny(number, "eE") {
				return number
			}
			return change(number)
		})
	}
}

// savings are the ways in which editors and tools save any text.
var savings = map[string]func(string) string{
	"CRLF":                  replacing("\n", "\r\n"),
	"CR":                    replacing("\n", "\r"),
	"CR and a final LF":     func(text string) string { return replacing("\n", "\r")(text) + "\n" },
	"byte-order mark":       preceded("\ufeff"),
	"UTF-16LE":              inUTF16(unicode.LittleEndian, unicode.UseBOM),
	"UTF-16BE":              inUTF16(unicode.BigEndian, unicode.UseBOM),
	"UTF-16LE without mark": inUTF16(unicode.LittleEndian, unicode.IgnoreBOM),
	"UTF-16BE without mark": inUTF16(unicode.BigEndian, unicode.IgnoreBOM),
	"tabs":                  outside(names, replacing(" ", "\t")),
	"blank lines":           replacing("\n", "\n\n"),
	"trailing spaces":       replacing("\n", " \t \n"),
	"indented":              replacing("\n", "\n  "),
	"no final newline":      func(text string) string { return strings.TrimRight(text, "\n") },
	"blank lines first":     preceded("\n \r\n\n"),
	"comments first":        preceded("# vtk made this\n\n# caf\xe9\n"),
	"gzip":                  gzipped,
	"1.0D+00":               changingFractions(func(number string) string { return number + "D+00" }),
	"1.0-000":               changingFractions(func(number string) string { return number + "-000" }),
}

var fileSavings = map[string]func(string) string{
	"other comments first": preceded("% a\n// b\n! c\n" + strings.Repeat("# a long licence\n", 500)),
	"upper case":           outside(names, strings.ToUpper),
	"lower case":           outside(names, strings.ToLower),
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for _, s := range samples(t) {
		t.Run(s.String(), func(t *testing.T) {
			folder, clean := copyOfSamples(t), contentOf(t, s.subject())
			want, err := s.openWith(t, folder, clean)
			require.NoError(t, err)
			for _, table := range []map[string]func(string) string{savings, fileSavings} {
				for name, save := range table {
					isJSON, isFortran := filepath.Ext(s.mesh) == ".mfem_root", strings.HasPrefix(name, "1.0")
					if isBinary(clean) && name != "gzip" || isJSON && isFortran {
						continue
					}
					if got, err := s.openWith(t, folder, []byte(save(string(clean)))); assert.NoError(t, err, name) {
						assert.Equal(t, describe(want), describe(got), name)
					}
				}
			}
		})
	}
}

func TestTheExtensionDoesNotMatter(t *testing.T) {
	folder := copyOfSamples(t)
	for _, s := range samples(t) {
		want, err := Open(filepath.Join(folder, s.mesh))
		require.NoError(t, err)
		for _, name := range []string{"no extension", "wrong.msh", "wrong.vtu.gz"} {
			got, err := sample{mesh: filepath.Join(filepath.Dir(s.mesh), name)}.openWith(t, folder, contentOf(t, s.mesh))
			require.NoError(t, err)
			assert.Equal(t, describe(want)[2:], describe(got)[2:], s)
		}
	}
}

func TestLatin1NamesBecomeText(t *testing.T) {
	folder := copyOfSamples(t)
	for file, name := range map[string]string{
		"disc.mesh": `"core"`, "disc.msh": `"core"`, "disc-2.2.msh": `"u"`, "disc.vtk": " u ", "disc.vtu": `"u"`, "blocks.vtm": `"disc"`,
		"plate.xml": `"Plate &amp; rim"`, "plate.pmh": `"temperature"`, "house.pfv": " u ", "visit/run_000000.mfem_root": `"u"`,
	} {
		for _, spelling := range []string{"temp\xe9rature", "température"} {
			d, err := sample{mesh: file}.openWith(t, folder, bytes.ReplaceAll(contentOf(t, file), []byte(name), []byte(name[:1]+spelling+name[:1])))
			require.NoError(t, err)
			assert.Contains(t, strings.Join(describe(d), ""), "température", file)
		}
	}
}

func TestDecimalCommasAreNamed(t *testing.T) {
	withCommas := changingFractions(replacing(".", ","))
	for _, s := range samples(t) {
		clean := contentOf(t, s.subject())
		if text := withCommas(string(clean)); text != string(clean) && !isBinary(clean) && !slices.Contains(
			[]string{"disc-zlib.vtu", "disc-lzma.vtu", "visit/run_000000.mfem_root"}, s.mesh) { // their fractions are not read as numbers
			d, err := s.openWith(t, copyOfSamples(t), []byte(text))
			if err == nil { // only a field has fractions
				require.Len(t, d.faults, 1, s)
				err = d.faults[0].Err
			}
			assert.ErrorContains(t, err, "decimal comma", s)
		}
	}
}

func TestSwappedFilesAreNamed(t *testing.T) {
	t.Chdir(sampleFolder)
	for mesh, solution := range map[string]string{"disc.mesh": "disc.gf", "plate.pmh": "plate.mff"} {
		_, err := OpenWith(solution, mesh, "")
		assert.EqualError(t, err, solution+": the mesh and the solution are swapped: this is the solution, to give with -g, and "+mesh+" is the mesh")
		_, err = OpenWith(mesh, mesh, "")
		assert.EqualError(t, err, mesh+": this is a mesh, not a solution")
	}
}

const digits = ".0123456789"

func TestNonFiniteValuesAreCounted(t *testing.T) {
	for s, last := range map[sample]string{
		{"solids.mesh", "solids.gf"}: "7.5", {"tetrahedra.mfm", "tetrahedra.mff"}: "6.0", {mesh: "box.vtk"}: "0.5",
		{mesh: "house.pfv"}: "0.5", {mesh: "disc.vtk"}: "0", {mesh: "disc-2.2.msh"}: "0.49",
	} {
		for _, word := range []string{"nan", "-NaN", "inf", "-Infinity"} {
			text := string(contentOf(t, s.subject()))
			at := strings.LastIndex(text, last)
			text = strings.TrimRight(text[:at], "-"+digits) + word + strings.TrimLeft(text[at:], digits)
			d, err := s.openWith(t, t.TempDir(), []byte(text))
			require.NoError(t, err)
			count := 0
			for _, f := range d.Mesh.Fields {
				count += f.NonFinite
			}
			assert.Equal(t, 1, count, s, word)
		}
	}
}

// Standard input is read once, so this is the only test that may use it.
func TestStandardInput(t *testing.T) {
	file, err := os.Open(sampleFolder + "/disc.gf")
	require.NoError(t, err)
	defer file.Close()
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	os.Stdin = file

	d, err := OpenWith(sampleFolder+"/disc.mesh", Stdin, "")
	require.NoError(t, err)
	assert.Equal(t, "solution", d.Mesh.Fields[0].Name)
	assert.Equal(t, []string{sampleFolder + "/disc.mesh"}, d.Files)
	_, err = Open(Stdin)
	assert.ErrorContains(t, err, "standard input: this is a solution")
}

func pointsIn(text string) (points []basis.Point, err error) {
	err = EachPoint(iotest.OneByteReader(strings.NewReader(text)), func(x basis.Point) error {
		points = append(points, x)
		return nil
	})
	return points, err
}

func TestPointsAsPeopleSaveThem(t *testing.T) {
	for name, save := range savings {
		points, err := pointsIn(save("0.5 -1.25 3 # a remark\n7\n1.5,2.5\n4;5\n"))
		require.NoError(t, err, name)
		assert.Equal(t, []basis.Point{{0.5, -1.25, 3}, {7}, {1.5, 2.5}, {4, 5}}, points, name)
	}
}

func TestWrongPoints(t *testing.T) {
	for text, want := range map[string]string{
		"1\r\n\r\n0,5 0,25": `standard input:3: expected a coordinate, found "0,5": that looks like a decimal comma`,
		"1\r0,5;1":          `standard input:2: expected a coordinate, found "0,5": that looks like a decimal comma`,
		"1 2 3 4":           `standard input:1: expected at most three coordinates, found "4"`,
		"nan":               `standard input:1: cell 1 is not a number: "nan"`,
	} {
		_, err := pointsIn(text)
		assert.ErrorContains(t, err, want)
	}
}
