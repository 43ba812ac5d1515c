package parallel

import (
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAStopEndsNestedLoops(t *testing.T) {
	var stop Stop
	var steps atomic.Int64
	finished := Run(func() {
		For(2, func(int, int) {
			For(1000, func(start, end int) {
				for range end - start {
					stop.Check()
					stop.Request()
					steps.Add(1)
				}
			})
		})
		t.Error("the work went on after its loop")
	})
	assert.False(t, finished)
	assert.LessOrEqual(t, int(steps.Load()), 2*runtime.GOMAXPROCS(0), "each goroutine ends at its next check")
}

func TestRunLetsOtherPanicsThrough(t *testing.T) {
	assert.True(t, Run((*Stop)(nil).Check))
	assert.PanicsWithValue(t, "a fault", func() { Run(func() { panic("a fault") }) })
}
