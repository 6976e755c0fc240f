package parsed_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// parseOn returns the inside of a Value. It knows the app scheme "myapp".
func parseOn(base urlvalue.Value, text string) *parsed.URL {
	v := urlvalue.Context{Base: base, Schemes: []*scheme.Scheme{testkit.App}}.Parse(text)
	return (*parsed.Sealed)(&v).Open()
}

func parseText(text string) *parsed.URL { return parseOn(urlvalue.Value{}, text) }

// pageOfUnknownPath returns a base on which a relative path stays relative.
func pageOfUnknownPath() urlvalue.Value {
	v := urlvalue.Parse("/")
	(*parsed.Sealed)(&v).Open().Flags |= parsed.PathUnknown
	return v
}

func TestWhereAReferenceStands(t *testing.T) {
	for _, c := range []struct {
		name                    string
		base                    urlvalue.Value
		text                    string
		onThisSite, withoutHost bool
	}{
		{"a rooted path", urlvalue.Value{}, "/a", true, true},
		{"a relative path with no base", urlvalue.Value{}, "a", false, true},
		{"a host", urlvalue.Value{}, "//example.com/a", false, false},
		{"a relative path on a page", urlvalue.Parse("https://example.com/"), "a", true, false},
		{"a relative path on an unknown page", pageOfUnknownPath(), "a", true, false},
		{"a fragment of content", urlvalue.Parse("data:,a"), "#f", false, false},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := parseOn(c.base, c.text)
			if u.IsPathOnThisSite() != c.onThisSite || u.IsResolvedWithoutHost() != c.withoutHost {
				t.Errorf("%q: got %v, %v; want %v, %v", c.text, u.IsPathOnThisSite(), u.IsResolvedWithoutHost(), c.onThisSite, c.withoutHost)
			}
		})
	}
}

func TestAdviceIsOnlyForWhatCanBeTolerated(t *testing.T) {
	for _, c := range []struct {
		name, text string
		fault      fault.Fault
		want       string
	}{
		{"a corner case", "/%00", fault.NUL, "; see Tolerate(urlvalue.NUL)"},
		{"no fault", "/", fault.None, ""},
		{"a malformed URL", "https://\x00", fault.NUL, ""},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := parseText(c.text).Advice(c.fault)
			if got != c.want {
				t.Errorf("%q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}
