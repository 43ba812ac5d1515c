package input

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// longRun returns numbers in many spellings, enough for several blocks.
func longRun() (words []string) {
	random := rand.New(rand.NewPCG(1, 2))
	formats := []string{"%.8g", "%.17g", "%.3f", "%.0f", "%+.5e", "%.12f", "%.6E"}
	for i := range 40_000 {
		words = append(words, fmt.Sprintf(formats[i%len(formats)], random.NormFloat64()*math.Pow10(random.IntN(30)-15)))
	}
	return words
}

func TestALongRunIsReadAsItsWordsAre(t *testing.T) {
	words := longRun()
	var want []float64
	for _, word := range words {
		x, err := strconv.ParseFloat(word, 64)
		require.NoError(t, err)
		want = append(want, x)
	}
	for _, blank := range []string{" ", "\r\n", " \t   ", " # 7\n"} {
		s := (&File{Data: []byte(strings.Join(slices.Concat(words, []string{"end"}, words), blank))}).Scan()
		s.Comment = '#'
		assert.True(t, slices.Equal(want, s.Finites("a number", len(want))), "%q", blank)
		assert.Equal(t, "end", s.Word())
	}
}

func TestAFaultInALongRunHasItsLine(t *testing.T) {
	for _, word := range []string{"1.5x", "nan", "-", "1e+055.", "\xc3\xa9"} {
		words := longRun()
		words[20_000] = word
		s := (&File{Name: "run", Data: []byte(strings.Join(words, "\n"))}).Scan()
		assert.Nil(t, s.Finites("a number", len(words)))
		assert.ErrorContains(t, s.Err(), "run:20001: expected a number")
	}
}

func BenchmarkFloats(b *testing.B) {
	const count = 1_000_000
	file := &File{}
	for i := range count {
		file.Data = fmt.Appendf(file.Data, "%.8g\n", math.Sin(float64(i)))
	}
	b.SetBytes(int64(len(file.Data)))
	for b.Loop() {
		file.Scan().Floats("a number", count)
	}
}
