package stream

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
	"fevis/scene/mesh"
)

// square is the unit square from x = left.
func square(left int) string {
	return fmt.Sprintf("MFEM mesh v1.0\n# a comment\ndimension\n2\nelements\n1\n1 3 0 1 2 3\nboundary\n0\nvertices\n4\n2\n%d 0\n%d 0\n%[2]d 1\n%[1]d 1\n", left, left+1)
}

func header(components, ordering int) string {
	return fmt.Sprintf("FiniteElementSpace\nFiniteElementCollection: H1_2D_P1\nVDim: %d\nOrdering: %d\n\n", components, ordering)
}

var (
	scalar = header(1, 0) + "10\n20\n30\n40\n"
	curved = "MFEM mesh v1.0\ndimension\n2\nelements\n1\n1 3 0 1 2 3\nboundary\n0\nvertices\n4\nnodes\n" + header(2, 1) + "0 0 1 0 1 1 0 1\n"
	cube   = "MFEM mesh v1.0\ndimension\n3\nelements\n1\n1 4 0 1 2 3\nboundary\n0\nvertices\n4\n3\n0 0 0 1 0 0 0 1 0 0 0 1\n"
	empty  = "MFEM mesh v1.0\ndimension\n2\nelements\n0\nboundary\n0\nvertices\n0\n2\n" + header(1, 0)
)

// transcripts has streams, and what they say: each element's values at its corner 1, and the commands.
var transcripts = map[string]string{
	"mesh\n" + square(0) + "pause\n": "mesh | pause",
	"solution\n" + square(0) + scalar + "keys\n#Rj\nzoom 2\nsolution " + curved + scalar:             "[20] | keys,#Rj | zoom,2 | [20]",
	"fem2d_gf_data_keys\n" + square(0) + scalar + "444 view 1 2":                                     "[20] keys,444 | view,1,2",
	"fem2d_data\n" + curved + "1 2 3 4\n":                                                            "[2]",
	"vfem2d_data_keys\n" + square(0) + "1 2 3 4 5 6 7 8 v\n":                                         "[2 6] keys,v",
	"fem3d_data\n" + cube + "1 2 3 4\nvfem3d_data\n" + cube + "1 2 3 4 5 6 7 8 9 10 11 12\n":         "[2] | [2 6 10]",
	"solution\n" + square(0) + "ComplexGridFunction\n" + header(1, 0) + "1 2 3 4 5 6 7 8\n":          "complex [2 6]",
	"quadrature\n" + square(0) + "QuadratureSpace\nType: default_quadrature\nOrder: 1\nVDim: 1\n7\n": "quadrature [7]",

	"solution\n" + square(0) + "ComplexGridFunction\n" + header(2, 1) + "1 2 3 4 5 6 7 8 -1 -2 -3 -4 -5 -6 -7 -8\n": "complex [3 4 -3 -4]",
	"solution\n" + square(0) + "ComplexGridFunction\n" + header(2, 0) + "1 2 3 4 5 6 7 8 -1 -2 -3 -4 -5 -6 -7 -8\n": "complex [2 6 -2 -6]",

	"raw_scalar_2d\npatches 2\nvertices 3\n0 0 1 0 0 1\n1 0 2 0 0 1\n0 1 3 0 0 1\ntriangles 1\n0 1 2\n" +
		"vertices 4\n2 0 4 0 0 1\n3 0 5 0 0 1\n3 1 6 0 0 1\n2 1 7 0 0 1\nquads 1\n0 1 2 3\n": "[2] [5]",
	"mesh\n" + square(0) + "window_title 'a \"b\" c'\naxis_labels |x y| '' \"z\"\npalette_file my colours.txt\r\nautopause on\n": `mesh | window_title,a "b" c | axis_labels,x y,,z | palette_file,my colours.txt | autopause,on`,
	"parallel 3 2\nsolution\n" + square(1) + header(1, 0) + "1 2 3 4\nkeys m\nparallel 3 1\nsolution\n" + empty + "keys m\n" +
		"parallel 3 0\nsolution\n" + square(0) + scalar + "keys m\n": "[20] [2] | keys,m",
}

func describe(message Message) (words []string) {
	if m := message.Mesh; m != nil && len(m.Fields) == 0 {
		words = []string{"mesh"}
	} else if m != nil {
		field := m.Fields[0]
		if field.Kind != mesh.Real {
			words = []string{map[mesh.Kind]string{mesh.Complex: "complex", mesh.Quadrature: "quadrature"}[field.Kind]}
		}
		for e := range m.Len() {
			var b basis.Bezier
			values := make([]float64, field.Components)
			field.Values(e, &b)
			b.Value(basis.Point{1}, values)
			words = append(words, fmt.Sprintf("%.6g", values))
		}
	}
	if message.Command != nil {
		words = append(words, strings.Join(message.Command, ","))
	}
	return words
}

func transcript(r *Reader) (string, error) {
	var lines []string
	for {
		message, err := r.Next()
		if errors.Is(err, io.EOF) {
			return strings.Join(lines, " | "), nil
		} else if err != nil {
			return strings.Join(lines, " | "), err
		}
		lines = append(lines, strings.Join(describe(message), " "))
	}
}

func TestEveryFormFromMemoryAFileAndAPipe(t *testing.T) {
	for text, want := range transcripts {
		require.True(t, Sniff([]byte(text)))
		for _, r := range []*Reader{FromBytes("s", []byte(text)), Open(save(t, text)), NewReader("s", iotest.OneByteReader(strings.NewReader(text)))} {
			got, err := transcript(r)
			assert.NoError(t, err)
			assert.Equal(t, want, got)
		}
	}
}

// The reader may try a message when any part of it has come.
func TestNoPartOfAMessageIsTakenForTheWholeOrForAFault(t *testing.T) {
	for text, want := range transcripts {
		for cut := range len(text) {
			r := NewReader("s", strings.NewReader(text[cut:]))
			r.data = []byte(text[:cut])
			got, err := transcript(r)
			require.NoError(t, err, "cut after %q", text[:cut])
			require.Equal(t, want, got, "cut after %q", text[:cut])
		}
	}
}

func TestAMessageComesWithoutWaitingForTheNext(t *testing.T) {
	from, to := io.Pipe()
	defer to.Close()
	r := NewReader("s", from)
	for _, text := range []string{"mesh\n" + square(0), "solution\n" + curved + scalar, "keys m ", "plot_caption 'a b'\n"} {
		go io.WriteString(to, text)
		message, err := r.Next()
		require.NoError(t, err)
		assert.Equal(t, strings.TrimSpace(text), strings.TrimSpace(string(message.Text[0])))
	}
}

func TestFaultsHaveTheirLines(t *testing.T) {
	good := "solution\n" + square(0) + scalar // of 26 lines
	part := func(ranks, rank int) string { return fmt.Sprintf("parallel %d %d\n", ranks, rank) }
	for text, want := range map[string]string{
		"keys m\n":                         `s:1: expected "solution" or "mesh", found "keys"`,
		good + "open /etc/passwd\n":        `s:27: expected a stream command, found "open"`,
		good + "\nzoom\nin\n":              `s:29: expected a number for zoom, found "in"`,
		good + "zoom 1,5\n":                `s:27: expected a number for zoom, found "1,5": that looks like a decimal comma`,
		good + "view 1":                    "s:27: the file ends early: expected an argument of view",
		good + "plot_caption 'a":           `s:27: the argument of plot_caption has no closing '\''`,
		good + "50\n":                      "s:27: there are more values than this mesh takes",
		good + good[:len(good)-3]:          "s:51: the file has 3 values where H1_2D_P1 on this mesh needs 4",
		"solution\n" + empty:               "s:1: the mesh has no elements",
		"mesh\nMFEM INLINE mesh v1.0":      "s:2: an inline mesh cannot be part of a stream",
		part(2, 2):                         "s:1: the rank must be from 0 to 1, not 2",
		part(2, 0) + good:                  "s:1: the stream ends after 1 of 2 ranks",
		strings.Repeat(part(2, 0)+good, 2): "s:28: rank 0 comes twice",
		part(2, 0) + good + part(2, 1) + "mesh\n" + square(1):                                           "s:28: rank 1 sends another kind of data",
		"quadrature\n" + cube + "QuadratureSpace\nType: default_quadrature\nOrder: 2\nVDim: 1\n1 2 3\n": "s:18: the file has 3 values where a quadrature of order 2 on this mesh needs 4",
	} {
		_, err := transcript(FromBytes("s", []byte(text)))
		assert.ErrorContains(t, err, want)
	}
}

type endless string

func (text endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(string(text), max(len(p)/len(text), 1))), nil
}

func TestASenderThatNeverStopsIsStopped(t *testing.T) {
	for start, want := range map[string]string{
		"mesh\nMFEM mesh v1.0\ndimension\n2\nelements\n999999999\n": "s:1: the message is longer than the limit of 1 MiB",
		"mesh\nMFEM mesh v1.0\ndimension\n7\n":                      "s:4: the dimension must be from 1 to 3, not 7",
		"mesh\n" + square(0) + "plot_caption '":                     "s:18: the argument of plot_caption has no closing",
	} {
		r := NewReader("s", io.MultiReader(strings.NewReader(start), endless("1 ")))
		r.MaxMessage = 1 << 20
		_, err := transcript(r)
		assert.ErrorContains(t, err, want)
	}
}

func TestAStallIsReportedAndTheStreamGoesOn(t *testing.T) {
	text := "solution\n" + square(0) + scalar
	from, to := io.Pipe()
	r := NewReader("s", io.MultiReader(strings.NewReader(text[:len(text)-2]), from))
	r.Patience, r.Stalled = time.Millisecond, func(err error) {
		assert.ErrorContains(t, err, "the sender has stalled; so far, s:25: the file has 3 values")
		r.Stalled = nil
		go func() {
			io.WriteString(to, "0\n")
			to.Close()
		}()
	}
	got, err := transcript(r)
	assert.NoError(t, err)
	assert.Equal(t, "[20]", got)
}

func FuzzStream(f *testing.F) {
	for text := range transcripts {
		f.Add(text, uint16(len(text)/2))
	}
	f.Fuzz(func(t *testing.T, text string, cut uint16) {
		want, err := transcript(FromBytes("s", []byte(text)))
		if err != nil {
			require.Regexp(t, `^s:\d+: [^\n]*$`, err.Error())
			return
		}
		at := min(int(cut), len(text))
		r := NewReader("s", strings.NewReader(text[at:]))
		r.data = []byte(text[:at])
		if got, err := transcript(r); err == nil {
			require.Equal(t, want, got)
		}
	})
}

func BenchmarkSocket(b *testing.B) {
	const n = 200_000
	var text strings.Builder
	fmt.Fprintf(&text, "fem2d_data\nMFEM mesh v1.0\ndimension 1\nelements %d\n", n)
	for e := range n {
		fmt.Fprintln(&text, 1, 1, e, e+1)
	}
	fmt.Fprintf(&text, "boundary 0\nvertices %d 1\n", n+1)
	for i := range 2 * (n + 1) {
		fmt.Fprintf(&text, "%.8g\n", float64(i)/7)
	}
	data := []byte(text.String())
	for name, open := range map[string]func() *Reader{
		"in memory": func() *Reader { return FromBytes("s", data) },
		"arriving":  func() *Reader { return NewReader("s", iotest.HalfReader(strings.NewReader(text.String()))) },
	} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				_, err := open().Next()
				require.NoError(b, err)
			}
		})
	}
}
