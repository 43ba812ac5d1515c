package export

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strings"

	"fevis/internal/base/plain"
)

// A namer makes names from a file fit for arrays: VTK drops an array that has
// no name, or the name of another.
type namer struct {
	longest int // in bytes
	taken   map[string]bool
}

func (n *namer) unique(name string) string {
	name = cmp.Or(plain.Text(name), "field")
	for count, suffix := 2, ""; ; count, suffix = count+1, fmt.Sprint("_", count) {
		candidate := strings.ToValidUTF8(name[:min(len(name), n.longest-len(suffix))], "") + suffix
		if !n.taken[candidate] {
			n.taken[candidate] = true
			return candidate
		}
	}
}

// quoteXML returns text as the value of an XML attribute, quotes included.
func quoteXML(text string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(plain.Text(text))) // a Builder never fails
	return `"` + escaped.String() + `"`
}

// longestLegacyName keeps an escaped name within the 255 bytes that VTK reads of a word.
const longestLegacyName = 255 / len("%20")

// escapeLegacy returns a name as one word, in which VTK's reader sees no keyword.
func escapeLegacy(name string) string {
	isKeyword := name == "NULL_ARRAY" || strings.HasPrefix(strings.ToUpper(name), "METADATA")
	var word strings.Builder
	for i, b := range []byte(name) {
		if b <= ' ' || b > '~' || b == '%' || b == '"' || i == 0 && isKeyword {
			fmt.Fprintf(&word, "%%%02X", b)
		} else {
			word.WriteByte(b)
		}
	}
	return word.String()
}
