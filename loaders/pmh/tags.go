package pmh

import (
	"regexp"
	"strings"
	"sync"

	"fevis/loaders/internal/input"
	"fevis/loaders/internal/markup"
)

// readTags returns the root of a file's tags, with names in lower case. Each attribute is
// turned into a child, since the older layout has children where the newer one has attributes.
func readTags(file *input.File) (*markup.Node, error) {
	root, err := markup.Parse(file, markup.Dialect{RefuseStrayText: true, ValueLength: fieldNameLength})
	if err != nil {
		return nil, err
	}
	attributesToChildren(root)
	return root, nil
}

func attributesToChildren(n *markup.Node) {
	var children []*markup.Node
	for _, a := range n.Attributes {
		children = append(children, &markup.Node{Name: strings.ToLower(a.Name), Start: a.Start, End: a.End})
	}
	for _, child := range n.Children {
		attributesToChildren(child)
	}
	n.Name = strings.ToLower(n.Name)
	n.Children = append(children, n.Children...)
}

// fieldName takes milliseconds to compile, which other formats need not wait for.
var fieldName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?is)^(.{0,300}?)"\s+ncomp=`) })

// fieldNameLength ends a field's name only where ncomp follows, because FEconv writes
// these names unescaped, and at times uninitialised. It returns -1 for other values.
func fieldNameLength(tag, attribute string, rest []byte) int {
	if !strings.EqualFold(tag, "field") || !strings.EqualFold(attribute, "name") {
		return -1
	}
	match := fieldName().FindSubmatch(rest)
	if match == nil {
		return -1
	}
	return len(match[1])
}
