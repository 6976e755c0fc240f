package urlclassifier_test

import (
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestCapture(t *testing.T) {
	named := func(name string, patterns ...string) *urlclassifier.Builder {
		return web().Name(name).Paths(patterns...)
	}
	first, second := named("first", "/{a}/x").MustBuild(), named("second", "/{b}/{a}").MustBuild()
	keys := func() *query.Builder { return query.NewBuilder().Required("a", ".*") }
	for _, c := range []struct {
		name       string
		c          classifier
		text, want string // the name, and the values a and b
	}{
		{"decoded", second, "/caf%C3%A9/a+b%20c", "second|a+b c|café"},
		{"not normalized", second, "/e\u0301/x", "second|x|e\u0301"},
		{"text around it", named("", "/@{a}.png").MustBuild(), "/@x.png.png", "|x.png|"},
		{"the rest", named("", "/{b}/{a...}").MustBuild(), "/x/y/z%20", "|y/z |x"},
		{"the last name", named("x", "/").Name("y").MustBuild(), "/", "y||"},
		{"patterns in order", named("", "/{a}/{b}", "/x/{a}").MustBuild(), "/x/y", "|x|y"},
		{"patterns in the other order", named("", "/x/{a}", "/{a}/{b}").MustBuild(), "/x/y", "|y|"},
		{"a literal pattern first", named("", "/x", "/{a}").MustBuild(), "/x", "||"},
		{"the next after a Where", named("", "/{a}", "/{b}").Where("a", `\d`).MustBuild(), "/x", "||x"},
		{"before globs", web().PathGlobs("/*").Paths("/{a}").MustBuild(), "/x", "|x|"},
		{"a glob", web().PathGlobs("/*").Paths("/{a}").MustBuild(), "/x;y", "||"},
		{"keys", web().Query(keys().Optional("b", ".*").MustBuild()).MustBuild(), "/?b=%2F&%61=x+y%0A", "|x y\n|/"},
		{"a key that gives no value", query.NewBuilder().MustHaveKeys("a").ValueMustMatch("a", isAdmin).MustBuild(), "/?a=admin", "||"},
		{"the empty key is no name", query.NewBuilder().Required("", ".*").MustBuild(), "/?=x", "||"},
		{"the query classifier that matched", web().Query(keys().MustHaveKeys("c").MustBuild(), query.NewBuilder().Optional("b", ".").MustBuild()).MustBuild(), "/?a=x&b=y", "||y"},
		{"a key of mailto", web().Schemes(scheme.Mailto).Query(keys().MustBuild()).MustBuild(), "mailto:x?A=y", "|y|"},
		{"Or: the first that matches", urlclassifier.Or(first, second), "/y/x", "first|y|"},
		{"Or: nothing of a member that failed", urlclassifier.Or(named("no", "/{a}/{b}").NoQuery().MustBuild(), web().MustBuild()), "/x/y?", "||"},
		{"And: the first wins", urlclassifier.And(web().MustBuild(), first, second), "/y/x", "first|y|y"},
		{"Require", named("", "/{b}/x").Require(first).MustBuild(), "/y/x", "first|y|y"},
		{"Require: the policy's own name first", web().Name("outer").Require(first).MustBuild(), "/y/x", "outer|y|"},
		{"Tolerate and Restrict", urlclassifier.Tolerate(restrict(first), urlvalue.Backslash), `/y\x`, "first|y|"},
		{"a deny rule", web().NotQuery(keys().MustHaveKeys("c").MustBuild()).MustBuild(), "/?a=x", "||"},
		{"nested URLs", web().Query(query.NewBuilder().ValueAsURL("u", first).MustBuild()).Fragment(fragment.NewBuilder().AsRelativeURL(first).MustBuild()).MustBuild(), "/?u=/y/x#/y/x", "||"},
		{"a caller's type", embedding{first}, "/y/x", "||"},
		{"the reading that is returned", urlclassifier.Or(
			named("decoded", "/{a}").EncodedDots(urlclassifier.MatchAsDecoded).MustBuild(),
			web().Name("as path").EncodedDots(urlclassifier.MatchAsPath).MustBuild()), "/x/%2e%2e/y", "as path||"},
	} {
		t.Run(c.name, func(t *testing.T) {
			found, err := urlclassifier.Capture(c.c, urlvalue.Parse(c.text))
			if got := fmt.Sprintf("%s|%s|%s", found.Name(), found.Get("a"), found.Get("b")); got != c.want || err != nil {
				t.Errorf("%q: got %q, %v; want %q", c.text, got, err, c.want)
			}
		})
	}
}

func TestTheURLOfAResult(t *testing.T) {
	found, _ := urlclassifier.Capture(web().Schemes(testkit.App).Name("app").MustBuild(), urlvalue.Parse(" MYAPP://Item/a b"))
	if u := found.URL(); u.Original() != "myapp://Item/a%20b" || u.Host() != "Item" || u.Err() != nil || found.Get("") != "" {
		t.Errorf("got %q with the host %q, %v", u.Original(), u.Host(), u.Err())
	}
	const withDots = "/a/%2e%2e/b"
	found, _ = urlclassifier.Capture(web().EncodedDots(urlclassifier.MatchAsPath).MustBuild(), urlvalue.Parse(withDots))
	if got := found.URL().Path(); got != withDots {
		t.Errorf("got the path %q, want the one that matched", got)
	}
	refused, err := urlclassifier.Capture(web().Name("x").Paths("/{a}").NoQuery().MustBuild(), urlvalue.Parse("/a?"))
	if err == nil || refused.String()+refused.Name()+refused.Get("a") != "" || refused.URL().Err() == nil {
		t.Errorf("got %#v, %v; want the zero Result and an error", refused, err)
	}
}
