package percent

import (
	"strings"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
)

// Check returns the corner cases among the escapes of s. The caller drops those
// that do not apply to its part of the URL.
func Check(s string) (found fault.Corners) {
	for {
		i := strings.IndexByte(s, '%')
		if i < 0 {
			return found
		}
		c, width := Next(s, i)
		switch {
		case width == 1:
			found |= fault.BadEscape.Corner()
		case c == 0:
			found |= fault.NUL.Corner()
		case c == '\n' || c == '\r':
			found |= fault.EncodedNewline.Corner()
		case c >= utf8.RuneSelf:
			var isUTF8 bool
			width, isUTF8 = checkCharacter(s[i:])
			if !isUTF8 {
				found |= fault.NonUTF8Escape.Corner()
			}
		}
		s = s[i+width:]
	}
}

// checkCharacter reads the escapes of one character outside ASCII, with which s starts. It returns
// their width in s, and whether they spell a whole character in minimal UTF-8.
func checkCharacter(s string) (width int, isUTF8 bool) {
	var buffer [utf8.UTFMax]byte
	char := buffer[:0]
	for width < len(s) {
		c, escapeWidth := Next(s, width)
		continuesCharacter := escapeWidth > 1 && c >= utf8.RuneSelf
		if !continuesCharacter {
			break
		}
		char = append(char, c)
		width += escapeWidth
		if utf8.FullRune(char) {
			return width, utf8.Valid(char)
		}
	}
	return width, false
}

// HasUnicodeEscape reports whether s holds an escape like "%u0412", as JavaScript's escape writes.
func HasUnicodeEscape(s string) bool {
	for {
		_, s, _ = strings.Cut(s, "%") // with no "%" left, s becomes empty
		if len(s) < len("u0412") {
			return false
		}
		hasU := s[0] == 'u' || s[0] == 'U'
		if hasU && strings.Trim(s[1:5], "0123456789abcdefABCDEF") == "" {
			return true
		}
	}
}
