package render

/*
#cgo LDFLAGS: -lEGL
#define EGL_NO_X11
#include <stdlib.h>
#include <EGL/egl.h>
#include <EGL/eglext.h>

// makeCurrent makes an OpenGL 3.3 core context with no surface current.
static EGLDisplay makeCurrent(EGLenum platform, void *device) {
	static const EGLint attributes[] = {
		EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3,
		EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, EGL_NONE,
	};
	EGLDisplay display = eglGetPlatformDisplay(platform, device, NULL);
	if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL)) {
		return EGL_NO_DISPLAY;
	}
	eglBindAPI(EGL_OPENGL_API);
	EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes);
	if (context == EGL_NO_CONTEXT || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
		eglTerminate(display);
		return EGL_NO_DISPLAY;
	}
	return display;
}

// openDisplay tries Mesa's surfaceless platform, then each device, for drivers that lack it.
static EGLDisplay openDisplay(void) {
	EGLDisplay display = makeCurrent(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY);
	PFNEGLQUERYDEVICESEXTPROC query = (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
	EGLDeviceEXT devices[8];
	EGLint count = 0;
	if (display == EGL_NO_DISPLAY && query) {
		query(8, devices, &count);
	}
	for (int i = 0; i < count && display == EGL_NO_DISPLAY; i++) {
		display = makeCurrent(EGL_PLATFORM_DEVICE_EXT, devices[i]);
	}
	return display;
}

static void closeDisplay(EGLDisplay display) {
	eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
	eglTerminate(display);
}
*/
import "C"

import (
	"errors"
	"fmt"
	"os"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// Offscreen returns a renderer that needs no display. Its context comes from EGL.
func Offscreen() (*Renderer, error) {
	display := C.openDisplay()
	if display == 0 {
		return nil, errors.New("cannot draw: EGL offers no OpenGL 3.3 context (on Debian, install libegl-mesa0 and libgl1-mesa-dri)")
	}
	err := gl.InitWithProcAddrFunc(func(name string) unsafe.Pointer {
		text := C.CString(name)
		defer C.free(unsafe.Pointer(text))
		return unsafe.Pointer(C.eglGetProcAddress(text))
	})
	if err != nil {
		C.closeDisplay(display)
		return nil, fmt.Errorf("cannot draw: the OpenGL driver lacks %w", err)
	}
	return newRenderer(func() { C.closeDisplay(display) })
}

// HasDisplay reports whether a window could be opened.
func HasDisplay() bool { return os.Getenv("DISPLAY") != "" }
