package workspace

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fevis/keymap"
	"fevis/scene"
	"fevis/scene/basis"
)

// A linkKind is something that views can have in common.
type linkKind int

const (
	cameraLink linkKind = iota
	rangeLink
	paletteLink
	cutLink
	stepLink
	probeLink
	linkCount
)

// A linkSet says of each kind whether the views are joined by it.
type linkSet [linkCount]bool

// A link has the views follow whichever of them has changed.
type link struct {
	name string
	// state returns what a change is noticed by. It fills in only its own fields.
	state  func(s *keymap.Session) linkState
	follow func(s, leader *keymap.Session) error
}

type linkState struct {
	motion      keymap.Motion
	values      basis.Interval
	logarithmic bool
	palettes    [2]string
	tint        scene.Tint
	cut         scene.Cut
	step        int
	selection   scene.Selection
}

var links = [linkCount]link{
	cameraLink:  {"camera", func(s *keymap.Session) linkState { return linkState{motion: s.Motion()} }, followCamera},
	rangeLink:   {"range", rangeState, followRange},
	paletteLink: {"palette", paletteState, followPalette},
	cutLink:     {"cut", cutState, followCut},
	stepLink:    {"step", func(s *keymap.Session) linkState { return linkState{step: s.Source.Step} }, followStep},
	probeLink:   {"probe", func(s *keymap.Session) linkState { return linkState{selection: s.Scene.Selection()} }, followProbe},
}

func followCamera(s, leader *keymap.Session) error {
	s.Follow(leader.Motion())
	return nil
}

func rangeState(s *keymap.Session) linkState {
	values, _ := s.Scene.ChosenRange()
	return linkState{values: values, logarithmic: s.Scene.Logarithmic}
}

// followRange hands on a range that is fixed. Without one, the scenes share that of all their values.
func followRange(s, leader *keymap.Session) error {
	if s.Scene.ShowsValues() && leader.Scene.ShowsValues() {
		state := rangeState(leader)
		s.Scene.SetValueRange(state.values)
		s.Scene.Logarithmic = state.logarithmic
	}
	return nil
}

// lookColourings has a colouring for each of a scene's two looks.
var lookColourings = [2]scene.Colouring{scene.NoColouring, scene.ByJacobian}

func paletteState(s *keymap.Session) linkState {
	state, names := linkState{tint: s.Scene.Tint}, s.Scene.PaletteNames()
	for i, colouring := range lookColourings {
		state.palettes[i] = names[s.Scene.LookOf(colouring).Palette]
	}
	return state
}

// followPalette leaves alone the shades of a mesh that has no field.
func followPalette(s, leader *keymap.Session) error {
	state := paletteState(leader)
	for i, colouring := range lookColourings {
		palette := slices.Index(s.Scene.PaletteNames(), state.palettes[i])
		bothHaveFields := s.Scene.Field() != nil && leader.Scene.Field() != nil
		if palette >= 0 && (colouring != scene.NoColouring || bothHaveFields) {
			s.Scene.LookOf(colouring).Palette = palette
		}
	}
	s.Scene.Tint = state.tint
	return nil
}

func cutState(s *keymap.Session) linkState {
	c := s.Scene.Cut
	return linkState{cut: scene.Cut{Mode: c.Mode, Point: c.Point, Theta: c.Theta, Phi: c.Phi}}
}

func followCut(s, leader *keymap.Session) error {
	c, plane := &s.Scene.Cut, leader.Scene.Cut
	c.Mode, c.Point, c.Theta, c.Phi = plane.Mode, plane.Point, plane.Theta, plane.Phi
	if s.Scene.Planar() {
		c.Phi = 0
	}
	return nil
}

func followStep(s, leader *keymap.Session) error {
	if s.Source.Times == nil || leader.Source.Times == nil {
		return nil
	}
	step := matchingStep(s.Source.Times, leader.Source.Times, leader.Source.Step)
	if step == s.Source.Step {
		return nil
	}
	return s.Do(fmt.Sprint("step ", step))
}

// matchingStep returns the step that is nearest in time to one of another series.
// If the two have no time in common, it is the step with the same number.
func matchingStep(times, others []float64, other int) int {
	if slices.Max(times) < slices.Min(others) || slices.Max(others) < slices.Min(times) {
		return min(other, len(times)-1)
	}
	gap := func(step int) float64 { return math.Abs(times[step] - others[other]) }
	best := min(other, len(times)-1)
	for step := range times {
		if gap(step) < gap(best) {
			best = step
		}
	}
	return best
}

func followProbe(s, leader *keymap.Session) error {
	point, selected := leader.Scene.ProbedPoint()
	switch {
	case selected && s.Scene.Mesh().SameElements(leader.Scene.Mesh()):
		return s.Scene.SetSelection(leader.Scene.Selection())
	case !selected || !s.Scene.SelectAt(point):
		s.Scene.Deselect()
	}
	return nil
}

// linkStates are those of an input's scene, for each kind.
type linkStates struct {
	scene *scene.Scene
	of    [linkCount]linkState
}

func linkStatesOf(s *keymap.Session) linkStates {
	states := linkStates{scene: s.Scene}
	for kind, l := range links {
		states.of[kind] = l.state(s)
	}
	return states
}

// catchUp has an input that is new to the workspace follow another, wherever the two are joined.
func (w *Workspace) catchUp(s, leader *keymap.Session) (err error) {
	for kind := range linkCount {
		if w.areJoined(kind, s, leader) {
			err = cmp.Or(err, w.follow(kind, s, leader))
		}
	}
	return err
}

// spreadChanges has the other inputs follow, for each link, the first of some that has changed.
func (w *Workspace) spreadChanges(changed []*keymap.Session, before []linkStates) (err error) {
	others := slices.DeleteFunc(w.Sessions(), func(s *keymap.Session) bool { return slices.Contains(changed, s) })
	for i, s := range changed {
		switch {
		case w.indexOf(s) < 0:
		case s.Scene != before[i].scene && len(others) > 0: // it has opened another file
			err = cmp.Or(err, w.catchUp(s, others[0]))
			before[i] = linkStatesOf(s)
		default: // the meshes of a view are in one space, whichever of them was turned
			w.viewWith(s).base().Scene.LayOver(s.Scene)
		}
	}
	for kind := range linkCount {
		for i, s := range changed {
			if w.indexOf(s) < 0 || links[kind].state(s) == before[i].of[kind] {
				continue
			}
			err = cmp.Or(err, w.spread(kind, s))
			if w.links[kind] {
				break
			}
		}
	}
	return err
}

// firstLeader returns the input that a new link starts from: the one that asks for it, unless only others have what is linked.
func (w *Workspace) firstLeader(kind linkKind, from *keymap.Session) *keymap.Session {
	for _, s := range append([]*keymap.Session{from}, w.Sessions()...) {
		if hasOwn(kind, s) {
			return s
		}
	}
	return from
}

// hasOwn reports whether an input has something to lose by following another.
func hasOwn(kind linkKind, s *keymap.Session) bool {
	switch kind {
	case rangeLink: // a series fixes its range by itself
		_, isFixed := s.Scene.ChosenRange()
		return isFixed && s.Source.Times == nil
	case cutLink:
		return s.Scene.Cut.Mode != scene.NoCut
	case probeLink:
		_, isProbed := s.Scene.ProbedPoint()
		return isProbed
	}
	return true
}

// spread has the inputs that are joined to one follow it.
func (w *Workspace) spread(kind linkKind, leader *keymap.Session) (err error) {
	for _, s := range w.Sessions() {
		if s != leader && w.areJoined(kind, s, leader) {
			err = cmp.Or(err, w.follow(kind, s, leader))
		}
	}
	return err
}

// areJoined reports whether a link holds between two inputs. Those of one view always have the same camera and cut.
func (w *Workspace) areJoined(kind linkKind, s, leader *keymap.Session) bool {
	inOneView := w.indexOf(s) == w.indexOf(leader)
	switch kind {
	case cameraLink:
		return inOneView || w.links[kind] && !w.camerasWait
	case cutLink:
		return inOneView || w.links[kind]
	case probeLink: // a view has room for one panel
		return w.links[kind] && !inOneView && s == w.viewWith(s).base()
	}
	return w.links[kind]
}

func (w *Workspace) follow(kind linkKind, s, leader *keymap.Session) error {
	defer func(confined bool, old *keymap.Session) { w.confined, w.leader = confined, old }(w.confined, w.leader)
	w.confined, w.leader = true, leader
	return links[kind].follow(s, leader)
}

// withCamerasJoined runs something that records the workspace. While the cameras wait, it is shown them as they will be.
func (w *Workspace) withCamerasJoined(record func()) {
	if !w.camerasWait {
		record()
		return
	}
	for _, s := range w.Sessions() {
		defer s.Follow(s.Motion())
	}
	w.joinCameras()
	record()
	w.camerasWait = true
}

// joinCameras ends their wait, and has them follow the first view's.
func (w *Workspace) joinCameras() {
	w.camerasWait = false
	_ = w.spread(cameraLink, w.views[0].base()) // which never fails
}
