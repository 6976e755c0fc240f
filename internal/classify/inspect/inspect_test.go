package inspect_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestWhatNoRuleFormatCanMatch(t *testing.T) {
	for _, c := range []struct {
		name, text     string
		built, unbuilt verdict.Reason // with sound rules, and with nil or zero ones
	}{
		{"an ordinary URL", "https://a/", "", verdict.NoClassifier},
		{"a corner case outranks a user name", "https://ann@a/..", verdict.RootParent, verdict.RootParent},
		{"a corner case", "https://a/..", verdict.RootParent, verdict.RootParent},
		{"a user name", "https://ann@a/", verdict.Username, verdict.Username},
		{"no scheme", "//a/", verdict.RelativeURL, verdict.NoClassifier},
		{"content", "tel:1", verdict.SchemeNotAllowed, verdict.NoClassifier},
		{"an unknown scheme", "other://a/", verdict.SchemeNotAllowed, verdict.NoClassifier},
	} {
		t.Run(c.name, func(t *testing.T) {
			v := urlvalue.Parse(c.text)
			u := inspect.Open(&v)
			if got, want := inspect.RulesCanMatch(u), c.built == ""; got != want {
				t.Errorf("RulesCanMatch(%q): got %v, want %v", c.text, got, want)
			}
			for built, want := range map[bool]verdict.Reason{true: c.built, false: c.unbuilt} {
				if got := inspect.WhyRulesCannotMatch(u, built); got.Reason != want {
					t.Errorf("WhyRulesCannotMatch(%q, %v): got %+v, want the reason %q", c.text, built, got, want)
				}
			}
		})
	}
}
