// Package testkit holds what the tests of several packages share.
package testkit

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// AllCorners is every corner case.
const AllCorners = urlvalue.Semicolon<<1 - 1

// Cases lists URLs under the result that they must get.
type Cases map[verdict.Classification][]string

// Expect checks each URL, read in Coder mode.
func Expect(t *testing.T, c verdict.Classifier, cases Cases) {
	t.Helper()
	ExpectIn(t, urlvalue.Context{}, c, cases)
}

// ExpectIn checks each URL, and that Explain agrees and gives a known reason. Each URL is a subtest.
func ExpectIn(t *testing.T, context urlvalue.Context, c verdict.Classifier, cases Cases) {
	t.Helper()
	for _, want := range slices.Sorted(maps.Keys(cases)) {
		for _, text := range cases[want] {
			t.Run(SubtestName(want.String()+" "+text), func(t *testing.T) {
				t.Helper()
				expectOne(t, c, context.Parse(text), want)
			})
		}
	}
}

func expectOne(t *testing.T, c verdict.Classifier, u urlvalue.Value, want verdict.Classification) {
	t.Helper()
	got, e := c.Classify(u), c.(verdict.Explainer).Explain(u)
	if got != want || e.Class != want {
		t.Errorf("%q: got %v, explained as %+v; want %v", u.Original(), got, e, want)
		return
	}
	hasKnownReason := e.Reason.Sentence() != string(e.Reason)
	needsReason := want != verdict.Match
	if hasKnownReason != needsReason {
		t.Errorf("%q: %v with the reason %q", u.Original(), got, e.Reason)
	}
}

// Explains checks the reason and the rule for a URL, in a subtest.
func Explains(t *testing.T, c verdict.Explainer, text string, reason verdict.Reason, rule string) {
	t.Helper()
	t.Run(SubtestName(string(reason)+" "+text), func(t *testing.T) {
		t.Helper()
		e := c.Explain(urlvalue.Parse(text))
		if e.Reason != reason || e.Rule != rule {
			t.Errorf("%q: got %+v, want the reason %q and the rule %q", text, e, reason, rule)
		}
	})
}

// A TextCase is a text, and what a function must make of it.
type TextCase = struct{ Name, Text, Want string }

// ExpectTexts checks what f returns for each text, in a subtest.
func ExpectTexts(t *testing.T, f func(string) string, cases []TextCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			t.Helper()
			got := f(c.Text)
			if got != c.Want {
				t.Errorf("%.80q: got %q, want %q", c.Text, got, c.Want)
			}
		})
	}
}

// SubtestName cuts an input to a length that suits the name of a subtest.
func SubtestName(input string) string { return fmt.Sprintf("%.100s", input) }

// ErrorHas checks that there is an error, and that its message holds each part.
func ErrorHas(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %v, want one with %q", err, part)
		}
	}
}
