package notation

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// MayMeanDenial reports whether text that is no entry may have been meant to deny something, or
// to keep what follows it from being allowed. To leave such text out could widen a list.
// Previous is the entry before it.
func MayMeanDenial(piece Piece, previous string) bool {
	text := piece.Text
	isWordy := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '*' }
	first, _ := utf8.DecodeRuneInString(text)
	firstWord := text
	if end := strings.IndexAny(text, ":=| \t"); end >= 0 {
		firstWord = text[:end]
	}
	switch {
	case strings.ContainsAny(text, "!！¡﹗"):
		return true
	case !strings.ContainsFunc(text, isWordy): // a minus, a comment's mark, or the nothing that YAML leaves of a tag
		return true
	case strings.ContainsRune("-−–—~^|@", first), unicode.Is(unicode.So, first): // other tools' marks, or a cross
		return true
	case IsDenyHeading(firstWord):
		return true
	}
	// It may be the end of a deny entry, as in "!/my page" and "!example.com:80,443".
	continuesLine := piece.Joint == Space || piece.Joint == Semicolon
	return strings.HasPrefix(previous, "!") && (continuesLine || IsNumber(text))
}
