package scene

import (
	"image"
	"image/color"

	"fevis/internal/typeface"
)

// The panels belong to the window. They are never part of a screenshot.
var (
	panelColour  = color.RGBA{22, 25, 32, 242}
	panelText    = color.RGBA{236, 238, 242, 255}
	panelKeys    = color.RGBA{255, 208, 110, 255}
	panelHeading = color.RGBA{130, 190, 255, 255}
	panelState   = color.RGBA{150, 214, 160, 255}
)

// AddStatus adds a line at the foot of the picture. The hint gives way to a long message.
func (f *Frame) AddStatus(message, hint string) {
	size, baseline, margin := 0.9*f.textSize, f.Height-f.em(0.45), f.em(0.6)
	f.fill(image.Rect(0, f.Height-f.em(1.5), f.Width, f.Height), panelColour)
	f.write(message, image.Pt(margin, baseline), size, panelText)
	if x := f.Width - margin - typeface.Width(hint, size); x > 3*margin+typeface.Width(message, size) {
		f.write(hint, image.Pt(x, baseline), size, panelHeading)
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
	const lineHeight, gap, margin = 1.4, 1.0, 1.2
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
