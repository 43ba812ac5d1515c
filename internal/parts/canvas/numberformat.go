package canvas

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
)

// A NumberFormat says how numbers are written. The zero value chooses the digits itself.
type NumberFormat struct{ given, verb string }

// One conversion of C's printf for a double, and nothing else.
var conversion = regexp.MustCompile(`^%([-+#0 ]{0,5}[0-9]{0,2})(\.[0-9]{0,2})?([FfEeGg])$`)

// ParseNumberFormat takes a format such as "%+.3e".
func ParseNumberFormat(text string) (NumberFormat, error) {
	parts := conversion.FindStringSubmatch(text)
	if parts == nil {
		return NumberFormat{}, fmt.Errorf("%.40q is not a number format such as %%.3f, %%+.2e or %%g", text)
	}
	if parts[2] == "" {
		parts[2] = ".6" // as in C
	}
	return NumberFormat{text, "%" + parts[1] + parts[2] + parts[3]}, nil
}

// String returns the text that was parsed.
func (f NumberFormat) String() string { return f.given }

const longestNumber = 64

// Numbers writes numbers as DistinctNumbers does, but those that are only rounding error beside the rest become 0.
func Numbers(f NumberFormat, values ...float64) []string {
	noise := 1e-12 * floats.Norm(values, math.Inf(1))
	values = slices.Clone(values)
	for i, value := range values {
		if math.Abs(value) <= noise {
			values[i] = 0
		}
	}
	return DistinctNumbers(f, values)
}

// DistinctNumbers writes numbers: by default with four digits, or with as many more as it takes to tell neighbours apart.
func DistinctNumbers(f NumberFormat, values []float64) []string {
	texts := make([]string, len(values))
	for digits, distinct := 4, false; !distinct && digits <= 16; digits++ {
		distinct = true
		for i, value := range values {
			texts[i] = f.one(value, digits)
			if i > 0 && texts[i] == texts[i-1] && math.Abs(value-values[i-1]) > 1e-14*math.Abs(value) {
				distinct = false
			}
		}
	}
	return texts
}

func (f NumberFormat) one(value float64, digits int) string {
	text := fmt.Sprintf(f.verb, value)
	if f.verb != "" && len(text) <= longestNumber {
		return text
	}
	return strconv.FormatFloat(value, 'g', digits, 64)
}
