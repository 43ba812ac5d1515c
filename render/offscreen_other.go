//go:build !linux && !nowindow

package render

// offscreenContext returns the context of a window that is never shown.
func offscreenContext() (glContext, error) {
	_, context, err := createWindow("fevis", 1, 1)
	context.driver.Context = "hidden " + context.driver.Context
	return context, err
}
