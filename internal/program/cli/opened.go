package cli

import (
	"maps"
	"slices"
	"sync"

	"fevis/internal/base/atomicfile"
)

// openedFiles has the paths of all the inputs of a run, which no picture may replace.
type openedFiles struct {
	mutex sync.Mutex
	paths map[string]bool
}

func (o *openedFiles) add(paths ...string) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.paths == nil {
		o.paths = map[string]bool{}
	}
	for _, path := range paths {
		o.paths[path] = true
	}
}

func (o *openedFiles) checkOutput(path string) error {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return atomicfile.CheckNoInput(slices.Collect(maps.Keys(o.paths)), path)
}
