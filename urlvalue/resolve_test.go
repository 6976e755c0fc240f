package urlvalue_test

import (
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/urltest"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func on(base string) urlvalue.Context { return urlvalue.Context{Base: urlvalue.Parse(base)} }

func TestRFC3986Examples(t *testing.T) {
	c := on("http://a/b/c/d;p?q")
	canonical(t, c, map[string]string{
		"g:h": "g:h", "g": "http://a/b/c/g", "./g": "http://a/b/c/g", "g/": "http://a/b/c/g/", "/g": "http://a/g",
		"//g": "http://g/", // the RFC has no slash; an empty web path is "/" here
		"?y":  "http://a/b/c/d;p?y", "g?y": "http://a/b/c/g?y", "#s": "http://a/b/c/d;p?q#s", "g#s": "http://a/b/c/g#s",
		"g?y#s": "http://a/b/c/g?y#s", ";x": "http://a/b/c/;x", "g;x": "http://a/b/c/g;x", "g;x?y#s": "http://a/b/c/g;x?y#s",
		"": "http://a/b/c/d;p?q", ".": "http://a/b/c/", "./": "http://a/b/c/", "..": "http://a/b/", "../": "http://a/b/",
		"../g": "http://a/b/g", "../..": "http://a/", "../../": "http://a/", "../../g": "http://a/g",

		"/./g": "http://a/g", "g.": "http://a/b/c/g.", ".g": "http://a/b/c/.g", "g..": "http://a/b/c/g..", "..g": "http://a/b/c/..g",
		"./../g": "http://a/b/g", "./g/.": "http://a/b/c/g/", "g/./h": "http://a/b/c/g/h", "g/../h": "http://a/b/c/h",
		"g;x=1/./y": "http://a/b/c/g;x=1/y", "g;x=1/../y": "http://a/b/c/y", "g?y/./x": "http://a/b/c/g?y/./x",
		"g?y/../x": "http://a/b/c/g?y/../x", "g#s/./x": "http://a/b/c/g#s/./x", "g#s/../x": "http://a/b/c/g#s/../x",
	})
	for _, text := range []string{"../../../g", "../../../../g", "/../g"} {
		if v := c.Parse(text); v.CornerCases() != urlvalue.RootParent || v.String() != "http://a/g" {
			t.Errorf("%q: got %q in %v", text, v, v.CornerCases())
		}
	}
	malformed(t, c, map[verdict.Reason][]string{verdict.MissingHost: {"http:g"}})
}

// The proposal resolves "/../bar" as if it did not start at the root. These are the two
// URLs that it arrives at.
func TestProposalOnRootParent(t *testing.T) {
	for text, want := range map[string]urlvalue.CornerCase{"../bar": 0, "../../bar": urlvalue.RootParent, "/../bar": urlvalue.RootParent} {
		if v := on("http://example.com/foo/").Parse(text); v.CornerCases() != want || v.String() != "http://example.com/bar" {
			t.Errorf("%q: got %q in %v", text, v, v.CornerCases())
		}
	}
}

func TestPlaceholder(t *testing.T) {
	cases := map[string]string{"/a/b?q": "", "a/b": "/a/b", "?q": "/?q", "": "/", "#frag": "", "#a b": "#a%20b", "./a:b": "/a:b"}
	canonical(t, urlvalue.Context{}, cases)
	for text := range cases {
		if v := urlvalue.Parse(text); !v.UsesPlaceholder() || v.Host() != "" || v.Scheme() != scheme.HTTPS || v.Path()[0] != '/' {
			t.Errorf("%q: got the host %q and the path %q", text, v.Host(), v.Path())
		}
	}
	canonical(t, urlvalue.Context{}, map[string]string{"//host/x": "https://host/x", "//host:80": "https://host:80/"})
	canonical(t, on("/docs/page?a[]"), map[string]string{"edit": "/docs/edit", "?p=2": "/docs/page?p=2", "#f": "/docs/page?a%5B%5D#f", "//h": "https://h/"})
	canonical(t, on("#f"), map[string]string{"": "/", "?q": "/?q"})
	if urlvalue.Parse("//host/x").UsesPlaceholder() || !on("/docs/").Parse("a").UsesPlaceholder() || on("//h/").Parse("a").UsesPlaceholder() {
		t.Error("the placeholder is handed on wrongly")
	}
}

func TestBases(t *testing.T) {
	canonical(t, on("HTTP://ann@[::1]:8080"), map[string]string{"a": "http://ann@[::1]:8080/a", "?q": "http://ann@[::1]:8080/?q", "//b:80": "http://b/"})
	canonical(t, on("file:/a/b"), map[string]string{"c": "file:///a/c", "///c": "file:///c", "//h/c": "file://h/c"})
	canonical(t, on("Other://h/a/b"), map[string]string{"c": "other://h/a/c", "//g/c": "other://g/c"})
	canonical(t, on("mailto:a@b?s"), map[string]string{"#f": "mailto:a@b?s#f"})
	malformed(t, on("mailto:a@b"), map[verdict.Reason][]string{verdict.BadBase: {"a", "/a", "//a", "?q", ""}})
	for _, base := range []string{"http://a:b@c/", "http://a/%00"} {
		malformed(t, on(base), map[verdict.Reason][]string{verdict.BadBase: {"a", "/a", "//a", "#f"}})
		canonical(t, on(base), map[string]string{"https://example.com/": ""})
	}
	ambiguous := urlvalue.Context{Base: urlvalue.Parse("/.//other.example/x").Tolerate(urlvalue.AmbiguousPath)}
	for _, text := range []string{"edit", "?q", "#f"} {
		urltest.ErrorHas(t, ambiguous.Parse(text).Err(), "ambiguous-path")
	}
}
