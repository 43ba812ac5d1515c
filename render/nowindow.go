//go:build nowindow

package render

/*
// The OpenGL binding has a loader of its own, for which it links libGL and so X11, or with its egl tag
// libEGL. Offscreen never uses that loader. These stand in for what it calls, so the linker drops the library.
#cgo LDFLAGS: -Wl,--as-needed
__attribute__((visibility("hidden"))) void *glXGetProcAddress(const char *name) { return 0; }
__attribute__((visibility("hidden"))) void *eglGetProcAddress(const char *name) { return 0; }
*/
import "C"

// HasDisplay reports whether a window could be opened.
func HasDisplay() bool { return false }
