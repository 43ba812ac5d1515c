//go:build !nowindow

package render

/*
// These are GLFW's own functions. The binding links them in, but hides them or their results.
int glfwInit(void);
void *glfwSetErrorCallback(void *callback);
int glfwGetError(const char **description);
*/
import "C"

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// The binding turns most of GLFW's errors into a panic or a log line, even an empty clipboard or a driver
// that is missing. Without its callback it sees none, and lastGLFWError fetches those that matter.
func init() { C.glfwSetErrorCallback(nil) }

// lastGLFWError returns and forgets the last error on this thread. Its code is 0 if there was none.
func lastGLFWError() glfw.Error {
	var description *C.char
	code := C.glfwGetError(&description)
	return glfw.Error{Code: glfw.ErrorCode(code), Desc: C.GoString(description)}
}

// display guards the connection to the window system against Wake.
var display struct {
	sync.Mutex
	open bool
}

// HasDisplay reports whether a window could be opened.
func HasDisplay() bool {
	return runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != ""
}

// OpenDisplay connects to the window system, unless that is done.
func OpenDisplay() error {
	display.Lock()
	defer display.Unlock()
	if display.open {
		return nil
	}
	prepareDriver()
	display.open = C.glfwInit() != 0
	if display.open {
		return nil
	}
	cause := lastGLFWError().Desc
	if strings.Contains(cause, "Failed to open display") {
		return fmt.Errorf("cannot connect to the display %q: check DISPLAY and XAUTHORITY (over ssh, log in again with ssh -X)", os.Getenv("DISPLAY"))
	}
	return fmt.Errorf("cannot connect to the display (%s): run fevis in a desktop session", cause)
}

// CloseDisplay ends that connection, and with it every window.
func CloseDisplay() {
	display.Lock()
	defer display.Unlock()
	if display.open {
		display.open = false
		glfw.Terminate()
	}
}

// WindowDriver returns the driver that NewWindow would draw with, or the reason why it would fail.
// It leaves the display open.
func WindowDriver() (Driver, error) {
	_, context, err := createWindow("fevis", 1, 1)
	if err != nil {
		return Driver{}, err
	}
	defer context.release()
	return context.driver, nil
}

// windowAPI names the interface through which a window gets its context.
func windowAPI() string {
	switch runtime.GOOS {
	case "windows":
		return "WGL"
	case "darwin":
		return "NSGL"
	}
	return "GLX"
}

// createWindow makes a hidden window, whose context is then current.
func createWindow(title string, width, height int) (*glfw.Window, glContext, error) {
	if err := OpenDisplay(); err != nil {
		return nil, glContext{}, err
	}
	resetWindowHints()
	glfw.WindowHint(glfw.ContextVersionMajor, 3)
	glfw.WindowHint(glfw.ContextVersionMinor, 3)
	glfw.WindowHint(glfw.OpenGLProfile, glfw.OpenGLCoreProfile)
	if runtime.GOOS == "darwin" {
		glfw.WindowHint(glfw.OpenGLForwardCompatible, glfw.True)
	}
	window, _ := glfw.CreateWindow(width, height, title, nil, nil)
	if window == nil {
		return nil, glContext{}, fmt.Errorf("cannot open a window: %w", explainNoWindow(lastGLFWError()))
	}
	window.MakeContextCurrent()
	driver, err := loadDriver(glfw.GetProcAddress, "window, "+windowAPI())
	if err != nil {
		window.Destroy()
		return nil, glContext{}, fmt.Errorf("cannot open a window: %w", err)
	}
	return window, glContext{driver: driver, release: sync.OnceFunc(window.Destroy)}, nil
}

// resetWindowHints asks for a hidden window with any version of OpenGL.
func resetWindowHints() {
	glfw.DefaultWindowHints()
	glfw.WindowHint(glfw.Visible, glfw.False)
	glfw.WindowHint(glfw.ScaleToMonitor, glfw.True)
	glfw.WindowHint(glfw.AlphaBits, 0)
	glfw.WindowHintString(glfw.X11ClassName, "fevis")
}

// explainNoWindow returns the cause of GLFW's failure to make a window, and the way out.
func explainNoWindow(failure glfw.Error) error {
	const glxPackages = "libglx-mesa0 and libgl1-mesa-dri"
	switch {
	case strings.Contains(failure.Desc, "GLX extension not found"):
		return fmt.Errorf("the X server at %q has no GLX extension: start it with GLX and 24-bit colour", os.Getenv("DISPLAY"))
	case failure.Code == glfw.FormatUnavailable:
		return errors.New(windowAPI() + " offers no framebuffer configuration: " + installDriver(glxPackages))
	case failure.Code != glfw.VersionUnavailable && failure.Code != glfw.APIUnavailable:
		return errors.New(failure.Desc + ": " + remedy("check the display and its graphics driver"))
	}
	// GLFW reports a missing driver and an old one alike. Only an old one gives a context of some version.
	resetWindowHints()
	window, _ := glfw.CreateWindow(1, 1, "fevis", nil, nil)
	if window == nil {
		return errors.New(windowAPI() + " finds no working OpenGL driver: " + installDriver(glxPackages))
	}
	defer window.Destroy()
	window.MakeContextCurrent()
	return oldDriverError(glfw.GetProcAddress)
}
