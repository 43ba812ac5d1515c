package command

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestShellLine(t *testing.T) {
	for _, c := range []struct{ word, posix, cmd string }{
		{`-do`, `-do`, `-do`},
		{``, `''`, `""`},
		{`lines mesh`, `'lines mesh'`, `"lines mesh"`},
		{`it's`, `'it'\''s'`, `"it's"`},
		{`C:\runs\a.mesh`, `'C:\runs\a.mesh'`, `C:\runs\a.mesh`},
		{`C:\my runs\`, `'C:\my runs\'`, `"C:\my runs\\"`},
		{`a&b^c`, `'a&b^c'`, `"a&b^c"`},
		{`%PATH%`, `%PATH%`, `""%"PATH"%""`},
		{`c "u > 0"`, `'c "u > 0"'`, `^"c \^"u ^> 0\^"^"`},
		{`a\"b`, `'a\"b'`, `^"a\\\^"b^"`},
	} {
		assert.Equal(t, "fevis "+c.posix, ShellLine("linux", []string{"fevis", c.word}))
		assert.Equal(t, "fevis "+c.cmd, ShellLine("windows", []string{"fevis", c.word}))
	}
}
