package render

/*
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

// keepFreedMemory has malloc keep what one batch frees for the next, and map only large buffers by themselves.
static void keepFreedMemory(void) {
#ifdef __GLIBC__
	mallopt(M_TRIM_THRESHOLD, 64 << 20);
	mallopt(M_MMAP_THRESHOLD, 1 << 20);
#endif
}
*/
import "C"

import (
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// inSoftware says that Mesa's llvmpipe draws. That takes about 400 bytes for each triangle until it
// has been drawn, and fresh memory is slow to touch. So it gets triangles in batches that reuse theirs.
var inSoftware bool

// batchSize is a count of indices that suits points, lines and triangles.
const batchSize = 6 * 4096

func detectSoftware() {
	if inSoftware = strings.Contains(gl.GoStr(gl.GetString(gl.RENDERER)), "llvmpipe"); inSoftware {
		C.keepFreedMemory()
	}
}

// drawIndexed draws the part of the bound index buffer from first to end.
func drawIndexed(mode uint32, first, end int32) {
	if !inSoftware || end-first <= batchSize {
		gl.DrawElementsWithOffset(mode, end-first, gl.UNSIGNED_INT, 4*uintptr(first))
		return
	}
	var before uintptr // one batch is set up while the one before is filled in
	for ; first < end; first += batchSize {
		gl.DrawElementsWithOffset(mode, min(batchSize, end-first), gl.UNSIGNED_INT, 4*uintptr(first))
		fence := gl.FenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)
		if gl.Flush(); before != 0 {
			gl.ClientWaitSync(before, 0, gl.TIMEOUT_IGNORED)
			gl.DeleteSync(before)
		}
		before = fence
	}
	gl.DeleteSync(before)
}
