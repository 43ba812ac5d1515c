// A stand-in for libEGL.so.1 that gives enough for "fevis -gl".
//
// RENDERER_0 is the renderer of the surfaceless platform, and RENDERER_1 and on are those of the devices.
// One that is empty gives no display, and "old" gives only OpenGL 2.1. A device says that it is
// software if its renderer is "llvmpipe".
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A display or a context is a platform's number plus one, and a device is that number itself.
static intptr_t current;

static const char *renderer(intptr_t platform) {
	char name[32];
	snprintf(name, sizeof name, "RENDERER_%d", (int)platform);
	return getenv(name);
}

static int isOld(intptr_t display) { return !strcmp(renderer(display - 1), "old"); }

intptr_t eglGetPlatformDisplay(unsigned kind, intptr_t device, void *attributes) { return *renderer(device) ? device + 1 : 0; }
intptr_t eglCreateContext(intptr_t display, void *config, void *shared, void *attributes) { return attributes && isOld(display) ? 0 : display; }
unsigned eglInitialize(intptr_t display, void *major, void *minor) { return 1; }
unsigned eglBindAPI(unsigned api) { return 1; }
unsigned eglTerminate(intptr_t display) { return 1; }

unsigned eglMakeCurrent(intptr_t display, void *draw, void *read, intptr_t context) {
	current = context;
	return 1;
}

static unsigned queryDevices(int32_t most, intptr_t *devices, int32_t *count) {
	for (*count = 0; *count < most && renderer(*count + 1); ++*count) {
		devices[*count] = *count + 1;
	}
	return 1;
}

static const char *queryDeviceString(intptr_t device, int32_t name) {
	return strcmp(renderer(device), "llvmpipe") ? "EGL_EXT_device_drm" : "EGL_MESA_device_software";
}

static const char *getString(unsigned name) {
	enum { GL_RENDERER = 0x1F01 };
	if (name == GL_RENDERER) {
		return renderer(current - 1);
	}
	return isOld(current) ? "2.1" : "3.3";
}

void *eglGetProcAddress(const char *name) {
	if (!strcmp(name, "eglQueryDevicesEXT")) return queryDevices;
	if (!strcmp(name, "eglQueryDeviceStringEXT")) return queryDeviceString;
	if (!strcmp(name, "glGetString")) return getString;
	return abort;
}
