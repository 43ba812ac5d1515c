package render

/*
#cgo LDFLAGS: -ldl
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>

// EGL is loaded when it is needed, so that fevis builds and starts without it.
// The numbers and signatures are those of EGL 1.5 and of the Khronos registry's extensions.
enum {
	NONE = 0x3038, EXTENSIONS = 0x3055, OPENGL_API = 0x30A2,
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

static int32_t queryDevices(int32_t most, void **devices) {
	unsigned (*query)(int32_t most, void **devices, int32_t *count) = findFunction("eglQueryDevicesEXT");
	int32_t count = 0;
	return query && query(most, devices, &count) ? count : 0;
}

static const char *deviceExtensions(void *device) {
	const char *(*query)(void *device, int32_t name) = findFunction("eglQueryDeviceStringEXT");
	return query ? query(device, EXTENSIONS) : NULL;
}

static void *openDisplay(unsigned platform, void *device) {
	void *display = egl.GetPlatformDisplay(platform, device, NULL);
	return display && egl.Initialize(display, NULL, NULL) ? display : NULL;
}

static unsigned makeCurrent(void *display, void *context) { return egl.MakeCurrent(display, NULL, NULL, context); }

// createContext makes a context with no surface current: of OpenGL 3.3 core, or else of any version.
static void *createContext(void *display, _Bool core) {
	static const int32_t attributes[] = {MAJOR_VERSION, 3, MINOR_VERSION, 3, PROFILE_MASK, CORE_PROFILE, NONE};
	egl.BindAPI(OPENGL_API);
	void *context = egl.CreateContext(display, NULL, NULL, core ? attributes : NULL);
	return context && makeCurrent(display, context) ? context : NULL;
}

static void closeDisplay(void *display) {
	makeCurrent(display, NULL);
	egl.Terminate(display);
}
*/
import "C"

import (
	"errors"
	"fmt"
	"strings"
	"unsafe"
)

// An eglPlatform is a place where EGL may offer contexts that need no window system.
type eglPlatform struct {
	name     string
	kind     C.unsigned
	device   unsafe.Pointer
	software bool // it is known to have no GPU
}

var surfacelessPlatform = eglPlatform{name: "surfaceless", kind: C.PLATFORM_SURFACELESS_MESA}

// An eglContext is an OpenGL 3.3 core context, with the EGL display that it alone uses.
type eglContext struct {
	driver          Driver
	display, handle unsafe.Pointer
}

var errNoDriver = errors.New("the platform has no OpenGL driver")

// loadEGL loads the library, and reports whether it is there.
func loadEGL() bool { return C.loadEGL() != 0 }

func eglSymbol(name string) unsafe.Pointer {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.findFunction(text)
}

// eglDevices returns a platform for each device.
func eglDevices() (platforms []eglPlatform) {
	var devices [32]unsafe.Pointer
	count := C.queryDevices(C.int32_t(len(devices)), &devices[0])
	for i, device := range devices[:count] {
		platforms = append(platforms, eglPlatform{
			name:     fmt.Sprint("device ", i),
			kind:     C.PLATFORM_DEVICE_EXT,
			device:   device,
			software: strings.Contains(C.GoString(C.deviceExtensions(device)), "EGL_MESA_device_software"),
		})
	}
	return platforms
}

// createContext makes a context, which is then current.
func (p eglPlatform) createContext() (*eglContext, error) {
	display := C.openDisplay(p.kind, p.device)
	if display == nil {
		return nil, errNoDriver
	}
	context := &eglContext{display: display, handle: C.createContext(display, true)}
	var err error
	switch {
	case context.handle != nil:
		context.driver, err = loadDriver(eglSymbol, "no window, EGL "+p.name)
	case C.createContext(display, false) != nil:
		err = oldDriverError(eglSymbol)
	default:
		err = errNoDriver
	}
	if err != nil {
		context.release()
		return nil, err
	}
	return context, nil
}

func (c *eglContext) makeCurrent() { C.makeCurrent(c.display, c.handle) }

func (c *eglContext) release() { C.closeDisplay(c.display) }
