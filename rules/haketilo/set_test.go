package haketilo_test

import (
	"fmt"
	"log"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/urltest"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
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

func TestWildcards(t *testing.T) {
	// Each row is what a pattern matches, and after the bar what it does not.
	for pattern, row := range map[string]string{
		"example.com":       "example.com EXAMPLE.com.:443/?q#f | a.example.com example.com:8443 example.com/a",
		"*.example.com":     "banana.example.com pineapple.example.com | pineapple.pen.example.com example.com",
		"**.example.com":    "monad.breakfast.example.com pure.monad.breakfast.example.com | cabalhell.example.com example.com",
		"***.example.com":   "hello.parkmeter.example.com iliketrains.example.com example.com | xexample.com",
		"h/joke/clowns":     "h/joke/clowns h/joke/%63lowns/ h/x/../joke/clowns | h/joke/clownsx h/joke%2Fclowns h/joke/Clowns",
		"h/itscalled/*":     "h/itscalled/gnulinux h/itscalled/glamp h/itscalled/gnulinux/ h/itscalled/gnulinux// | h/itscalled/ h/itscalled/gnu/linux",
		"h/itscalled/*/":    "h/itscalled/gnulinux/ h/itscalled/gnulinux// | h/itscalled/gnulinux",
		"h/another/**":      "h/another/nsa/backdoor h/another/best/programming/language | h/another/apibreak h/another",
		"h/mail/dmarc/***":  "h/mail/dmarc/spf h/mail/dmarc h/mail/dmarc/dkim/failure | h/mail/ h/mail/dmarcx",
		"h/gobacktoxul/**":  "h/gobacktoxul/** | h/gobacktoxul/*",
		"h/*/a*":            "h/*/a* | h/x/a* h/*/ab",
		"h/%2A":             "h/* | h/a",
		"h/":                "h/ h// | h",
		"h:8443/a?ignored":  "h:8443/a | h/a",
		"***.com/***":       "a.b.com/c | a.org",
		"***/***":           "a 192.0.2.1/b |",
		"[::1]/café":        "[0::1]/caf%C3%A9 |",
		"*.BÜCHER.example.": "a.xn--bcher-kva.example |",
	} {
		yes, no, _ := strings.Cut(row, "|")
		urls := func(list string) []string {
			return strings.Fields(strings.ReplaceAll(" "+strings.TrimSpace(list), " ", " https://"))
		}
		c := urltest.Cases{verdict.Match: urls(yes)}
		if no != "" {
			c[verdict.NotAMatch] = urls(no)
		}
		urltest.Expect(t, set(t, "https://"+pattern), c)
	}
	urltest.Expect(t, set(t, "HTTP*://h/***", "file:///docs/*"), urltest.Cases{
		verdict.Match:     {"http://h", "https://h/a", "file:///docs/a"},
		verdict.NotAMatch: {"ftp://h", "http://h:443", "/a", "//h/a", "blob:https://h/a", "file://h/docs/a"},
		verdict.Invalid:   {"https://ann@h/", "https://h/%2e"},
	})
	for _, s := range []*haketilo.Set[int]{nil, {}} {
		if urltest.Expect(t, s, urltest.Cases{verdict.Invalid: {"http://h"}}); all(s, urlvalue.Parse("http://h")) != nil {
			t.Error("an unbuilt set has entries")
		}
	}
}

const longURL = "http://settings.query.example.com/google/tries/destroy/adblockers//"

func checkOrder(t *testing.T, text string, want []string) {
	t.Helper()
	u := urlvalue.Parse(text)
	if got := slices.Collect(haketilo.Candidates(u)); !slices.Equal(got, want) {
		t.Errorf("Candidates(%s): got %q", text, got)
	}
	shuffled := slices.Clone(want)
	urltest.Seeded(1).Shuffle(len(want), reflect.Swapper(shuffled))
	if got := all(set(t, shuffled...), u); !slices.Equal(got, want) {
		t.Errorf("All(%s): got %q", text, got)
	}
}

func TestOrderOfSpecificity(t *testing.T) {
	var want []string
	for _, host := range []string{"settings.query.", "***.settings.query.", "*.query.", "***.query.", "**.", "***."} {
		segments := []string{"", "google", "tries", "destroy", "adblockers"}
		for cut := range segments {
			for _, stars := range []string{[]string{"", "/*", "/**"}[min(cut, 2)], "/***"} {
				pattern := "http://" + host + "example.com" + strings.Join(segments[:len(segments)-cut], "/") + stars
				want = append(want, pattern+"/", pattern)
			}
		}
	}
	if checkOrder(t, longURL, want); len(want) != 120 {
		t.Errorf("%d patterns were derived", len(want))
	}
	checkOrder(t, "https://example.com", []string{"https://example.com", "https://example.com/***", "https://***.example.com", "https://***.example.com/***"})
	checkOrder(t, "https://[::1]:8/*", []string{"https://[::1]:8/*", "https://[::1]:8/*/***", "https://[::1]:8/***"})
	checkOrder(t, "https://ann@example.com", nil)

	ranked := []string{"https://a.com/b", "http*://a.com/b", "https://a.com/*", "https://***.a.com/***", "https://*.com/b", "https://***/b"}
	backwards := slices.Clone(ranked)
	slices.Reverse(backwards)
	if got := all(set(t, backwards...), urlvalue.Parse("https://a.com/b")); !slices.Equal(got, ranked) {
		t.Errorf("got %q", got)
	}
	var values []int
	for entry := range set(t, slices.Repeat([]string{"https://h/a"}, 100)...).All(urlvalue.Parse("https://h/a")) {
		values = append(values, entry.Value)
	}
	if len(values) != 100 || !slices.IsSorted(values) {
		t.Errorf("equal patterns came as %v", values)
	}
}

func TestTheReferenceList(t *testing.T) {
	text := string(urltest.Corpus(t, "../references/haketilo-url-patterns.txt"))
	_, text, _ = strings.Cut(text, "in the following order: ```")
	text, _, _ = strings.Cut(text, "```")
	checkOrder(t, longURL, strings.Fields(text))
}

// The reference is the list of candidates: the patterns of the set that are on it, in its order.
func TestAgainstALinearReference(t *testing.T) {
	r, matches := urltest.Seeded(2), 0
	for range 300 {
		var patterns []string
		for range urltest.Pick(r, 5, 300) {
			patterns = append(patterns, urltest.Pick(r, "https://", "https://", "http://")+urltest.Pick(r, "", "*.", "**.", "***.")+urltest.Several(r, 1, "a.", "b.")+"example.com"+
				urltest.Several(r, 2, "/a", "/ab", "/*")+urltest.Pick(r, "", "/*", "/**", "/***")+urltest.Pick(r, "", "/"))
		}
		s := set(t, patterns...)
		for range 20 {
			u := urlvalue.Parse("https://" + urltest.Several(r, 3, "a.", "b.") + "example.com" + urltest.Several(r, 4, "/a", "/a", "/ab", "/*", "/**", "/***", "/"))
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

func TestBadPatterns(t *testing.T) {
	for _, pattern := range []string{
		"example.com", "htps://a", "*://a", "mailto://a", "https://", "https://a*.b", "https://a.*.b", "https://****.a", "https://*.", "https://ann@a",
		"https://a:0", "https://a:*", "https://a/%", "https://a/..", "https://*.192.0.2.1",
	} {
		_, err := haketilo.Parse(strings.NewReader("https://a\n" + pattern + " value"))
		urltest.ErrorHas(t, err, "haketilo: line 2: ", "; ")
		_, err = haketilo.NewSet(haketilo.Entry[int]{Pattern: pattern})
		urltest.ErrorHas(t, err, "haketilo: entry 1: ")
	}
}

func TestMemory(t *testing.T) {
	const n = 30_000
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "https://***.host%d.example.com/docs/*** value\n", i)
	}
	if size := urltest.Retained(func() any { s, _ := haketilo.Parse(strings.NewReader(b.String())); return s }) / n; size > 80 || size < 20 {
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

func ExampleSet_Lookup() {
	scripts, err := haketilo.Parse(strings.NewReader("https://***.example.com/*** everywhere\nhttps://docs.example.com/guide/* the guide\n"))
	if err != nil {
		log.Fatal(err)
	}
	u := urlvalue.Parse("https://docs.example.com/guide/intro")
	entry, class := scripts.Lookup(u)
	fmt.Println(class, entry.Value)
	fmt.Println(scripts.Explain(u).Rule)
	// Output:
	// MATCH the guide
	// line 2: https://docs.example.com/guide/*
}
