package keymap

import "strings"

// keypadEdits has the key that each of the keypad's stands for on the command line, without NumLock.
var keypadEdits = map[string]string{
	"Keypad4": "Left", "Keypad6": "Right", "Keypad8": "Up", "Keypad2": "Down",
	"Keypad7": "Home", "Keypad1": "End", "Keypad.": "Delete",
}

// resolveKeypad returns the key that one such as "Keypad4" stands for, and any other key as it is. Without
// NumLock the keypad still turns the model, as its digits do, but on the command line it moves the cursor.
func (s *Session) resolveKeypad(key string) string {
	digit, onKeypad := strings.CutPrefix(key, "Keypad")
	switch {
	case !onKeypad:
		return key
	case s.Prompt.Open:
		return keypadEdits[key]
	}
	return digit
}
