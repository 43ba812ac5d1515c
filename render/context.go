package render

/*
static const char *callGetString(void *function, unsigned name) {
	return ((const char *(*)(unsigned))function)(name);
}
*/
import "C"

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// A Driver describes an OpenGL context.
type Driver struct {
	Renderer, Version string // as the driver reports them
	Context           string // how the context was made, such as "window, GLX"
}

// A glContext is an OpenGL 3.3 core context.
type glContext struct {
	driver  Driver
	release func()
}

// A symbolLoader returns the address of an OpenGL function.
type symbolLoader func(name string) unsafe.Pointer

// Offscreen returns a renderer that shows no window. On Linux it needs no display.
func Offscreen() (*Renderer, error) {
	context, err := offscreenContext()
	if err != nil {
		return nil, err
	}
	return newRenderer(context.release)
}

// OffscreenDriver returns the driver that Offscreen would draw with, or the reason why it would fail.
func OffscreenDriver() (Driver, error) {
	context, err := offscreenContext()
	if err != nil {
		return Driver{}, err
	}
	defer context.release()
	return context.driver, nil
}

// prepareDriver comes before a driver is loaded. It keeps Mesa from printing lines about each driver that it
// tries in vain, unless the user asks for them.
func prepareDriver() {
	for name, quiet := range map[string]string{"LIBGL_DEBUG": "quiet", "EGL_LOG_LEVEL": "fatal"} {
		if os.Getenv(name) == "" {
			os.Setenv(name, quiet)
		}
	}
	expectDriver()
}

// loadDriver loads the functions of the current context, and describes it.
func loadDriver(load symbolLoader, origin string) (Driver, error) {
	err := gl.InitWithProcAddrFunc(load)
	if err != nil {
		return Driver{}, fmt.Errorf("the OpenGL driver lacks the function %w: %s", err, updateDriver())
	}
	return Driver{Renderer: driverString(load, gl.RENDERER), Version: driverString(load, gl.VERSION), Context: origin}, nil
}

// driverString calls glGetString without the binding, which refuses to load from a driver that is too old.
func driverString(load symbolLoader, name C.unsigned) string {
	return C.GoString(C.callGetString(load("glGetString"), name))
}

// oldDriverError says that the current context, of any version, is the best that its driver offers.
func oldDriverError(load symbolLoader) error {
	return fmt.Errorf("OpenGL 3.3 core is needed, but %s offers only %s: %s",
		driverString(load, gl.RENDERER), driverString(load, gl.VERSION), updateDriver())
}

// installDriver returns the advice for a driver that is missing.
func installDriver(debianPackages string) string {
	if runtime.GOOS == "linux" {
		return remedy("install a graphics driver (on Debian, " + debianPackages + ")")
	}
	return remedy("install a graphics driver")
}

// updateDriver returns the advice for a driver that is too old.
func updateDriver() string {
	if runtime.GOOS == "linux" {
		return remedy("update the graphics driver or set LIBGL_ALWAYS_SOFTWARE=1")
	}
	return remedy("update the graphics driver")
}

// driverOverrides are the environment variables that can keep a sound driver from giving a context.
var driverOverrides = []string{
	"MESA_GL_VERSION_OVERRIDE", "MESA_GLSL_VERSION_OVERRIDE", "MESA_LOADER_DRIVER_OVERRIDE", "GALLIUM_DRIVER",
	"LIBGL_DRIVERS_PATH", "LIBGL_ALWAYS_INDIRECT", "__GLX_VENDOR_LIBRARY_NAME",
	"__EGL_VENDOR_LIBRARY_FILENAMES", "__EGL_VENDOR_LIBRARY_DIRS",
}

// remedy advises unsetting the overrides that are set, which are the likeliest cause, or else gives the usual advice.
func remedy(usual string) string {
	var set []string
	for _, name := range driverOverrides {
		if os.Getenv(name) != "" {
			set = append(set, name)
		}
	}
	if len(set) == 0 {
		return usual
	}
	return "unset " + strings.Join(set, " and ")
}
