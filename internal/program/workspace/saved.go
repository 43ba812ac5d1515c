package workspace

import (
	"errors"
	"fmt"
	"image"
	"math"
	"strconv"
	"strings"

	"fevis/internal/parts/command"
	"fevis/keymap"
	"fevis/loaders"
	"fevis/scene"
)

// A Saved is a workspace as its file has it. docs/views.md describes the format.
type Saved struct {
	Path    string
	Size    image.Point // in pixels
	Density float64

	settings []line // of the whole
	inputs   []*savedInput
}

type savedInput struct {
	overlaid bool // over the input before it
	request  loaders.Request
	solution int // of a stream
	settings []line
}

// A line is a command's name and arguments, and where they stand.
type line struct {
	number int
	words  []string
}

const (
	// A file starts with the signature and its version. One of any earlier version must open, whole, for ever.
	signature = "fevis workspace"
	version   = 1

	viewHeading, overlayHeading = "[view]", "[overlay]"
	inputWord                   = "input"

	largestFile = 16 << 20
)

// FirstRequest returns the first input.
func (saved *Saved) FirstRequest() loaders.Request { return saved.inputs[0].request }

// pictureKeys are the lines about the size of the picture.
var pictureKeys = command.Table[*Saved]{
	{
		Name: "size",
		Forms: []command.Form[*Saved]{command.With2(command.Integer("WIDTH", 1, scene.MaxSide), command.Integer("HEIGHT", 1, scene.MaxSide),
			func(saved *Saved, width, height int) error {
				saved.Size = image.Pt(width, height)
				return nil
			})},
		Current: func(saved *Saved) []string { return command.Exactly(float64(saved.Size.X), float64(saved.Size.Y)) },
	},
	{
		Name: "density",
		Forms: []command.Form[*Saved]{command.With(command.Between("PIXELS", 1, scene.MaxSide), func(saved *Saved, density float64) error {
			saved.Density = density
			return nil
		})},
		Current: func(saved *Saved) []string { return command.Exactly(saved.Density) },
	},
}

type inputKey = command.Command[*savedInput]

// inputKeys are the lines that say what to open. Each follows inputWord.
var inputKeys = command.Table[*savedInput]{
	textKey("mesh", func(in *savedInput) *string { return &in.request.Mesh }),
	switchKey("demo", func(in *savedInput) *bool { return &in.request.Demo }),
	textKey("visit", func(in *savedInput) *string { return &in.request.VisIt }),
	numberKey("cycle", func(in *savedInput) *int { return &in.request.Cycle }),
	solutionKey("solution", loaders.InMeshFormat, loaders.VertexScalars, loaders.VertexVectors),
	numberKey("ranks", func(in *savedInput) *int { return &in.request.Ranks }),
	numberKey("digits", func(in *savedInput) *int { return &in.request.Digits }),
	switchKey("by_attribute", func(in *savedInput) *bool { return &in.request.ByAttribute }),
	switchKey("by_rank", func(in *savedInput) *bool { return &in.request.ByRank }),
	textKey("field", func(in *savedInput) *string { return &in.request.Field }),
	numberKey("component", func(in *savedInput) *int { return &in.request.Component }),
	numberKey("step", func(in *savedInput) *int { return &in.request.Step }),
	numberKey("stream_solution", func(in *savedInput) *int { return &in.solution }),
}

func key[Value any](name string, argument command.Argument[Value], field func(*savedInput) *Value) inputKey {
	set := func(in *savedInput, value Value) error {
		*field(in) = value
		return nil
	}
	return inputKey{
		Name: name, Forms: []command.Form[*savedInput]{command.With(argument, set)},
		Current: func(in *savedInput) []string { return []string{fmt.Sprint(*field(in))} },
	}
}

func textKey(name string, field func(*savedInput) *string) inputKey {
	return key(name, command.Name("TEXT"), field)
}

func numberKey(name string, field func(*savedInput) *int) inputKey {
	return key(name, command.Integer("N", -1, math.MaxInt32), field)
}

func switchKey(name string, field func(*savedInput) *bool) inputKey {
	return command.Switch(name, "", command.OffOn, field).Command()
}

// solutionKey is a line for each solution, in order: its path, and then any name and kind.
func solutionKey(name string, kinds ...loaders.SolutionKind) inputKey {
	var kindNames []string
	for _, kind := range kinds {
		kindNames = append(kindNames, string(kind))
	}
	add := func(in *savedInput, path, name string, kind int) error {
		in.request.Solutions = append(in.request.Solutions, loaders.Solution{Path: path, Name: name, Kind: kinds[kind]})
		return nil
	}
	return inputKey{
		Name: name,
		Forms: []command.Form[*savedInput]{
			command.With3(file, command.Optional(command.Name("NAME"), ""), command.Optional(command.Choice(kindNames...), 0), add),
		},
		Entries: func(in *savedInput) (entries [][]string) {
			for _, s := range in.request.Solutions {
				words := []string{s.Path, s.Name, string(s.Kind)}
				for words[len(words)-1] == "" && len(words) > 1 {
					words = words[:len(words)-1]
				}
				entries = append(entries, words)
			}
			return entries
		},
	}
}

func newSavedInput(overlaid bool) *savedInput {
	return &savedInput{overlaid: overlaid, request: loaders.NewRequest("")}
}

// mapPaths replaces every path of a file by what a function makes of it.
func (saved *Saved) mapPaths(change func(path string) string) {
	for _, in := range saved.inputs {
		in.request = in.request.MapPaths(change)
		for i, l := range in.settings {
			if sig, known := keymap.Setting(l.words[0]); known {
				in.settings[i].words = append([]string{sig.Name}, sig.MapPaths(l.words[1:], change)...)
			}
		}
	}
}

// text returns the contents of the file.
func (saved *Saved) text() string {
	var text strings.Builder
	write := func(lines ...[]string) {
		for _, words := range lines {
			text.WriteString(joinWords(words) + "\n")
		}
	}
	writeSettings := func(settings []line) {
		for _, l := range settings {
			write(l.words)
		}
	}
	fmt.Fprintln(&text, signature, version)
	write(pictureKeys.Changes(saved, &Saved{Density: 1})...)
	writeSettings(saved.settings)
	for _, in := range saved.inputs {
		heading := viewHeading
		if in.overlaid {
			heading = overlayHeading
		}
		text.WriteString("\n" + heading + "\n")
		for _, words := range inputKeys.Changes(in, newSavedInput(false)) {
			write(append([]string{inputWord}, words...))
		}
		writeSettings(in.settings)
	}
	return text.String()
}

// joinWords quotes a word as Go does unless it is plain, so that any text stays one word of one line.
func joinWords(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = strconv.Quote(word)
		if word != "" && quoted[i] == `"`+word+`"` && !strings.Contains(word, " ") {
			quoted[i] = word
		}
	}
	return strings.Join(quoted, " ")
}

// splitWords is the inverse of joinWords.
func splitWords(text string) (words []string, err error) {
	const blanks = " \t\r\n"
	for text = strings.Trim(text, blanks); text != ""; text = strings.TrimLeft(text, blanks) {
		word := text
		if end := strings.IndexAny(text, blanks); end >= 0 {
			word = text[:end]
		}
		length := len(word)
		if text[0] == '"' {
			word, err = strconv.QuotedPrefix(text)
			if err != nil {
				return nil, errors.New(`a quote is not closed, or holds a faulty \`)
			}
			length = len(word)
			word, _ = strconv.Unquote(word) // which QuotedPrefix has checked
		}
		words, text = append(words, word), text[length:]
	}
	return words, nil
}
