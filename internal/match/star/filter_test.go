package star_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestAFilterPassesEveryMatchAndFewOtherTexts(t *testing.T) {
	r, passed := testkit.Seeded(9), 0
	for range 2000 {
		var f star.Filter
		pattern := star.Join([]string{testkit.Several(r, 6, "a", "b.", "ads", "-x", star.Any)})
		if !f.Add(pattern) {
			continue
		}
		if text := strings.ReplaceAll(pattern, star.Any, testkit.Several(r, 3, "a", ".", "zz")); !f.MayMatch(text) {
			t.Fatalf("%q does not pass %q", pattern, text)
		}
		if f.MayMatch("www.example.com") {
			passed++
		}
	}
	if new(star.Filter).Add("abc"+star.Any+"d") || passed > 20 {
		t.Errorf("%d filters pass another text", passed)
	}
}

func TestAFilterKeepsTheRarestBytesOfAPattern(t *testing.T) {
	for name, row := range map[string]struct{ pattern, commonPart string }{
		"digits are rarer than letters": {"test_123", "test"},
		"a dot before them is common":   {".zqx/", ".zqx"},
		"a dot after them is common":    {"/zqx.", "zqx."},
	} {
		t.Run(name, func(t *testing.T) {
			var f star.Filter
			if !f.Add(row.pattern) || !f.MayMatch(row.pattern) {
				t.Fatalf("%q was not added, or does not pass its own filter", row.pattern)
			}
			if f.MayMatch(row.commonPart) {
				t.Errorf("the filter of %q passes %q, want it ruled out", row.pattern, row.commonPart)
			}
		})
	}
}

func TestTheZeroFilterPassesNothing(t *testing.T) {
	if new(star.Filter).MayMatch("abcd") {
		t.Error("abcd passes")
	}
}
