// Package star matches text against patterns of literal pieces and stars.
//
// The first piece is held to the start of the text and the last to its end.
// Each piece between is taken at the leftmost place where it fits: that leaves
// the most text for the pieces after it, so no choice is ever revisited, and it
// makes each star as short as it can be. "a*b*c" on "a1b2b3c" takes the first
// "b", and the stars are "1" and "2b3".
//
// A pattern has three forms. Rules that are kept by the million are strings in
// which [Any] is the star. A [Set] searches many of those at once. A [Pattern]
// is compiled, and can hold any byte, ignore case and capture.
package star

import "strings"

// Any is the star in a pattern that is kept as a string. UTF-8 never uses it.
const Any = "\xff"

// Join puts a star between pieces, and merges stars that stand side by side, as a
// [Set] needs.
func Join(pieces []string) string {
	pattern := strings.Join(pieces, Any)
	for strings.Contains(pattern, Any+Any) {
		pattern = strings.ReplaceAll(pattern, Any+Any, Any)
	}
	return pattern
}

// Match reports whether pattern matches all of text. An Any in the text is
// matched only by a star, so one pattern can be tested for covering another.
func Match(pattern, text string) bool {
	piece, pattern, starred := strings.Cut(pattern, Any)
	if !starred {
		return piece == text
	}
	text, ok := strings.CutPrefix(text, piece)
	for ok {
		piece, pattern, starred = strings.Cut(pattern, Any)
		if !starred {
			return strings.HasSuffix(text, piece)
		}
		_, text, ok = strings.Cut(text, piece)
	}
	return false
}

// AppendSpans appends what each star takes of a text that pattern matches.
func AppendSpans(spans []Span, pattern, text string) []Span {
	piece, pattern, starred := strings.Cut(pattern, Any)
	for from := len(piece); starred; {
		piece, pattern, starred = strings.Cut(pattern, Any)
		end := len(text) - len(piece)
		if starred {
			end = from + strings.Index(text[from:], piece)
		}
		spans = append(spans, Span{from, end})
		from = end + len(piece)
	}
	return spans
}
