// Package testrig has what tests need of the machine: outside programs, and OpenGL drivers.
package testrig

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Lacks passes over a test for want of something, unless FEVIS_REQUIRE_TOOLS makes that a failure.
func Lacks(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("FEVIS_REQUIRE_TOOLS") != "" {
		t.Fatal(what + " is not installed")
	}
	t.Skip(what + " is not installed")
}

// Need ends a test unless some programs are installed.
func Need(t *testing.T, programs ...string) {
	t.Helper()
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			Lacks(t, program)
		}
	}
}

// A Driver is one of Mesa's that need no graphics card.
type Driver struct {
	Name     string
	Renderer string // a part of its GL_RENDERER
	profile  string
	needs    string // a pattern of files
}

// Drivers differ from llvmpipe in what they allow: softpipe has the least limits of OpenGL 3.3 and no multisampling,
// zink draws through Vulkan, and a forward-compatible profile has no wide lines, as on macOS.
var Drivers = []Driver{
	{Name: "softpipe", Renderer: "softpipe"},
	{Name: "zink", Renderer: "zink", needs: "/usr/share/vulkan/icd.d/lvp_icd*.json"},
	{Name: "forward-compatible", Renderer: "llvmpipe", profile: "3.3FC"},
}

// Use has the processes that a test starts draw with the driver.
func (d Driver) Use(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs Mesa")
	}
	if found, _ := filepath.Glob(d.needs); d.needs != "" && len(found) == 0 {
		Lacks(t, d.needs)
	}
	t.Setenv("LIBGL_ALWAYS_SOFTWARE", "1")
	t.Setenv("GALLIUM_DRIVER", d.Renderer)
	if d.Renderer == "zink" { // which otherwise cannot put its picture in a window
		t.Setenv("MESA_LOADER_DRIVER_OVERRIDE", "zink")
	}
	t.Setenv("XDG_RUNTIME_DIR", t.TempDir()) // without which Vulkan complains
	if d.profile != "" {
		t.Setenv("MESA_GL_VERSION_OVERRIDE", d.profile)
	}
}
