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
	if !strings.ContainsFunc(decoded, func(r rune) bool { return r > '~' || r < '+' || r == '?' }) {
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

// MayFoldTo reports whether a decoded path may match a pattern in lower case, by their first
// ASCII bytes. Most paths differ there, and need no copy by [Fold].
func MayFoldTo(pattern, path string) bool {
	for i := 0; i < min(len(pattern), len(path)) && pattern[i]|path[i] < utf8.RuneSelf; i++ {
		if pattern[i]|0x20 != path[i]|0x20 {
			return false
		}
	}
	return true
}

// Fold returns a decoded path or pattern in lower case. Unlike strings.ToLower,
// it keeps the bytes that are not UTF-8.
func Fold(decoded string) string {
	same := 0
	for same < len(decoded) && decoded[same] < utf8.RuneSelf && decoded[same]-'A' >= 26 {
		same++
	}
	if same == len(decoded) {
		return decoded
	}
	var buffer [128]byte
	out := append(buffer[:0], decoded[:same]...)
	for rest := decoded[same:]; rest != ""; {
		r, n := utf8.DecodeRuneInString(rest)
		if r == utf8.RuneError {
			out = append(out, rest[:n]...)
		} else {
			out = utf8.AppendRune(out, unicode.ToLower(r))
		}
		rest = rest[n:]
	}
	return string(out)
}
