package star_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// All three forms of a pattern are held against regexp.
func TestAgainstRegexp(t *testing.T) {
	r := testkit.Seeded(1)
	for range 300 {
		var items []star.Item
		var expressions []*regexp.Regexp
		var compiled []star.Pattern
		var patterns []string
		for id := range 1 + r.IntN(20) {
			texts := strings.Split(testkit.Several(r, 6, "a", "b", "ab", "*", "*", "/", "abababab/"), "*")
			var pieces []star.Piece
			for _, text := range texts {
				pieces = append(pieces, star.Piece{Text: text})
			}
			patterns, compiled = append(patterns, strings.Join(texts, star.Any)), append(compiled, star.Compile(pieces, false))
			items = append(items, star.Item{Pattern: star.Join(texts), ID: uint32(id)})
			expressions = append(expressions, regexp.MustCompile("^"+strings.Join(texts, "(.*?)")+"$"))
		}
		set := star.NewSet(items)
		for range 30 {
			text := testkit.Several(r, 8, "a", "b", "ab", "/", "abababab")
			var got, want []uint32
			set.Find(text, func(id uint32) bool { got = append(got, id); return false })
			for id, expression := range expressions {
				places := expression.FindStringSubmatchIndex(text)
				if star.Match(patterns[id], text) != (places != nil) || compiled[id].Match(text) != (places != nil) {
					t.Fatalf("%s on %q", expression, text)
				}
				if places == nil {
					continue
				}
				want = append(want, uint32(id))
				var spans []star.Span
				for i := 2; i < len(places); i += 2 {
					spans = append(spans, star.Span{Start: places[i], End: places[i+1]})
				}
				if !slices.Equal(star.AppendSpans(nil, patterns[id], text), spans) || !slices.Equal(compiled[id].AppendSpans(nil, text), spans) {
					t.Fatalf("%s on %q: want the spans %v", expression, text, spans)
				}
			}
			if slices.Sort(got); !slices.Equal(got, want) {
				t.Fatalf("%q in %q: got %v, want %v", text, patterns, got, want)
			}
		}
	}
}
