package hanging

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"fevis/scene/basis"
)

func TestTreeFindsWhatAScanFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var sites []site
	for i := range int32(3000) { // at all scales, and many at one place
		scale := math.Ldexp(1, -random.IntN(30))
		sites = append(sites, site{basis.Point{scale * float64(random.IntN(4)), scale * float64(random.IntN(3)), 1}, i, i})
	}
	tree, scan, found := newSiteTree(slices.Clone(sites)), &siteTree{sites: sites}, 0
	for range 1000 {
		scale := math.Ldexp(1, -random.IntN(30))
		got := search{from: basis.Point{3 * scale * random.Float64(), 2 * scale * random.Float64(), 1}, squared: scale * scale / 9}
		want := got
		tree.search(&got)
		scan.search(&want)
		if require.Equal(t, want, got); got.nearest != nil {
			found++
		}
	}
	assert.InDelta(t, 500, found, 400, "some searches succeed and some do not")
}
