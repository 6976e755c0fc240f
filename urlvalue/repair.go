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
	corners = controlCorners(text)
	if corners.Has(fault.ControlCharacter) {
		text = dropControls(text)
	}
	repaired = c.turnBackslashes(text)
	if repaired != text {
		corners |= fault.Backslash.Corner()
	}
	if c.Mode == Machine {
		f = corners.First() // in Machine mode none of these can be tolerated
	}
	return repaired, corners, f
}

// controlCorners returns the corner cases that the raw control bytes of text put it in.
func controlCorners(text string) (corners fault.Corners) {
	const del = 0x7f
	for _, b := range []byte(text) {
		switch {
		case b == 0:
			corners |= fault.NUL.Corner()
		case b < ' ' || b == del:
			corners |= fault.ControlCharacter.Corner()
		}
	}
	return corners
}

var tabsAndNewlines = strings.NewReplacer("\t", "", "\n", "", "\r", "")

// dropControls does what browsers do before they parse: it trims controls and spaces, and drops
// tabs and newlines anywhere. So "/\t/host" leaves the site. A NUL stays, and reads as "%00".
func dropControls(text string) string {
	text = strings.TrimFunc(text, func(r rune) bool { return 0 < r && r <= ' ' })
	return tabsAndNewlines.Replace(text)
}

// turnBackslashes makes a slash of each backslash that a browser takes for one: those
// before the query of a web, file or relative URL.
func (c *Context) turnBackslashes(text string) string {
	pathEnd := strings.IndexAny(text, "?#")
	if pathEnd < 0 {
		pathEnd = len(text)
	}
	if !strings.Contains(text[:pathEnd], `\`) { // Fast path: most texts get here for a byte that is not ASCII.
		return text
	}
	s, _, _ := c.cutScheme(text)
	isRelative := s == nil
	if isRelative || isWeb(s) || s == scheme.File {
		return strings.ReplaceAll(text[:pathEnd], `\`, "/") + text[pathEnd:]
	}
	return text
}
