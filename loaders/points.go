package loaders

import (
	"bytes"
	"io"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// EachPoint reads a point, "x [y [z]]", from each line of standard input, and passes it on at
// once. Commas and semicolons may separate the coordinates, and # starts a comment.
func EachPoint(stdin io.Reader, visit func(basis.Point) error) error {
	return input.EachLine(input.StdinName, stdin, func(line *input.File) error {
		line.Data, _, _ = bytes.Cut(line.Data, []byte("#"))
		line.Data = withoutSeparators(line.Data)
		s := line.Scan()
		if s.AtEnd() {
			return nil
		}
		var x basis.Point
		for k := 0; k < len(x) && !s.AtEnd(); k++ {
			x[k] = s.Finite("a coordinate")
		}
		if !s.AtEnd() {
			s.Unexpected("at most three coordinates", s.Word())
		}
		if s.Err() != nil {
			return s.Err()
		}
		return visit(x)
	})
}

// withoutSeparators leaves the commas of a line in which they may be decimal commas, for the scanner to refuse.
func withoutSeparators(line []byte) []byte {
	line = bytes.ReplaceAll(bytes.ReplaceAll(line, []byte(";"), []byte(" ")), []byte(", "), []byte(" "))
	if input.HasDecimalComma(string(line)) {
		return line
	}
	return bytes.ReplaceAll(line, []byte(","), []byte(" "))
}
