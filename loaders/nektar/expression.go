package nektar

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"

	"fevis/loaders/internal/input"
)

// The constants, functions and operators are those of Nektar++'s expressions, less its random noise.
var (
	constants = map[string]float64{
		"E": math.E, "LOG2E": math.Log2E, "LOG10E": math.Log10E, "LN2": math.Ln2, "LN10": math.Ln10,
		"PI": math.Pi, "PI_2": math.Pi / 2, "PI_4": math.Pi / 4, "1_PI": 1 / math.Pi, "2_PI": 2 / math.Pi,
		"2_SQRTPI": 2 / math.SqrtPi, "SQRT2": math.Sqrt2, "SQRT1_2": 1 / math.Sqrt2,
		"GAMMA": 0.5772156649015329, "DEG": 180 / math.Pi, "PHI": math.Phi,
	}
	unary = map[string]func(float64) float64{
		"+": func(x float64) float64 { return x },
		"-": func(x float64) float64 { return -x },

		"abs": math.Abs, "fabs": math.Abs, "ceil": math.Ceil, "floor": math.Floor,
		"sqrt": math.Sqrt, "exp": math.Exp, "log": math.Log, "log10": math.Log10,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
		"sign": func(x float64) float64 { return indicator(x > 0) - indicator(x < 0) },
	}
	dyadic = map[string]func(x, y float64) float64{
		"+":  func(x, y float64) float64 { return x + y },
		"-":  func(x, y float64) float64 { return x - y },
		"*":  func(x, y float64) float64 { return x * y },
		"/":  func(x, y float64) float64 { return x / y },
		"<":  func(x, y float64) float64 { return indicator(x < y) },
		">":  func(x, y float64) float64 { return indicator(x > y) },
		"<=": func(x, y float64) float64 { return indicator(x <= y) },
		">=": func(x, y float64) float64 { return indicator(x >= y) },
		"==": func(x, y float64) float64 { return indicator(x == y) },
		"&&": func(x, y float64) float64 { return indicator(x != 0 && y != 0) },
		"||": func(x, y float64) float64 { return indicator(x != 0 || y != 0) },
		"^":  math.Pow, "%": math.Mod,

		"min": math.Min, "fmin": math.Min, "max": math.Max, "fmax": math.Max, "fmod": math.Mod,
		"atan2": math.Atan2, "rad": math.Hypot,
		"ang": func(x, y float64) float64 { return math.Atan2(y, x) },
	}
)

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

// parameters holds a file's named values. One that cannot be evaluated keeps
// its error, which matters only if the mesh uses it.
type parameters map[string]parameter

type parameter struct {
	value float64
	err   error
}

// A parameterError names the first parameter in a chain that has no value.
type parameterError struct{ error }

func (p parameters) define(name, expression string) {
	value, err := p.evaluate(expression)
	if err != nil && !errors.As(err, new(parameterError)) {
		err = parameterError{fmt.Errorf("parameter %s: %w", input.Quote(name), err)}
	}
	p[name] = parameter{value, err}
}

const longestExpression = 1000

var (
	// wordPattern matches a name, such as Lx or 2_PI, or a number.
	wordPattern = regexp.MustCompile(`\d*[_$][\w$]*|[A-Za-z][\w$]*|(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
	// foreignPattern matches, outside words, what only package expr would understand.
	foreignPattern = regexp.MustCompile(`[^-+*/%^<>=&|(),\w\s]|/[/*]`)
	errSyntax      = errors.New("this is not a valid expression")
)

// evaluate returns the value of an expression, which must be finite.
//
// Package expr only parses: its evaluator has integers, strings and loops, which
// Nektar++ lacks. Each word is replaced by _0, _1 and so on, since the two also
// differ in how numbers are written and in which names are reserved.
func (p parameters) evaluate(text string) (float64, error) {
	if len(text) > longestExpression {
		return 0, fmt.Errorf("the expression is longer than %d characters", longestExpression)
	}
	ev := evaluation{parameters: p, words: map[string]string{}}
	text = wordPattern.ReplaceAllStringFunc(text, func(word string) string {
		alias := "_" + strconv.Itoa(len(ev.words))
		ev.words[alias] = word
		return " " + alias + " "
	})
	tree, err := parser.Parse(text)
	if err != nil || foreignPattern.MatchString(text) {
		return 0, errSyntax
	}
	value, err := ev.value(tree.Node)
	if err == nil && (math.IsNaN(value) || math.IsInf(value, 0)) {
		return 0, fmt.Errorf("the value is %v", value)
	}
	return value, err
}

type evaluation struct {
	parameters
	words map[string]string // by alias
}

func (ev evaluation) value(n ast.Node) (float64, error) {
	switch n := n.(type) {
	case *ast.IdentifierNode:
		return ev.lookUp(ev.words[n.Value])
	case *ast.UnaryNode:
		return ev.apply(n.Operator, n.Node)
	case *ast.BinaryNode:
		return ev.apply(n.Operator, n.Left, n.Right)
	case *ast.CallNode:
		if callee, named := n.Callee.(*ast.IdentifierNode); named {
			return ev.apply(ev.words[callee.Value], n.Arguments...)
		}
	}
	return 0, errSyntax
}

func (ev evaluation) lookUp(word string) (float64, error) {
	if value, known := constants[word]; known {
		return value, nil
	}
	if p, known := ev.parameters[word]; known {
		return p.value, p.err
	}
	if value, isNumber := input.ParseFloat([]byte(word)); isNumber && strings.ContainsAny(word[:1], ".0123456789") {
		return value, nil
	}
	return 0, fmt.Errorf("%s is no constant, nor defined in this file's PARAMETERS", input.Quote(word))
}

func (ev evaluation) apply(function string, arguments ...ast.Node) (result float64, err error) {
	values := make([]float64, len(arguments))
	for i, argument := range arguments {
		if values[i], err = ev.value(argument); err != nil {
			return 0, err
		}
	}
	if f := unary[function]; f != nil && len(values) == 1 {
		return f(values[0]), nil
	}
	if f := dyadic[function]; f != nil && len(values) == 2 {
		return f(values[0], values[1]), nil
	}
	return 0, fmt.Errorf("there is no %s that takes %d arguments", input.Quote(function), len(values))
}
