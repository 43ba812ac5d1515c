package cli

import (
	"path/filepath"
	"slices"
	"strings"

	"fevis/loaders"
	"fevis/scene/mesh"
)

// withFolderNames returns a request that gives its fields the same names from any directory. Solutions whose files have
// one name are told apart by their paths, so this writes into the request the names that they got in a mesh.
func withFolderNames(r loaders.Request, m *mesh.Mesh) loaders.Request {
	hasNamesake := func(s loaders.Solution) bool {
		return slices.ContainsFunc(r.Solutions, func(other loaders.Solution) bool {
			return s.Name == "" && other.Name == "" && other.Path != s.Path && filepath.Base(other.Path) == filepath.Base(s.Path)
		})
	}
	if !slices.ContainsFunc(r.Solutions, hasNamesake) {
		return r
	}
	named, fields := slices.Clone(r.Solutions), m.Fields // of which those of the last solution come first
	for i, s := range slices.Backward(r.Solutions) {
		folder := filepath.Base(filepath.Dir(s.Path)) + "/"
		k := slices.IndexFunc(fields, func(field *mesh.Field) bool {
			if hasNamesake(s) {
				return field.Name == filepath.ToSlash(s.Path) || strings.HasPrefix(field.Name, folder)
			}
			return s.Name == "" && field.Name == filepath.Base(s.Path) // which it would lose once the others have names
		})
		if k >= 0 {
			named[i].Name, fields = fields[k].Name, fields[k+1:]
		}
	}
	r.Solutions = named
	return r
}
