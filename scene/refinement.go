package scene

import (
	"fmt"
	"slices"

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

// Refinement returns the work of bringing the drawing up to date, which is quick if little has changed.
func (s *Scene) Refinement() *Refinement {
	r := &Refinement{snapshot: s.Copy(), scene: s}
	r.snapshot.stop = new(parallel.Stop)
	if s.built != nil {
		r.stage = &s.built.stage
	}
	r.request = s.request(r.stage)
	return r
}

// Refinements returns a refinement of each scene, for RunTogether. Scenes of one mesh share from then on what they find out about it.
func Refinements(scenes []*Scene) (all []*Refinement) {
	for i, s := range scenes {
		s.shareData(scenes[:i])
		all = append(all, s.Refinement())
	}
	return all
}

func (s *Scene) shareData(others []*Scene) {
	for _, other := range others {
		own, theirs := s.data, other.data
		switch {
		case !own.mesh.SameElements(theirs.mesh):
		case own.field == theirs.field && slices.Equal(own.mesh.Fields, theirs.mesh.Fields):
			s.data = theirs
		case own.structure != theirs.structure:
			s.data = theirs.with(own.mesh, own.field)
		}
	}
}

// Run does the work. It may run on another goroutine while the scene is used and changed.
func (r *Refinement) Run() { RunTogether([]*Refinement{r}) }

// RunTogether is Run for several refinements. What their scenes have in common is drawn and stored once,
// and scenes with SharesRange get their common range. They are refined in order, and all stop at the first that is cancelled.
func RunTogether(all []*Refinement) {
	var snapshots []*Scene
	for _, r := range all {
		snapshots = append(snapshots, r.snapshot)
	}
	shared := newPool(snapshots)
	for _, s := range snapshots {
		s.pool = shared
	}
	finished := parallel.Run(func() {
		ShareRange(snapshots)
		for _, s := range snapshots {
			s.Refine()
		}
	})
	for _, r := range all {
		r.finished, r.snapshot.pool = finished, pool{}
	}
}

// Cancel makes Run return soon. It may be called on any goroutine.
func (r *Refinement) Cancel() { r.snapshot.stop.Request() }

// Finish hands the result of Run to the scene, on the scene's goroutine. If Run
// was cut short, the scene keeps its drawing, and the steps that were done.
func (r *Refinement) Finish() {
	r.scene.memos = r.snapshot.memos
	if r.finished {
		r.scene.built, r.scene.sharedRange = r.snapshot.built, r.snapshot.sharedRange
	}
}

// Finished reports whether Run went on to its end.
func (r *Refinement) Finished() bool { return r.finished }

// Suits reports whether a scene, as it is now, asks for the slow work that the refinement does.
func (r *Refinement) Suits(s *Scene) bool { return s == r.scene && s.request(r.stage) == r.request }

// IsDrawn reports whether a refinement has been finished, so that Frame has no slow work to do.
func (s *Scene) IsDrawn() bool { return s.built != nil }

// A request is the settings that the slow work depends on.
type request struct {
	paintingKey
	subset                subsetKey
	shrink                Shrink
	vectors               Vectors
	vectorField, isoField string
	relief                float64
	cut                   Cut
	iso                   string
	values                basis.Interval
	logarithmic           bool
	level                 int
	detail                tess.Detail
	view                  tess.CloseUp
}

func (s *Scene) request(st *stage) request {
	r := request{
		paintingKey: s.paintingKey(), subset: s.subsetKey(), shrink: s.Shrink, relief: s.Relief, cut: s.Cut,
		vectors: s.Vectors, vectorField: s.VectorField, iso: fmt.Sprint(s.Iso), isoField: s.IsoField,
		logarithmic: s.Logarithmic, level: s.level,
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
