package nektar

import (
	"bytes"
	"math"
	"strings"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
	"fevis/scene/basis"
)

// A transform scales each coordinate about the origin, and then moves it.
type transform struct{ scale, move basis.Point }

// readTransform evaluates the attributes XSCALE to ZMOVE of the VERTEX section.
func (r *reader) readTransform(section node) {
	var known parameters
	value := func(attribute string, standard float64) float64 {
		text := section.Attribute(attribute)
		if text == "" {
			return standard
		}
		if known == nil {
			known = readParameters(r.file.Data)
		}
		x, err := known.evaluate(text)
		if err != nil {
			r.fail(section.Offset, "%s=%s: %v", attribute, input.QuoteNumbers(text), err)
		}
		return x
	}
	for k, axis := range []string{"X", "Y", "Z"}[:r.spaceDim] {
		r.transform.scale[k], r.transform.move[k] = value(axis+"SCALE", 1), value(axis+"MOVE", 0)
	}
}

// place transforms the points of a node. Coordinates beyond SPACE count as zero.
func (r *reader) place(n node, points []basis.Point) {
	for i := range points {
		x := &points[i]
		for k := range x {
			if k >= r.spaceDim {
				x[k] = 0
				continue
			}
			x[k] = x[k]*r.transform.scale[k] + r.transform.move[k]
			if !(math.Abs(x[k]) <= math.MaxFloat64) {
				r.fail(n.Offset, "a coordinate comes to %v", x[k])
				return
			}
		}
	}
}

// readParameters evaluates each <P> name = expression </P> of CONDITIONS in
// turn. It passes over all else, since that part of a file need not be well-formed.
func readParameters(data []byte) parameters {
	known := parameters{}
	at := 0
	for _, name := range []string{"CONDITIONS", "PARAMETERS"} {
		at = markup.Find(data, at, name)
		if at < 0 {
			return known
		}
	}
	if end := markup.FindClosing(data, at, "PARAMETERS"); end >= 0 {
		data = data[:end]
	} else { // the file may be cut short within an entry
		data = data[:max(bytes.LastIndex(data, []byte("</")), at)]
	}
	for entry := range strings.SplitSeq(string(data[at:]), "</") {
		if start := markup.Find([]byte(entry), 0, "P"); start >= 0 {
			_, text, _ := strings.Cut(entry[start:], ">")
			if name, expression, ok := strings.Cut(markup.Unescape([]byte(text)), "="); ok {
				known.define(strings.TrimSpace(name), expression)
			}
		}
	}
	return known
}
