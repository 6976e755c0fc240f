package urlclassifier_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestHTTPS(t *testing.T) {
	expect(t, urlclassifier.HTTPS("a.example", "192.0.2.*").HostGlobs("*.b.example"), cases{
		match:     {"https://a.example/x?y#z", "https://a.example:443", "https://192.0.2.1/", "https://c.b.example/"},
		notAMatch: {"http://a.example/", "//a.example/", "/a", "https://a.example:8443/", "https://c.b.example:1/", "https://b.example/"},
	})
	expect(t, urlclassifier.HTTPS(), cases{notAMatch: {"https://a.example/"}})
}

func TestLimitsHoldWhicheverRuleAllowedTheHost(t *testing.T) {
	git := authority.NewBuilder().HostGlobs("**").Ports(443, 8443).Usernames("git").MustBuild()
	for name, allow := range map[string]func() *urlclassifier.Builder{
		"no rule":   web,
		"HostGlobs": func() *urlclassifier.Builder { return web().HostGlobs("**") },
		"Authority": func() *urlclassifier.Builder { return web().Relative().Authority(git) },
	} {
		t.Run(name, func(t *testing.T) {
			limited := allow().Schemes(scheme.Mailto, scheme.Blob, testkit.App).OnlyDefaultPort().PublicOnly().NotHostGlobs("**.bad.com").MustBuild()
			testkit.Expect(t, limited, cases{
				match:     {"https://example.com/", "/a", "mailto:a"},
				notAMatch: {"https://BAD.com./", "blob:https://bad.com/1", "myapp://0x7f.1", "https://[::ffff:10.0.0.1]/"},
			})
			testkit.Explains(t, limited, "https://example.com:8443/", verdict.PortNotAllowed, "")
			testkit.Explains(t, limited, "https://localhost/", verdict.HostNotPublic, "")
			testkit.Explains(t, limited, "https://www.bad.com/", verdict.HostDenied, "**.bad.com")
		})
	}
	expect(t, web().Authority(git).OnlyDefaultPort(), cases{match: {"//git@a/"}, notAMatch: {"//git@a:8443/"}})
	expect(t, web().PublicOnly(), cases{match: {"//example.com:1"}, notAMatch: {"//a"}})
	expect(t, web().NotHostGlobs("b", "192.168.*"), cases{match: {"//a:1"}, notAMatch: {"//b", "//192.168.0.1"}})
}

func TestLimitsSpareWhatRelativeAllows(t *testing.T) {
	onLocalhost := urlvalue.Context{Base: urlvalue.Parse("http://localhost:8080/")}
	limited := func() *urlclassifier.Builder {
		return web().Hosts("localhost").OnlyDefaultPort().PublicOnly().NotHostGlobs("localhost")
	}
	testkit.ExpectIn(t, onLocalhost, limited().Relative().MustBuild(), cases{match: {"/a"}, notAMatch: {"//localhost:8080/a"}})
	testkit.ExpectIn(t, onLocalhost, limited().MustBuild(), cases{notAMatch: {"/a"}})
}

func TestNoQueryAndNoFragment(t *testing.T) {
	expect(t, web().NoQuery(), cases{match: {"/a", "/a#?", "https://a/#/../b"}, notAMatch: {"/a?", "/a?b", "/#/../b", "#/.."}})
	expect(t, web().NoFragment(), cases{match: {"/a?b"}, notAMatch: {"/a#", "#b"}})
	expect(t, web().Schemes(scheme.Mailto).NoQuery(), cases{match: {"mailto:a"}, notAMatch: {"mailto:a?bcc=b"}})
	testkit.ExpectIn(t, urlvalue.Context{Base: urlvalue.Parse("/a?b")}, web().NoQuery().MustBuild(), cases{match: {"c"}, notAMatch: {"#top"}})
}

func TestMaxLengthHoldsForTheTextThatCheckReturns(t *testing.T) {
	for text, returned := range map[string]string{
		"https://a": "https://a/", "HTTPS://a:443/b/../c": "https://a/c", "/é": "/%C3%A9", "/#/..": "/?#/..", "#/..": "/?#/..", "#top": "/#top", "/a#b": "/a#b", "https://a#b": "https://a/#b",
	} {
		t.Run(text, func(t *testing.T) {
			limit := func(n int) *urlclassifier.Policy {
				return web().NotPaths("/admin").MaxLength(99).MaxLength(n).MaxLength(98).MustBuild()
			}
			checks(t, limit(len(returned)), text, returned)
			testkit.Explains(t, limit(len(returned)-1), text, verdict.LengthNotAllowed, "")
		})
	}
	expect(t, web().MaxLength(1), cases{match: {"/"}, notAMatch: {"/a"}})
}

func TestPaths(t *testing.T) {
	for pattern, c := range map[string]cases{
		"/":                {match: {"/", "https://a"}, notAMatch: {"/a", "https://a//"}},
		"/?":               {match: {"/"}, notAMatch: {"https://a//"}},
		"/a/":              {match: {"/a/", "/%61/"}, notAMatch: {"/a", "/a/b", "/A/"}},
		"/a/?":             {match: {"/a", "/a/"}, notAMatch: {"/a//", "/a/b"}},
		"/{a}/?":           {match: {"/x", "/x/"}, notAMatch: {"/", "/x//"}},
		"/{a}/{b}":         {match: {"/x/y", "/é/a%20b", "/.../.a"}, notAMatch: {"https://a//", "/x/", "/x", "/x/y/", "/x/y/z", "/x%2Fy"}},
		"/{a}/b":           {match: {"/x/b"}, notAMatch: {"/x/y/b", "/x/b/b"}},
		"/@{a}":            {match: {"/@x", "/%40x"}, notAMatch: {"/@", "/x", "/@..", "/@."}},
		"/{a}/@{b}":        {match: {"/x/@y"}, notAMatch: {"/x/y/@z"}},
		"/{a}.png/{b...}":  {match: {"/x.png/y"}, notAMatch: {"/x/y.png/z"}},
		"/{a}/@{b}/{c...}": {match: {"/x/@y/z"}, notAMatch: {"/x/y/@z/w"}},
		"/a{a}a":           {match: {"/axa"}, notAMatch: {"/a", "/aa"}},
		"/f/{path...}":     {match: {"/f/x", "/f/x/y"}, notAMatch: {"/f", "/f/", "/f/x/", "/f/x//y", "/f/x/a%2Fb"}},
		"/café/{a}":        {match: {"/caf%C3%A9/x", "/cafe\u0301/x"}},
		"/%7Ba%7D%2A/%3Ab": {match: {"/{a}*/:b"}, notAMatch: {"/x/:b"}},
		"/{name}:cancel/:": {match: {"/x:cancel/:"}},
	} {
		t.Run(pattern, func(t *testing.T) { expect(t, web().Paths(pattern), c) })
	}
	expect(t, web().Schemes(scheme.Mailto).Data("image/png").PathGlobs("/a"), cases{match: {"mailto:a"}})
	expect(t, web().Paths(), cases{notAMatch: {"/"}})
	expect(t, web().Paths("/{a}").PathGlobs("/*;*"), cases{match: {"/x", "/x;y"}})
	expect(t, web().Schemes(scheme.Mailto).Data("*/*").Paths("/").PathGlobs("/**"), cases{notAMatch: {"mailto:a", "data:,"}})
}

func TestAWildcardTakesOnlyASafeSegment(t *testing.T) {
	lenient := web().Paths("/{a}").Tolerate(testkit.AllCorners).EncodedDots(urlclassifier.MatchAsPath)
	expect(t, lenient, cases{notAMatch: {
		"/%2e", "/%2e%2e", "/.%20", "/..%20%20", "/a%2Fb", "/a%5Cb", "/%25", "/%3F", "/%23", "/a;b", "/%3B", "/a\u037e", "/%00", "/%0A", "/%7F", "/%C2%85", "/%FF", "/%C3",
	}})
}

func TestWhere(t *testing.T) {
	expect(t, web().Paths("/{id}").Where("id", `\d+|x`).Where("id", `.{1,2}`), cases{match: {"/12", "/%31", "/x"}, notAMatch: {"/123", "/1a", "/ax", "/a"}})
	// The Kelvin sign is a "K" in NFC, but not to the server.
	expect(t, web().Paths("/{id}").Where("id", `[A-Z]`), cases{match: {"/K"}, notAMatch: {"/\u212a"}})
	expect(t, web().Paths("/{path...}").Where("path", `(?i).+\.jpg`), cases{match: {"/a/b.JPG"}, notAMatch: {"/a.jpg/b"}})
}

func TestNotPaths(t *testing.T) {
	p := web().Schemes(scheme.Mailto).NotPaths("/admin", "/u/{id}/keys/", "/@{name}", "/f/{path...}").MustBuild()
	testkit.Expect(t, p, cases{
		match:     {"/", "/administrator", "/a/admin", "/u/1", "/f", "mailto:admin"},
		notAMatch: {"/admin", "/Admin/x", "/admin%2Fx", "/admin;v=1", "https://a//admin", "/u/1/keys", "/u/%25/KEYS/a", "/u//keys", "/@", "/f/", "/f/a/b"},
	})
	testkit.Explains(t, p, "/u/1/keys", verdict.PathDenied, "/u/{id}/keys/")
	expect(t, web().Paths("/{a}").Where("a", "a.*").NotPaths("/{a}min"), cases{match: {"/ad"}, notAMatch: {"/admin"}})
}

func TestLinksAndCheckTakeCareOfPatterns(t *testing.T) {
	for name, b := range map[string]*urlclassifier.Builder{"Paths": web().Paths("/", "/a"), "NotPaths": web().NotPaths("/admin")} {
		t.Run(name, func(t *testing.T) {
			checks(t, b.MustBuild(), "#top", "/#top")
			links := guard.Links{Allow: urlclassifier.Or(b.MustBuild())}
			if a, up := links.Href("a"), links.Href("../admin"); a != "/a" || up != "about:invalid" {
				t.Errorf("got the links %q and %q", a, up)
			}
		})
	}
}

func TestMistakesInTheRulesForShapes(t *testing.T) {
	anyQuery := query.NewBuilder().MustBuild()
	for want, b := range map[string]*urlclassifier.Builder{
		`Paths("a"): a pattern is a path from the root`:                    web().Paths("a"),
		`Paths(""): a pattern is a path from the root`:                     web().Paths(""),
		`Paths("https://a/b"): this is a URL`:                              web().Paths("https://a/b"),
		`NotPaths("/a//b"): a pattern cannot have an empty segment`:        web().NotPaths("/a//b"),
		`NotPaths("/a/**"): a pattern has no stars; write {name}`:          web().NotPaths("/a/**"),
		`Paths("/u/:id.png"): a colon starts no wildcard here; write {id}`: web().Paths("/u/:id.png"),
		`Paths("/a "): the pattern has white space`:                        web().Paths("/a "),
		`Paths("/a\u200e"): the pattern has white space`:                   web().Paths("/a\u200e"),
		`Paths("/{a"): a brace starts no wildcard`:                         web().Paths("/{a"),
		`Paths("/a}"): a brace starts no wildcard`:                         web().Paths("/a}"),
		`Paths("/{}"): a brace starts no wildcard`:                         web().Paths("/{}"),
		`Paths("/{1}"): a brace starts no wildcard`:                        web().Paths("/{1}"),
		`Paths("/{$}"): a final slash never means a subtree`:               web().Paths("/{$}"),
		`Paths("/{id:[0-9]+}"): a brace starts no wildcard`:                web().Paths("/{id:[0-9]+}"),
		`Paths("/{a}-{b}"): a segment can have only one wildcard`:          web().Paths("/{a}-{b}"),
		`Paths("/{_1}/{_1}"): the wildcard {_1} appears twice`:             web().Paths("/{_1}/{_1}"),
		`Paths("/{a...}/b"): {a...} must end the pattern`:                  web().Paths("/{a...}/b"),
		`Paths("/{a...}/?"): {a...} must end the pattern`:                  web().Paths("/{a...}/?"),
		`Paths("/{a...}.js"): {a...} must be a whole segment`:              web().Paths("/{a...}.js"),
		`Paths("/a/../b"): paths are matched with`:                         web().Paths("/a/../b"),
		`Paths("/a?b"): a rule on a path cannot limit the query`:           web().Paths("/a?b"),
		`Paths("/%2{a}F"): a "%" is not followed`:                          web().Paths("/%2{a}F").Where("a", "a"),
		`Where("id", "a"): no pattern of Paths has this wildcard`:          web().Paths("/{a}").NotPaths("/{id}").Where("id", "a"),
		`Where("a", "a)|(b"): error parsing regexp`:                        web().Paths("/{a}").Where("a", "a)|(b"),
		`Where("a", "\\Qa"): the expression cannot be anchored`:            web().Paths("/{a}").Where("a", `\Qa`),
		`Optional("a", …): a wildcard of Paths has this name too`:          web().Paths("/{a}").Query(query.NewBuilder().Optional("a", "").MustBuild()),
		`Optional("a", …) inside NotQuery`:                                 web().NotQuery(query.NewBuilder().Optional("a", "").MustBuild()),
		`NoQuery() refuses every query that Query() allows`:                web().NoQuery().Query(anyQuery),
		`NoFragment() refuses every fragment`:                              web().NoFragment().Fragment(),
		`MaxLength(0): no URL is so short`:                                 web().MaxLength(0),
		`Authority() after HTTPS()`:                                        urlclassifier.HTTPS("a").Clone().Authority(),
		`HTTPS() refuses all that Relative() allows`:                       urlclassifier.HTTPS("a").Relative(),
		`HTTPS("163.*"): this could mean names or a range`:                 urlclassifier.HTTPS("163.*"),
		`NotHostGlobs("10.*"): this could mean names or a range`:           web().NotHostGlobs("10.*"),
		`NotHostGlobs("192.168*"): this could mean names or a range`:       web().NotHostGlobs("192.168*"),
		`NotHostGlobs("10.**"): the glob ends in a label of stars`:         web().NotHostGlobs("10.**"),
		`this is a URL, not a host; write HTTPS("a.example")`:              urlclassifier.HTTPS("https://a.example"),
		`write the host alone, for which HTTPS allows only port 443`:       urlclassifier.HTTPS("a.example:443"),
		`HTTPS("1*"): strangers can register`:                              urlclassifier.HTTPS("1*"),
		`NotHostGlobs("1*.*.*"): this could mean names or a range`:         web().NotHostGlobs("1*.*.*"),
		`in an authority classifier, and start with NewBuilder`:            urlclassifier.HTTPS("a.example:8443"),
	} {
		t.Run(want, func(t *testing.T) {
			_, err := b.Build()
			testkit.ErrorHas(t, err, want)
			if strings.Contains(fmt.Sprint(err), "\n") {
				t.Errorf("got more than one mistake:\n%v", err)
			}
		})
	}
	if _, err := web().Hosts("a:1").Build(); strings.Contains(fmt.Sprint(err), "NewBuilder") {
		t.Errorf("got %v", err)
	}
}

func TestWhatIsNoMistake(t *testing.T) {
	for name, b := range map[string]*urlclassifier.Builder{
		"globs that can only be names":    urlclassifier.HTTPS("163.com", "360.*", "*.163.*", "1a.*", "1.2.3.4.*", "1.800.*", "10.1.*"),
		"one name in two patterns":        web().Paths("/a/{id}", "/b/{id}"),
		"a key that gives no value":       web().Paths("/{role}").Query(adminRole().MustBuild()),
		"a denied key":                    web().Paths("/{a}").NotQuery(query.NewBuilder().Required("a", "").MustBuild()),
		"a query classifier that is zero": web().Paths("/{a}").Query(&query.Classifier{}),
	} {
		if _, err := b.Build(); err != nil {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCloneSharesNothing(t *testing.T) {
	keys, route := query.NewBuilder().MustBuild(), fragment.NewBuilder().MustBuild()
	b := urlclassifier.HTTPS("a").Data("a/b").Hosts("a").HostGlobs("a").NotHostGlobs("b").Authority(nil).Paths("/{a}").NotPaths("/b").Where("a", "a").
		PathGlobs("/a").NotPathGlobs("/b").Query(keys).NotQuery(keys).Fragment(route).NotFragment(route).Content(content.NewBuilder().MustBuild()).
		MaxLength(1).Require(anyValid)
	clone := b.Clone()
	var compare func(name string, original, copied reflect.Value)
	compare = func(name string, original, copied reflect.Value) {
		switch original.Kind() {
		case reflect.Struct:
			for i := range original.NumField() {
				compare(name+"."+original.Type().Field(i).Name, original.Field(i), copied.Field(i))
			}
		case reflect.Slice:
			if original.Len() == 0 || original.Len() != copied.Len() || original.Pointer() == copied.Pointer() {
				t.Errorf("%s is shared or lost, or this test does not fill it", name)
			}
		}
	}
	compare("Builder", reflect.ValueOf(*b), reflect.ValueOf(*clone))

	base := urlclassifier.HTTPS("a.example").Paths("/a")
	expect(t, base.Clone().Paths("/b"), cases{match: {"https://a.example/a", "https://a.example/b"}})
	expect(t, base, cases{notAMatch: {"https://a.example/b"}})
}

func TestCheckWithPathsAllocatesNothing(t *testing.T) {
	p := urlclassifier.HTTPS("git.example").Paths("/{owner}/{repo}.git", "/{owner}/{repo}/?", "/f/x/{path...}").Where("owner", `\w+`).
		NotPaths("/admin").NoQuery().NoFragment().MaxLength(99).Name("git").MustBuild()
	for _, text := range []string{"https://git.example/ann/tools", "https://git.example/f/x/y/z"} {
		var err error
		if n := testing.AllocsPerRun(100, func() { _, err = p.Check(text) }); n != 0 || err != nil {
			t.Errorf("%s: got %v allocations and %v", text, n, err)
		}
	}
}
