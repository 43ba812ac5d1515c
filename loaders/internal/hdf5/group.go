package hdf5

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fevis/internal/base/stamp"
	"fevis/loaders/internal/input"
)

// An Object is a group or a dataset. It lasts until its File is closed.
type Object struct {
	in     *container
	path   string
	handle id
}

// Place returns the object's file and its path there, as errors start. It is the same by whichever soft or external link the object was reached.
func (o *Object) Place() string {
	if o.path == "/" {
		return o.in.name
	}
	return o.in.name + ": " + printable(o.path)
}

// Errorf returns an error that starts with the object's place.
func (o *Object) Errorf(format string, args ...any) error {
	return placed{fmt.Errorf("%s: %w", o.Place(), fmt.Errorf(format, args...))}
}

// printable quotes a name from a file if it has characters that do not print.
func printable(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return strconv.Quote(name)
	}
	return name
}

// A Group holds named links to groups and datasets. Its methods take a name, or a path of names with slashes between them.
type Group struct{ Object }

// maxLinks is how many soft and external links one path may lead through, as in libhdf5.
const maxLinks = 16

var errAbsent = errors.New("there is no")

// Has reports whether a path is there. It also does if the path cannot be followed, so that opening it says why.
func (g *Group) Has(path string) bool {
	_, err := callFor("", func() (*Object, error) { return g.find(path, new(int)) })
	return !errors.Is(err, errAbsent)
}

// HasGroup reports whether a path leads to a group.
func (g *Group) HasGroup(path string) bool {
	_, err := g.OpenGroup(path)
	return err == nil
}

// Names returns the names in the group: in the order of their creation if the file keeps that, or else sorted.
func (g *Group) Names() ([]string, error) {
	return callFor(g.Place(), func() ([]string, error) {
		for _, index := range []int32{byCreation, byName} {
			visited = nil
			if lib.H5Literate(g.handle, index, 0, nil, visitLink, 0) >= 0 {
				return visited, nil
			}
		}
		return nil, failure()
	})
}

// OpenGroup returns the group at a path.
func (g *Group) OpenGroup(path string) (*Group, error) {
	return callFor(g.Place(), func() (*Group, error) {
		o, err := g.find(path, new(int))
		if err != nil {
			return nil, err
		}
		if lib.H5Iget_type(o.handle) != groupKind {
			return nil, o.Errorf("this is no group")
		}
		return &Group{*o}, nil
	})
}

// find follows a path one name at a time, so that the library follows no link itself. It counts the links.
func (o *Object) find(path string, links *int) (_ *Object, err error) {
	if strings.HasPrefix(path, "/") {
		o = &o.in.root.Object
	}
	for name := range strings.SplitSeq(path, "/") {
		if name == "" || name == "." {
			continue
		}
		o, err = o.child(name, links)
		if err != nil {
			return nil, err
		}
	}
	return o, nil
}

func (o *Object) child(name string, links *int) (*Object, error) {
	if lib.H5Iget_type(o.handle) != groupKind || lib.H5Lexists(o.handle, name, defaults) == 0 {
		return nil, o.Errorf("%w %s", errAbsent, input.Quote(name))
	}
	child := &Object{in: o.in, path: path.Join(o.path, name)}
	var info linkInfo
	if lib.H5Lget_info(o.handle, name, &info, defaults) < 0 {
		return nil, child.Errorf("%w", failure())
	}
	if info.kind == hardLink {
		return child, at(child.Place(), child.open(o, name))
	}
	*links++
	if *links > maxLinks {
		return nil, child.Errorf("the path leads through more than %d links: links must not lead to each other", maxLinks)
	}
	value := make([]byte, maxName)
	if lib.H5Lget_val(o.handle, name, value, maxName, defaults) < 0 {
		return nil, child.Errorf("%w", failure())
	}
	target, err := child.follow(o, info.kind, value, links)
	if errors.Is(err, errAbsent) {
		err = child.Errorf("the link leads nowhere: %v", err)
	}
	return target, err
}

// open gives an object its handle.
func (o *Object) open(parent *Object, name string) error {
	access := lib.H5Pcreate(lib.H5P_CLS_DATASET_ACCESS_ID_g)
	defer release(access)
	lib.H5Pset_efile_prefix(access, o.in.folder()+".")
	o.handle = lib.H5Dopen2(parent.handle, name, access)
	if o.handle < 0 {
		o.handle = lib.H5Oopen(parent.handle, name, defaults)
	}
	if o.handle < 0 {
		return failure()
	}
	o.in.owner.handles = append(o.in.owner.handles, o.handle)
	return nil
}

// follow returns what a link leads to. The value of an external one is a byte of flags, a file's path and an object's.
func (o *Object) follow(parent *Object, kind int32, value []byte, links *int) (*Object, error) {
	switch kind {
	case softLink:
		return parent.find(beforeNull(value), links)
	case externalLink:
		file, target, _ := strings.Cut(string(value[1:]), "\x00")
		root, err := o.openLinked(file)
		if err != nil {
			return nil, err
		}
		return root.find(beforeNull([]byte(target)), links)
	}
	return nil, o.Errorf("links of the kind %d are not supported", kind)
}

// folder returns what comes before the file's name in its path. Cleaning it would misread ".." after a symbolic link.
func (c *container) folder() string {
	folder, _ := filepath.Split(c.name)
	return folder
}

// resolve returns the path of a file that this one names.
func (c *container) resolve(name string) string {
	path := filepath.FromSlash(name)
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	return c.folder() + path
}

// admit checks, stamps and lists a file that the object names, and returns its path.
func (o *Object) admit(name string) (string, os.FileInfo, error) {
	if printable(name) != name {
		return "", nil, o.Errorf("%s is no name of a file", printable(name))
	}
	listed := input.Listed{Path: o.in.resolve(name), Place: o.Place()}
	stamp.File(listed.Path)
	info, err := listed.Stat()
	if err != nil {
		return "", nil, placed{err}
	}
	f := o.in.owner
	if !slices.Contains(f.linked, listed.Path) {
		f.linked = append(f.linked, listed.Path)
		f.count(info)
	}
	return listed.Path, info, nil
}

// openLinked returns the root of an HDF5 file that the object names. Files from Windows may have backslashes.
func (o *Object) openLinked(name string) (*Group, error) {
	path, info, err := o.admit(strings.ReplaceAll(name, `\`, "/"))
	if err != nil {
		return nil, err
	}
	f := o.in.owner
	if f.roots[path] == nil {
		f.roots[path], err = f.openPath(path, info)
	}
	if err != nil {
		return nil, placed{fmt.Errorf("%s: %w (listed in %s)", path, err, o.Place())}
	}
	return f.roots[path], nil
}
