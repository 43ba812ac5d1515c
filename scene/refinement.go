package scene

import (
	"fmt"

	"fevis/internal/base/parallel"
	"fevis/scene/basis"
	"fevis/scene/mesh"
	"fevis/scene/tess"
)

// A Refinement brings the drawing up to date with the scene as it was when the refinement was made.
type Refinement struct {
	snapshot, scene *Scene
	// The stage of the build before it, or nil, by which views are compared without any slow work.
	stage    *stage
	request  request
	finished bool
}

// Refinement returns that work. It is quick if little has changed.
func (s *Scene) Refinement() *Refinement {
	r := &Refinement{snapshot: s.copied(), scene: s}
	r.snapshot.stop = new(parallel.Stop)
	if s.built != nil {
		r.stage = &s.built.stage
	}
	r.request = s.request(r.stage)
	return r
}

// Run does the work. It may run on another goroutine while the scene is used and changed.
func (r *Refinement) Run() { r.finished = parallel.Run(r.snapshot.Refine) }

// Cancel makes Run return soon. It may be called on any goroutine.
func (r *Refinement) Cancel() { r.snapshot.stop.Request() }

// Finish hands the result of Run to the scene, on the scene's goroutine. If Run
// was cut short, the scene keeps its drawing, and the steps that were done.
func (r *Refinement) Finish() {
	r.scene.memos = r.snapshot.memos
	if r.finished {
		r.scene.built = r.snapshot.built
	}
}

// Finished reports whether Run went on to its end.
func (r *Refinement) Finished() bool { return r.finished }

// Suits reports whether a scene, as it is now, asks for the slow work that the refinement does.
func (r *Refinement) Suits(s *Scene) bool { return s == r.scene && s.request(r.stage) == r.request }

// A request is the settings that the slow work depends on.
type request struct {
	paintingKey
	subset      subsetKey
	shrink      Shrink
	vectors     Vectors
	relief      float64
	cut         Cut
	iso         string
	values      basis.Interval
	logarithmic bool
	level       int
	detail      tess.Detail
	view        tess.CloseUp
}

func (s *Scene) request(st *stage) request {
	r := request{
		paintingKey: paintingKey{s.data, s.subject()}, subset: s.subsetKey(), shrink: s.Shrink, vectors: s.Vectors, relief: s.Relief,
		cut: s.Cut, iso: fmt.Sprint(s.Iso), logarithmic: s.Logarithmic, level: s.level,
	}
	r.values, _ = s.ChosenRange()
	if st != nil {
		r.detail, r.view = s.detail(st, s.place(st))
	}
	return r
}

// stoppable returns a source that checks for a stop before each element.
func stoppable(source mesh.Source, stop *parallel.Stop) mesh.Source {
	return func(e int, dst *basis.Bezier) {
		stop.Check()
		source(e, dst)
	}
}
