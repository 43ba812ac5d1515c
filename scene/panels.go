package scene

import (
	"fmt"
	"image"
	"image/color"
	"strings"
	"time"
)

// The panels belong to the window. They are never part of a screenshot.
var (
	panelColour  = color.RGBA{22, 25, 32, 242}
	panelText    = color.RGBA{236, 238, 242, 255}
	panelKeys    = color.RGBA{255, 208, 110, 255}
	panelHeading = color.RGBA{130, 190, 255, 255}
	panelState   = color.RGBA{150, 214, 160, 255}
)

// A panel's lines are rowHeight high, in multiples of the text size.
const rowHeight = 1.5

// row fills the line that is some lines above the foot of the picture, and returns the start of its text.
func (f *Frame) row(above int) image.Point {
	bottom := f.Height - above*f.em(rowHeight)
	f.fill(image.Rect(0, bottom-f.em(rowHeight), f.Width, bottom), panelColour)
	return image.Pt(f.em(0.6), bottom-f.em(0.42))
}

// AddStatus adds a message at the foot of the picture, on as many lines as it needs, and a hint if there is room.
func (f *Frame) AddStatus(message, hint string) {
	lines := f.wrapped(message, f.Width-f.em(1.2))
	for i, line := range lines {
		at := f.row(len(lines) - 1 - i)
		f.write(line, at, f.textSize, panelText)
		if x := f.Width - at.X - f.textWidth(hint); i == len(lines)-1 && x > 3*at.X+f.textWidth(line) {
			f.write(hint, image.Pt(x, at.Y), f.textSize, panelHeading)
		}
	}
}

// wrapped breaks text into a few lines of some width, at blanks where it can.
func (f *Frame) wrapped(text string, width int) (lines []string) {
	const mostLines = 4
	for len(lines) < mostLines-1 {
		line := f.fitting(text, width)
		if line == text || line == "" {
			break
		}
		if blank := strings.LastIndex(line, " "); blank > 0 {
			line = line[:blank+1]
		}
		lines, text = append(lines, line), text[len(line):]
	}
	return append(lines, f.shortened(text, width))
}

// AddProgress adds a status line, and a bar above it that moves while some work goes on.
func (f *Frame) AddProgress(what string, elapsed time.Duration) {
	f.AddStatus(fmt.Sprintf("%s… %.0f s", what, elapsed.Seconds()), "")
	left, bottom := int(elapsed.Seconds()*float64(f.Width)/3)%f.Width, f.Height-f.em(rowHeight)
	f.fill(image.Rect(left, bottom-f.em(0.3), left+f.Width/6, bottom), panelHeading)
}

// AddPrompt adds the command line, with a cursor between two parts of its text, and above it some suggestions.
func (f *Frame) AddPrompt(before, after string, suggestions []Fact) {
	at := f.row(0)
	for before = ":" + before; f.textWidth(before) > f.Width-f.em(3) && before != ""; {
		before = string([]rune(before)[1:])
	}
	f.write(before+after, at, f.textSize, panelText)
	cursor := at.Add(image.Pt(f.textWidth(before), 0))
	f.fill(image.Rect(cursor.X, cursor.Y-f.em(0.9), cursor.X+f.em(0.12), cursor.Y+f.em(0.2)), panelKeys)
	for i, suggestion := range suggestions {
		at := f.row(len(suggestions) - i)
		f.write(suggestion.Name, at, f.textSize, panelKeys)
		f.write(suggestion.Value, at.Add(image.Pt(f.textWidth(suggestion.Name)+f.em(1), 0)), f.textSize, panelText)
	}
}

// AddFacts lists facts in the top left corner.
func (f *Frame) AddFacts(facts []Fact) {
	var names, values int
	for _, fact := range facts {
		names, values = max(names, f.textWidth(fact.Name)), max(values, f.textWidth(fact.Value))
	}
	names, values = min(names, f.Width/4), min(values, f.Width/2)
	margin, pitch := f.em(0.6), f.em(1.3)
	if len(facts) > 0 {
		f.fill(image.Rect(0, 0, names+values+4*margin, len(facts)*pitch+margin+f.em(0.3)), panelColour)
	}
	for i, fact := range facts {
		f.write(f.shortened(fact.Name, names), image.Pt(margin, (i+1)*pitch), f.textSize, panelHeading)
		f.write(f.shortened(fact.Value, values), image.Pt(names+3*margin, (i+1)*pitch), f.textSize, panelText)
	}
}

// A HelpGroup is a heading and the keys under it.
type HelpGroup struct {
	Title string
	Rows  []HelpRow
}

// A HelpRow is some keys, what they do, and the present setting, if there is one.
type HelpRow struct{ Keys, Help, State string }

// AddHelp covers the picture with the groups, in the number of columns that allows the largest text.
func (f *Frame) AddHelp(groups []HelpGroup) {
	// The layout is in multiples of the text size.
	const lineHeight, gap, margin = 1.25, 0.8, 1.0
	width := func(text string) float64 { return float64(f.textWidth(text)) / f.textSize }
	var keysWidth, textWidth float64
	lines := 0
	for _, group := range groups {
		lines += len(group.Rows) + 2
		for _, row := range group.Rows {
			keysWidth = max(keysWidth, width(row.Keys)+gap)
			textWidth = max(textWidth, width(row.Help)+gap+width(row.State))
		}
	}
	columnWidth := keysWidth + textWidth + 2*gap
	var size float64
	var columns [][]HelpGroup
	for most := lines; most > 0; most-- {
		split, tallest := splitColumns(groups, most)
		fit := min(float64(f.Width)/(float64(len(split))*columnWidth+2*margin-2*gap), float64(f.Height)/(float64(tallest)*lineHeight+2*margin), f.textSize)
		if fit > size {
			size, columns = fit, split
		}
	}

	f.fill(image.Rect(0, 0, f.Width, f.Height), panelColour)
	for c, column := range columns {
		x, y := margin+float64(c)*columnWidth, margin+lineHeight/2
		write := func(text string, indent float64, colour color.RGBA) {
			f.write(text, image.Pt(int((x+indent)*size), int(y*size)), size, colour)
		}
		for _, group := range column {
			write(group.Title, 0, panelHeading)
			for _, row := range group.Rows {
				y += lineHeight
				write(row.Keys, 0, panelKeys)
				write(row.Help, keysWidth, panelText)
				write(row.State, keysWidth+width(row.Help)+gap, panelState)
			}
			y += 2 * lineHeight
		}
	}
}

// splitColumns starts a new column wherever a group would take one past most lines.
func splitColumns(groups []HelpGroup, most int) (columns [][]HelpGroup, tallest int) {
	lines := 0
	for i, group := range groups {
		if i == 0 || lines+len(group.Rows)+2 > most {
			columns, lines = append(columns, nil), 0
		}
		columns[len(columns)-1] = append(columns[len(columns)-1], group)
		lines += len(group.Rows) + 2
		tallest = max(tallest, lines)
	}
	return columns, tallest
}
