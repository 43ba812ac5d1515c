package report

import (
	"encoding/json"
	"math"
	"strconv"
	"strings"
)

// A number is written as null where JSON has no way to spell it.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) || math.IsInf(float64(n), 0) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n) + 0) // adding 0 drops the sign of −0
}

func (n number) String() string { return strconv.FormatFloat(float64(n)+0, 'g', 9, 64) }

func numbers(values []float64) []number {
	converted := make([]number, len(values))
	for i, value := range values {
		converted[i] = number(value)
	}
	return converted
}

func tuple(values []number) string { return "(" + list(values) + ")" }

func list(values []number) string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = value.String()
	}
	return strings.Join(words, ", ")
}
