package commandline

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fevis/loaders"
)

// splitFolderNames takes apart each solution NAME=FILE whose NAME has a slash, as that of a field
// has which is called after its folder. It does so only if FILE exists and the whole does not.
func splitFolderNames(r loaders.Request) loaders.Request {
	exists := func(path string) bool {
		if r.Ranks != 0 {
			path += ".*"
		}
		_, err := os.Lstat(path)
		matches, _ := filepath.Glob(path) // a faulty pattern matches nothing
		return err == nil || len(matches) > 0
	}
	r.Solutions = slices.Clone(r.Solutions)
	for i, s := range r.Solutions {
		for at, letter := range s.Path { // a folder's name may have an equals sign too
			if letter == '=' && strings.Contains(s.Path[:at], "/") && exists(s.Path[at+1:]) && !exists(s.Path) {
				r.Solutions[i].Name, r.Solutions[i].Path = s.Path[:at], s.Path[at+1:]
				break
			}
		}
	}
	return r
}
