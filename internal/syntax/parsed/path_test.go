package parsed_test

import (
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestDecodedPath(t *testing.T) {
	f := func(text string) string { return parseText(text).DecodedPath() }
	testkit.ExpectTexts(t, f, []testkit.TextCase{
		{"escapes", "/%61", "/a"},
		{"an empty path", "myapp://host", "/"},
		{"a rootless path", "myapp:a", "/a"},
	})
}

func TestEachServedPath(t *testing.T) {
	for _, c := range []struct {
		name, text, want string
	}{
		{"no empty segment", "/%61", "/a"},
		{"http.Redirect merges the slashes of a path", "/a//b", "/a//b /a/b"},
		{"it leaves those of a URL", "https://example.com/a//b", "/a//b"},
		{"a refusal ends it", "/refused//a", "/refused//a"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var served []string
			parseText(c.text).EachServedPath(func(path string) bool {
				served = append(served, path)
				return path != "/refused//a"
			})
			got := strings.Join(served, " ")
			if got != c.want {
				t.Errorf("%.80q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}

func TestPathStartInAnyReading(t *testing.T) {
	base := urlvalue.Parse("/docs/..;/").Tolerate(urlvalue.EncodedDots)
	f := func(text string) string { return parseOn(base, text).PathStartInAnyReading() }
	testkit.ExpectTexts(t, f, []testkit.TextCase{
		{"a plain path", "/docs/page", "/docs/page"},
		{"an escape", "/docs/e%CC%81", "/docs/"},
		{"parameters", "/docs;v=1/page", "/doc"},
		{"an empty segment", "/docs//page", "/docs"},
		{"hidden dots", "https://example.com/docs/a/..%2F..%2Fadmin", "/"},
		{"hidden dots in the base", "page", "/"},
	})
}
