package nektar

import (
	"encoding/binary"
	"slices"

	"fevis/internal/bulk"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// A curveEntry is a curve as the file declares it.
type curveEntry struct {
	offset       int
	dim          int   // 1 for an edge, 2 for a face
	id           int32 // of that edge or face
	distribution distribution
	start, count int32 // in curveIndex
}

var curveDims = map[string]int{"E": 1, "F": 2}

func (r *reader) readCurves(section node) {
	var entries []curveEntry
	if order := r.byteOrder(section); order != nil {
		entries = r.unpackCurves(section, order)
	} else {
		entries = r.readPlainCurves(section)
	}
	unused := 0
	for dim := 1; dim <= 2; dim++ { // edges first, since faces must match them
		for _, c := range entries {
			if c.dim != dim || r.err != nil {
				continue
			}
			if position, found := r.ids[dim].find(c.id); found {
				r.attach(c, entity{dim, position})
			} else {
				unused++
			}
		}
	}
	if unused > 0 {
		r.warn("curves for edges or faces that are not defined are left out (%d)", unused)
	}
}

func (r *reader) readPlainCurves(section node) (entries []curveEntry) {
	var numbers []float64
	for n := range r.children(section) {
		c := curveEntry{offset: n.offset, dim: curveDims[n.name], start: int32(len(r.curveIndex))}
		if c.dim == 0 {
			r.unexpected(n, section)
			break
		}
		c.id, c.count = r.integer(n, []string{1: "EDGEID", 2: "FACEID"}[c.dim]), r.integer(n, "NUMPOINTS")
		name := n.attribute("TYPE")
		if c.distribution = distributionNamed(string(name)); c.distribution == 0 {
			r.fail(n.offset, "the curve TYPE %s is not supported", input.Quote(string(name)))
		}
		if numbers = r.coordinates(n, numbers[:0]); len(numbers) != 3*int(c.count) {
			r.fail(n.offset, "NUMPOINTS is %d, but the curve has %d coordinates, not %d", c.count, len(numbers), 3*int(c.count))
			break
		}
		for x := range slices.Chunk(numbers, 3) {
			r.curveIndex = append(r.curveIndex, int32(len(r.curvePoints)))
			r.curvePoints = append(r.curvePoints, r.place(n.offset, basis.Point(x)))
		}
		entries = append(entries, c)
	}
	return entries
}

func (r *reader) unpackCurves(section node, order binary.ByteOrder) (entries []curveEntry) {
	for n := range r.children(section) {
		switch dim := curveDims[n.name]; {
		case dim != 0:
			// The words are the curve's ID, its edge or face, count, point set, start and type.
			records, count := r.records(n, order, 6)
			entries = bulk.Grow(entries, count)
			for c := range records {
				entry := curveEntry{
					offset: n.offset, dim: dim, id: r.checkID(n.offset, c.integer(1)),
					count: c.integer(2), start: c.integer(4), distribution: distribution(c.integer(5)),
				}
				if distributionNames[entry.distribution] == "" {
					r.fail(n.offset, "the curve type with code %d is not supported", entry.distribution)
				}
				entries = append(entries, entry)
			}
		case n.name == "DATAPOINTS" && r.curveIndex == nil:
			r.unpackPoints(n, order)
		default:
			r.unexpected(n, section)
		}
	}
	return entries
}

func (r *reader) unpackPoints(parent node, order binary.ByteOrder) {
	for n := range r.children(parent) {
		switch n.name {
		case "INDEX":
			records, count := r.records(n, order, 1)
			r.curveIndex = bulk.Grow(r.curveIndex, count)
			for c := range records {
				r.curveIndex = append(r.curveIndex, c.integer(0))
			}
		case "POINTS":
			records, count := r.records(n, order, pointWords)
			r.curvePoints = bulk.Grow(r.curvePoints, count)
			for c := range records {
				r.curvePoints = append(r.curvePoints, r.place(n.offset, c.point()))
			}
		default:
			r.unexpected(n, parent)
		}
	}
	if slices.ContainsFunc(r.curveIndex, func(i int32) bool { return i < 0 || int(i) >= len(r.curvePoints) }) {
		r.fail(parent.offset, "INDEX refers to a point that is not among the %d in POINTS", len(r.curvePoints))
	}
}

// attach gives an edge or face its curve.
func (r *reader) attach(c curveEntry, e entity) {
	name, _ := r.noun(e.dim)
	if c.start < 0 || c.count < 0 || int(c.start)+int(c.count) > len(r.curveIndex) {
		r.fail(c.offset, "the curve of %s %d uses points that INDEX does not hold", name, c.id)
		return
	}
	layout, err := r.lastLayout.of(r.shape(e), c.distribution, int(c.count))
	if err != nil {
		r.fail(c.offset, "the curve of %s %d: %v", name, c.id, err)
		return
	}
	if e.dim == 2 {
		for _, edge := range r.sides(e) {
			if order := r.curve(entity{1, edge}).order(); order != layout.order {
				r.fail(c.offset, "%s %d has %d points a side, but one of its edges has %d", name, c.id, layout.order+1, order+1)
			}
		}
	}
	l := &r.levels[e.dim]
	if l.curves == nil {
		l.curves = bulk.Make[curve](len(l.shapes))
	}
	l.curves[e.position] = curve{layout, c.start}
}
