package render

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>

// EGL is loaded when it is needed, so that fevis builds and starts without it.
// The numbers and signatures are those of EGL 1.5 and of the Khronos registry's extensions.
enum {
	NONE = 0x3038, OPENGL_API = 0x30A2,
	MAJOR_VERSION = 0x3098, MINOR_VERSION = 0x30FB, PROFILE_MASK = 0x30FD, CORE_PROFILE = 1,
	PLATFORM_DEVICE_EXT = 0x313F, PLATFORM_SURFACELESS_MESA = 0x31DD,
};

static struct {
	void *(*GetProcAddress)(const char *name);
	void *(*GetPlatformDisplay)(unsigned platform, void *device, const intptr_t *attributes);
	void *(*CreateContext)(void *display, void *config, void *shared, const int32_t *attributes);
	unsigned (*Initialize)(void *display, int32_t *major, int32_t *minor);
	unsigned (*BindAPI)(unsigned api);
	unsigned (*MakeCurrent)(void *display, void *draw, void *read, void *context);
	unsigned (*Terminate)(void *display);
} egl;

static int loadEGL(void) {
	void *library = dlopen("libEGL.so.1", RTLD_LAZY | RTLD_GLOBAL);
#define LOAD(name) (egl.name = dlsym(library, "egl" #name))
	return library && LOAD(GetProcAddress) && LOAD(GetPlatformDisplay) && LOAD(CreateContext) &&
		LOAD(Initialize) && LOAD(BindAPI) && LOAD(MakeCurrent) && LOAD(Terminate);
}

static void *findFunction(const char *name) { return egl.GetProcAddress(name); }

// makeCurrent makes an OpenGL 3.3 core context with no surface current, and returns its display.
static void *makeCurrent(unsigned platform, void *device) {
	static const int32_t attributes[] = {MAJOR_VERSION, 3, MINOR_VERSION, 3, PROFILE_MASK, CORE_PROFILE, NONE};
	void *display = egl.GetPlatformDisplay(platform, device, NULL);
	if (!display || !egl.Initialize(display, NULL, NULL)) {
		return NULL;
	}
	egl.BindAPI(OPENGL_API);
	void *context = egl.CreateContext(display, NULL, NULL, attributes);
	if (!context || !egl.MakeCurrent(display, NULL, NULL, context)) {
		egl.Terminate(display);
		return NULL;
	}
	return display;
}

// openDisplay tries Mesa's surfaceless platform, then each device, for drivers that lack it.
static void *openDisplay(void) {
	void *display = makeCurrent(PLATFORM_SURFACELESS_MESA, NULL);
	unsigned (*query)(int32_t most, void **devices, int32_t *count) = findFunction("eglQueryDevicesEXT");
	void *devices[8];
	int32_t count = 0;
	if (!display && query) {
		query(8, devices, &count);
	}
	for (int i = 0; i < count && !display; i++) {
		display = makeCurrent(PLATFORM_DEVICE_EXT, devices[i]);
	}
	return display;
}

static void closeDisplay(void *display) {
	egl.MakeCurrent(display, NULL, NULL, NULL);
	egl.Terminate(display);
}
*/
import "C"

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
)

const eglAdvice = " (on Debian, install libegl1, libegl-mesa0 and libgl1-mesa-dri)"

// Offscreen returns a renderer that needs no display. Its context comes from EGL.
func Offscreen() (*Renderer, error) {
	expectDriver()
	if C.loadEGL() == 0 {
		return nil, errors.New("cannot draw: there is no libEGL.so.1 with EGL 1.5" + eglAdvice)
	}
	display := C.openDisplay()
	if display == nil {
		return nil, errors.New("cannot draw: EGL offers no OpenGL 3.3 context" + eglAdvice)
	}
	err := gl.InitWithProcAddrFunc(func(name string) unsafe.Pointer {
		text := C.CString(name)
		defer C.free(unsafe.Pointer(text))
		return C.findFunction(text)
	})
	if err != nil {
		C.closeDisplay(display)
		return nil, fmt.Errorf("cannot draw: the OpenGL driver lacks %w", err)
	}
	return newRenderer(func() { C.closeDisplay(display) })
}
