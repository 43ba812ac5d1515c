package cli

import (
	"errors"
	"flag"
	"slices"
	"strconv"
	"strings"
)

// idleFlags are GLVis's flags that have nothing to do here. Where one would have changed
// the result, a warning says why it does not.
var idleFlags = []struct {
	names      string
	takesValue bool
	warning    string
}{
	{"fo fix-orientations", false, "elements are drawn as the file has them, from either side"},
	{"sc save-coloring", false, "the shades of a mesh are the same in every run, and are not saved"},
	{"fn font", true, "the font is built in"},
	{"ms multisample", true, "anti-aliasing takes 4 samples"},
	{"lw line-width mslw multisample-line-width", true, "the width of lines is fixed"},
	{"grt geometry-refiner-type", true, "subdivision is uniform"},
	{"oldgl legacy-gl", false, "fevis needs OpenGL 3.3"},
	{"nohidpi no-high-dpi", false, "windows follow the display's scale"},
	{"dc-prot data-collection-protocol", true, ""},
	{"no-fo dont-fix-orientations no-sc dont-save-coloring anygl any-gl hidpi high-dpi no-sec standard-sockets", false, ""},
}

var refusedFlags = []struct{ names, reason string }{
	{"sidre sidre-datafiles", "Sidre collections are not supported; save a VisIt collection instead"},
	{"fms fms-datafiles", "FMS collections are not supported; save a VisIt collection instead"},
	{"conduit conduit-datafiles", "Conduit collections are not supported; save a VisIt collection instead"},
	{"sec secure-sockets", "TLS is not supported; forward the port with ssh -R instead"},
}

// acceptGLVis defines the flags that fevis knows only because GLVis has them.
func (f *viewFlags) acceptGLVis() {
	for _, idle := range idleFlags {
		define := f.BoolFunc
		if idle.takesValue {
			define = f.Func
		}
		for name := range strings.FieldsSeq(idle.names) {
			define(name, "", func(string) error {
				if idle.warning != "" {
					f.warnings = append(f.warnings, "-"+name+" has no effect: "+idle.warning)
				}
				return nil
			})
		}
	}
	for _, refused := range refusedFlags {
		for name := range strings.FieldsSeq(refused.names) {
			f.BoolFunc(name, "", func(string) error {
				f.refusal = errors.New("-" + name + ": " + refused.reason)
				return nil
			})
		}
	}
}

// pair defines flags that turn a setting on, and others that turn it off.
func (f *flags) pair(value *bool, on, off string) {
	for name := range strings.FieldsSeq(on + " " + off) {
		f.BoolFunc(name, "", func(word string) error {
			set, err := strconv.ParseBool(word)
			*value = set == slices.Contains(strings.Fields(on), name)
			return err
		})
	}
}

// given reports whether any of some flags is on the command line.
func (f *flags) given(names ...string) (found bool) {
	f.Visit(func(set *flag.Flag) { found = found || slices.Contains(names, set.Name) })
	return found
}

// withShortKeys replaces GLVis's "--keys KEYS" by -k, since -keys alone lists the keys.
func withShortKeys(args []string) []string {
	args = slices.Clone(args)
	if i := slices.Index(args, "--keys"); i >= 0 && i+1 < len(args) {
		args[i] = "-k"
	}
	return args
}
