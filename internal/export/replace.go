package export

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fevis/internal/atomicfile"
	"fevis/internal/plain"
)

// A file is a name within a folder, and the function that writes its content.
type file struct {
	name string
	fill func(io.Writer) error
}

// inFolder joins without cleaning, which would misread ".." after a symbolic link.
func inFolder(folder, name string) string { return folder + string(filepath.Separator) + name }

// folderBeside returns the name and the path of the folder for the files that an index lists.
func folderBeside(index, suffix string) (name, path string) {
	directory, name := filepath.Split(index)
	name = plain.Text(strings.TrimSuffix(name, filepath.Ext(name))) + suffix
	return name, directory + name
}

// A producer passes files to put, one at a time, and stops at the first error.
type producer func(put func(file) error) error

// replaceAll puts files into a folder, which it makes if need be, and then
// calls finish. If any of that fails, it leaves the folder as it was.
func replaceAll(folder string, files producer, finish func() error) error {
	if err := os.Mkdir(folder, 0o777); err == nil {
		defer os.Remove(folder) // if it is still empty
	} else if !errors.Is(err, fs.ErrExist) {
		return cannotWrite(folder, err)
	}
	stage, err := os.MkdirTemp(folder, ".fevis-")
	if err != nil {
		return cannotWrite(folder, err)
	}
	var moves journal
	if err = moves.install(stage, folder, files); err == nil {
		err = finish()
	}
	if err != nil && !moves.undo() {
		return fmt.Errorf("%w; the earlier files are in %s", err, stage)
	}
	os.RemoveAll(stage)
	return err
}

// A journal lists the renamings made so far.
type journal []struct{ from, to string }

// install writes all the files in stage, and only then swaps them with those in folder.
func (j *journal) install(stage, folder string, files producer) error {
	var names []string
	if err := files(func(f file) error {
		target := inFolder(folder, f.name)
		if info, err := os.Lstat(target); err == nil && !info.Mode().IsRegular() {
			return cannotWrite(target, errors.New("it is no regular file"))
		}
		if err := atomicfile.Write(inFolder(stage, f.name), f.fill); err != nil {
			return cannotWrite(target, err)
		}
		names = append(names, f.name)
		return nil
	}); err != nil {
		return err
	}
	for _, name := range names {
		target, staged := inFolder(folder, name), inFolder(stage, name)
		if err := j.rename(target, staged+".old"); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return cannotWrite(target, err)
		}
		if err := j.rename(staged, target); err != nil {
			return cannotWrite(target, err)
		}
	}
	return nil
}

func (j *journal) rename(from, to string) error {
	err := os.Rename(from, to)
	if err == nil {
		*j = append(*j, struct{ from, to string }{from, to})
	}
	return err
}

// undo reports whether it could move every file back.
func (j journal) undo() bool {
	restored := true
	for _, move := range slices.Backward(j) {
		restored = os.Rename(move.to, move.from) == nil && restored
	}
	return restored
}

// cannotWrite puts path in the place of the temporary one that err names.
func cannotWrite(path string, err error) error {
	return fmt.Errorf("%s: cannot write: %w", path, cmp.Or(errors.Unwrap(err), err))
}
