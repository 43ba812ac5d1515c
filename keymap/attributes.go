package keymap

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fevis/internal/parts/command"
	"fevis/scene"
	"fevis/scene/mesh"
)

var attributeCommands = table{
	filterCommand("show_attributes", "Show only the elements with these attributes, or those of these sets",
		func(*Session) attributeKind { return ofElements }),
	filterCommand("show_boundary", "Show only the boundary with these attributes, or those of these sets",
		func(*Session) attributeKind { return ofBoundary }),
	filterCommand("show", "Run show_attributes or show_boundary: whichever is coloured, or else a solid's boundary or another mesh's elements",
		shownKind).KeptAs(command.NotKept),
	filterCommand("show_other", "Run show_attributes where show runs show_boundary, and the reverse",
		func(s *Session) attributeKind { return !shownKind(s) }).KeptAs(command.NotKept),
	{
		Name:  "toggle_attributes",
		Help:  "Hide or show each of these: a solid's boundary attributes, or else the elements'; 0 hides all, and a number beyond the last shows all",
		Forms: forms{command.With(command.Text("NUMBER..."), toggleAttributes)},
	},
}

// An attributeKind says whose attributes are meant.
type attributeKind bool

const (
	ofElements attributeKind = false
	ofBoundary attributeKind = true
)

func (kind attributeKind) String() string {
	if kind == ofBoundary {
		return "boundary"
	}
	return "element"
}

func (kind attributeKind) all(s *Session) []int32 { return s.Scene.AllAttributes(kind == ofBoundary) }

func (kind attributeKind) filter(s *Session) **scene.Filter {
	if kind == ofBoundary {
		return &s.Scene.BoundaryAttributes
	}
	return &s.Scene.Attributes
}

func (kind attributeKind) sets(s *Session) []mesh.AttributeSet {
	if kind == ofBoundary {
		return s.Scene.Mesh().BoundarySets
	}
	return s.Scene.Mesh().Sets
}

// shown returns the arguments that show the present attributes.
func (kind attributeKind) shown(s *Session) []string {
	filter := *kind.filter(s)
	if filter == nil {
		return []string{"all"}
	}
	return orWord(attributeWords(filter.List()), "none")
}

func (kind attributeKind) show(s *Session, filter *scene.Filter) error {
	*kind.filter(s) = filter
	s.Message = fmt.Sprintf("%v attributes shown: %s", kind, command.Join(kind.shown(s)))
	return nil
}

func attributeWords(attributes []int32) (words []string) {
	for _, attribute := range attributes {
		words = append(words, fmt.Sprint(attribute))
	}
	return words
}

func shownKind(s *Session) attributeKind {
	c := s.Scene.Colouring
	if c == scene.ByAttribute || c == scene.ByBoundaryAttribute {
		return c == scene.ByBoundaryAttribute
	}
	return attributeKind(s.Scene.Solid() && len(s.Scene.Mesh().Boundary) > 0)
}

func filterCommand(name, help string, kind func(*Session) attributeKind) entry {
	const mostListed = 30
	return entry{
		Name: name, Help: help,
		Forms: forms{
			command.Keyword("all", func(s *Session) error { return kind(s).show(s, nil) }),
			command.Keyword("none", func(s *Session) error { return kind(s).show(s, scene.NewFilter()) }),
			command.With(nextOrPrevious, func(s *Session, step int) error { return kind(s).step(s, step) }),
			command.With(command.Repeated(command.Name("NUMBER|NAME")), func(s *Session, words []string) error { return kind(s).showNamed(s, words) }),
		},
		Current: func(s *Session) []string { return kind(s).shown(s) },
		Filling: func(s *Session) string {
			all := kind(s).all(s)
			if *kind(s).filter(s) == nil && len(all) <= mostListed {
				return command.Join(attributeWords(all))
			}
			return command.Join(kind(s).shown(s))
		},
		Names: func(s *Session) (names []string) {
			for _, set := range kind(s).sets(s) {
				names = append(names, set.Name)
			}
			return names
		},
	}
}

// step goes through each attribute alone, and then all of them.
func (kind attributeKind) step(s *Session, step int) error {
	all, present := kind.all(s), *kind.filter(s)
	from := len(all)
	if present != nil && len(present.List()) == 1 && slices.Contains(all, present.List()[0]) {
		from = slices.Index(all, present.List()[0])
	}
	if to := cyclicStep(from, step, len(all)+1); to < len(all) {
		return kind.show(s, scene.NewFilter(all[to]))
	}
	return kind.show(s, nil)
}

func (kind attributeKind) showNamed(s *Session, words []string) error {
	all, named := kind.all(s), map[string][]int32{}
	for _, set := range kind.sets(s) {
		named[set.Name] = append(named[set.Name], set.Attributes...)
	}
	var chosen []int32
	for _, word := range words {
		number, err := strconv.ParseInt(word, 10, 32)
		_, exists := slices.BinarySearch(all, int32(number))
		switch {
		case err == nil && exists:
			chosen = append(chosen, int32(number))
		case len(named[word]) > 0:
			chosen = append(chosen, named[word]...)
		default:
			return fmt.Errorf("the mesh has no %v attribute %q", kind, word)
		}
	}
	return kind.show(s, scene.NewFilter(chosen...))
}

// toggleAttributes takes a text, since GLVis's scripts end the list with a semicolon.
func toggleAttributes(s *Session, list string) error {
	kind := attributeKind(s.Scene.Solid())
	all := kind.all(s)
	// Those that are shown are the ascending ones of base, with each of the toggled ones put in or taken out.
	base, toggled := all, map[int32]bool{}
	if filter := *kind.filter(s); filter != nil {
		base = filter.List()
	}
	for word := range strings.FieldsSeq(strings.TrimSuffix(list, ";")) {
		number, err := strconv.ParseInt(word, 10, 32)
		switch {
		case err != nil:
			return command.ErrArguments
		case number < 1:
			base, toggled = nil, map[int32]bool{}
		case len(all) == 0 || int32(number) > all[len(all)-1]:
			base, toggled = all, map[int32]bool{}
		default:
			toggled[int32(number)] = !toggled[int32(number)]
		}
	}
	shown := slices.DeleteFunc(slices.Clone(all), func(attribute int32) bool {
		_, inBase := slices.BinarySearch(base, attribute)
		return inBase == toggled[attribute]
	})
	if len(shown) == len(all) {
		return kind.show(s, nil)
	}
	return kind.show(s, scene.NewFilter(shown...))
}
