package render

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"os"
	"regexp"
	"slices"
	"strings"
)

const eglPackages = "libegl1, libegl-mesa0 and libgl1-mesa-dri"

var softwareRenderer = regexp.MustCompile(`llvmpipe|softpipe|SWR|SwiftShader|Software Rasterizer`)

// offscreenContext returns the first context from EGL that is preferred, or else the first that works.
func offscreenContext() (glContext, error) {
	prepareDriver()
	if !loadEGL() {
		return glContext{}, errors.New("cannot draw: there is no libEGL.so.1 with EGL 1.5: install it (on Debian, " + eglPackages + ")")
	}
	var best *eglContext
	var unfit error // why the first driver that was found cannot be used
	for platform := range eglPlatforms() {
		if best != nil && platform.software != userChoseSoftware() {
			continue
		}
		context, err := platform.createContext()
		if err != nil {
			if !errors.Is(err, errNoDriver) {
				unfit = cmp.Or(unfit, err)
			}
			continue
		}
		preferred := isPreferred(context.driver)
		switch {
		case best == nil:
			best = context
		case preferred:
			best.release()
			best = context
		default:
			context.release()
		}
		if preferred {
			break
		}
	}
	if best == nil {
		missing := errors.New("EGL finds no working OpenGL driver: " + installDriver(eglPackages))
		return glContext{}, fmt.Errorf("cannot draw: %w", cmp.Or(unfit, missing))
	}
	best.makeCurrent()
	return glContext{driver: best.driver, release: best.release}, nil
}

// eglPlatforms yields the surfaceless platform, which is the system's own choice, and then each device.
// It lists the devices only when they are needed, since that can wake a sleeping GPU.
func eglPlatforms() iter.Seq[eglPlatform] {
	return func(yield func(eglPlatform) bool) {
		if !yield(surfacelessPlatform) {
			return
		}
		var preferred, others []eglPlatform
		for _, device := range eglDevices() {
			if device.software == userChoseSoftware() {
				preferred = append(preferred, device)
			} else {
				others = append(others, device)
			}
		}
		for _, device := range slices.Concat(preferred, others) {
			if !yield(device) {
				return
			}
		}
	}
}

// userChoseSoftware reports whether the environment asks Mesa to draw without a GPU.
func userChoseSoftware() bool {
	always := strings.ToLower(os.Getenv("LIBGL_ALWAYS_SOFTWARE"))
	return slices.Contains([]string{"1", "true", "y", "yes"}, always) || softwareRenderer.MatchString(os.Getenv("GALLIUM_DRIVER"))
}

// isPreferred reports whether a driver ends the search. It must use a GPU, unless the environment chooses otherwise.
func isPreferred(driver Driver) bool {
	software := softwareRenderer.MatchString(driver.Renderer)
	switch {
	case userChoseSoftware():
		return software
	case os.Getenv("GALLIUM_DRIVER") != "" || os.Getenv("MESA_LOADER_DRIVER_OVERRIDE") != "":
		return true
	}
	return !software
}
