package camo_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestBadLines(t *testing.T) {
	for _, line := range []string{
		"deny||ex*ample.com||*", "deny||*example.com||*", "deny||example*.com||*", "deny||*.*.a", "deny||*.", "dney||a||", "deny|a", "deny|x|a", "deny||",
		"deny||a|/x", "deny||a||x", "deny||a||/x|", "deny||a||/x?y", "deny||a||/x # note", "deny||a||/%", "deny||a:80", "deny||http://a", "deny||a||/*/../b", "deny||*.192.0.2.1",
	} {
		t.Run(line, func(t *testing.T) {
			s, err := camo.Parse(strings.NewReader("allow||a\n" + line))
			testkit.ErrorHas(t, err, "camo: line 2: ", "; ")
			if s != nil {
				t.Errorf("%q gave a set", line)
			}
		})
	}
}

func FuzzParse(f *testing.F) {
	f.Add("allow|s|example.com||\r\n# a\ndeny||*.bücher.example|i|/a%2F/*.PNG\ndeny||[::1]", "http://a.bücher.example/a%2f/b.png")
	f.Add("\xff\xfed\x00", "/")
	f.Fuzz(func(t *testing.T, file, url string) {
		s, err := camo.Parse(strings.NewReader(file))
		if (s == nil) == (err == nil) {
			t.Fatalf("got %v and %v", s, err)
		}
		s.Lint()
		v := urlvalue.Parse(url)
		e := s.Explain(v)
		if e.Class != s.Classify(v) {
			t.Fatalf("Explain gives %+v", e)
		}
		// The rule that is named decides alike by itself.
		if _, rule, ok := strings.Cut(e.Rule, ": "); ok && len(file) < 10_000 && parse(t, rule).Classify(v) != e.Class {
			t.Fatalf("%q alone does not give %v", rule, e.Class)
		}
	})
}
