//go:build !linux && !nowindow

package render

// Offscreen returns a renderer whose context is that of a window that is never shown.
func Offscreen() (*Renderer, error) {
	w, err := NewWindow("fevis", 1, 1)
	if err != nil {
		return nil, err
	}
	return w.Renderer, nil
}
