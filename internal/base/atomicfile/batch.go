package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

// A Batch is files that appear together or not at all.
type Batch struct {
	mutex   sync.Mutex // held while names change on disk, so that an interrupt finds none half done
	files   []staged
	folders []string // that the batch has made
}

// A staged file is complete under a temporary name. Its target is path with any links resolved.
type staged struct{ path, target, temporary string }

// WriteAll has stage write some files, and then puts them in place in that
// order. On an error or an interrupt, all files and folders are as they were.
func WriteAll(stage func(*Batch) error) error {
	b := new(Batch)
	defer onInterrupt(func() {
		b.mutex.Lock() // for good: the program is about to end
		b.discard()
	})()
	err := stage(b)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if err == nil {
		err = b.commit()
	}
	b.discard()
	return err
}

// Mkdir makes a folder, unless it is there.
func (b *Batch) Mkdir(path string) error {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	err := os.Mkdir(path, 0o777)
	if err == nil {
		b.folders = append(b.folders, path)
	} else if errors.Is(err, fs.ErrExist) {
		return nil
	}
	return cannotWrite(path, err)
}

// Write adds a file. One that it replaces must be writable, and passes on its permissions.
func (b *Batch) Write(path string, fill func(io.Writer) error) error {
	return cannotWrite(path, b.write(path, fill))
}

func (b *Batch) write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	replaces := err == nil
	switch {
	case replaces && !old.Mode().IsRegular():
		return errors.New("it is no regular file")
	case replaces && old.Mode().Perm()&0o222 == 0:
		return errors.New("the file is read-only")
	}
	file, err := b.create(path)
	if err != nil {
		return err
	}
	if replaces {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	err = fillBuffered(file, fill)
	if err == nil && replaces {
		err = file.Sync() // or a crash could lose both the old content and the new
	}
	return cmp.Or(err, file.Close())
}

func (b *Batch) create(path string) (*os.File, error) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	folder, _ := filepath.Split(target) // cleaning would misread ".." after a symbolic link
	temporary := folder + ".fevis-" + rand.Text()
	b.mutex.Lock()
	defer b.mutex.Unlock()
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		b.files = append(b.files, staged{path, target, temporary})
	}
	return file, err
}

// commit renames the files. It keeps those that they replace until the last is in place.
func (b *Batch) commit() error {
	var moves journal
	for i, f := range b.files {
		var err error
		if i < len(b.files)-1 {
			err = moves.rename(f.target, f.aside())
		}
		if err == nil || errors.Is(err, fs.ErrNotExist) {
			err = moves.rename(f.temporary, f.target)
		}
		err = cannotWrite(f.path, err)
		if err != nil && !moves.undo() {
			return fmt.Errorf("%w; earlier files are now called .fevis-*.old", err)
		} else if err != nil {
			return err
		}
	}
	for _, f := range b.files {
		os.Remove(f.aside())
	}
	b.files, b.folders = nil, nil
	return nil
}

func (f staged) aside() string { return f.temporary + ".old" }

func (b *Batch) discard() {
	for _, f := range b.files {
		os.Remove(f.temporary)
	}
	for _, folder := range slices.Backward(b.folders) {
		os.Remove(folder)
	}
}

// A journal lists the renamings made so far.
type journal []struct{ from, to string }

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
