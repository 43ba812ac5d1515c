package ui

import (
	"image"
	"image/color"
	"slices"

	"fevis/internal/parts/canvas"
)

// A HelpGroup is a heading and the keys under it.
type HelpGroup struct {
	Title string
	Rows  []HelpRow
}

// A HelpRow is some keys, what they do, and the present setting, if there is one.
type HelpRow struct{ Keys, Help, State string }

// The help's layout, in multiples of its text size.
const (
	helpLine, helpGap, helpMargin = 1.25, 0.8, 1.0
	// helpState is the room for a setting, which is always the same so that keys do not move between pages.
	helpState = 6.0
	// smallestHelp is the least size of that text, as a share of other text's, before the help takes another page.
	smallestHelp = 0.85
)

type helpLayout struct {
	size, keysWidth, columnWidth float64
	columns                      [][]HelpGroup
}

func ems(c *canvas.Canvas, text string) float64 { return float64(c.TextWidth(text)) / c.TextSize }

// layOutHelp chooses the number of columns that allows the largest text.
func layOutHelp(c *canvas.Canvas, groups []HelpGroup) (l helpLayout) {
	var textWidth float64
	lines := 0
	for _, group := range groups {
		lines += len(group.Rows) + 2
		for _, row := range group.Rows {
			l.keysWidth = max(l.keysWidth, ems(c, row.Keys)+helpGap)
			textWidth = max(textWidth, ems(c, row.Help)+helpGap+helpState)
		}
	}
	l.columnWidth = l.keysWidth + textWidth
	for most := lines; most > 0; most-- {
		split, tallest := splitColumns(groups, most)
		across, down := float64(len(split))*l.columnWidth+2*helpMargin, float64(tallest+1)*helpLine+helpMargin
		fit := min(float64(c.Width)/across, float64(c.Height)/down, c.TextSize)
		if fit > l.size {
			l.size, l.columns = fit, split
		}
	}
	return l
}

// HelpPages deals the groups out to as many pages as it takes for them to be legible.
func HelpPages(c *canvas.Canvas, groups []HelpGroup) (pages [][]HelpGroup) {
	for len(groups) > 0 {
		n := 1
		for n < len(groups) && layOutHelp(c, groups[:n+1]).size >= smallestHelp*c.TextSize {
			n++
		}
		pages, groups = append(pages, slices.Clip(groups[:n])), groups[n:]
	}
	return pages
}

// Help covers the picture with some groups, and a line at its foot.
func Help(c *canvas.Canvas, groups []HelpGroup, footer string) {
	l := layOutHelp(c, groups)
	c.Fill(image.Rect(0, 0, c.Width, c.Height), panelColour)
	c.Write(footer, image.Pt(int(helpMargin*l.size), c.Height-int(0.7*l.size)), l.size, panelKeys)
	for i, column := range l.columns {
		x, y := helpMargin+float64(i)*l.columnWidth, helpMargin+helpLine/2
		write := func(text string, indent float64, colour color.RGBA) {
			c.Write(c.Shortened(text, c.Em(l.columnWidth-indent-helpGap/2)), image.Pt(int((x+indent)*l.size), int(y*l.size)), l.size, colour)
		}
		for _, group := range column {
			write(group.Title, 0, panelHeading)
			for _, row := range group.Rows {
				y += helpLine
				write(row.Keys, 0, panelKeys)
				write(row.Help, l.keysWidth, panelText)
				write(row.State, l.keysWidth+ems(c, row.Help)+helpGap, panelState)
			}
			y += 2 * helpLine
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
