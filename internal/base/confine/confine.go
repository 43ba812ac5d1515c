// Package confine keeps the paths that a stream names under the working directory.
package confine

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// File returns the path to use in place of one that leads, symbolic links followed, to a
// regular file under the working directory, or to a free name there.
func File(path string) (string, error) {
	local, _, err := resolve(path)
	return local, err
}

var pictureEndings = []string{".png", ".jpg", ".jpeg", ".gif", ".tif", ".tiff", ".bmp", ".pdf"}

// Picture is File for a picture that is to be written. It can replace only another picture.
func Picture(path string) (string, error) {
	local, exists, err := resolve(path)
	if err != nil || !exists {
		return local, err
	}
	target, err := filepath.EvalSymlinks(local)
	if err == nil && !slices.Contains(pictureEndings, strings.ToLower(filepath.Ext(target))) {
		err = fmt.Errorf("%s: a stream may not replace a file that is not named as a picture", path)
	}
	return local, err
}

func resolve(path string) (local string, exists bool, err error) {
	root, err := os.OpenRoot(".")
	if err != nil {
		return "", false, err
	}
	defer root.Close()
	local = relative(path)
	info, err := root.Stat(local)
	switch {
	case errors.Is(err, fs.ErrNotExist) && filepath.IsLocal(local):
		return local, false, nil
	case err != nil || !info.Mode().IsRegular():
		return "", false, fmt.Errorf("%s: a stream may name only regular files under the working directory", path)
	}
	return local, true, nil
}

// relative cleans a path, and starts it from the working directory, under either of that one's names.
func relative(path string) string {
	here, _ := os.Getwd()
	real, _ := filepath.EvalSymlinks(here)
	for _, from := range []string{here, real} {
		if local, err := filepath.Rel(from, path); err == nil && filepath.IsLocal(local) {
			return local
		}
	}
	return filepath.Clean(path)
}
