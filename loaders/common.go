package loaders

import (
	"slices"
	"sync"

	"fevis/scene/mesh"
)

// common is what all documents share that stem from one reading of a mesh.
type common struct {
	elements     *mesh.Mesh // without fields; only for the steps of one file
	solutions    cache[solutionKey, fieldFile]
	joinedFields weakList[joinedFields]
	warned       sync.Map // has the warnings that were passed on

	mutex  sync.Mutex
	byRank []int32
}

// shared returns d.common, which a document that was made by hand does not have yet.
func (d *Document) shared() *common {
	if d.common == nil {
		d.common = new(common)
	}
	return d.common
}

// shareWithSteps gives d what another step of its file has, if one with the same elements is in use.
func (d *Document) shareWithSteps(commons *weakList[common]) {
	d.common, _ = commons.find(
		func(c *common) bool { return c.elements.SameElements(d.Mesh) },
		func() (*common, error) { return &common{elements: d.Mesh.WithFields(nil)}, nil })
}

// rankAttributes returns the attributes, or an equal slice that it was given before, so that steps have the same elements.
func (c *common) rankAttributes(attributes []int32) []int32 {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !slices.Equal(c.byRank, attributes) {
		c.byRank = attributes
	}
	return c.byRank
}
