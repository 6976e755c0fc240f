package haketilo_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func set(t testing.TB, patterns ...string) *haketilo.Set[int] {
	t.Helper()
	var entries []haketilo.Entry[int]
	for i, pattern := range patterns {
		entries = append(entries, haketilo.Entry[int]{Pattern: pattern, Value: i})
	}
	s, err := haketilo.NewSet(entries...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func all[T any](s *haketilo.Set[T], u urlvalue.Value) (patterns []string) {
	for entry := range s.All(u) {
		patterns = append(patterns, entry.Pattern)
	}
	return patterns
}

// The reference is the list of candidates: the patterns of the set that are on it, in its order.
func TestAgainstALinearReference(t *testing.T) {
	r, matches := testkit.Seeded(2), 0
	for range 300 {
		var patterns []string
		for range testkit.Pick(r, 5, 300) {
			patterns = append(patterns, testkit.Pick(r, "https://", "https://", "http://")+testkit.Pick(r, "", "*.", "**.", "***.")+testkit.Several(r, 1, "a.", "b.")+"example.com"+
				testkit.Several(r, 2, "/a", "/ab", "/*")+testkit.Pick(r, "", "/*", "/**", "/***")+testkit.Pick(r, "", "/"))
		}
		s := set(t, patterns...)
		for range 20 {
			u := urlvalue.Parse("https://" + testkit.Several(r, 3, "a.", "b.") + "example.com" + testkit.Several(r, 4, "/a", "/a", "/ab", "/*", "/**", "/***", "/"))
			var want []haketilo.Entry[int]
			for candidate := range haketilo.Candidates(u) {
				for i, pattern := range patterns {
					if pattern == candidate {
						want = append(want, haketilo.Entry[int]{Pattern: pattern, Value: i})
					}
				}
			}
			best, class := s.Lookup(u)
			if got := slices.Collect(s.All(u)); !slices.Equal(got, want) || (class == verdict.Match) != (want != nil) || want != nil && best != want[0] {
				t.Fatalf("%s: got %v and %v, want %v", u.Original(), best, got, want)
			}
			matches += len(want)
		}
	}
	if matches < 1000 {
		t.Errorf("only %d matches", matches)
	}
}

func TestMemory(t *testing.T) {
	const n = 30_000
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "https://***.host%d.example.com/docs/*** value\n", i)
	}
	if size := testkit.Retained(func() any { s, _ := haketilo.Parse(strings.NewReader(b.String())); return s }) / n; size > 80 || size < 20 {
		t.Errorf("%.0f bytes a pattern", size)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("https://***.example.com/a/**/ one two\r\n# a\nhttp*://[::1]:80/%2A\nfile:///*", "https://www.example.com/a/b/c/")
	f.Fuzz(func(t *testing.T, file, url string) {
		s, err := haketilo.Parse(strings.NewReader(file))
		if (s == nil) == (err == nil) {
			t.Fatalf("got %v and %v", s, err)
		}
		u := urlvalue.Parse(url)
		best, class := s.Lookup(u)
		if patterns := all(s, u); class != s.Explain(u).Class || (class == verdict.Match) != (patterns != nil) || patterns != nil && patterns[0] != best.Pattern {
			t.Fatalf("Lookup gives %v, %v, and All %q", best, class, patterns)
		}
		if len(url) > 60 {
			return
		}
		for _, pattern := range append(slices.Collect(haketilo.Candidates(u)), all(s, u)...) {
			if alone, err := haketilo.NewSet(haketilo.Entry[int]{Pattern: pattern}); alone.Classify(u) != verdict.Match {
				t.Fatalf("%q alone does not match: %v", pattern, err)
			}
		}
	})
}

func TestAURLThatNoPatternCanMatchHasNoEntriesOrCandidates(t *testing.T) {
	s := set(t, "https://a.example/***")
	for _, text := range []string{"https://ann@a.example/", "//a.example/", "https://a.example/%00", "myapp://a.example/"} {
		t.Run(text, func(t *testing.T) {
			u := urlvalue.Context{Schemes: []*scheme.Scheme{testkit.App}}.Parse(strings.Replace(text, "myapp", testkit.App.Name(), 1))
			if got := all(s, u); got != nil {
				t.Errorf("All: got %q, want none", got)
			}
			if got := slices.Collect(haketilo.Candidates(u)); got != nil {
				t.Errorf("Candidates: got %q, want none", got)
			}
		})
	}
}
