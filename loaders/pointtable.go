package loaders

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fevis/loaders/internal/input"
)

// A pointTable cuts the rows of a table of points into cells, as people type them or spreadsheets save them.
// Unlike encoding/csv, it takes the separator from each row, and knows comments at the end of one.
type pointTable struct {
	dimension  int
	separators string // of the last row
	columns    int    // the number of cells in the last row that had tabs and no empty cell
}

// The characters that may separate the cells of a row.
const (
	punctuation = ",;"
	tab         = "\t"
	blanks      = " \t"
)

// cells returns those of a line without their quotes, or none if it is blank or a comment.
func (t *pointTable) cells(line string) ([]string, error) {
	row := withoutComment(line)
	onlyTabs := line != "" && strings.Trim(line, tab) == ""
	if strings.TrimSpace(row) == "" && !(onlyTabs && t.separators == tab) {
		return nil, nil
	}
	if word := t.decimalComma(row); word != "" {
		return nil, fmt.Errorf("expected a coordinate, found %s", input.QuoteNumbers(word))
	}
	t.separators = t.separatorsOf(row)
	var cells []string
	for _, cell := range splitOutsideQuotes(row, t.separators) {
		if cell != "" || t.separators != blanks {
			cells = append(cells, contents(cell)...)
		}
	}
	if t.separators == tab {
		filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
		if len(filled) == len(cells) {
			t.columns = len(cells)
		} else if len(filled) >= t.dimension && len(cells) != t.columns { // the other tabs only align the columns
			return filled, nil
		}
	}
	for len(cells) > t.dimension && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, nil
}

// separatorsOf returns those of a row. A tab at its start or end separates only if the row would else be too short.
func (t *pointTable) separatorsOf(row string) string {
	switch {
	case len(splitOutsideQuotes(row, punctuation)) > 1:
		return punctuation
	case strings.Contains(strings.TrimSpace(row), tab), strings.Contains(row, tab) && len(strings.Fields(row)) < t.dimension:
		return tab
	}
	return blanks
}

var plainSeparators = strings.NewReplacer(";", " ", ", ", " ")

// decimalComma returns a word such as 0,5, if a row has one. Alone in a
// table of a plane that is known to have commas, such a word is a point.
func (t *pointTable) decimalComma(row string) string {
	words := strings.Fields(plainSeparators.Replace(row))
	i := slices.IndexFunc(words, input.HasDecimalComma)
	if i < 0 || words[i] == strings.TrimSpace(row) && t.separators == punctuation && t.dimension == 2 {
		return ""
	}
	return words[i]
}

// spreadsheetError matches a cell at the start of a text: a spreadsheet's error in English, or one
// that is spelt like those in other languages, such as #WERT!, unless a space suggests a comment.
var spreadsheetError = regexp.MustCompile(`^#(` +
	`(N/A|DIV/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|SPILL!|CALC!|ERROR!|GETTING_DATA)([ \t,;]|$)|` +
	`(NV|N/\p{Lu}|[¡¿]?\p{Lu}[\p{Lu}/0]+[!?])([\t,;]|$))`)

func withoutComment(line string) string {
	parts := splitOutsideQuotes(line, "#")
	end := len(parts[0])
	for _, part := range parts[1:] {
		startsCell := end == 0 || strings.Contains(punctuation+blanks+"'", line[end-1:end])
		if !startsCell || !spreadsheetError.MatchString("#"+strings.ReplaceAll(part, "'", "")) {
			break
		}
		end += len("#") + len(part)
	}
	return line[:end]
}

// splitOutsideQuotes cuts a text at each of some characters that is not between double quotes.
func splitOutsideQuotes(text, separators string) (parts []string) {
	start, quoted := 0, false
	for i, c := range text {
		if c == '"' {
			quoted = !quoted
		} else if !quoted && strings.ContainsRune(separators, c) {
			parts = append(parts, text[start:i])
			start = i + 1
		}
	}
	return append(parts, text[start:])
}

// contents returns a cell without its quotes, or the numbers in it if blanks separate several.
func contents(cell string) []string {
	cell = strings.TrimSpace(cell)
	if last := len(cell) - 1; last > 0 && cell[0] == cell[last] && (cell[0] == '"' || cell[0] == '\'') {
		cell = strings.TrimSpace(cell[1:last])
	}
	words := strings.Fields(cell)
	if len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool { return !isNumber(word) }) {
		return words
	}
	return []string{cell}
}

func isNumber(cell string) bool {
	_, ok := input.ParseFloat([]byte(cell))
	return ok
}
