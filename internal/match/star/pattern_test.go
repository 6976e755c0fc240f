package star_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

// compile reads a pattern in which "*" is a star and "?" is a hole.
func compile(pattern string, fold bool) *star.Pattern {
	var pieces []star.Piece
	for text := range strings.SplitSeq(pattern, "*") {
		piece := star.Piece{Text: text}
		for i := range len(text) {
			if text[i] == '?' {
				piece.Holes = append(piece.Holes, i)
			}
		}
		pieces = append(pieces, piece)
	}
	compiled := star.Compile(pieces, fold)
	return &compiled
}

func TestCompiledPatterns(t *testing.T) {
	for _, row := range []struct {
		name, pattern, text string
		exact, folded       bool
	}{
		{"a long head differs late", "abcdefghi*", "abcdefghx", false, false},
		{"a long tail differs late", "*abcdefghi", "abcdefghx", false, false},
		{"a long middle differs late", "*abcdefghij*", "abcdefghxj", false, false},
		{"a middle in capitals", "*ab*", "xxxxxxxxxAB", false, true},
		{"a middle may not overlap the tail", "*ab*b", "xxxxxxxxxxab", false, false},
		{"a hole is not looked for as a byte", "*a?*", "xab", true, true},
		{"an empty middle in a long text", "a**b", "axxxxxxxxxxb", true, true},
		{"only letters have a case", "@[", "`{", false, false},
	} {
		t.Run(row.name, func(t *testing.T) {
			exact, folded := compile(row.pattern, false).Match(row.text), compile(row.pattern, true).Match(row.text)
			if exact != row.exact || folded != row.folded {
				t.Errorf("%s on %s: got %v, and folded %v; want %v and %v", row.pattern, row.text, exact, folded, row.exact, row.folded)
			}
		})
	}
}
