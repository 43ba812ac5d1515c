package command

import (
	"slices"
	"strings"
)

// A Signature is what there is to know of a command without a target.
type Signature struct {
	Name, Help string
	Forms      [][]Parameter
	Once       bool
}

// Signature returns the command's name, help and parameters.
func (c *Command[T]) Signature() Signature {
	sig := Signature{Name: c.Name, Help: c.Help, Once: c.Once}
	for _, form := range c.Forms {
		sig.Forms = append(sig.Forms, form.parameters)
	}
	return sig
}

// Usage returns the name and the forms, such as "spin [DEGREES|more|less]".
func (sig Signature) Usage() string {
	var forms []string
	for _, parameters := range sig.Forms {
		var words []string
		for _, p := range parameters {
			words = append(words, p.usage())
		}
		if words != nil {
			forms = append(forms, strings.Join(words, " "))
		}
	}
	all := strings.Join(forms, "|")
	switch {
	case all == "":
		return sig.Name
	case len(forms) < len(sig.Forms):
		return sig.Name + " [" + all + "]"
	default:
		return sig.Name + " " + all
	}
}

// ParametersAt returns what the argument at some place, counted from 0, is in each form that has one.
func (sig Signature) ParametersAt(place int) (found []Parameter) {
	for _, parameters := range sig.Forms {
		last := len(parameters) - 1
		if place <= last || last >= 0 && parameters[last].Repeated {
			found = append(found, parameters[min(place, last)])
		}
	}
	return found
}

// MapPaths returns a command's arguments with a function applied to those that name files.
func (sig Signature) MapPaths(arguments []string, change func(path string) string) []string {
	arguments = slices.Clone(arguments)
	for i := range arguments {
		if slices.ContainsFunc(sig.ParametersAt(i), func(p Parameter) bool { return p.Kind == PathKind }) {
			arguments[i] = change(arguments[i])
		}
	}
	return arguments
}

// A Bound command has its target, so that commands of different tables can be listed together.
type Bound struct {
	Signature
	Run      func(arguments []string) error
	Describe func() string
	Filling  func() string
	Names    func() []string
}

// Bind returns the command with a target.
func (c *Command[T]) Bind(target T) Bound {
	return Bound{
		Signature: c.Signature(),
		Run:       func(arguments []string) error { return c.Run(target, arguments) },
		Describe:  func() string { return c.Describe(target) },
		Filling: func() string {
			switch {
			case c.Filling != nil:
				return c.Filling(target)
			case c.Current != nil:
				return Join(c.Current(target))
			}
			return ""
		},
		Names: func() []string {
			if c.Names == nil {
				return nil
			}
			return c.Names(target)
		},
	}
}

// Completions returns the words that the argument at some place can be.
func (b Bound) Completions(place int) (words []string) {
	for _, p := range b.ParametersAt(place) {
		words = append(words, p.Keywords...)
		if p.Kind == NameKind {
			for _, name := range b.Names() {
				words = append(words, Quote(name))
			}
		}
	}
	return words
}
