package workspace

import (
	"cmp"
	"slices"
	"strings"

	"fevis/internal/parts/command"
	"fevis/keymap"
)

// A caller is the target of the workspace's commands: the workspace, and the input that a command came to.
type caller struct {
	*Workspace
	from *keymap.Session
}

func (c caller) view() *view { return c.viewWith(c.from) }

type forms = []command.Form[caller]

// commands is the table of those about the workspace. The settings among them are in the order in which they are saved.
var commands command.Table[caller]

func init() { // not an initialiser, because loading leads back to the table
	commands = slices.Concat(viewCommands, overlayCommands, linkCommands, historyCommands, fileCommands)
}

// Commands returns them for an input that came to some view.
func (w *Workspace) Commands(from *keymap.Session) (bound []command.Bound) {
	for i := range commands {
		bound = append(bound, commands[i].Bind(caller{w, from}))
	}
	return bound
}

// Manual returns the page of keys, mouse buttons and commands, in Markdown.
func Manual() string { return keymap.ManualWith(commands.Signatures()) }

var historyCommands = command.Table[caller]{
	{Name: "undo", Help: "Take back the last change of a setting, the camera or the views", Once: true,
		Forms: forms{command.Bare(func(c caller) error { return c.travel(&c.history.undo, &c.history.redo, "undo") })}},
	{Name: "redo", Help: "Bring back what was undone", Once: true,
		Forms: forms{command.Bare(func(c caller) error { return c.travel(&c.history.redo, &c.history.undo, "redo") })}},
}

var linkCommands = command.Table[caller]{
	{
		Name: "link", Once: true,
		Help: "Join the views, starting from this one's setting, or part them; keep joins them from the next change on",
		Forms: forms{
			command.With2(command.Choice(append(linkNames(), "all")...), command.Optional(joining, joinNow), caller.link),
			command.Bare(func(caller) error { return nil }),
		},
		Entries: func(c caller) (entries [][]string) {
			for kind, on := range c.links {
				entries = append(entries, []string{links[kind].name, joiningOf(on)})
			}
			return entries
		},
		State: caller.describeLinks,
	},
	{
		Name: "shared_bar", Once: true,
		Help: "Draw one colour bar beside all views, and link their range and palette; keep leaves the links alone",
		Forms: forms{
			command.With(joining, caller.shareBar),
			command.Bare(func(c caller) error { return c.shareBar(command.Index(!c.sharedBar)) }),
		},
		Current: func(c caller) []string { return []string{joiningOf(c.sharedBar)} },
		State:   func(c caller) string { return command.OffOn[command.Index(c.sharedBar)] },
	},
}

// The ways to join views.
const (
	part = iota
	joinNow
	joinAsTheyAre
)

var joining = command.Choice("off", "on", "keep")

// joiningOf returns the word that restores a link without changing any view.
func joiningOf(on bool) string {
	if on {
		return "keep"
	}
	return "off"
}

func linkNames() (names []string) {
	for _, l := range links {
		names = append(names, l.name)
	}
	return names
}

// link takes the number of a kind, or linkCount for all.
func (c caller) link(which, how int) (err error) {
	for kind := range linkCount {
		if which != int(kind) && which != int(linkCount) {
			continue
		}
		c.links[kind] = how != part
		if how == joinNow || how != part && kind == cameraLink { // which are never linked and apart
			err = cmp.Or(err, c.spread(kind, c.firstLeader(kind, c.from)))
		}
	}
	if how == part && !c.links[rangeLink] {
		c.sharedBar = false
	}
	return err
}

func (c caller) describeLinks() string {
	var joined []string
	for kind, on := range c.links {
		if on {
			joined = append(joined, links[kind].name)
		}
	}
	return cmp.Or(strings.Join(joined, ", "), "none")
}

func (c caller) shareBar(how int) error {
	c.sharedBar = how != part
	if how != joinNow {
		return nil
	}
	return cmp.Or(c.link(int(rangeLink), joinNow), c.link(int(paletteLink), joinNow))
}
