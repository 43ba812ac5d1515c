package stream

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// habits has each way in which MFEM's examples and miniapps join their commands, and a program that has it.
var habits = []struct{ program, text, want string }{
	{"lor-transfer", "window_geometry 0 0 350 350plot_caption 'a b'window_title 'c'", "window_geometry,0,0,350,350 | plot_caption,a b | window_title,c"},
	{"ex35p", "window_title 'a'window_geometry 0 9 400 450pause\n", "window_title,a | window_geometry,0,9,400,450 | pause"},
	{"ex35p", "window_title 'a'window_geometry 0 0 400 350", "window_title,a | window_geometry,0,0,400,350"},
	{"field-interp", "window_geometry 0 0 600 600keys RmjAc", "window_geometry,0,0,600,600 | keys,RmjAc"},
	{"ex33", "window_title 'a (b)'", "window_title,a (b)"},
	{"ex22", "window_title 'a'pause\n", "window_title,a | pause"},
	{"ex22", "window_title 'a'solution\n" + square(0) + scalar + "window_title 'b'", "window_title,a | [20] | window_title,b"},
	{"ex22p", "window_title 'a'parallel 1 0\nsolution\n" + square(0) + scalar, "window_title,a | [20]"},
	{"visualizer", "window_geometry 0 0 9 9 window_title 'a'", "window_geometry,0,0,9,9 | window_title,a"},
	{"ex14p", "window_title 'a'keys rRjlc\n", "window_title,a | keys,rRjlc"},
	{"ex27", "window_title 'a' keys 'mmc'", "window_title,a | keys,mmc"},
	{"ex39", "keys Rjmm", "keys,Rjmm"},
	{"ex32p", " window_title 'a'valuerange -1e-05 1e-05 keys aa  window_geometry 0 0 4 3\n", "window_title,a | valuerange,-1e-05,1e-05 | keys,aa | window_geometry,0,0,4,3"},
	{"ex17", "keys c\nwindow_title |Stress xy|\n", "keys,c | window_title,Stress xy"},
	{"ex20", "keys\n maac\naxis_labels 'q' 'p' 't'\n", "keys,maac | axis_labels,q,p,t"},
	{"ex25", "keys macF\nautoscale off\nwindow_title 'a'pause\n", "keys,macF | autoscale,off | window_title,a | pause"},
	{"ex38", "keys cmmlRj\nlevellines 0 0 1\n", "keys,cmmlRj | levellines,0,0,1"},
	{"ex10", "window_size 800 800\nview 0 0\nautoscale value\n", "window_size,800,800 | view,0,0 | autoscale,value"},
	{"multidomain", "window_title \"t: 1\"keys cvv\n autoscale off\n valuerange 0 1.414\n", "window_title,t: 1 | keys,cvv | autoscale,off | valuerange,0,1.414"},
	{"lissajous", "keys '.00'\npalette 17 zoom 1.65 subdivisions 32 0\n", "keys,.00 | palette,17 | zoom,1.65 | subdivisions,32,0"},
	{"spiral", "mesh\n" + square(0) + "screenshot spiral001.png\n", "mesh | screenshot,spiral001.png"},
	{"mesh-explorer", "fem2d_gf_data_keys\n" + square(0) + scalar + "RjlmAb***e", "[20] keys,RjlmAb***e"},
	{"pfem_extras", "parallel 1 0\nsolution " + square(0) + scalar + "keys jRcm\n\n\n", "[20] | keys,jRcm"},

	{"any C++", "window_size 9 9solution\n" + square(0) + scalar, "window_size,9,9 | [20]"},
	{"any C++", "view 0-180zoom +.5e+1palette 17valuerange -1.5.5pause\n", "view,0,-180 | zoom,+.5e+1 | palette,17 | valuerange,-1.5,.5 | pause"},
	{"any C++", "valuerange -nan infinity palette 5tones keys 'm\n", "valuerange,-nan,infinity | palette,5tones | keys,'m"},
	{"any C++", "screenshot 'a b.png'palette_file \"c d\"", "screenshot,a b.png | palette_file,c d"},
}

func TestWhatMFEMsProgramsSend(t *testing.T) {
	first := "solution\n" + square(0) + scalar
	for _, habit := range habits {
		for cut := range len(habit.text) + 1 {
			r := NewReader("s", strings.NewReader(habit.text[cut:]))
			r.data = []byte(first + habit.text[:cut])
			got, err := transcript(r)
			require.NoError(t, err, "%s, cut after %q", habit.program, habit.text[:cut])
			require.Equal(t, "[20] | "+habit.want, got, "%s, cut after %q", habit.program, habit.text[:cut])
		}
	}
}

// whileTheSenderIsQuiet sends a solution and a text, and returns the
// messages and stalls that come of them in an hour of synctest's clock.
func whileTheSenderIsQuiet(t *testing.T, text string) (read []string) {
	synctest.Test(t, func(t *testing.T) {
		from, to := io.Pipe()
		defer to.Close()
		r := NewReader("s", from)
		events := make(chan string, 8)
		r.Patience, r.Stalled = time.Second, func(error) { events <- "stalled" }
		go func() {
			for message, err := r.Next(); err == nil; message, err = r.Next() {
				events <- strings.Join(describe(message), " ")
			}
		}()
		io.WriteString(to, "solution\n"+square(0)+scalar+text)
		time.Sleep(time.Hour)
		for len(events) > 0 {
			read = append(read, <-events)
		}
	})
	return read
}

func TestWhatWaitsForMoreText(t *testing.T) {
	for text, want := range map[string]string{
		"window_title 'a b'":      "window_title,a b",
		"plot_caption |a|":        "plot_caption,a",
		"axis_labels 'x' 'y' 'z'": "axis_labels,x,y,z",
		"keys 'mmc'":              "keys,mmc",
		`screenshot "a b.png"`:    "screenshot,a b.png",
		"zoom 2pau":               "zoom,2",

		"window_size 350 35": "",
		"zoom 2e":            "",
		"keys Rj":            "",
		"window_size 350":    "stalled",
		"window_title 'a":    "stalled",
	} {
		assert.Equal(t, want, strings.Join(whileTheSenderIsQuiet(t, text)[1:], " | "), text)
	}
}
