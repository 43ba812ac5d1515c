// All that the OpenGL binding asks of EGL's header, so that "make nowindow" needs no graphics
// package, each of which brings X11 along. render/nowindow.go defines it.
void *eglGetProcAddress(const char *name);
