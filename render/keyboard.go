//go:build !nowindow

package render

import (
	"fmt"
	"runtime"
	"strings"
	"unicode"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// A keyboard names what is typed. GLFW reports each key by its place on a US keyboard, and then the
// character that it types, if any. A keyboard takes both reports, and names at most one of them.
type keyboard struct {
	system string                // as in runtime.GOOS
	legend func(glfw.Key) string // what a key types without modifiers in the present layout

	// These describe the last key that was pressed.
	onKeypad, wasShortcut bool
}

func newKeyboard() *keyboard {
	return &keyboard{system: runtime.GOOS, legend: func(key glfw.Key) string { return glfw.GetKeyName(key, 0) }}
}

// namedKeys are those that type no character.
var namedKeys = map[glfw.Key]string{
	glfw.KeyLeft: "Left", glfw.KeyRight: "Right", glfw.KeyUp: "Up", glfw.KeyDown: "Down",
	glfw.KeyEscape: "Escape", glfw.KeyEnter: "Enter", glfw.KeyKPEnter: "Enter", glfw.KeyTab: "Tab",
	glfw.KeyBackspace: "Backspace", glfw.KeyDelete: "Delete", glfw.KeyHome: "Home", glfw.KeyEnd: "End",
	glfw.KeyPageUp: "PageUp", glfw.KeyPageDown: "PageDown",
}

const (
	// keypadCharacters are those of the keys from glfw.KeyKP0 to glfw.KeyKPDecimal.
	keypadCharacters = "0123456789."
	// shortcutSymbols are the characters, besides letters, that have a meaning with Ctrl or Alt.
	shortcutSymbols = ".0"
)

// press returns the name of a key that is pressed, or nothing if it has none or its character is to name it.
func (k *keyboard) press(key glfw.Key, mods glfw.ModifierKey) string {
	k.onKeypad = key >= glfw.KeyKP0 && key <= glfw.KeyKPDecimal
	k.wasShortcut = false
	switch {
	case k.onKeypad:
		return k.keypadName(key, mods)
	case namedKeys[key] != "":
		return k.withModifiers(namedKeys[key], mods)
	case key >= glfw.KeyF1 && key <= glfw.KeyF12:
		return k.withModifiers(fmt.Sprint("F", int(key-glfw.KeyF1)+1), mods)
	case !k.isShortcut(mods):
		return ""
	}
	name := k.shortcutName(key)
	if name == "" || isShortcutSymbol(name) && mods&glfw.ModShift != 0 { // with Shift the key types another symbol
		return ""
	}
	k.wasShortcut = true
	return k.withModifiers(name, mods)
}

// character returns the name of a character that the last key typed, or nothing if press has named that key.
func (k *keyboard) character(char rune, mods glfw.ModifierKey) string {
	name := string(char)
	control, alt := k.holdsControl(mods), mods&glfw.ModAlt != 0
	switch {
	case k.onKeypad && strings.ContainsRune(keypadCharacters+",", char):
		return ""
	case !control && !alt:
		return name
	case k.system == "windows" && control && alt: // which is how AltGr arrives
		return name
	case k.system == "darwin" && !control && (!k.wasShortcut || char <= unicode.MaxASCII): // Option types [, | or @ in many layouts
		return name
	case k.isShortcut(mods) && !k.wasShortcut && isShortcutSymbol(name): // the layout types it with Shift
		return k.withModifiers(name, mods&^glfw.ModShift)
	}
	return ""
}

// keypadName returns a name such as "4", or without NumLock "Keypad4". A Mac has no NumLock.
func (k *keyboard) keypadName(key glfw.Key, mods glfw.ModifierKey) string {
	name := string(keypadCharacters[key-glfw.KeyKP0])
	switch {
	case k.isShortcut(mods):
		return k.withModifiers(name, mods)
	case k.system == "darwin" || mods&glfw.ModNumLock != 0:
		return name
	}
	return "Keypad" + name
}

// shortcutName returns what a key stands for with Ctrl or Alt: the Latin letter or the symbol that it types.
// One that no key types, such as any Latin letter in Russian, is found at its place on a US keyboard.
func (k *keyboard) shortcutName(key glfw.Key) string {
	if key == glfw.KeySpace {
		return "Space"
	}
	legend := k.legend(key)
	if isLatinLetter(legend) || isShortcutSymbol(legend) {
		return strings.ToUpper(legend)
	}
	place := string(rune(key))
	if (isLatinLetter(place) || isShortcutSymbol(place)) && !k.layoutHas(place) {
		return place
	}
	return ""
}

func (k *keyboard) layoutHas(legend string) bool {
	for key := glfw.KeyApostrophe; key <= glfw.KeyWorld2; key++ {
		if strings.EqualFold(k.legend(key), legend) {
			return true
		}
	}
	return false
}

func isLatinLetter(name string) bool { return len(name) == 1 && unicode.IsLetter(rune(name[0])) }

func isShortcutSymbol(name string) bool {
	return len(name) == 1 && strings.Contains(shortcutSymbols, name)
}

// holdsControl reports whether Ctrl is held, or on a Mac either it or Cmd.
func (k *keyboard) holdsControl(mods glfw.ModifierKey) bool {
	return mods&glfw.ModControl != 0 || k.system == "darwin" && mods&glfw.ModSuper != 0
}

// isShortcut reports whether Ctrl or Alt is held, but not both.
func (k *keyboard) isShortcut(mods glfw.ModifierKey) bool {
	return k.holdsControl(mods) != (mods&glfw.ModAlt != 0)
}

func (k *keyboard) withModifiers(name string, mods glfw.ModifierKey) string {
	if mods&glfw.ModShift != 0 {
		name = "Shift+" + name
	}
	if mods&glfw.ModAlt != 0 {
		name = "Alt+" + name
	}
	if k.holdsControl(mods) {
		name = "Ctrl+" + name
	}
	return name
}
