package workspace

import (
	"os"
	"path/filepath"
	"strings"

	"fevis/loaders"
)

// realFolder returns the absolute path of a folder without its symbolic links, so that ".." means the same from it.
// One that does not exist, as in a pattern, keeps its last names.
func realFolder(folder string) string {
	if !filepath.IsAbs(folder) {
		working, _ := os.Getwd()                               // without which no relative path could have been opened
		folder = working + string(filepath.Separator) + folder // filepath.Join would take ".." back over a link
	}
	if real, err := filepath.EvalSymlinks(folder); err == nil {
		return real
	}
	folder = filepath.Clean(folder)
	if parent := filepath.Dir(folder); parent != folder {
		return filepath.Join(realFolder(parent), filepath.Base(folder))
	}
	return folder
}

// folderOf returns the real folder of a workspace's file, which may be a link to another.
func folderOf(path string) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		path = real
	}
	folder, _ := filepath.Split(path)
	return realFolder(folder)
}

// toFolderOf returns what makes a path relative to a workspace's file, with forward slashes.
// A link within that folder stays, so that the folder can move with it.
func toFolderOf(file string) func(path string) string {
	home := folderOf(file)
	return func(path string) string {
		folder, name := filepath.Split(strings.TrimRight(filepath.ToSlash(path), "/"))
		whole := filepath.Join(realFolder(folder), name)
		if plain := filepath.Join(realFolder("."), path); filepath.IsLocal(path) && realFolder(filepath.Dir(plain)) == filepath.Dir(whole) {
			whole = plain
		}
		relative, err := filepath.Rel(home, whole)
		switch {
		case err != nil: // it is on another drive
			return filepath.ToSlash(whole)
		case relative == loaders.Stdin:
			return "./" + relative
		}
		return filepath.ToSlash(relative)
	}
}

// fromFolderOf is the inverse of toFolderOf.
func fromFolderOf(file string) func(path string) string {
	home := folderOf(file)
	if relative, err := filepath.Rel(realFolder("."), home); err == nil && filepath.IsLocal(relative) {
		home = relative
	}
	return func(path string) string {
		path = filepath.FromSlash(path)
		if filepath.IsAbs(path) {
			return path
		}
		whole := filepath.Join(home, path)
		if _, err := os.Lstat(whole); err != nil && strings.ContainsAny(path, "*?[") {
			return filepath.Join(literalInPattern.Replace(home), path)
		}
		if whole == loaders.Stdin {
			return "." + string(filepath.Separator) + whole
		}
		return whole
	}
}

// literalInPattern keeps the name of a folder from being taken as part of a pattern.
var literalInPattern = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")
