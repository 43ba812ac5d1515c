package nektar

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestExpressions(t *testing.T) {
	known := parameters{}
	known.define("in", "3")
	known.define("len", "in^2")
	for text, want := range map[string]float64{
		"1/2": 0.5, "-2^2": -4, "2^3^2": 512, "2^-1": 0.5, "1-2-3": -4, "7.5%2": 1.5, "010": 10,
		"1.": 1, ".5e1": 5, "1.E-2": 0.01, "10000000000*10000000000": 1e20,
		"1/(2*PI)": 0.5 / math.Pi, "2_PI*PI": 2, "SQRT1_2*SQRT2": 1, "log(E)": 1,
		"max(1, abs(-3))": 3, "rad(3,4)": 5, "ang(0,1)*DEG": 90, "sign(-4)": -1,
		"(1<2)*3 + (1==2 || 0)": 3, "len - in": 6,
	} {
		got, err := known.evaluate(text)
		assert.NoError(t, err, text)
		assert.InEpsilon(t, want, got, 1e-14, text)
	}
}

func TestBadExpressions(t *testing.T) {
	known := parameters{}
	known.define("a", "a+1")
	known.define("b", "2*a")
	for text, want := range map[string]string{
		"": "not a valid", "1 2": "not a valid", "(1": "not a valid", "4//2": "not a valid", "'1'": "not a valid", "1?2:3": "not a valid",
		"1/0": "the value is +Inf", "sqrt(-1)": "the value is NaN", "inf": `"inf" is no constant`,
		"sin(1,2)": `no "sin" that takes 2`, "b": `parameter "a": "a" is no constant`,
		strings.Repeat("(", 1e6): "longer than 1000",
	} {
		_, err := known.evaluate(text)
		assert.ErrorContains(t, err, want)
	}
}
