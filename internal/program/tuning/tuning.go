// Package tuning sets up the allocators for the program. No other package changes them, since they belong to whoever imports it.
package tuning

/*
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>

static void keepFreedMemory(void) {
	mallopt(M_TRIM_THRESHOLD, 128 << 20);
	mallopt(M_MMAP_MAX, 0);
}
#else
static void keepFreedMemory(void) {}
#endif
*/
import "C"

import (
	"os"
	"runtime"
	"runtime/debug"

	"fevis/internal/base/bulk"
)

// KeepFreedMemory has malloc keep what is freed for the next use, however large it is. A
// software renderer frees and allocates its buffers for each frame, and fresh memory is slow to touch.
func KeepFreedMemory() { C.keepFreedMemory() }

// CollectAfterReading frees the arrays that are no longer used, if many have been made. After a
// file has been parsed, that lets the drawing take the place of its text. From then on garbage
// is collected more often, which costs little, since the arrays hold no pointers.
func CollectAfterReading() {
	if !bulk.ManyWereMade() {
		return
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(40)
	}
	runtime.GC()
}
