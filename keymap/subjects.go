package keymap

import (
	"slices"
	"strconv"

	"fevis/scene"
	"fevis/scene/basis"
)

// subjectWords names a subject by the command that colours by it.
func subjectWords(subject scene.Subject) []string {
	switch {
	case subject == scene.Subject{}:
		return []string{"mesh"}
	case subject.Boundary:
		return []string{"boundary"}
	case subject.Colouring != scene.NoColouring:
		return []string{"colour", colourings[subject.Colouring]}
	case subject.Elements >= scene.Compression:
		return []string{"elements", elementStyles[subject.Elements], subject.Field}
	case subject.Elements != scene.Solution:
		return []string{"elements", elementStyles[subject.Elements]}
	case subject.Component != basis.Magnitude:
		return []string{"field", subject.Field, componentName(subject.Component)}
	}
	return []string{"field", subject.Field}
}

// subjectNamed is the inverse of subjectWords.
func subjectNamed(words []string) (subject scene.Subject, known bool) {
	kind, name, detail := words[0], "", ""
	if len(words) > 1 {
		name, detail = words[1], words[len(words)-1]
	}
	switch {
	case len(words) == 1:
		return scene.Subject{Boundary: kind == "boundary"}, kind == "boundary" || kind == "mesh"
	case kind == "colour" && len(words) == 2:
		subject.Colouring = scene.Colouring(slices.Index(colourings, name))
		return subject, subject.Colouring > scene.NoColouring
	case kind == "elements":
		subject.Elements = scene.Elements(slices.Index(elementStyles, name))
		if subject.Elements >= scene.Compression {
			subject.Field = detail
			return subject, len(words) == 3
		}
		return subject, subject.Elements > scene.Hidden && len(words) == 2
	case kind != "field" || len(words) > 3:
		return subject, false
	case len(words) == 2:
		return scene.Subject{Field: name, Component: basis.Magnitude}, true
	case slices.Contains(componentNames, detail):
		return scene.Subject{Field: name, Component: namedComponents[slices.Index(componentNames, detail)]}, true
	}
	number, err := strconv.ParseUint(detail, 10, 16)
	return scene.Subject{Field: name, Component: basis.Scalar(number)}, err == nil
}
