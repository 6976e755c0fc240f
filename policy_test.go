package urlclassifier_test

import (
	"fmt"
	"net/url"
	"strings"
	"sync"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

type cases = testkit.Cases

const (
	match     = urlclassifier.Match
	notAMatch = urlclassifier.NotAMatch
	invalid   = urlclassifier.Invalid
)

func web() *urlclassifier.Builder {
	return urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS)
}

func expect(t *testing.T, b *urlclassifier.Builder, c cases) {
	t.Helper()
	testkit.Expect(t, b.MustBuild(), c)
}

func checks(t *testing.T, c urlclassifier.Classifier, text, want string) {
	t.Helper()
	got, err := urlclassifier.Check(c, urlvalue.Parse(text))
	if got != want || (err == nil) != (want != "") {
		t.Errorf("Check(%q): got %q, %v; want %q", text, got, err, want)
	}
	if p, ok := c.(*urlclassifier.Policy); ok {
		if got, _ := p.Check(text); got != want {
			t.Errorf("Policy.Check(%q): got %q, want %q", text, got, want)
		}
	}
}

func TestWhatRegularExpressionsGetWrong(t *testing.T) {
	expect(t, web().Hosts("example.com"), cases{
		match:     {"HTTP://example.com/", "http://EXAMPLE.com/", "https://example.com/", "http://example.com./", "http://example.com:80/"},
		notAMatch: {"http://example.com.evil.com/", "http://example_com/", "javascript:alert(1)//http://example.com"},
		invalid:   {"http://example.com@evil.com/", "http://@example.com/", "http:///", "ftp://ann@other.example/"},
	})
	expect(t, web().PathGlobs("/foo/**"), cases{invalid: {"http://example.com/foo/../../../../etc/passed"}, notAMatch: {"/foo/../etc"}})
}

func TestKindsAreANDedAndAbsentPartsUntested(t *testing.T) {
	b := web().Schemes(scheme.File, scheme.Tel, scheme.Blob).Hosts("example.com").PathGlobs("/foo/**").PathGlobs("/*.js")
	expect(t, b, cases{
		match:     {"http://example.com/foo/a", "https://example.com/a.js", "file:///foo/", "file://example.com/a.js", "tel:1", "blob:https://example.com/id"},
		notAMatch: {"http://example.com/a/b.js", "http://other.example/a.js", "file:///bar", "file://other.example/a.js", "blob:https://other.example/id", "ws://example.com/a.js"},
	})
	id, digits := query.NewBuilder().MustHaveKeys("id").MustBuild(), content.NewBuilder().Prefixes("1").MustBuild()
	expect(t, web().Schemes(scheme.File, scheme.Tel, scheme.Mailto).Query(id).Content(digits), cases{
		match:     {"http://a/?id", "file:///?id", "tel:1?x", "mailto:1?id"},
		notAMatch: {"http://a/", "file:///", "tel:2", "mailto:1", "mailto:2?id"},
	})
}

func TestEmptyListsAllowNothing(t *testing.T) {
	for name, b := range map[string]*urlclassifier.Builder{
		"Hosts": web().Hosts(), "HostGlobs": web().HostGlobs(), "Authority": web().Authority(),
		"PathGlobs": web().PathGlobs(), "Query": web().Query(), "Fragment": web().Fragment(),
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, b, cases{notAMatch: {"https://example.com/", "/"}})
		})
	}
	expect(t, web().Data(), cases{notAMatch: {"data:,"}})
	expect(t, web().Data("*/*").Content(), cases{notAMatch: {"data:,"}})
	expect(t, web().NotPathGlobs().NotQuery().NotFragment().Tolerate(), cases{match: {"https://example.com/"}})
}

func TestRelative(t *testing.T) {
	b := urlclassifier.NewBuilder().Schemes(scheme.HTTP).Relative().Hosts("cdn.example")
	expect(t, b, cases{
		match:     {"/a", "a", "?q", "#f", "", "http://cdn.example/"},
		notAMatch: {"//other.example/", "//cdn.example/", "https://cdn.example/"},
		invalid:   {`/\other.example`, "/\t/other.example", "/.//other.example", "///other.example"},
	})
	testkit.ExpectIn(t, urlvalue.Context{Base: urlvalue.Parse("http://site.example/a")}, b.MustBuild(), cases{
		match: {"/b", "b"}, notAMatch: {"//site.example/", "http://site.example/"},
	})
	testkit.ExpectIn(t, urlvalue.Context{Base: urlvalue.Parse("https://site.example/")}, b.MustBuild(), cases{notAMatch: {"/b"}})
	expect(t, web(), cases{match: {"/a"}})
	expect(t, web().HostGlobs("**"), cases{match: {"/a"}})
	expect(t, web().HostGlobs("**.example.com", "example.*"), cases{notAMatch: {"/a"}})
	expect(t, urlclassifier.NewBuilder().Schemes(scheme.WSS), cases{notAMatch: {"/a", "//a"}})
}

func TestAuthorities(t *testing.T) {
	git := authority.NewBuilder().Hosts("git.example").Usernames("git").MustBuild()
	secure := authority.NewBuilder().Hosts("a.example").Ports(443).MustBuild()
	p := web().Hosts("b.example").Authority(secure, git).MustBuild()
	testkit.Expect(t, p, cases{
		match:     {"//git@git.example", "//git.example", "//a.example", "//b.example:1"},
		notAMatch: {"//ann@git.example", "//git@a.example", "//git@b.example", "//c.example"},
	})
	testkit.Explains(t, p, "//a.example:1", verdict.PortNotAllowed, "")
	testkit.Explains(t, web().Authority(secure).MustBuild(), "//git@a.example", verdict.Username, "")
}

func TestData(t *testing.T) {
	p := urlclassifier.NewBuilder().Data("image/png", "text/plain").Hosts("example.com").PathGlobs("/a").MustBuild()
	testkit.Expect(t, p, cases{match: {"data:image/png;base64,AAAA", "data:text/plain,", "data:,"}, invalid: {"data:text/plain;base64"}})
	testkit.Explains(t, p, "data:text/html,<b>", verdict.MediaTypeNotAllowed, "")
}

func TestVetoesAndNestedURLs(t *testing.T) {
	local := web().Relative().MustBuild()
	next := query.NewBuilder().MustHaveKeys("next").ValueAsURL("next", local).MustBuild()
	route := fragment.NewBuilder().AsRelativeURL(local).MustBuild()
	expect(t, web().Hosts("a").Query(next).Fragment(route), cases{
		match: {"//a?next=/#/"}, notAMatch: {"//a?next=/", "//a#/"}, invalid: {"//b?next=/..", "ftp://a#/.."},
	})
	expect(t, web().NotQuery(next).NotFragment(route), cases{
		match: {"/", "/?next=//b"}, notAMatch: {"/?next=/", "/#/"}, invalid: {"/?next=/..", "/?next=/#/.."},
	})
	either := web().Query(next, query.NewBuilder().MustHaveKeys("ok").MustBuild())
	expect(t, either, cases{match: {"?ok", "?next=/", "?ok&next=/.."}, invalid: {"?next=/.."}})
	testkit.Explains(t, either.NotQuery(next).MustBuild(), "?next=/", verdict.QueryDenied, "")
}

func TestRequire(t *testing.T) {
	short := urlclassifier.Func(func(u urlvalue.Value) urlclassifier.Classification {
		if len(u.Path()) > 3 {
			return notAMatch
		}
		return match
	})
	expect(t, web().Require(short).Require(web().Hosts("a").MustBuild()).Tolerate(urlvalue.Backslash), cases{
		match: {"//a/b", `//a\b`}, notAMatch: {"//a/long", "//b/"},
	})
}

func TestTolerate(t *testing.T) {
	for corner, text := range map[urlvalue.CornerCase]string{
		urlvalue.NUL: "/%00", urlvalue.ControlCharacter: "/a\tb", urlvalue.EncodedNewline: "/%0A", urlvalue.Backslash: `/a\b`,
		urlvalue.RootParent: "/..", urlvalue.EncodedDots: "/%2e", urlvalue.AmbiguousPath: "/.//a", urlvalue.AmbiguousIPv4: "//1",
		urlvalue.MappedHost: "//ⓐ", urlvalue.IDNADeviation: "//ß", urlvalue.ZoneID: "//[::1%25a]", urlvalue.BadEscape: "/%", urlvalue.NonUTF8Escape: "/%FF",
	} {
		t.Run(corner.String(), func(t *testing.T) {
			testkit.Explains(t, web().Tolerate(testkit.AllCorners&^corner).MustBuild(), text, verdict.Reason(corner.String()), "")
			expect(t, web().Tolerate(corner), cases{match: {text}})
			if got := web().MustBuild().Classify(urlvalue.Parse(text).Tolerate(corner)); got != match {
				t.Errorf("%q, tolerated on the Value: got %v", text, got)
			}
		})
	}
	expect(t, web().Hosts("example.com").Tolerate(urlvalue.Backslash), cases{notAMatch: {`/\other.example`}})
}

func TestEncodedDots(t *testing.T) {
	with := func(s urlclassifier.EncodedDotStrategy) *urlclassifier.Builder {
		return web().PathGlobs("/a/**").NotPathGlobs("/secret/**").EncodedDots(s)
	}
	const out, in, hidden = "/a/%2e%2e/b", "/b/%2e%2e/a/c", "/a/..%2Fb"
	expect(t, with(urlclassifier.TreatAsInvalid), cases{invalid: {out, in, hidden, "/%2e%2e/a/"}})
	expect(t, with(urlclassifier.DoNotMatch).Tolerate(urlvalue.EncodedDots), cases{notAMatch: {out, in, hidden, "/%2e%2e/a/"}, invalid: {"/%2e/%00"}})
	expect(t, with(urlclassifier.MatchAsPath), cases{match: {out, hidden, "/a/%2e%2e/%2e%2e/b"}, notAMatch: {in, "/a/%2e%2e/secret/"}})
	expect(t, with(urlclassifier.MatchAsDecoded), cases{
		match: {in, hidden}, notAMatch: {out, "/a/..%2Fsecret/", "/a/..;/secret/"}, invalid: {"/%2e%2e/a/"},
	})

	asPath, asDecoded := with(urlclassifier.MatchAsPath).MustBuild(), with(urlclassifier.MatchAsDecoded).MustBuild()
	checks(t, asPath, out, out)
	checks(t, asDecoded, in, "/a/c")
	checks(t, asDecoded, "/a/x/%2e%2e/y", "/a/y")
	checks(t, urlclassifier.Or(asDecoded, asPath), out, out)
	checks(t, urlclassifier.Or(asPath, asDecoded), in, "/a/c")
	// Each matches a path that the other does not, so no one text is safe.
	checks(t, urlclassifier.And(asPath, web().PathGlobs("/b").EncodedDots(urlclassifier.MatchAsDecoded).MustBuild()), out, "")
}

func TestOnePolicyManyGoroutines(t *testing.T) {
	// Everything that a predicate can get from a Value is a copy.
	vandal := urlclassifier.Func(func(u urlvalue.Value) urlclassifier.Classification {
		data, _ := u.Content()
		clear(data)
		*u.URL() = url.URL{}
		return match
	})
	p := rich().Require(vandal).MustBuild()
	var values []urlvalue.Value
	var want []string
	answer := func(v urlvalue.Value) string {
		data, _ := v.Content()
		return fmt.Sprint(p.Explain(v), v, string(data))
	}
	for _, text := range testkit.Seeds() {
		v := urlvalue.Parse(text)
		data, _ := v.Content()
		values, want = append(values, v), append(want, fmt.Sprint(rich().MustBuild().Explain(v), v, string(data)))
	}
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			for i, v := range values {
				if got := answer(v); got != want[i] {
					t.Errorf("%q: got %s, want %s", v.Original(), got, want[i])
				}
			}
		})
	}
	group.Wait()
}

// rich has a rule of every kind.
func rich() *urlclassifier.Builder {
	local := web().Relative().MustBuild()
	return web().Schemes(scheme.Mailto, scheme.Blob, scheme.File, testkit.App).Data("text/*").Relative().HostGlobs("**.example.com", "bücher.*", "r*.*.example", "192.0.2.*").
		Authority(authority.NewBuilder().HostGlobs("**").PublicOnly().DefaultPort().MustBuild()).
		PathGlobs("/", "/a/**", "**.html").NotPathGlobs("/admin/**").
		Query(query.NewBuilder().MayNotRepeatKeysFunc(func(string) bool { return true }).ValueAsURL("next", local).MustBuild()).
		NotFragment(fragment.NewBuilder().AsRelativeURL(web().PathGlobs("/admin/**").MustBuild()).MustBuild()).
		Content(content.NewBuilder().MaxBytes(1 << 21).Text(func(string) bool { return true }).MustBuild())
}

func TestAbsolute(t *testing.T) {
	p := web().Absolute().MustBuild()
	for _, text := range []string{"not a url", "example.com/hook", "", "//example.com/", "#a"} {
		testkit.Explains(t, p, text, verdict.RelativeURL, "")
	}
	testkit.ExpectIn(t, urlvalue.Context{Base: urlvalue.Parse("https://example.com/")}, p, cases{match: {"http://a/"}, notAMatch: {"/a"}})
	testkit.ExpectIn(t, urlvalue.Context{Mode: urlvalue.User}, p, cases{match: {"example.com/hook"}})
	_, err := web().Absolute().Relative().Build()
	testkit.ErrorHas(t, err, "only one of them")
}

func TestLegacyEscapesAreOrdinaryUntilARuleDecodesThem(t *testing.T) {
	queries, fragments := []string{"/?name=%D6%D0%CE%C4", "/?q=100%"}, []string{"/#a%,b", "/#%FF"}
	keys := query.NewBuilder().MustHaveKeys("x").MustBuild()
	anyFragment := fragment.NewBuilder().Matches(func(string, bool) bool { return true }).MustBuild()
	expect(t, web(), cases{match: append(queries, fragments...), invalid: {"/%D6", "/100%", "/?%u0412", "/?%00"}})
	expect(t, web().NotQuery(keys), cases{match: fragments, invalid: queries})
	expect(t, web().Fragment(anyFragment), cases{match: queries, invalid: fragments})
	expect(t, web().NotQuery(keys).Fragment(anyFragment).Tolerate(urlvalue.BadEscape, urlvalue.NonUTF8Escape), cases{match: append(queries, fragments...)})
	_, err := web().NotQuery(keys).MustBuild().Check("/?q=100%")
	testkit.ErrorHas(t, err, "(bad-escape); see Tolerate(urlvalue.BadEscape)")
	if _, err = urlclassifier.Check(anyValid, urlvalue.Context{Mode: urlvalue.Machine}.Parse("/?%")); strings.Contains(err.Error(), "Tolerate") {
		t.Errorf("nothing can tolerate this: %v", err)
	}
}

func TestWhichAuthorityGivesTheReason(t *testing.T) {
	git := authority.NewBuilder().Hosts("git.example").Usernames("git").MustBuild()
	secure := authority.NewBuilder().Hosts("a.example").Ports(443).MustBuild()
	p := web().Authority(secure, git).MustBuild()
	testkit.Explains(t, p, "//ann@git.example", verdict.UsernameNotAllowed, "")
	testkit.Explains(t, p, "//git@a.example", verdict.HostNotAllowed, "")
}

func TestTheFirstQueryClassifierGivesTheReason(t *testing.T) {
	needs := func(key string) *query.Classifier { return query.NewBuilder().MustHaveKeys(key).MustBuild() }
	testkit.Explains(t, web().Query(needs("a"), needs("b")).MustBuild(), "/", verdict.QueryKeyMissing, "a")
}

func TestContentIsNotReadAfterARefusal(t *testing.T) {
	p := web().Data("text/plain").Content(content.NewBuilder().MustBuild()).MustBuild()
	testkit.Explains(t, p, "data:text/html,a", verdict.MediaTypeNotAllowed, "")
}

func TestDoNotMatchRefusesOnlyEncodedDots(t *testing.T) {
	expect(t, web().EncodedDots(urlclassifier.DoNotMatch), cases{match: {"/a"}, notAMatch: {"/%2e"}})
}
