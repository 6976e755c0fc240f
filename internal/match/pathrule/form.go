package pathrule

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// Encode writes a decoded path or pattern as a rule would, with "*" for star.Any.
func Encode(decoded string) string {
	// Fast path: most paths have nothing to escape, and need no copy.
	if !strings.ContainsFunc(decoded, mayNeedEscape) {
		return decoded
	}
	var b strings.Builder
	for len(decoded) > 0 {
		r, n := utf8.DecodeRuneInString(decoded)
		char := decoded[:n]
		switch {
		case char == star.Any:
			char = "*"
		case char == pathform.Slash:
			char = "%2F"
		case strings.ContainsAny(char, `%*?#\ `) || !unicode.IsPrint(r):
			char = percent.EscapeFunc(char, func(byte) bool { return true })
		}
		b.WriteString(char)
		decoded = decoded[n:]
	}
	return b.String()
}

// mayNeedEscape is true of every character that Encode changes, and of some others.
func mayNeedEscape(r rune) bool { return r < '+' || r > '~' || r == '?' || r == '\\' }
