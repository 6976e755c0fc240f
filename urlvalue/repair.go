package urlvalue

import (
	"strings"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// repair deals with the bytes outside the grammar that move the borders between
// parts, so that the text can be scanned as a browser scans it. The other foreign
// bytes are escaped later, each within its part.
func (c *Context) repair(text string) (repaired string, corners fault.Corners, f fault.Fault) {
	if !utf8.ValidString(text) {
		return "", 0, fault.InvalidUTF8
	}
	for i := range len(text) {
		switch b := text[i]; {
		case b == 0:
			corners |= fault.NUL.Corner()
		case b < ' ' || b == 0x7f:
			corners |= fault.ControlCharacter.Corner()
		}
	}
	if corners.Has(fault.ControlCharacter) {
		text = dropControls(text)
	}
	if slashed := c.turnBackslashes(text); slashed != text {
		text = slashed
		corners |= fault.Backslash.Corner()
	}
	if c.Mode == Machine {
		f = corners.First()
	}
	return text, corners, f
}

var tabsAndNewlines = strings.NewReplacer("\t", "", "\n", "", "\r", "")

// Browsers drop tabs and newlines before they parse, so "/\t/host" leaves the site.
func dropControls(text string) string {
	return tabsAndNewlines.Replace(strings.TrimFunc(text, func(r rune) bool { return 0 < r && r <= ' ' }))
}

// turnBackslashes makes a slash of each backslash that a browser takes for one.
func (c *Context) turnBackslashes(text string) string {
	end := strings.IndexAny(text, "?#")
	if end < 0 {
		end = len(text)
	}
	if !strings.Contains(text[:end], `\`) {
		return text
	}
	if s, at, _ := c.cutScheme(text); at > 0 && !isWeb(s) && s != scheme.File {
		return text
	}
	return strings.ReplaceAll(text[:end], `\`, "/") + text[end:]
}
