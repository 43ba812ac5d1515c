package nektar

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"fevis/loaders/internal/input"
	"fevis/scene/basis"
)

// none stands for the composite or domain of something that is in none.
const none = -1

// A composite is a numbered group of entities of one dimension.
type composite struct {
	offset int
	id     int32
	name   string
	dim    int // none if it has no lists
	lists  []list
	domain int32
}

// A list is text such as "E[61-67,69]".
type list struct {
	letter string
	spans  []span
}

// shapes returns those that a composite's list refers to; none if its letter is unknown.
func (l list) shapes() []basis.Shape {
	if l.letter == "F" {
		return []basis.Shape{basis.Triangle, basis.Quadrilateral}
	}
	if shape, known := shapeOf(l.letter); known {
		return []basis.Shape{shape}
	}
	return nil
}

func (r *reader) readComposites(section node) (composites []composite, ids *index) {
	for n := range r.children(section) {
		if n.Name != "C" {
			r.unexpected(n, section)
		}
		c := r.newComposite(n.Offset, r.integer(n, "ID"), r.readLists(n))
		c.name = cmp.Or(n.Attribute("NAME"), n.Attribute("LABEL"))
		composites = append(composites, c)
	}
	return composites, r.indexComposites(composites)
}

func (r *reader) newComposite(offset int, id int32, lists []list) composite {
	c := composite{offset: offset, id: id, lists: lists, dim: none, domain: none}
	for _, l := range lists {
		switch shapes := l.shapes(); {
		case shapes == nil || shapes[0].Dim() > r.dim:
			r.fail(offset, "composite %d lists %s, which is nothing in a mesh with DIM %d", id, input.Quote(l.letter), r.dim)
		case c.dim != none && shapes[0].Dim() != c.dim:
			r.fail(offset, "composite %d mixes dimensions %d and %d", id, c.dim, shapes[0].Dim())
		default:
			c.dim = shapes[0].Dim()
		}
	}
	return c
}

func (r *reader) indexComposites(composites []composite) *index {
	ids := new(index)
	for position, c := range composites {
		ids.add([]int32{c.id}, position)
	}
	ids.sort(func(_, again entry) {
		r.fail(composites[again.position].offset, "composite %d is defined twice", again.id)
	})
	return ids
}

// A domainList is some of a domain's composites.
type domainList struct {
	domain     int32
	composites []span
}

func (r *reader) readDomains(section node, composites []composite, ids *index) {
	var domains []domainList
	read := func(n node, domain int32) {
		for _, l := range r.readLists(n) {
			if l.letter != "C" {
				r.fail(n.Offset, "a domain lists composites, as in C[0-2], not %s", input.Quote(l.letter))
			}
			domains = append(domains, domainList{domain, l.spans})
		}
	}
	if !slices.Contains(r.text(section), '<') {
		read(section, 0)
	}
	for n := range r.children(section) {
		if n.Name != "D" {
			r.unexpected(n, section)
		}
		read(n, r.integer(n, "ID"))
	}
	r.assignDomains(domains, composites, ids)
}

// assignDomains notes in each composite the first domain that lists it.
func (r *reader) assignDomains(domains []domainList, composites []composite, ids *index) {
	var missing int64
	for _, l := range domains {
		for _, s := range l.composites {
			missing += s.length() - int64(ids.claim(s, func(i int32) { composites[i].domain = l.domain }))
		}
	}
	if missing > 0 {
		r.warn("DOMAIN lists composites that are not defined (%d)", missing)
	}
}

func (r *reader) readLists(n node) []list { return r.parseLists(n.Offset, string(r.text(n))) }

func (r *reader) parseLists(offset int, text string) (lists []list) {
	for rest := strings.TrimSpace(text); rest != ""; rest = strings.TrimLeftFunc(rest, isSeparator) {
		text, after, closed := strings.Cut(rest, "]")
		letter, items, opened := strings.Cut(text, "[")
		if !opened || !closed {
			r.fail(offset, "expected a list such as E[1-4,7], found %s", input.Quote(rest))
			return nil
		}
		lists = append(lists, list{strings.ToUpper(strings.TrimSpace(letter)), r.spans(offset, items)})
		rest = after
	}
	return lists
}

// spans reads text such as "61-67,69".
func (r *tagReader) spans(offset int, text string) (spans []span) {
	for _, item := range commaList(text) {
		s, ok := parseSpan(item)
		if !ok {
			r.fail(offset, "expected an ID or an ascending range of them, found %s", input.Quote(item))
			return nil
		}
		spans = append(spans, s)
	}
	return spans
}

func isSeparator(c rune) bool { return c == ',' || unicode.IsSpace(c) }

func parseSpan(text string) (s span, ok bool) {
	from, to, isRange := strings.Cut(text, "-")
	if !isRange {
		to = from
	}
	first, firstErr := strconv.ParseUint(strings.TrimSpace(from), 10, 31)
	last, lastErr := strconv.ParseUint(strings.TrimSpace(to), 10, 31)
	return span{int32(first), int32(last)}, firstErr == nil && lastErr == nil && first <= last
}
