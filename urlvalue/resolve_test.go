package urlvalue_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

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
	inCorner(t, c, urlvalue.RootParent, map[string]string{"../../../g": "http://a/g", "../../../../g": "http://a/g", "/../g": "http://a/g"})
	malformed(t, c, reasons{verdict.MissingHost: {"http:g"}})
}

// The proposal resolves "/../bar" as if it did not start at the root. These are the two
// URLs that it arrives at.
func TestProposalOnRootParent(t *testing.T) {
	c := on("http://example.com/foo/")
	canonical(t, c, map[string]string{"../bar": "http://example.com/bar"})
	inCorner(t, c, urlvalue.RootParent, map[string]string{"../../bar": "http://example.com/bar", "/../bar": "http://example.com/bar"})
}

func TestPlaceholder(t *testing.T) {
	cases := map[string]string{"/a/b?q": "", "a/b": "/a/b", "?q": "/?q", "": "/", "#frag": "", "#a b": "#a%20b", "./a:b": "/a:b", "a#f": "/a#f", "?q#f": "/?q#f"}
	canonical(t, coder, cases)
	for text := range cases {
		row(t, text, func(t *testing.T) {
			v := urlvalue.Parse(text)
			if !v.UsesPlaceholder() || v.Host() != "" || v.Scheme() != scheme.HTTPS || !strings.HasPrefix(v.Path(), "/") {
				t.Errorf("%q: got the host %q and the path %q, want the placeholder and a rooted path", text, v.Host(), v.Path())
			}
		})
	}
	canonical(t, coder, map[string]string{"//host/x": "https://host/x", "//host:80": "https://host:80/"})
	canonical(t, on("/docs/page?a[]"), map[string]string{"edit": "/docs/edit", "?p=2": "/docs/page?p=2", "#f": "/docs/page?a%5B%5D#f", "//h": "https://h/"})
	canonical(t, on("#f"), map[string]string{"": "/", "?q": "/?q"})
}

func TestOnlyAReferenceWithNoHostInheritsThePlaceholder(t *testing.T) {
	for name, c := range map[string]struct {
		context urlvalue.Context
		text    string
		want    bool
	}{
		"a host and no base":      {coder, "//host/x", false},
		"a host on a rooted path": {on("/docs/"), "//host/x", false},
		"a path on a rooted path": {on("/docs/"), "a", true},
		"a path on a host":        {on("//h/"), "a", false},
	} {
		t.Run(name, func(t *testing.T) {
			got := c.context.Parse(c.text).UsesPlaceholder()
			if got != c.want {
				t.Errorf("%q on %q: got %v, want %v", c.text, c.context.Base, got, c.want)
			}
		})
	}
}

func TestBases(t *testing.T) {
	canonical(t, on("HTTP://ann@[::1]:8080"), map[string]string{"a": "http://ann@[::1]:8080/a", "?q": "http://ann@[::1]:8080/?q", "//b:80": "http://b/"})
	canonical(t, on("file:/a/b"), map[string]string{"c": "file:///a/c", "/c": "file:///c", "///c": "file:///c", "//h/c": "file://h/c"})
	canonical(t, on("Other://h/a/b"), map[string]string{"c": "other://h/a/c", "//g/c": "other://g/c"})
	canonical(t, on("mailto:a@b?s"), map[string]string{"#f": "mailto:a@b?s#f"})
	malformed(t, on("mailto:a@b"), reasons{verdict.BadBase: {"a", "/a", "//a", "?q", ""}})
	for _, base := range []string{"http://a:b@c/", "http://a/%00"} {
		malformed(t, on(base), reasons{verdict.BadBase: {"a", "/a", "//a", "#f"}})
		canonical(t, on(base), map[string]string{"https://example.com/": ""})
	}
	ambiguous := urlvalue.Context{Base: urlvalue.Parse("/.//other.example/x").Tolerate(urlvalue.AmbiguousPath)}
	inCorner(t, ambiguous, urlvalue.AmbiguousPath, map[string]string{
		"edit": "/.//other.example/edit", "?q": "/.//other.example/x?q", "#f": "/.//other.example/x#f",
	})
}

func TestOnlyAHierarchicalBaseTakesAPath(t *testing.T) {
	canonical(t, on("other://host"), map[string]string{"a": "other://host/a"})
	canonical(t, on("other:/a/b"), map[string]string{"c": "other:/a/c"})
	for _, base := range []string{"urn:a/b", "blob:https://example.com/a"} {
		malformed(t, on(base), reasons{verdict.BadBase: {"c"}})
		canonical(t, on(base), map[string]string{"#f": base + "#f"})
	}
	// Content has no dot segments.
	canonical(t, on("javascript:a/../b"), map[string]string{"#f": "javascript:a/../b#f"})
}
