package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"fevis/internal/parts/command"
	"fevis/keymap"
)

var (
	file         = command.Path("FILE")
	optionalFile = command.Optional(file, "")
)

var viewCommands = command.Table[caller]{
	{
		Name: "split", Once: true, Help: "Add a view beside this one: a copy of it, or of a mesh and a solution",
		Forms: forms{command.With2(file, optionalFile, caller.splitWith), command.Bare(caller.split)},
	},
	{Name: "close", Once: true, Help: "Close this view, or take away the overlay that has the focus", Forms: forms{command.Bare(caller.close)}},
	{
		Name: "layout", Once: true, Help: "Arrange the views in a grid, row by row",
		Forms: forms{
			command.With2(command.Integer("ROWS", 1, MaxViews), command.Integer("COLUMNS", 1, MaxViews), caller.setGrid),
			command.Keyword("auto", func(c caller) error { return c.setGrid(0, 0) }),
		},
		Current: func(c caller) []string {
			if c.rows == 0 {
				return []string{"auto"}
			}
			return command.Exactly(float64(c.rows), float64(c.columns))
		},
	},
	{
		Name: "title", Help: "Write a title over this view; auto is the names of its file and field, and none is no text",
		Forms: forms{command.With(command.Text("TEXT"), func(c caller, text string) error {
			c.view().title = text
			if text == "none" {
				c.view().title = ""
			}
			return nil
		})},
		Current: func(c caller) []string { return []string{cmp.Or(c.view().title, "none")} },
		Filling: func(c caller) string { return c.view().title },
	},
	{
		Name: "focus", Once: true, Help: "Send keys to input N, counted from 1 through the views and their overlays, until the pointer moves in another view",
		Forms: forms{
			command.With(command.Integer("N", 1, math.MaxInt32), caller.focusOn),
			command.With(command.Step("next", "previous"), func(c caller, step int) error {
				count := len(c.Sessions())
				return c.focusOn((slices.Index(c.Sessions(), c.focus)+step+count)%count + 1)
			}),
		},
		State: func(c caller) string { return fmt.Sprint(slices.Index(c.Sessions(), c.focus)+1, ", ", nameOf(c.focus)) },
	},
	command.Switch("keys_to", "Send keys, commands and the mouse to the view that has the focus, or to all", []string{"one", "all"},
		func(c caller) *bool { return &c.toAll }).Command().OfWindow(),
}

var errTooManyViews = fmt.Errorf("there can be at most %d views and overlays", MaxViews)

func (c caller) split() error { return c.addBeside(c.from.Copy()) }

func (c caller) splitWith(first, second string) error {
	return c.openBeside(first, second, c.addBeside)
}

// openBeside reads one or two files as open would, and hands over their new session.
func (c caller) openBeside(first, second string, use func(*keymap.Session) error) error {
	paths := slices.DeleteFunc([]string{first, second}, func(path string) bool { return path == "" })
	switch {
	case len(c.Sessions()) == MaxViews:
		return errTooManyViews
	case len(paths) == 0:
		return command.ErrArguments
	}
	open := c.from.Source.Open
	var s *keymap.Session
	var err error
	return slowly(c.from, "Reading "+paths[0], func() {
		var source *keymap.Source
		source, err = open(paths...)
		if err == nil {
			s = keymap.NewSession(source, 1, 1)
		}
	}, func() error {
		if errors.As(err, new(IsSavedError)) {
			return errors.New(err.Error()) // which is not to take the place of this workspace
		}
		if err != nil {
			return err
		}
		return use(s)
	})
}

// addBeside gives a session the view after the caller's, and the focus.
func (c caller) addBeside(s *keymap.Session) error {
	if len(c.Sessions()) == MaxViews {
		return errTooManyViews
	}
	c.equip(s)
	c.views = slices.Insert(c.views, c.indexOf(c.from)+1, viewOf(s))
	err := c.catchUp(s, c.from)
	c.setFocus(s)
	c.say(fmt.Sprintf("%d views, linked by %s; keys go to the one under the pointer, and Ctrl+K sends them to all", len(c.views), c.describeLinks()))
	return err
}

// say sets the message of a command that may have moved the focus.
func (c caller) say(message string) { c.from.Message, c.focus.Message = message, message }

func (c caller) close() error {
	if !c.HasSeveralViews() {
		return errors.New("this is the only view; q closes the window")
	}
	i := c.indexOf(c.from)
	c.remove(c.from)
	c.passOnFeed(c.from)
	c.setFocus(c.views[min(i, len(c.views)-1)].active)
	c.say("closed " + nameOf(c.from) + "; Ctrl+Z brings it back")
	return nil
}

// remove takes an input out of its view, and the view away if nothing is left of it.
func (a *arrangement) remove(s *keymap.Session) {
	i := a.indexOf(s)
	v := &a.views[i]
	v.inputs = slices.DeleteFunc(slices.Clone(v.inputs), func(other *keymap.Session) bool { return other == s })
	if len(v.inputs) == 0 {
		a.views = slices.Delete(a.views, i, i+1)
	} else if v.active == s {
		v.active = v.base()
	}
}

func (c caller) setGrid(rows, columns int) error {
	if rows > 0 && rows*columns < len(c.views) {
		return fmt.Errorf("%d by %d has no room for %d views", rows, columns, len(c.views))
	}
	c.rows, c.columns = rows, columns
	return nil
}

func (c caller) focusOn(number int) error {
	all := c.Sessions()
	if number > len(all) {
		return fmt.Errorf("there is no input %d: they are numbered 1 to %d", number, len(all))
	}
	c.setFocus(all[number-1])
	c.say(fmt.Sprintf("keys go to %d, %s", number, nameOf(c.focus)))
	return nil
}
