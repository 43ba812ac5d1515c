// Package parallel spreads loops over the processor's cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// chunkCount does not depend on the number of cores, so that results do not either.
const chunkCount = 64

// Map cuts [0,n) into consecutive chunks, runs work on each, and returns the
// results in order. The same n always gives the same chunks. The work may check a Stop.
func Map[Result any](n int, work func(start, end int) Result) []Result {
	results := make([]Result, min(n, chunkCount))
	var next atomic.Int64
	var cutShort atomic.Bool
	takeChunks := func() {
		for i := int(next.Add(1)) - 1; i < len(results); i = int(next.Add(1)) - 1 {
			results[i] = work(i*n/len(results), (i+1)*n/len(results))
		}
	}
	var group sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(results)) {
		group.Go(func() {
			if !Run(takeChunks) {
				cutShort.Store(true)
			}
		})
	}
	group.Wait()
	if cutShort.Load() {
		panic(stopped{})
	}
	return results
}

// For is Map for work that returns nothing.
func For(n int, work func(start, end int)) {
	Map(n, func(start, end int) struct{} {
		work(start, end)
		return struct{}{}
	})
}
