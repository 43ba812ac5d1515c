package nektar

import (
	"fmt"
	"slices"

	"fevis/internal/base/bulk"
	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// A curveList is some curves of edges or of faces, as one node declares them.
type curveList struct {
	offset  int
	dim     int
	records []int32
}

// The words of a curve's record.
const (
	_          = iota // its own ID, which means nothing
	targetWord        // the ID of its edge or face
	countWord
	_         // the point set
	startWord // in curveIndex
	distributionWord
	curveWords
)

var curveDims = map[string]int{"E": 1, "F": 2}

func (r *reader) readCurves(section node) {
	var lists []curveList
	if p := r.packing(section); p != plain {
		lists = r.unpackCurves(section, p)
	} else {
		lists = r.readPlainCurves(section)
	}
	r.attachCurves(lists)
}

func (r *reader) attachCurves(lists []curveList) {
	r.layouts = []*layout{nil}
	unused := 0
	for dim := 1; dim <= 2; dim++ { // edges first, since faces must match them
		ids := r.ids[dim].inUse()
		for _, list := range lists {
			for at := 0; at < len(list.records) && list.dim == dim && r.err == nil; at += curveWords {
				record := (*[curveWords]int32)(list.records[at:])
				if position, found := ids.find(record[targetWord]); found {
					r.attach(list.offset, record, entity{dim, position})
				} else {
					unused++
				}
			}
		}
	}
	if unused > 0 {
		r.warn("curves for edges or faces that are not defined are left out (%d)", unused)
	}
}

func (r *reader) readPlainCurves(section node) (lists []curveList) {
	var numbers []float64
	for n := range r.children(section) {
		dim := curveDims[n.Name]
		if dim == 0 {
			r.unexpected(n, section)
			break
		}
		id, count := r.integer(n, []string{1: "EDGEID", 2: "FACEID"}[dim]), r.integer(n, "NUMPOINTS")
		name := n.RawAttribute("TYPE")
		d := distributionNamed(string(name))
		if d == 0 {
			r.fail(n.Offset, "the curve TYPE %s is not supported", input.Quote(string(name)))
		}
		numbers = r.coordinates(n, numbers[:0])
		if len(numbers) != 3*int(count) {
			r.fail(n.Offset, "NUMPOINTS is %d, but the curve has %d coordinates, not %d", count, len(numbers), 3*int(count))
			break
		}
		start := len(r.curvePoints)
		index, points := extend(&r.curveIndex, int(count), 0), extend(&r.curvePoints, int(count), 0)
		for i := range points {
			index[i], points[i] = int32(start+i), basis.Point(numbers[3*i:])
		}
		r.place(n, points)
		lists = append(bulk.Grow(lists, 1), curveList{n.Offset, dim, []int32{targetWord: id, countWord: count, startWord: int32(start), distributionWord: int32(d)}})
	}
	return lists
}

func (r *reader) unpackCurves(section node, p packing) (lists []curveList) {
	for n := range r.children(section) {
		switch dim := curveDims[n.Name]; {
		case dim != 0:
			records := r.records(n, p, curveWords).integers
			for at := 0; at < len(records) && r.err == nil; at += curveWords {
				r.checkIDs(n, records[at+targetWord:][:1])
				r.checkDistribution(n, distribution(records[at+distributionWord]))
			}
			lists = append(lists, curveList{n.Offset, dim, records})
		case n.Name == "DATAPOINTS" && r.curveIndex == nil:
			r.unpackPoints(n, p)
		default:
			r.unexpected(n, section)
		}
	}
	return lists
}

func (r *reader) checkDistribution(n node, d distribution) {
	if d.name() == "" {
		r.fail(n.Offset, "the curve type with code %d is not supported", d)
	}
}

func (r *reader) unpackPoints(parent node, p packing) {
	for n := range r.children(parent) {
		switch n.Name {
		case "INDEX":
			r.curveIndex = joined(r.curveIndex, r.records(n, p, 1).integers)
		case "POINTS":
			points := r.records(n, p, pointWords).points
			r.place(n, points)
			r.curvePoints = joined(r.curvePoints, points)
		default:
			r.unexpected(n, parent)
		}
	}
	count := uint(len(r.curvePoints))
	if slices.ContainsFunc(r.curveIndex, func(i int32) bool { return uint(i) >= count }) {
		r.fail(parent.Offset, "INDEX refers to a point that is not among the %d in POINTS", count)
	}
}

// joined is append, but does not copy more if list is empty.
func joined[T any](list, more []T) []T {
	if len(list) == 0 {
		return more
	}
	return append(list, more...)
}

// attach gives an edge or face its curve.
func (r *reader) attach(offset int, record *[curveWords]int32, e entity) {
	subject := func() string {
		name, _ := r.noun(e.dim)
		return fmt.Sprint(name, " ", record[targetWord])
	}
	start, count := record[startWord], record[countWord]
	if start < 0 || count < 0 || int(start)+int(count) > len(r.curveIndex) {
		list := "INDEX"
		if r.objects != nil {
			list = "CURVE_NODES"
		}
		r.fail(offset, "the curve of %s uses points that %s does not hold", subject(), list)
		return
	}
	known := len(r.layouts)
	number, err := r.layoutNumber(r.shape(e), distribution(record[distributionWord]), int(count))
	if err != nil {
		r.fail(offset, "the curve of %s: %v", subject(), err)
		return
	}
	if l := r.layouts[number]; len(r.layouts) > known && l.distribution == electrostatic && l.order > highestAtRest {
		r.warn("the inner points of %s faces of order %d are placed only to within 0.008 of a side, so det J is approximate near them", l.distribution.name(), l.order)
	}
	if order := r.layouts[number].order; e.dim == 2 {
		for _, edge := range r.sides(e) {
			if other := r.curve(entity{1, edge}).order(); other != order {
				r.fail(offset, "%s has %d points a side, but one of its edges has %d", subject(), order+1, other+1)
			}
		}
	}
	l := &r.levels[e.dim]
	if l.curves == nil {
		l.curves = bulk.Make[storedCurve](len(l.shapes))
	}
	l.curves[e.position] = storedCurve{int32(number), start}
}

// layoutNumber returns the place in layouts of that for so many points on a shape. A file has few.
func (g *geometry) layoutNumber(shape basis.Shape, d distribution, count int) (int, error) {
	for number := len(g.layouts) - 1; number > 0; number-- {
		if l := g.layouts[number]; l.shape == shape && l.distribution == d && l.count == count {
			return number, nil
		}
	}
	order, err := d.orderFor(shape, count)
	if err != nil {
		return 0, err
	}
	g.layouts = append(g.layouts, layouts.get(layoutKey{shape, d, order}))
	return len(g.layouts) - 1, nil
}
