package pathrule

import (
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
)

// A Case says how a rule treats the letter case of a path. Each takes all that the one before it does.
type Case uint8

// The cases.
const (
	Exact   Case = iota
	Lowered      // by [Lower], for a rule that allows
	Folded       // by [Fold], for a rule that denies
)

// Apply returns a decoded path or pattern in the form in which such a rule compares it.
func (c Case) Apply(decoded string) string {
	switch c {
	case Lowered:
		return Lower(decoded)
	case Folded:
		return Fold(decoded)
	}
	return decoded
}

// MayFoldTo reports whether a decoded path may match a pattern in any [Case], by their first
// ASCII bytes. Most paths differ there, and need no copy by [Fold].
func MayFoldTo(pattern, path string) bool {
	const caseBit = 0x20
	for i := range min(len(pattern), len(path)) {
		// A star takes any text, and a letter beyond ASCII may fold to one within it.
		if pattern[i]|path[i] >= utf8.RuneSelf {
			break
		}
		if pattern[i]|caseBit != path[i]|caseBit {
			return false
		}
	}
	return true
}

// Lower returns a decoded path or pattern in lower case.
func Lower(decoded string) string { return mapCase(decoded, false) }

// Fold returns one text for all those that a server may take for the same, whether it compares
// in lower case or in capitals. So "ς" is "σ", "ı" is "i", "ß" is "ss" and "ﬁ" is "fi".
func Fold(decoded string) string { return mapCase(decoded, true) }

// mapCase keeps the bytes that are not UTF-8, which strings.ToLower does not.
func mapCase(decoded string, fold bool) string {
	same := 0
	for same < len(decoded) && isSameInEveryCase(decoded[same]) {
		same++
	}
	// Fast path: most paths are in small ASCII letters, and need no copy.
	if same == len(decoded) {
		return decoded
	}
	var buffer [128]byte
	out := append(buffer[:0], decoded[:same]...)
	for rest := decoded[same:]; rest != ""; {
		r, n := utf8.DecodeRuneInString(rest)
		switch {
		case r == utf8.RuneError:
			out = append(out, rest[:n]...)
		case fold &&
			r >= utf8.RuneSelf: // fast path: an ASCII letter folds to its lower case, with no table
			out = appendFolded(out, unicode.ToLower(r))
		default:
			out = utf8.AppendRune(out, unicode.ToLower(r))
		}
		rest = rest[n:]
	}
	return string(out)
}

// isSameInEveryCase reports whether no Case changes a byte: it is ASCII, and no capital.
func isSameInEveryCase(c byte) bool { return c < utf8.RuneSelf && c-'A' >= 26 }

func appendFolded(b []byte, lower rune) []byte {
	if letters, expands := expansions()[lower]; expands {
		return append(b, letters...)
	}
	return utf8.AppendRune(b, throughCapital(lower))
}

func throughCapital(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }

// expansions has the small letters whose capital is several characters, such as "ß".
var expansions = sync.OnceValue(func() map[rune]string {
	table := map[rune]string{}
	folder := cases.Fold()
	for _, letters := range unicode.Lower.R16 { // Unicode has none above U+FFFF
		for r := rune(letters.Lo); r <= rune(letters.Hi); r += rune(letters.Stride) {
			folded := folder.String(string(r))
			if utf8.RuneCountInString(folded) > 1 {
				table[r] = strings.Map(throughCapital, folded)
			}
		}
	}
	return table
})
