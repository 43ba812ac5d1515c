package workspace

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"fevis/keymap"
	"fevis/loaders"
)

// An IsSavedError says that a file which was opened like a mesh is a saved workspace.
type IsSavedError struct{ Path string }

func (e IsSavedError) Error() string { return e.Path + ": this is a saved workspace, and not a mesh" }

// IsSaved reports whether a path is that of a saved workspace, by its name or its start. It reads no pipe.
func IsSaved(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, 64)
	n, _ := io.ReadFull(file, start) // a short file has a short start
	return strings.EqualFold(filepath.Ext(path), ending) || bytes.HasPrefix(bytes.TrimPrefix(start[:n], []byte("\ufeff")), []byte(signature))
}

// Read reads a saved workspace, but none of its inputs. It refuses any command that is no setting.
func Read(path string) (*Saved, error) {
	if info, err := os.Stat(path); err == nil && info.Size() > largestFile {
		return nil, fmt.Errorf("%s: a workspace must be smaller than %d MB", path, largestFile>>20)
	}
	text, err := loaders.ReadText(path)
	if err != nil {
		return nil, err
	}
	saved, err := parse(path, string(text))
	if err != nil {
		return nil, err
	}
	saved.mapPaths(fromFolderOf(path))
	return saved, nil
}

func parse(path, text string) (*Saved, error) {
	saved := &Saved{Path: path, Size: image.Pt(800, 700), Density: 1}
	number, hasVersion := 0, false
	for text := range strings.Lines(text) {
		number++
		if trimmed := strings.TrimSpace(text); trimmed == "" || trimmed[0] == '#' {
			continue
		}
		words, err := splitWords(text)
		switch {
		case !hasVersion:
			hasVersion, err = true, checkVersion(strings.Fields(text))
		case err == nil:
			err = saved.take(line{number, words})
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %v", path, number, err) // not a mistake in the command line
		}
	}
	if len(saved.inputs) == 0 {
		return nil, fmt.Errorf("%s:%d: the workspace has no %s", path, number, viewHeading)
	}
	for i, in := range saved.inputs {
		if err := in.check(); err != nil {
			return nil, fmt.Errorf("%s: input %d: %v", path, i+1, err)
		}
	}
	return saved, nil
}

func checkVersion(words []string) error {
	text, isOurs := strings.CutPrefix(strings.Join(words, " "), signature+" ")
	number, err := strconv.Atoi(text)
	switch {
	case !isOurs || err != nil || number < 1:
		return fmt.Errorf("expected %q and a version, found %.40q", signature, strings.Join(words, " "))
	case number > version:
		return fmt.Errorf("this workspace has version %d, but this fevis reads up to version %d; a newer fevis opens it", number, version)
	}
	return nil
}

func (saved *Saved) take(l line) error {
	name := l.words[0]
	switch {
	case len(l.words) == 1 && (name == viewHeading || name == overlayHeading && len(saved.inputs) > 0):
		if len(saved.inputs) == MaxViews {
			return errTooManyViews
		}
		saved.inputs = append(saved.inputs, newSavedInput(name == overlayHeading))
		return nil
	case len(saved.inputs) > 0:
		return saved.inputs[len(saved.inputs)-1].take(l)
	case pictureKeys.Find(name) != nil:
		return pictureKeys.Find(name).Apply(saved, l.words[1:])
	}
	if c := commands.Find(name); c == nil || !c.IsSetting() || !c.Once {
		return fmt.Errorf("%.40q is no setting of a workspace", name)
	}
	saved.settings = append(saved.settings, l)
	return nil
}

func (in *savedInput) take(l line) error {
	name := l.words[0]
	if name == inputWord {
		if len(l.words) < 2 || inputKeys.Find(l.words[1]) == nil {
			return fmt.Errorf("%.40q says nothing about an input", strings.Join(l.words, " "))
		}
		return inputKeys.Find(l.words[1]).Apply(in, l.words[2:])
	}
	_, isOfScene := keymap.Setting(name)
	if c := commands.Find(name); !isOfScene && (c == nil || !c.IsSetting() || c.Once) {
		return fmt.Errorf("%.40q is no setting of a view", name)
	}
	in.settings = append(in.settings, l)
	return nil
}

func (in *savedInput) check() error {
	switch {
	case in.request.IsEmpty():
		return fmt.Errorf("there is no line %q", inputWord+" mesh FILE")
	case in.request.StdinCount() > 0:
		return errors.New("a workspace cannot read standard input")
	}
	return in.request.Check()
}
