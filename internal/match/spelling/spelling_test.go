package spelling_test

import (
	"slices"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
)

func TestTheKeysOfAHost(t *testing.T) {
	for url, want := range map[string][]string{
		"/a":                            {""},
		"https://A.example./":           {"a.example"},
		"https://[64:ff9b::192.0.2.1]/": {"64:ff9b::c000:201", "192.0.2.1"},
		"myapp://0x7f.1/":               {"127.0.0.1", "0x7f.1"},
	} {
		t.Run(url, func(t *testing.T) {
			v := parse(url)
			var got []string
			for _, host := range spelling.Of(inspect.Open(&v)) {
				got = append(got, host.Key())
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s: got %q, want %q", url, got, want)
			}
		})
	}
}
