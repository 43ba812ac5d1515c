package export

import (
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"fevis/internal/base/atomicfile"
	"fevis/internal/base/plain"
)

// A folder holds the files that an index beside it lists.
type folder struct {
	name, path string
	batch      *atomicfile.Batch
	written    []string // paths
	inputs     []string // which none of them may replace
}

// writeWithFolder has fill write the files, and return the index. Either all
// of them appear, or none. The files that only the earlier index listed are removed.
func writeWithFolder(indexPath, suffix string, fill func(*folder) (index string, err error)) error {
	directory, name := filepath.Split(indexPath)
	f := &folder{name: plain.Text(strings.TrimSuffix(name, filepath.Ext(name))) + suffix}
	f.path = directory + f.name
	earlier := f.listedBy(indexPath)
	err := atomicfile.WriteAll(func(batch *atomicfile.Batch) error {
		f.batch = batch
		if err := batch.Mkdir(f.path); err != nil {
			return err
		}
		index, err := fill(f)
		if err == nil {
			err = atomicfile.CheckNoInput(f.inputs, append(f.written, indexPath)...)
		}
		if err != nil {
			return err
		}
		return batch.Write(indexPath, func(w io.Writer) error {
			_, err := io.WriteString(w, index)
			return err
		})
	})
	for _, path := range f.written {
		delete(earlier, path)
	}
	stale := slices.Collect(maps.Keys(earlier))
	if err == nil && atomicfile.CheckNoInput(f.inputs, stale...) == nil {
		for _, path := range stale {
			os.Remove(path) // one that stays does no harm, since the index does not list it
		}
	}
	return err
}

// pathOf joins without cleaning, which would misread ".." after a symbolic link.
func (f *folder) pathOf(name string) string { return f.path + string(filepath.Separator) + name }

// reference returns how the index names a file.
func (f *folder) reference(name string) string { return quoteXML(f.name + "/" + name) }

func (f *folder) write(name string, g *grid) error {
	f.written = append(f.written, f.pathOf(name))
	return f.batch.Write(f.pathOf(name), g.writeXML)
}

var ownName = regexp.MustCompile(`^(piece|elements|boundary)_-?\d+\.vtu$`)

// listedBy returns the paths of the files that have this package's names, and that an index lists.
func (f *folder) listedBy(indexPath string) map[string]bool {
	if info, err := os.Stat(indexPath); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	index, _ := os.ReadFile(indexPath)
	values := map[string]bool{}
	for value := range strings.SplitSeq(string(index), `"`) {
		values[`"`+value+`"`] = true
	}
	paths := map[string]bool{}
	entries, _ := os.ReadDir(f.path)
	for _, entry := range entries {
		name := entry.Name()
		if ownName.MatchString(name) && values[f.reference(name)] {
			paths[f.pathOf(name)] = true
		}
	}
	return paths
}
