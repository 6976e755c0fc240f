package entry_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// The index finds the entries of a host by their keys, and the proof asks one entry at a time.
// Both must give the answer in each row.
func TestWhichOriginsAnEntryCovers(t *testing.T) {
	for text, row := range map[string]struct{ covers, spares string }{
		"a.example":            {"https://a.example", "http://a.example https://a.example:1 https://b.example https://b.a.example /a"},
		"http*://a.example":    {"http://a.example https://a.example", "ws://a.example"},
		"a.example:1":          {"https://a.example:1", "https://a.example https://a.example:2"},
		"https://**":           {"https://a https://[::1]", "/a"},
		"myapp://**":           {"myapp://a;b myapp://[::1]", "myapp:/a"},
		"myapp://*.example":    {"myapp://a.example", "myapp://a;b.example myapp://a.example."},
		"myapp://10.0.0.1":     {"myapp://10.0.0.1", "myapp://[::ffff:10.0.0.1] myapp://10.0.0.2 myapp://0xa.1"},
		"myapp:/a":             {"myapp:/a myapp:///a myapp://", "myapp://h/a myapp:a"},
		"10.0.0.0/8":           {"http://10.0.0.1", "http://11.0.0.1 http://[64:ff9b::10.0.0.1]"},
		"fe80::/64":            {"http://[fe80::1]", "http://[fe80::1%25a]"},
		"/**":                  {"/a", "https://a.example/a a"},
		"data:image/png":       {"data:,", "https://a.example"},
		"!a.example":           {"http://a.example:1 myapp://A.example.", "https://b.example /a"},
		"!*.example":           {"myapp://a;b.example https://a.b.example", "https://example"},
		"!**.*1":               {"https://a.b1", "https://10.0.0.1 https://[64:ff9b::10.0.0.1] myapp://10.0.0.1"},
		"!*.a*.example":        {"https://b.a.example https://c.b.a.example", "https://a.example"},
		"!a*.example":          {"https://ab.example", "https://ab.c.example"},
		"!10.0.0.0/8":          {"http://[64:ff9b::10.0.0.1] myapp://0xa.1", "http://11.0.0.1"},
		"!::ffff:10.0.0.0/104": {"http://10.0.0.1", "http://11.0.0.1"},
		"!https:":              {"https://a", "/a http://a"},
	} {
		t.Run(text, func(t *testing.T) {
			e, err := notation.Parse(text)
			if err != nil {
				t.Fatal(err)
			}
			var b index.Builder
			b.Add(&e, text, 0)
			x := b.Build()
			for want, urls := range map[bool]string{true: row.covers, false: row.spares} {
				for url := range strings.FieldsSeq(urls) {
					v := urlvalue.Context{Schemes: []*scheme.Scheme{testkit.App}}.Parse(url)
					u := inspect.Open(&v)
					if got := e.CoversOrigin(u); got != want {
						t.Errorf("%s on %s: got %v, want %v", text, url, got, want)
					}
					if got := indexCovers(x, u); e.Rest == "" && got != want {
						t.Errorf("%s on %s: the index gives %v, want %v", text, url, got, want)
					}
				}
			}
		})
	}
}

func indexCovers(x *index.Index, u *parsed.URL) (covers bool) {
	x.EachNear(u, func(n index.Near) bool {
		covers = n.Covers
		return covers
	})
	return covers
}

// A program may describe an app's scheme as one with content. Its slash then starts no path.
func TestContentIsNoPathWithoutAHost(t *testing.T) {
	v := urlvalue.Parse("mailto:/a")
	if entry.Hostless.Holds(inspect.Open(&v)) {
		t.Error("mailto:/a: got true, want false")
	}
}
