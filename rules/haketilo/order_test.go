package haketilo_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

const longURL = "http://settings.query.example.com/google/tries/destroy/adblockers//"

func checkOrder(t *testing.T, text string, want []string) {
	t.Helper()
	u := urlvalue.Parse(text)
	if got := slices.Collect(haketilo.Candidates(u)); !slices.Equal(got, want) {
		t.Errorf("Candidates(%s): got %q, want %q", text, got, want)
	}
	shuffled := slices.Clone(want)
	testkit.Seeded(1).Shuffle(len(want), reflect.Swapper(shuffled))
	if got := all(set(t, shuffled...), u); !slices.Equal(got, want) {
		t.Errorf("All(%s): got %q, want %q", text, got, want)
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
	text := string(testkit.Corpus(t, "../references/haketilo-url-patterns.txt"))
	_, text, _ = strings.Cut(text, "in the following order: ```")
	text, _, _ = strings.Cut(text, "```")
	checkOrder(t, longURL, strings.Fields(text))
}
