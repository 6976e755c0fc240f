package pathform

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier/internal/percent"
	"github.com/urlclassifier/urlclassifier/internal/star"
)

// The decoded form of a path gives a meaning to bytes that UTF-8 never uses, so
// that each character stays one unit and no star can match half of an escape.
const (
	// Slash stands for "%2F", which is no separator.
	Slash = "\xfe"
	// Foreign stands for every escape from "%F8" up. No rule can hold it, and
	// the bytes above it are free for marks such as Slash and star.Any.
	Foreign = 0xf8
)

// DecodeByte returns the byte that stands for an escaped c in the decoded form.
func DecodeByte(c byte) byte {
	if c == '/' {
		return Slash[0]
	}
	return min(c, Foreign)
}

// Decode returns the decoded form of an escaped path, in NFC.
func Decode(path string) string {
	return nfc(percent.DecodeFunc(path, DecodeByte))
}

func nfc(s string) string {
	if norm.NFC.QuickSpanString(s) == len(s) {
		return s
	}
	return norm.NFC.String(s)
}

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
		case char == Slash:
			char = "%2F"
		case strings.ContainsAny(char, `%*?#\ `) || !unicode.IsPrint(r):
			char = percent.EscapeFunc(char, func(byte) bool { return true })
		}
		b.WriteString(char)
		decoded = decoded[n:]
	}
	return b.String()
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
