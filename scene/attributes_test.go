package scene

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"fevis/scene/mesh"
)

func TestAttributesAreNamedByTheirSmallestSetsFirst(t *testing.T) {
	sets := []mesh.AttributeSet{
		{Name: "all", Attributes: []int32{9, 1, 2, 5}},
		{Name: "wall", Attributes: []int32{2, 1}},
		{Name: "twice", Attributes: []int32{2, 2}},
		{Name: "inlet", Attributes: []int32{1}},
	}
	assert.Equal(t, []string{"1  inlet, wall, all", "2  wall, twice, all", "3", "9  all"}, describeAttributes([]int32{1, 2, 3, 9}, sets))
}
