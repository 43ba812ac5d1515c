package loaders

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync/atomic"

	"fevis/internal/base/stamp"
	"fevis/internal/parts/demo"
	"fevis/loaders/internal/input"
	"fevis/loaders/mfem"
)

// A Library opens requests. Those that name the same files share the mesh, the fields and the steps that were
// read from them, for as long as a caller holds a Document of them and the files do not change. So callers must
// not change a Field, or what a Mesh points to. The zero value is ready, and is safe for concurrent use.
type Library struct {
	Stdin io.Reader    // for a mesh called Stdin; os.Stdin if it is nil
	Warn  func(string) // unless it is nil, is told each warning once for each reading of a mesh

	meshes       cache[meshKey, meshFile]
	joinedMeshes weakList[joinedMesh]
}

type meshKey struct {
	path string
	demo bool
}

// A meshFile is a mesh or a series of them, before any solution is added.
type meshFile struct {
	// document is the mesh. For a series it has only the way to the steps, so that the first one is not kept.
	document *Document
	steps    cache[int, Document]
	taken    atomic.Bool // says that a stream has found its one reader
}

// Open opens what a request names. A mistake in the request itself is a RequestError.
func (l *Library) Open(r Request) (Opened, error) {
	if err := r.Check(); err != nil {
		return Opened{}, err
	}
	d, err := l.openFirstStep(r)
	if err == nil && r.ByRank {
		err = d.SetAttributesToRanks()
	}
	if err == nil {
		d, err = r.pickStep(d)
	}
	if err == nil {
		err = d.Fault(r.fieldName())
	}
	if err != nil {
		return Opened{}, err
	}
	l.warnOf(d)
	return r.Choose(d)
}

func (l *Library) openFirstStep(r Request) (d *Document, err error) {
	solutions := planSolutions(r.Solutions, r.Field, "")
	switch {
	case r.VisIt != "":
		root, err := mfem.FindRoot(r.VisIt, r.Cycle)
		if err != nil {
			return nil, err
		}
		return l.openWith(root, nil)
	case r.Ranks != 0:
		return l.openRanks(r.ranks(), r.Solutions)
	case r.Demo:
		d, err = l.openMesh(meshKey{demo: true}, openDemo)
	case r.Mesh == Stdin && l.Stdin != nil:
		d, err = Read(input.StdinName, l.Stdin)
	case r.Mesh == Stdin:
		d, err = Read(input.StdinName, os.Stdin)
	default:
		return l.openWith(r.Mesh, solutions)
	}
	if err != nil {
		return nil, err
	}
	return d, d.addSolutions(solutions)
}

func openDemo() (*Document, error) {
	return &Document{Name: "demo", Format: "built-in", Mesh: demo.Mesh(), common: new(common)}, nil
}

// openWith opens a mesh file and adds solutions to it.
func (l *Library) openWith(path string, solutions []plannedSolution) (*Document, error) {
	stamp.File(path) // which may be another spelling than the one that was read
	d, err := l.openMesh(meshKey{path: canonical(path)}, func() (*Document, error) { return Open(path) })
	if err == nil {
		return d, d.addSolutions(solutions)
	}
	for _, s := range solutions {
		if s.Kind == InMeshFormat {
			err = explainSwap(err, path, s.Path)
		}
	}
	return nil, err
}

// openMesh returns the caller's own copy of the first step of a mesh.
func (l *Library) openMesh(key meshKey, open func() (*Document, error)) (*Document, error) {
	var first *Document // if it was read just now
	var stamps *stamp.Set
	file, err := l.meshes.get(key, func() (_ *meshFile, err error) {
		stamps = stamp.Record(func() { first, err = open() })
		if err != nil {
			return nil, err
		}
		first.shared()
		if first.Times == nil {
			return &meshFile{document: first}, nil
		}
		series := &Document{Name: first.Name, Times: first.Times, stepFiles: first.stepFiles, readStep: first.readStep}
		return &meshFile{document: series}, nil
	})
	switch {
	case err != nil:
		return nil, err
	case file.document.Times != nil:
		return file.step(0, func() (*Document, error) {
			if first == nil {
				return file.document.Step(0)
			}
			stamps.Replay()
			return first, nil
		})
	case file.document.Rest != nil && file.taken.Swap(true):
		return open()
	case file.document.Rest != nil:
		return file.document, nil
	}
	d := file.document.clone()
	d.holds = append(d.holds, file)
	return d, nil
}

// step returns the caller's own copy of a step, from read unless that step is in use.
func (f *meshFile) step(i int, read func() (*Document, error)) (*Document, error) {
	isNew := false
	step, err := f.steps.get(i, func() (*Document, error) {
		isNew = true
		return read()
	})
	if err == nil && step.Rest != nil && !isNew { // a stream has only one reader
		step, err = f.document.Step(i)
	}
	if err != nil {
		return nil, err
	}
	d := step.clone()
	d.holds = append(d.holds, f, step)
	d.readStep = func(i int) (*Document, error) {
		return f.step(i, func() (*Document, error) { return f.document.Step(i) })
	}
	return d, nil
}

// canonical returns one spelling for the paths that name the same entry of the same folder.
// It does not follow a link to a file, since the files that it lists are sought beside the link.
func canonical(path string) string {
	folder, name := filepath.Split(path)
	if !filepath.IsAbs(path) {
		working, err := os.Getwd()
		if err != nil {
			return path
		}
		folder = working + string(filepath.Separator) + folder // filepath.Join would take ".." back over a link
	}
	resolved, err := filepath.EvalSymlinks(folder)
	if err != nil || path == Stdin {
		return path
	}
	return filepath.Join(resolved, name)
}

// warnOf passes on those warnings of a document that no other document of its mesh has given.
func (l *Library) warnOf(d *Document) {
	if l.Warn == nil {
		return
	}
	warn := func(warning string) {
		_, repeated := d.shared().warned.LoadOrStore(warning, true)
		if !repeated {
			l.Warn(warning)
		}
	}
	for _, warning := range d.Warnings {
		warn(warning)
	}
	for _, field := range d.Mesh.Fields {
		if field.Warning != "" {
			warn(fmt.Sprintf("%s: the field %q: %s", d.Name, field.Name, field.Warning))
		}
	}
}
