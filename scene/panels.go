package scene

import (
	"fmt"
	"image"
	"image/color"
	"sort"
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
	before = f.fittingEnd(":"+before, f.Width-f.em(3))
	after = f.fitting(after, f.Width)
	f.write(before+after, at, f.textSize, panelText)
	cursor := at.Add(image.Pt(f.textWidth(before), 0))
	f.fill(image.Rect(cursor.X, cursor.Y-f.em(0.9), cursor.X+f.em(0.12), cursor.Y+f.em(0.2)), panelKeys)
	for i, suggestion := range suggestions {
		at := f.row(len(suggestions) - i)
		f.write(suggestion.Name, at, f.textSize, panelKeys)
		f.write(suggestion.Value, at.Add(image.Pt(f.textWidth(suggestion.Name)+f.em(1), 0)), f.textSize, panelText)
	}
}

// fittingEnd returns as much of the end of a text as fits in some pixels.
func (f *Frame) fittingEnd(text string, width int) string {
	runes := []rune(text)
	runes = runes[max(len(runes)-max(width, 0), 0):] // no character is narrower than a pixel
	start := sort.Search(len(runes), func(i int) bool { return f.textWidth(string(runes[i:])) <= width })
	return string(runes[start:])
}

// AddProbe marks the selected point, if there is one, and lists what is known of it.
func (s *Scene) AddProbe(f *Frame) {
	if s.built == nil || s.selection.element < 0 && s.selectedLower(s.built.painting) < 0 {
		return
	}
	for _, m := range s.built.marks.probed {
		if pixel, inFront := s.place(&s.built.stage).pixel(m.at); inFront {
			dot := image.Rectangle{Min: rounded(pixel), Max: rounded(pixel)}
			f.fill(dot.Inset(-f.em(0.29)), white)
			f.fill(dot.Inset(-f.em(0.17)), black)
		}
	}
	f.addFacts(s.Probe())
}

// addFacts lists facts in the top left corner.
func (f *Frame) addFacts(facts []Fact) {
	var names, values int
	for _, fact := range facts {
		names, values = max(names, f.textWidth(fact.Name)), max(values, f.textWidth(fact.Value))
	}
	names, values = min(names, f.Width/4), min(values, f.Width/2)
	margin, pitch := f.em(0.6), f.em(1.3)
	f.fill(image.Rect(0, 0, names+values+4*margin, len(facts)*pitch+margin+f.em(0.3)), panelColour)
	for i, fact := range facts {
		f.write(f.shortened(fact.Name, names), image.Pt(margin, (i+1)*pitch), f.textSize, panelHeading)
		f.write(f.shortened(fact.Value, values), image.Pt(names+3*margin, (i+1)*pitch), f.textSize, panelText)
	}
}
