package expression_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/expression"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// FuzzMatch holds an expression against the longest match of package regexp.
func FuzzMatch(f *testing.F) {
	r := testkit.Seeded(1)
	for range 4000 {
		text := testkit.Pick(r, "", "", `\d`, `[a-k]`, `[aé]`, `a`, `\d\d*`, `\d|`) + testkit.Pick(r, `\d`, `[\w-]`, `[a-k]`, `(?i)[a-k]`, `[^a]`, `[aé]`, `.`, `a`, `a|1`, `(?:a1)`) + testkit.Pick(r, "", "+", "*", "?", "+?", "{2}", "{2,}", "{0,2}", "{0}")
		f.Add(text, testkit.Several(r, 3, "a", "a", "1", "1", "-", "K", "\u212a", "é", "\n", "\xe9"))
	}
	f.Fuzz(func(t *testing.T, text, value string) {
		e, err := expression.Compile(text)
		reference, referenceErr := regexp.Compile("(?s)" + text)
		if err != nil || referenceErr != nil {
			return
		}
		reference.Longest()
		if got, want := e.Match(value), slices.Equal(reference.FindStringIndex(value), []int{0, len(value)}); got != want {
			t.Fatalf("%q on %q: got %v, want %v", text, value, got, want)
		}
	})
}
