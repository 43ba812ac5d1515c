package input

import (
	"bytes"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func scanText(text string) *Scanner { return (&File{Name: "f", Data: []byte(text)}).Scan() }

func gzipped(t *testing.T, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.String()
}

func TestDecodeUndoesEncodings(t *testing.T) {
	for name, data := range map[string]string{
		"plain":        "a\né",
		"UTF-8 mark":   "\ufeffa\né",
		"UTF-16LE":     "\xff\xfea\x00\n\x00\xe9\x00",
		"UTF-16BE":     "\xfe\xff\x00a\x00\n\x00\xe9",
		"bare CR":      "a\ré",
		"gzip":         gzipped(t, "\ufeffa\né"),
		"gzip members": gzipped(t, "a\n") + gzipped(t, "é"),
	} {
		file, err := Decode("f", []byte(data))
		require.NoError(t, err, name)
		assert.Equal(t, "a\né", string(file.Data), name)
	}
}

func TestUnreadableFiles(t *testing.T) {
	_, err := Decode("f", []byte(" \n"))
	assert.EqualError(t, err, "f: the file is empty")
	_, err = Decode("f", []byte(gzipped(t, "some text")[:15]))
	assert.EqualError(t, err, "f: damaged gzip data: unexpected EOF")
	path := filepath.Join(t.TempDir(), "missing")
	_, err = Read(path)
	assert.EqualError(t, err, path+": no such file or directory")
}

func TestOtherSpellingsOfNaNAndInfinity(t *testing.T) {
	for word, want := range map[string]string{
		"-nan": "NaN", "-nan(ind)": "NaN", "nan(snan)": "NaN", "-1.#IND00": "NaN", "1.#QNAN0e+000": "NaN", "1.#INF": "+Inf", "-1.#INF00": "-Inf",
	} {
		x, ok := ParseFloat([]byte(word))
		assert.True(t, ok, word)
		assert.Equal(t, want, strconv.FormatFloat(x, 'g', -1, 64), word)
	}
}

func TestParseFloatRoundsCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		x := random.NormFloat64() * math.Pow10(random.IntN(60)-30)
		word := strconv.FormatFloat(x, "efgE"[random.IntN(4)], random.IntN(18), 64)
		want, _ := strconv.ParseFloat(word, 64)
		got, ok := ParseFloat([]byte(word))
		require.True(t, ok, word)
		require.Equal(t, want, got, word)
	}
}

func TestSpellingsOfNumbers(t *testing.T) {
	for word, want := range map[string]float64{"+1.5": 1.5, ".5": 0.5, "5.": 5, "1D2": 100, "-2.5d-01": -0.25, "1.0-100": 1e-100, "-inf": math.Inf(-1)} {
		got, ok := ParseFloat([]byte(word))
		assert.True(t, ok, word)
		assert.Equal(t, want, got, word)
	}
	for _, word := range []string{"", "-", ".", "1,5", "1.2.3", "1e", "0x10", "1_000", "1-2"} {
		_, ok := ParseFloat([]byte(word))
		assert.False(t, ok, word)
	}
}

func TestScannerReadsWords(t *testing.T) {
	s := scanText("Two  Words # 1 2\r\n-7\t\"a \\\"b\" 1 2.5 end of line \nlast")
	s.Comment = '#'
	assert.False(t, s.Accept("two birds"))
	assert.True(t, s.Accept("two words"))
	assert.Equal(t, "-7", s.Peek())
	assert.Equal(t, -7, s.Int("n"))
	assert.Equal(t, `a "b`, s.Quoted("a name"))
	assert.Equal(t, []float64{1, 2.5}, s.Finites("x", s.CountNumbers()))
	assert.Equal(t, "end of line", s.Line())
	assert.Equal(t, "last", s.Word())
	assert.True(t, s.AtEnd())
	assert.NoError(t, s.Err())
}

func TestScannerKeepsItsFirstError(t *testing.T) {
	for _, c := range []struct {
		text string
		read func(*Scanner)
		want string
	}{
		{"\n\n1.5", func(s *Scanner) { s.Int("an index") }, `f:3: expected an index, found "1.5"`},
		{"2147483648", func(s *Scanner) { s.Int("an index") }, `f:1: expected an index, found "2147483648"`},
		{"4", func(s *Scanner) { s.Between("the dimension", 1, 3) }, "f:1: the dimension must be from 1 to 3, not 4"},
		{"-1", func(s *Scanner) { s.Count("cells") }, "f:1: the number of cells is negative"},
		{"9 1 2", func(s *Scanner) { s.Count("cells") }, "f:1: the file ends early: it is too short for 9 cells"},
		{"1 2", func(s *Scanner) { s.Floats("x", 1<<40) }, "f:1: the file ends early: it is too short for 1099511627776 more numbers"},
		{"1\ninf", func(s *Scanner) { s.Finites("a weight", 2) }, "f:2: expected a weight, found +Inf"},
		{"\"open\n\"", func(s *Scanner) { s.Quoted("a name") }, "f:1: a name has no closing quote"},
		{strings.Repeat("x", 99), func(s *Scanner) { s.Expect("y") }, `f:1: expected "y", found "` + strings.Repeat("x", 40) + `"...`},
	} {
		s := scanText(c.text)
		c.read(s)
		assert.Zero(t, s.Int("more"))
		assert.EqualError(t, s.Err(), c.want)
	}
}

func TestQuoteCutsBetweenCharacters(t *testing.T) {
	assert.Equal(t, `"x`+strings.Repeat("é", 19)+`"...`, Quote("x"+strings.Repeat("é", 30)))
}

func TestTheEndOfAPartIsNotThatOfTheFile(t *testing.T) {
	file := &File{Name: "f", Data: []byte("<a>\n1</a>\n")}
	s := file.ScanPart(3, 5)
	assert.Equal(t, 1, s.Int("x"))
	s.Int("y")
	assert.EqualError(t, s.Err(), "f:2: the data ends early: expected y")
}
