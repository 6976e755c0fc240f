package star_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// setOf returns the set of some patterns in which "*" is the star.
func setOf(patterns string) *star.Set {
	var items []star.Item
	for i, pattern := range strings.Split(patterns, ",") {
		items = append(items, star.Item{Pattern: strings.ReplaceAll(pattern, "*", star.Any), ID: uint32(i)})
	}
	set := star.NewSet(items)
	return &set
}

func TestPrefixIsWhatEveryPatternStartsWith(t *testing.T) {
	for patterns, want := range map[string]string{"/ab*,/ac": "/a", "/a,b": "", "*a,*b": "", ",/a": ""} {
		t.Run(patterns, func(t *testing.T) {
			if got := setOf(patterns).Prefix(); got != want {
				t.Errorf("%s: got %q, want %q", patterns, got, want)
			}
		})
	}
}

// A text holds a star when one pattern is tested for covering another.
func TestAStarInTheTextFindsAPatternOnce(t *testing.T) {
	found := 0
	setOf("/*").Find("/"+star.Any, func(uint32) bool {
		found++
		return false
	})
	if found != 1 {
		t.Errorf("the pattern was found %d times, want 1", found)
	}
}

func TestAnEmptySetMatchesNothing(t *testing.T) {
	set := star.NewSet(nil)
	if set.Find("", func(uint32) bool { return true }) || set.MayMatchAfter("") {
		t.Error("the empty text matches, or may match")
	}
}

func TestMayMatchAfterNeverHidesAMatch(t *testing.T) {
	r, hidden := testkit.Seeded(9), 0
	for range 5000 {
		pattern := func() string { return star.Join([]string{"/" + testkit.Several(r, 4, "a", "b", "ab", star.Any)}) }
		set := star.NewSet([]star.Item{{Pattern: pattern()}, {Pattern: pattern()}})
		text := "/" + testkit.Several(r, 5, "a", "b")
		if start := text[:r.IntN(len(text)+1)]; !set.MayMatchAfter(start) {
			if hidden++; set.Find(text, func(uint32) bool { return true }) {
				t.Fatalf("%q matches, but %q is ruled out", text, start)
			}
		}
	}
	if hidden < 200 {
		t.Errorf("only %d starts are ruled out", hidden)
	}
}
