package urlclassifier_test

import (
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestPathGlobs(t *testing.T) {
	for glob, c := range map[string]cases{
		"**/*.html":       {match: {"/a.html", "/a/b/.html"}, notAMatch: {"/a.html/", "/a.HTML", "/?a.html"}},
		"**.html":         {match: {"/a.html", "/a/b.html"}, notAMatch: {"/html"}},
		"*.html":          {match: {"/a.html", "/a%2Fb.html"}, notAMatch: {"/a/b.html"}},
		"foo/**/*.html":   {match: {"/foo/a.html", "/foo/a/b/c.html"}, notAMatch: {"/a/foo/b.html"}},
		"foo/**/bar":      {match: {"/foo/bar", "/foo/a/bar/bar", "/foo//bar"}, notAMatch: {"/foo/xbar", "/foobar", "/foo/bar/"}},
		"foo/":            {match: {"/foo/"}, notAMatch: {"/foo"}},
		"foo/?":           {match: {"/foo/", "/foo"}, notAMatch: {"/foo//", "/foo/a"}},
		"/a/**":           {match: {"/a/", "/a/b/c", "/%61/", "/b/../a/"}, notAMatch: {"/a", "/ab/", "/a%2Fb", "/a/../b", "//h//a/", "/a;v/"}},
		"/a/*":            {match: {"/a/", "/a/b"}, notAMatch: {"/a", "/a/b/"}},
		"/a/**/?":         {match: {"/a/", "/a/b", "/a/b/"}, notAMatch: {"/a"}},
		"**":              {match: {"/", "//h", "/a/b"}},
		"/?":              {match: {"/"}, notAMatch: {"/a"}},
		"/%2F%2A%3F%25":   {match: {"/%2f*%3F%25", "/%2F%2A%3f%25"}, notAMatch: {"/%2Fx%3F%25", "//h//*%3F%25"}},
		"/*F":             {match: {"/%46"}, notAMatch: {"/%2F"}},
		"/cafe\u0301/a b": {match: {"/café/a%20b", "/cafe%CC%81/a b"}, notAMatch: {"/cafe/a b"}},
	} {
		t.Run(glob, func(t *testing.T) {
			expect(t, web().PathGlobs(glob), c)
		})
	}
}

func TestAVetoReadsThePathLeniently(t *testing.T) {
	p := web().NotPathGlobs("/admin/**", "/a/*/c", "/x*").MustBuild()
	testkit.Expect(t, p, cases{
		match: {"/admin", "/Admin/x", "/b/admin/x", "/adminx/", "/admin%252Fx"},
		notAMatch: {
			"//h//admin/x", "/admin%2Fx", "/admin%5cx", "/admin;v=1/x", "/%2Fadmin/", "/;a/admin/", "/admin%3Bv/x", "/%61dmin/",
			"/a;p/x%2Fy/c", "/a%2Fx%5Cy/c", "/a;p%2Fq/b/c", "/a;p%2Fb/c", "/x%CC%88",
		},
	})
	hiding := urlvalue.Parse("https://h/public/..%2Fadmin/page").Tolerate(urlvalue.EncodedDots)
	testkit.ExpectIn(t, urlvalue.Context{Base: hiding}, p, cases{notAMatch: {"x"}})
	testkit.Explains(t, p, "/admin;v=1/x", verdict.PathDenied, "/admin/**")
	testkit.ExpectIn(t, urlvalue.Context{Base: urlvalue.Parse("https://h/admin;v/page")}, p, cases{notAMatch: {"x", "?q"}, match: {"/y"}})
}

func TestBadGlobs(t *testing.T) {
	for _, glob := range []string{"", "foo**", "a**b", "***", "/a?b", "/a#b", "/%", "/%FF", "/a/../b", "/%2e", `/a\b`, "https://example.com/a", "/\xff"} {
		t.Run(glob, func(t *testing.T) {
			_, err := web().PathGlobs(glob).Build()
			testkit.ErrorHas(t, err, fmt.Sprintf("urlclassifier: PathGlobs(%q): ", glob), "write")
		})
	}
}

func TestTheEmptyPathOfAWebURLIsTheRoot(t *testing.T) {
	expect(t, web().PathGlobs("/a"), cases{notAMatch: {"https://example.com", "https://example.com?q"}})
	expect(t, web().NotPathGlobs("/"), cases{notAMatch: {"https://example.com"}})
}

func TestMoreHostGlobsThanAreTriedInTurn(t *testing.T) {
	b := web()
	for i := range 12 {
		b.HostGlobs(fmt.Sprintf("*.h%d.example", i))
		last := fmt.Sprintf("//a.h%d.example", i)
		expect(t, b, cases{match: {"//a.h0.example", last}, notAMatch: {"//h0.example", "//ah0.example", "//a.a.h0.example"}})
	}
}
