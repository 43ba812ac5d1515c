package loaders

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fevis/internal/parts/represent"
	"fevis/scene/mesh"
)

// Opened is a document and the field that a request chooses on it, which may be nil.
type Opened struct {
	*Document
	Field *mesh.Field
}

// Choose picks the request's field in a document, such as another step of the one that it opened.
// If it asks for a component, that takes the field's place in the document's mesh.
func (r Request) Choose(d *Document) (Opened, error) {
	if r.VisIt != "" && r.Field == "" {
		for _, s := range r.Solutions {
			if indexOfField(d.Mesh.Fields, s.Path) < 0 {
				return Opened{}, d.noSuchField(s.Path)
			}
		}
	}
	name, fields := r.fieldName(), d.Mesh.Fields
	i := indexOfField(fields, name)
	if name == "" {
		i = slices.IndexFunc(fields, func(f *mesh.Field) bool { return f.Values != nil && !f.Auxiliary })
	}
	switch {
	case i < 0 && name != "":
		return Opened{}, d.noSuchField(name)
	case i < 0 && r.Component != -1:
		return Opened{}, mistakef("-gc needs a solution")
	case i < 0:
		return Opened{Document: d}, nil
	case fields[i].Values == nil:
		return Opened{}, fmt.Errorf("%s: the file declares the field %q but holds no values for it; give them with -g", d.Name, name)
	case r.Component < -1 || r.Component >= represent.Components(fields[i]):
		return Opened{}, mistakef("-gc %d: the components of %q are numbered 0 to %d", r.Component, fields[i].Name, represent.Components(fields[i])-1)
	case r.Component >= 0:
		fields[i] = represent.Component(fields[i], r.Component)
	}
	return Opened{d, fields[i]}, nil
}

func indexOfField(fields []*mesh.Field, name string) int {
	return slices.IndexFunc(fields, func(f *mesh.Field) bool { return f.Name == name })
}

func (d *Document) noSuchField(name string) error {
	var names []string
	for _, f := range d.Mesh.Fields {
		names = append(names, strconv.Quote(f.Name))
	}
	if names == nil {
		names = []string{"none"}
	}
	return fmt.Errorf("%s: there is no field %q; it has %s", d.Name, name, strings.Join(names, ", "))
}

// OpenRank opens one rank of a request for per-rank files, with the auxiliary field "rank", and keeps nothing.
// A rank may be empty: its mesh then has no elements and no fields.
func (r Request) OpenRank(rank int) (Opened, error) {
	if err := r.Check(); err != nil {
		return Opened{}, err
	}
	d, err := new(Library).openRank(r.ranks(), r.Solutions, rank)
	if err != nil || d.Mesh.Len() == 0 {
		return Opened{Document: d}, err
	}
	d, err = r.pickStep(d)
	if err != nil {
		return Opened{}, err
	}
	values := d.Mesh.PerElement(slices.Repeat([]float64{float64(rank)}, d.Mesh.Len()), 1)
	d.Mesh.Fields = append(d.Mesh.Fields, &mesh.Field{Name: "rank", Components: 1, Values: values, Auxiliary: true})
	return r.Choose(d)
}
