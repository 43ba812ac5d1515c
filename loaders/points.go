package loaders

import (
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// A PointRow is a row of a table of points.
type PointRow struct {
	Line  int
	Point basis.Point
	Fault error // why the row is no point, or nil
}

// EachPointRow reads a point, "x [y [z]]", from each row of standard input, and passes it on at once.
// Blanks, commas or semicolons separate the cells. Blank lines, comments and a header are not rows.
// Empty cells at the end of a row do not count beyond the dimension of the space.
func EachPointRow(stdin io.Reader, dimension int, visit func(PointRow) error) error {
	table := pointTable{dimension: dimension}
	rows := 0
	return input.EachLine(input.StdinName, stdin, func(line *input.File) error {
		cells, err := table.cells(string(line.Data))
		if err != nil {
			return line.ErrorAt(0, "%v", err)
		}
		if len(cells) == 0 {
			return nil
		}
		rows++
		if rows == 1 && isHeader(cells) {
			if column := slices.Index(cells, "x"); column > 0 && table.separators != blanks {
				return line.ErrorAt(0, "the header has x in column %d, but it must be the first", column+1)
			}
			return nil
		}
		x, fault := pointOf(cells)
		if fault == nil && len(cells) > len(x) {
			return line.ErrorAt(0, "expected at most three coordinates, found %s", input.Quote(cells[len(x)]))
		}
		return visit(PointRow{Line: line.LinesBefore + 1, Point: x, Fault: fault})
	})
}

// EachPoint is EachPointRow for rows that must all be points: it stops at a fault.
func EachPoint(stdin io.Reader, visit func(basis.Point) error) error {
	return EachPointRow(stdin, 1, func(row PointRow) error {
		if row.Fault != nil {
			return fmt.Errorf("%s:%d: %w", input.StdinName, row.Line, row.Fault)
		}
		return visit(row.Point)
	})
}

// pointOf returns the point of the first three cells, or the fault of the first cell that is no coordinate.
func pointOf(cells []string) (x basis.Point, fault error) {
	for k, cell := range cells {
		value, ok := input.ParseFloat([]byte(cell))
		switch {
		case cell == "":
			return basis.Point{}, fmt.Errorf("cell %d is empty", k+1)
		case !ok || math.IsNaN(value):
			return basis.Point{}, fmt.Errorf("cell %d is not a number: %s", k+1, input.QuoteNumbers(cell))
		case math.IsInf(value, 0):
			return basis.Point{}, fmt.Errorf("cell %d is not finite: %s", k+1, input.Quote(cell))
		case k < len(x):
			x[k] = value
		}
	}
	return x, nil
}

// garbledNumber matches a cell such as "0,5" or "(1e-3", which is no number but no name either.
var garbledNumber = regexp.MustCompile(`^\PL*\d(\PL|[eE])*$`)

// isHeader reports whether a row has a name and no number. A spreadsheet's error stands for a number.
func isHeader(cells []string) bool {
	named := slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
	return named && !slices.ContainsFunc(cells, func(cell string) bool {
		return isNumber(cell) || garbledNumber.MatchString(cell) || spreadsheetError.MatchString(cell)
	})
}
