//go:build !nowindow

package render

import (
	"strings"
	"testing"

	"github.com/go-gl/glfw/v3.3/glfw"
	"github.com/stretchr/testify/assert"
)

func TestSymbolsOfAFrenchKeyboard(t *testing.T) {
	legends := map[glfw.Key]string{glfw.KeyQ: "a", glfw.KeyA: "q", glfw.KeySemicolon: "m", glfw.KeyM: ",", glfw.KeyComma: ";", glfw.Key0: "à"}
	keys := keyboard{system: "linux", legend: func(key glfw.Key) string { return legends[key] }}
	assert.Equal(t, "Ctrl+A", keys.press(glfw.KeyQ, glfw.ModControl))
	assert.Empty(t, keys.press(glfw.KeyM, glfw.ModControl), "M is elsewhere")
	assert.Equal(t, "Alt+0", keys.press(glfw.Key0, glfw.ModAlt))
	assert.Empty(t, keys.character('à', glfw.ModAlt))
	for key, char := range map[glfw.Key]rune{glfw.Key0: '0', glfw.KeyComma: '.'} {
		assert.Empty(t, keys.press(key, glfw.ModAlt|glfw.ModShift))
		assert.Equal(t, "Alt+"+string(char), keys.character(char, glfw.ModAlt|glfw.ModShift))
	}
}

// The window's tests press real keys under X11. These are the reports that other systems give.
func TestKeyNames(t *testing.T) {
	const shift, ctrl, alt, super, numLock = glfw.ModShift, glfw.ModControl, glfw.ModAlt, glfw.ModSuper, glfw.ModNumLock
	for _, c := range []struct {
		system string
		key    glfw.Key
		mods   glfw.ModifierKey
		typed  string
		want   string
	}{
		{"darwin", glfw.KeyA, super, "", "Ctrl+A"},
		{"darwin", glfw.KeyA, super, "a", "Ctrl+A"},
		{"darwin", glfw.KeyA, ctrl, "", "Ctrl+A"},
		{"darwin", glfw.KeyLeft, super, "", "Ctrl+Left"},
		{"darwin", glfw.KeyA, alt, "å", "Alt+A"},
		{"darwin", glfw.KeyL, alt, "@", "Alt+L @"},
		{"darwin", glfw.Key2, alt, "€", "€"},
		{"darwin", glfw.KeyKP4, 0, "4", "4"},
		{"windows", glfw.KeyQ, ctrl | alt, "@", "@"},
		{"windows", glfw.KeyN, alt, "n", "Alt+N"},
		{"windows", glfw.KeyKPDecimal, numLock, ",", "."},
		{"windows", glfw.KeyKP4, 0, "", "Keypad4"},
		{"linux", glfw.KeyA, super, "a", "a"},
		{"linux", glfw.Key1, ctrl | alt, "1", ""},
		{"linux", glfw.KeyPeriod, alt, ".", "Alt+."},
		{"linux", glfw.KeyPeriod, alt | shift, ">", ""},
		{"linux", glfw.KeyKP0, alt | numLock, "0", "Alt+0"},
		{"linux", glfw.KeyKP0, alt, "", "Alt+0"},
		{"linux", glfw.KeyKPMultiply, 0, "*", "*"},
	} {
		keys := keyboard{system: c.system, legend: func(key glfw.Key) string { return strings.ToLower(string(rune(key))) }}
		names := keys.press(c.key, c.mods)
		for _, char := range c.typed {
			names += " " + keys.character(char, c.mods)
		}
		assert.Equal(t, c.want, strings.TrimSpace(names), "%+v", c)
	}
}
