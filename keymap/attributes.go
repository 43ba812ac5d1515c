package keymap

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fevis/scene"
	"fevis/scene/mesh"
)

var attributeCommands = []command{
	filterCommand("show_attributes", "Show only the elements with these attributes, or those of these sets", func(*Session) bool { return false }),
	filterCommand("show_boundary", "Show only the boundary with these attributes, or those of these sets", func(*Session) bool { return true }),
	filterCommand("show", "One of those two: for the attributes that are coloured, or else a solid's boundary or other meshes' elements", showsBoundary).apartFromPicture(),
	filterCommand("show_other", "The other of those two", func(s *Session) bool { return !showsBoundary(s) }).apartFromPicture(),
	{name: "toggle_attributes", arguments: "NUMBER...", run: toggleAttributes,
		help: "Hide or show each of these: a solid's boundary attributes, or else the elements'; 0 hides all, and a number beyond the last shows all"},
	elementSize,
	sizeCommand("region_size", "Scale the elements of each attribute about their centre", func(s *scene.Scene) *float64 { return &s.Shrink.Regions }),
	boundarySize,
	{
		name: "shrink", arguments: "more|less", help: "Step element_size, or as in GLVis, boundary_size if a solid has several boundary attributes",
		state: func(s *Session) string { return shrunk(s).describe(s) },
		run: func(s *Session, args []string) error {
			return shrunk(s).run(s, []string{map[string]string{"more": "less", "less": "more"}[strings.Join(args, " ")]})
		},
	},
}

var (
	elementSize  = sizeCommand("element_size", "Scale each element about its centre", func(s *scene.Scene) *float64 { return &s.Shrink.Elements })
	boundarySize = sizeCommand("boundary_size", "Scale the faces of each boundary attribute about their centre", func(s *scene.Scene) *float64 { return &s.Shrink.Boundaries })
)

func shrunk(s *Session) *command {
	if s.Scene.Solid() && len(s.Scene.AllAttributes(true)) > 1 {
		return &boundarySize
	}
	return &elementSize
}

func sizeCommand(name, help string, field func(*scene.Scene) *float64) command {
	return adjustable(name, "FACTOR", help, 0.01, 10, field, func(x, steps float64) float64 {
		if x *= math.Pow(0.9, -steps); math.Abs(x-1) < 1e-9 {
			return 1
		}
		return x
	})
}

func showsBoundary(s *Session) bool {
	if c := s.Scene.Colouring; c == scene.ByAttribute || c == scene.ByBoundaryAttribute {
		return c == scene.ByBoundaryAttribute
	}
	return s.Scene.Solid() && len(s.Scene.Mesh().Boundary) > 0
}

func filterCommand(name, help string, ofBoundary func(*Session) bool) command {
	filter := func(s *Session) **scene.Filter {
		if ofBoundary(s) {
			return &s.Scene.BoundaryAttributes
		}
		return &s.Scene.Attributes
	}
	list := func(attributes []int32) string { return strings.Trim(fmt.Sprint(attributes), "[]") }
	c := command{name: name, arguments: "NUMBER|NAME...|all|none|next|previous", help: help}
	c.current = func(s *Session) string {
		if *filter(s) == nil {
			return "all"
		}
		return cmp.Or(list((*filter(s)).List()), "none")
	}
	c.filling = func(s *Session) string {
		if all := s.Scene.AllAttributes(ofBoundary(s)); *filter(s) == nil && len(all) <= 30 {
			return list(all)
		}
		return c.current(s)
	}
	c.names = func(s *Session) (names []string) {
		for _, set := range sets(s, ofBoundary(s)) {
			names = append(names, set.Name)
		}
		return names
	}
	c.run = func(s *Session, args []string) error {
		chosen, err := chooseAttributes(s, ofBoundary(s), *filter(s), args)
		if err == nil {
			*filter(s) = chosen
			s.Message = fmt.Sprintf("%s attributes shown: %s", [2]string{"element", "boundary"}[index(ofBoundary(s))], c.current(s))
		}
		return err
	}
	return c
}

func sets(s *Session, ofBoundary bool) []mesh.AttributeSet {
	if ofBoundary {
		return s.Scene.Mesh().BoundarySets
	}
	return s.Scene.Mesh().Sets
}

// chooseAttributes returns the filter that some arguments name. Stepping goes through each attribute, and then all.
func chooseAttributes(s *Session, ofBoundary bool, present *scene.Filter, args []string) (*scene.Filter, error) {
	all := s.Scene.AllAttributes(ofBoundary)
	at := len(all)
	if present != nil && len(present.List()) == 1 && slices.Contains(all, present.List()[0]) {
		at = slices.Index(all, present.List()[0])
	}
	switch to, relative := position(args, at, len(all)+1); {
	case len(args) == 0:
		return nil, errArguments
	case relative && to < len(all):
		return scene.NewFilter(all[to]), nil
	case relative || slices.Equal(args, []string{"all"}):
		return nil, nil
	case slices.Equal(args, []string{"none"}):
		return scene.NewFilter(), nil
	}
	named := map[string][]int32{}
	for _, set := range sets(s, ofBoundary) {
		named[set.Name] = append(named[set.Name], set.Attributes...)
	}
	var chosen []int32
	for _, word := range args {
		number, err := strconv.ParseInt(word, 10, 32)
		_, exists := slices.BinarySearch(all, int32(number))
		switch {
		case err == nil && exists:
			chosen = append(chosen, int32(number))
		case len(named[word]) > 0:
			chosen = append(chosen, named[word]...)
		default:
			return nil, fmt.Errorf("the mesh has no %s attribute %q", [2]string{"element", "boundary"}[index(ofBoundary)], word)
		}
	}
	return scene.NewFilter(chosen...), nil
}

// toggleAttributes takes the semicolon that ends the list in GLVis's scripts, too.
func toggleAttributes(s *Session, args []string) error {
	filter, name := &s.Scene.Attributes, "show_attributes"
	if s.Scene.Solid() {
		filter, name = &s.Scene.BoundaryAttributes, "show_boundary"
	}
	all := s.Scene.AllAttributes(s.Scene.Solid())
	// Those that are shown are the ascending ones of base, with each of the toggled ones put in or taken out.
	base, toggled := all, map[int32]bool{}
	if *filter != nil {
		base = (*filter).List()
	}
	for word := range strings.FieldsSeq(strings.TrimSuffix(strings.Join(args, " "), ";")) {
		switch number, err := strconv.ParseInt(word, 10, 32); {
		case err != nil:
			return errArguments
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
	*filter = nil
	if len(shown) < len(all) {
		*filter = scene.NewFilter(shown...)
	}
	s.report(lookUp(name))
	return nil
}
