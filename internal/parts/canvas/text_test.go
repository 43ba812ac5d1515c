package canvas

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALongCommandLineShowsItsEnd(t *testing.T) {
	c := Canvas{TextSize: 14}
	assert.Equal(t, "é 2 3", c.FittingEnd(":show é 2 3", c.TextWidth("é 2 3")))
	assert.Equal(t, ":show", c.FittingEnd(":show", 400))
	assert.Empty(t, c.FittingEnd(":show", -1))
}

func TestTicksOfANarrowRangeDiffer(t *testing.T) {
	assert.Equal(t, []string{"1", "1.0000000000002", "1.0000000000004"}, Numbers(NumberFormat{}, 1, 1+2e-13, 1+4e-13))
	assert.Equal(t, []string{"0", "0.3", "0.3"}, Numbers(NumberFormat{}, 1e-17, 0.3, 0.30000000000000004))
}
