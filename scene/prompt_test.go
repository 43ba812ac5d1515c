package scene

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALongCommandLineShowsItsEnd(t *testing.T) {
	f := NewFrame(400, 300, 1)
	assert.Equal(t, "é 2 3", f.fittingEnd(":show é 2 3", f.textWidth("é 2 3")))
	assert.Equal(t, ":show", f.fittingEnd(":show", 400))
	assert.Empty(t, f.fittingEnd(":show", -1))
}
