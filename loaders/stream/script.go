package stream

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"strings"

	"fevis/loaders/internal/input"
)

// A Statement is a command of a script.
type Statement struct {
	Place string // the script's name and the line
	// Command is a name and arguments. If GLVis has no such command it is nil, and Line has the rest of the line.
	Command []string
	Line    string
	// EndsStep says that it stands outside all braces, or is the last within them.
	EndsStep bool
}

var scriptCommands = with(sharedCommands, map[string]string{
	"mesh": "w", "solution": "ww", "quadrature": "ww", "psolution": "nwnw", "pquadrature": "nwnw",
	"data_coll_mesh": "nw", "data_coll_field": "nww", "data_coll_quad": "nww", "data_coll_cycle": "n", "data_coll_protocol": "w",
	"perspective": "w", "light": "w", "window": "nnnn", "toggle_attributes": ";", "headless": "",
	"rotmat": strings.Repeat("n", 16), "scale": "n", "translate": "nnn",
})

func with(some, more map[string]string) map[string]string {
	maps.Copy(more, some)
	return more
}

// ReadScript reads the script at a path.
func ReadScript(path string) ([]Statement, error) {
	file, err := input.Read(path)
	if err != nil {
		return nil, err
	}
	return parseScript(file)
}

func parseScript(file *input.File) (script []Statement, err error) {
	t := newText(file, false)
	depth, line, counted := 0, 1, 0
	for ; !t.AtEnd(); t.Comment = '#' {
		word := t.Word()
		line, counted = line+bytes.Count(file.Data[counted:t.Offset()], []byte("\n")), t.Offset()
		statement := Statement{Place: fmt.Sprintf("%s:%d", file.Name, line)}
		switch pattern, known := scriptCommands[word]; {
		case word == "{":
			depth++
		case word == "}":
			depth = max(depth-1, 0)
		case known:
			statement.Command = t.command(word, pattern)
			script = append(script, statement)
		default:
			statement.Line = t.ownCommand()
			script = append(script, statement)
		}
		if last := len(script) - 1; last >= 0 && depth == 0 {
			script[last].EndsStep = true
		}
	}
	return script, t.Err()
}

// ownCommand returns the line from the last word on, up to a closing brace or a comment that is not in quotes.
func (t *text) ownCommand() string {
	start := t.Offset()
	line, _, _ := bytes.Cut(t.file.Data[start:], []byte("\n"))
	length := max(len(ownArguments.Find(line)), t.Position()-start)
	t.moveTo(start + length)
	return string(line[:length])
}

var ownArguments = regexp.MustCompile(`^\S+(\s+('[^']*'\S*|"[^"]*"\S*|[^\s#}]\S*))*`)
