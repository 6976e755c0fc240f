// Package urltest holds what the tests of several packages share.
package urltest

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// AllCorners is every corner case.
const AllCorners = urlvalue.NonUTF8Escape<<1 - 1

// Cases lists URLs under the result that they must get.
type Cases map[verdict.Classification][]string

// Expect checks each URL, read in Coder mode.
func Expect(t *testing.T, c verdict.Classifier, cases Cases) {
	t.Helper()
	ExpectIn(t, urlvalue.Context{}, c, cases)
}

// ExpectIn checks each URL, and that Explain agrees and gives a known reason.
func ExpectIn(t *testing.T, context urlvalue.Context, c verdict.Classifier, cases Cases) {
	t.Helper()
	for want, texts := range cases {
		for _, text := range texts {
			u := context.Parse(text)
			got, e := c.Classify(u), c.(verdict.Explainer).Explain(u)
			if got != want || e.Class != want {
				t.Errorf("%q: got %v, explained as %+v; want %v", text, got, e, want)
			} else if known := e.Reason.Sentence() != string(e.Reason); known == (want == verdict.Match) {
				t.Errorf("%q: %v with the reason %q", text, got, e.Reason)
			}
		}
	}
}

// Explains checks the reason and the rule for a URL.
func Explains(t *testing.T, c verdict.Explainer, text string, reason verdict.Reason, rule string) {
	t.Helper()
	if e := c.Explain(urlvalue.Parse(text)); e.Reason != reason || e.Rule != rule {
		t.Errorf("%q: got %+v, want the reason %q and the rule %q", text, e, reason, rule)
	}
}

// ErrorHas checks that there is an error, and that its message holds each part.
func ErrorHas(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}
