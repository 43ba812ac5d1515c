package report

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/internal/parts/demo"
)

func TestCheckListsTwistedElementsOnlyIfThereAreAny(t *testing.T) {
	report := func(twisted []int, asJSON bool) string {
		m := demo.Mesh().WithFields(nil)
		m.Twisted = twisted
		var text strings.Builder
		invalid, err := Check(&text, m, asJSON, nil)
		require.NoError(t, err)
		assert.Zero(t, invalid)
		return text.String()
	}
	assert.Contains(t, report([]int{0, 3}, true), `"twisted":[0,3]`)
	assert.Regexp(t, `\ntwisted +2 `, report([]int{0, 3}, false))
	assert.NotContains(t, report(nil, true)+report(nil, false), "twisted")
}
