package command

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"
)

// A Kind is the type of a parameter.
type Kind int

const (
	KeywordKind Kind = iota // one of some fixed words
	NumberKind
	IntegerKind
	NameKind // of something in the data, such as a field
	PathKind
	TextKind // the rest of the line
)

// A Parameter describes one word of a command, or if it is Repeated, all the rest.
type Parameter struct {
	Kind        Kind
	Label       string   // stands for the value in the usage, unless this is a keyword
	Keywords    []string // of a keyword
	Least, Most float64  // of a number or an integer

	Optional, Repeated bool
}

func (p Parameter) usage() string {
	text := p.Label
	if p.Kind == KeywordKind {
		text = strings.Join(p.Keywords, "|")
	}
	if p.Repeated {
		text += "..."
	}
	if p.Optional {
		return "[" + text + "]"
	}
	return text
}

// An Argument reads a value of some type from the start of a command's words.
type Argument[Value any] struct {
	parameters []Parameter
	read       func(words []string) (value Value, rest []string, err error)
}

// word returns the argument that is one word.
func word[Value any](p Parameter, parse func(word string) (Value, error)) Argument[Value] {
	return Argument[Value]{[]Parameter{p}, func(words []string) (value Value, rest []string, err error) {
		if len(words) == 0 {
			return value, nil, ErrArguments
		}
		value, err = parse(words[0])
		return value, words[1:], err
	}}
}

// largest bounds every number, so that sums and differences of them are finite.
const largest = 1e300

func number(p Parameter, outside error) Argument[float64] {
	return word(p, func(word string) (float64, error) {
		x, err := strconv.ParseFloat(word, 64)
		switch {
		case err != nil || !(math.Abs(x) < largest):
			return 0, ErrArguments
		case x < p.Least || x > p.Most || p.Kind == IntegerKind && x != math.Trunc(x):
			return 0, outside
		}
		return x, nil
	})
}

// Number is a finite number.
func Number(label string) Argument[float64] {
	return number(Parameter{Kind: NumberKind, Label: label, Least: -largest, Most: largest}, ErrArguments)
}

// Positive is a number above 0.
func Positive(label string) Argument[float64] {
	return number(Parameter{Kind: NumberKind, Label: label, Least: math.SmallestNonzeroFloat64, Most: largest}, ErrArguments)
}

// Integer is a whole number from least to most.
func Integer(label string, least, most int) Argument[int] {
	return integer(label, least, most, ErrArguments)
}

// An outOfRange is the error for a number beyond its limits. The message starts with the command's name, and goes on with this text.
type outOfRange string

func (e outOfRange) Error() string { return string(e) }

// Between is a number from least to most. Any other is refused with those limits, and not with the usage.
func Between(label string, least, most float64) Argument[float64] {
	p := Parameter{Kind: NumberKind, Label: label, Least: least, Most: most}
	return number(p, outOfRange(fmt.Sprintf("must be from %g to %g", least, most)))
}

// IntegerBetween is Between for a whole number.
func IntegerBetween(label string, least, most int) Argument[int] {
	return integer(label, least, most, outOfRange(fmt.Sprintf("takes a whole number from %d to %d", least, most)))
}

func integer(label string, least, most int, outside error) Argument[int] {
	p := Parameter{Kind: IntegerKind, Label: label, Least: float64(least), Most: float64(most)}
	return Convert(number(p, outside), func(x float64) int { return int(x) })
}

// Choice is one of some keywords, as its index among them.
func Choice(keywords ...string) Argument[int] {
	return word(Parameter{Kind: KeywordKind, Keywords: keywords}, func(word string) (int, error) {
		if i := slices.Index(keywords, word); i >= 0 {
			return i, nil
		}
		return 0, ErrArguments
	})
}

// Step is one of two keywords, as 1 or −1.
func Step(up, down string) Argument[int] {
	return Convert(Choice(up, down), func(i int) int { return 1 - 2*i })
}

func anyWord(kind Kind, label string) Argument[string] {
	return word(Parameter{Kind: kind, Label: label}, func(word string) (string, error) { return word, nil })
}

// Name is any word.
func Name(label string) Argument[string] { return anyWord(NameKind, label) }

// Path is a word that names a file.
func Path(label string) Argument[string] { return anyWord(PathKind, label) }

// Text is the rest of the words, with a blank between each two. It may be empty.
func Text(label string) Argument[string] {
	return Argument[string]{[]Parameter{{Kind: TextKind, Label: label}}, func(words []string) (string, []string, error) {
		return strings.Join(words, " "), nil, nil
	}}
}

// Several is one argument for each label.
func Several[Value any](each func(label string) Argument[Value], labels ...string) Argument[[]Value] {
	var all []Argument[Value]
	var parameters []Parameter
	for _, label := range labels {
		a := each(label)
		all, parameters = append(all, a), append(parameters, a.parameters...)
	}
	return Argument[[]Value]{parameters, func(words []string) (values []Value, rest []string, err error) {
		values = make([]Value, len(all))
		for i, a := range all {
			values[i], words, err = a.read(words)
			if err != nil {
				break
			}
		}
		return values, words, err
	}}
}

// Vector is three numbers.
func Vector(x, y, z string) Argument[r3.Vec] {
	return Convert(Several(Number, x, y, z), func(v []float64) r3.Vec { return r3.Vec{X: v[0], Y: v[1], Z: v[2]} })
}

// Optional is an argument of one word that may be left out at the end.
func Optional[Value any](a Argument[Value], otherwise Value) Argument[Value] {
	p := a.parameters[0]
	p.Optional = true
	return Argument[Value]{[]Parameter{p}, func(words []string) (Value, []string, error) {
		if len(words) == 0 {
			return otherwise, nil, nil
		}
		return a.read(words)
	}}
}

// Repeated is an argument of one word, once or more, up to the end.
func Repeated[Value any](a Argument[Value]) Argument[[]Value] {
	p := a.parameters[0]
	p.Repeated = true
	return Argument[[]Value]{[]Parameter{p}, func(words []string) (values []Value, rest []string, err error) {
		for err == nil && (len(values) == 0 || len(words) > 0) {
			var value Value
			value, words, err = a.read(words)
			values = append(values, value)
		}
		return values, nil, err
	}}
}

// Convert is an argument whose value is a function of another's.
func Convert[From, To any](a Argument[From], convert func(From) To) Argument[To] {
	return Argument[To]{a.parameters, func(words []string) (to To, rest []string, err error) {
		from, rest, err := a.read(words)
		if err != nil {
			return to, rest, err
		}
		return convert(from), rest, nil
	}}
}
