package render

/*
#include <stdlib.h>
#ifdef __GLIBC__
#include <stdint.h>
#include <sys/mman.h>

// expectBlock asks for huge pages where malloc will most likely put the next block of some size.
static void expectBlock(size_t size) {
	const uintptr_t page = 1 << 16;
	char *block = malloc(size + page);
	if (block) {
		madvise((void *)((uintptr_t)(block + page) & ~(page - 1)), size, MADV_HUGEPAGE);
		free(block);
	}
}
#else
static void expectBlock(size_t size) {}
#endif
*/
import "C"

import (
	"runtime"
	"strings"
	"sync"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// inSoftware says that Mesa's llvmpipe draws. That takes about 400 bytes for each triangle until it
// has been drawn, and fresh memory is slow to touch. So it gets triangles in batches that reuse theirs.
var inSoftware bool

// The batch sizes are counts of indices that suit lines and triangles. Small batches touch little
// fresh memory. Large ones are faster once it is there, as the cores do not snatch it from each other's caches.
const (
	firstBatchSize = 6 << 12
	laterBatchSize = 6 << 16
)

// expectDriver asks for huge pages for the many small blocks that a driver allocates as it
// starts. With llvmpipe, the faults on small pages take a quarter of the time to a first picture.
var expectDriver = sync.OnceFunc(func() {
	C.expectBlock(48 << 20)
	startThreads(runtime.GOMAXPROCS(0) + 2)
})

// startThreads leaves the runtime with n idle threads. While glibc loads a library it lets no thread
// start, which would hold up the reading of a file until the driver is in.
func startThreads(n int) {
	var started sync.WaitGroup
	started.Add(n)
	for range n {
		go func() {
			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			started.Done()
			started.Wait()
		}()
	}
	started.Wait()
}

func detectSoftware() {
	inSoftware = strings.Contains(gl.GoStr(gl.GetString(gl.RENDERER)), "llvmpipe")
}

// expectBuffer makes a large buffer quicker to fill, if the graphics card's memory is the program's own.
func expectBuffer(bytes int) {
	if inSoftware && bytes >= 3<<20 {
		C.expectBlock(C.size_t(bytes))
	}
}

// drawIndexed draws the part of an index buffer from first to end, for the first time or again.
func drawIndexed(mode, buffer uint32, first, end int, again bool) {
	gl.BindBuffer(gl.ELEMENT_ARRAY_BUFFER, buffer)
	batchSize := firstBatchSize
	if again {
		batchSize = laterBatchSize
	}
	if mode == gl.LINES { // each index becomes a triangle
		batchSize /= 3
	}
	if !inSoftware || end-first <= batchSize {
		gl.DrawElementsWithOffset(mode, int32(end-first), gl.UNSIGNED_INT, 4*uintptr(first))
		return
	}
	var before uintptr // one batch is set up while the one before is filled in
	for ; first < end; first += batchSize {
		gl.DrawElementsWithOffset(mode, int32(min(batchSize, end-first)), gl.UNSIGNED_INT, 4*uintptr(first))
		fence := gl.FenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0)
		gl.Flush()
		if before != 0 {
			gl.ClientWaitSync(before, 0, gl.TIMEOUT_IGNORED)
			gl.DeleteSync(before)
		}
		before = fence
	}
	gl.DeleteSync(before)
}
