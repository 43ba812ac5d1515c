package scene

import (
	"image"
	"image/color"
	"slices"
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

func (f *Frame) ems(text string) float64 { return float64(f.textWidth(text)) / f.textSize }

// layOutHelp chooses the number of columns that allows the largest text.
func (f *Frame) layOutHelp(groups []HelpGroup) (l helpLayout) {
	var textWidth float64
	lines := 0
	for _, group := range groups {
		lines += len(group.Rows) + 2
		for _, row := range group.Rows {
			l.keysWidth = max(l.keysWidth, f.ems(row.Keys)+helpGap)
			textWidth = max(textWidth, f.ems(row.Help)+helpGap+helpState)
		}
	}
	l.columnWidth = l.keysWidth + textWidth
	for most := lines; most > 0; most-- {
		split, tallest := splitColumns(groups, most)
		across, down := float64(len(split))*l.columnWidth+2*helpMargin, float64(tallest+1)*helpLine+helpMargin
		if fit := min(float64(f.Width)/across, float64(f.Height)/down, f.textSize); fit > l.size {
			l.size, l.columns = fit, split
		}
	}
	return l
}

// HelpPages deals the groups out to as many pages as it takes for them to be legible.
func (f *Frame) HelpPages(groups []HelpGroup) (pages [][]HelpGroup) {
	for len(groups) > 0 {
		n := 1
		for n < len(groups) && f.layOutHelp(groups[:n+1]).size >= smallestHelp*f.textSize {
			n++
		}
		pages, groups = append(pages, slices.Clip(groups[:n])), groups[n:]
	}
	return pages
}

// AddHelp covers the picture with some groups, and a line at its foot.
func (f *Frame) AddHelp(groups []HelpGroup, footer string) {
	l := f.layOutHelp(groups)
	f.fill(image.Rect(0, 0, f.Width, f.Height), panelColour)
	f.write(footer, image.Pt(int(helpMargin*l.size), f.Height-int(0.7*l.size)), l.size, panelKeys)
	for c, column := range l.columns {
		x, y := helpMargin+float64(c)*l.columnWidth, helpMargin+helpLine/2
		write := func(text string, indent float64, colour color.RGBA) {
			f.write(f.shortened(text, f.em(l.columnWidth-indent-helpGap/2)), image.Pt(int((x+indent)*l.size), int(y*l.size)), l.size, colour)
		}
		for _, group := range column {
			write(group.Title, 0, panelHeading)
			for _, row := range group.Rows {
				y += helpLine
				write(row.Keys, 0, panelKeys)
				write(row.Help, l.keysWidth, panelText)
				write(row.State, l.keysWidth+f.ems(row.Help)+helpGap, panelState)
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
