package urlclassifier_test

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urltest"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func secure() *urlclassifier.Builder { return urlclassifier.NewBuilder().Schemes(scheme.HTTPS) }

// These two builders have no finding of their own.
func onSite() *urlclassifier.Builder { return secure().Relative() }
func onWeb() *urlclassifier.Builder  { return secure().Absolute().OnlyDefaultPort() }

func needsKey(key string) *query.Classifier { return query.NewBuilder().MustHaveKeys(key).MustBuild() }
func mayHave(keys ...string) *query.Classifier {
	return query.NewBuilder().MayHaveKeys(keys...).MustBuild()
}
func isOne(value string, _ bool) bool { return value == "1" }

func routeTo(c classifier) *fragment.Classifier {
	return fragment.NewBuilder().AsRelativeURL(c).MustBuild()
}

func nextTo(c classifier) *query.Classifier {
	return query.NewBuilder().MustHaveKeys("next").ValueAsURL("next", c).MustBuild()
}

func allowsText(c classifier, text string) bool {
	return c.Classify(urlvalue.Parse(text)) == urlclassifier.Match
}

// A mistake is a classifier with one finding.
type mistake struct {
	classifier classifier
	code       string
	advice     string     // a part of the message
	example    string     // "" if the finding must have none
	mended     classifier // with the advice followed; nil if this case does not try that
}

func pathMistakes() []mistake {
	denying := func(globs ...string) classifier { return onSite().NotPathGlobs(globs...).MustBuild() }
	allowing := func(globs ...string) classifier { return onWeb().PathGlobs(globs...).MustBuild() }
	return []mistake{
		{denying("/users/{id}"), "literal-syntax", `write NotPaths("/users/{part1}"), or`, "/users/a", onSite().NotPaths("/users/{part1}").MustBuild()},
		{denying("/u/:id"), "literal-syntax", `if you mean the text, write NotPathGlobs("/u/%3Aid")`, "/u/a", denying("/u/%3Aid")},
		{denying("/v/[0-9]+"), "literal-syntax", "regular expression", "/v/a", nil},
		{denying("/admin/**, /private/**"), "literal-syntax", `write NotPaths("/admin", "/private")`, "/admin/a", onSite().NotPaths("/admin", "/private").MustBuild()},
		{onSite().NotPathGlobs("/a, /b").NotPaths("/a").MustBuild(), "literal-syntax", "separator", "/b", nil},
		{denying("!/admin/**"), "literal-syntax", `write NotPaths("/admin")`, "/admin/a", nil},
		{denying("example.com/admin"), "literal-syntax", "and not a host", "/admin", nil},
		{denying("/admin "), "literal-syntax", "space", "/admin", nil},
		{denying("/{page}"), "literal-syntax", `that text; if you mean the text`, "", nil},
		{denying("/a/.*"), "literal-syntax", `NotPathGlobs("/a/%2E*")`, "/a/a", denying("/a/%2E*")},
		{denying("/a/*b*/{id}"), "literal-syntax", `write NotPathGlobs("/a/*b*/*")`, "/a/aba/a", nil},
		{denying("/{id}.json"), "literal-syntax", `NotPathGlobs("/%7Bid%7D.json")`, "", nil},
		{denying("^../a"), "literal-syntax", "that text; if you mean", "", nil},
		{denying("!/a$$"), "literal-syntax", "that text; if you mean", "", nil},
		{allowing("/users/{id}"), "literal-syntax", `write PathGlobs("/users/%7Bid%7D")`, "", allowing("/users/%7Bid%7D")},
		{allowing("/*/{id}"), "literal-syntax", "placeholder", "", nil},

		{denying("/admin/**"), "narrow-deny", `write NotPaths("/admin")`, "/admin", onSite().NotPaths("/admin").MustBuild()},
		{denying("/*a*/**"), "narrow-deny", `write NotPathGlobs("/*a*", "/*a*/**")`, "/aaa", denying("/*a*", "/*a*/**")},

		{onSite().PathGlobs("/a", "/static/**").NotPathGlobs("**/.git/**").MustBuild(), "narrow-deny", "/static/.git itself passes", "/static/.git", nil},
		{onSite().PathGlobs("/b/c/**", "/api/**").NotPathGlobs("/*/admin/**").MustBuild(), "narrow-deny", "/api/admin itself passes", "/api/admin", nil},
		{denying("/admin\u3164"), "literal-syntax", `"\u3164" is literal text in a path glob, and not a mark that is ignored`, "", nil},
		{urlclassifier.Or(urlclassifier.HTTPS("a.example").NotPathGlobs("/admin/**").MustBuild(), urlclassifier.HTTPS("b.example").Paths("/admin").MustBuild()),
			"narrow-deny", "NotPaths", "https://a.example/admin", nil},
		{onSite().PathGlobs("/a/**", "/b/**").NotPathGlobs("**/.git/**").MustBuild(), "narrow-deny", "/a/.git itself passes", "/a/.git", nil},
		{denying("//example.com/admin"), "literal-syntax", "not a host", "/admin", nil},
		{denying("localhost:8080/admin"), "literal-syntax", "not a host", "/admin", nil},
		{denying("10.0.0.1/admin"), "literal-syntax", "not a host", "/admin", nil},

		{allowing("/a/*/*"), "empty-segment", `write Paths("/a/{part1}/{part2}")`, "https://example.com/a//", onWeb().Paths("/a/{part1}/{part2}").MustBuild()},
		{onWeb().PathGlobs("/*/*").MustBuild(), "empty-segment", "so // passes", "https://example.com//", nil},
		{allowing("/a/*/b"), "empty-segment", `Paths("/a/{part1}/b")`, "https://example.com/a//b", nil},
		{allowing("/a/*/b/**"), "empty-segment", `Paths("/a/{part1}/b/{rest...}")`, "https://example.com/a//b/a", nil},
		{allowing("/a/*/**/b"), "empty-segment", "give the path to Paths", "https://example.com/a//b", nil},
		{allowing("/a/*/*/?"), "empty-segment", "empty segment", "https://example.com/a///", nil},

		{onSite().Paths("/a", "/b").NotPaths("/a").MustBuild(), "no-effect", `the deny rule "/a" refuses this`, "", onSite().Paths("/b").NotPaths("/a").MustBuild()},
		{onSite().Schemes(scheme.Tel).PathGlobs("/a").NotPaths("/a").MustBuild(), "no-effect", "deny rule", "", nil},
		{onSite().PathGlobs("/a", "/b/*").NotPathGlobs("/a").MustBuild(), "no-effect", "leave it out", "", nil},
	}
}

func hostMistakes() []mistake {
	public := authority.NewBuilder().HostGlobs("**").PublicOnly().MustBuild()
	named := func() *authority.Builder { return authority.NewBuilder().Hosts("example.com") }
	absolute := func() *urlclassifier.Builder { return secure().Absolute() }
	return []mistake{
		{onWeb().HostGlobs("10.*").MustBuild(), "literal-syntax", "Prefixes", "https://10.com/", nil},
		{authority.NewBuilder().HostGlobs("**").DefaultPort().NotHostGlobs("163.*").MustBuild(), "literal-syntax", "NotPrefixes", "https://163.1.1.1/", nil},
		{onWeb().NotHostGlobs("bad.example").MustBuild(), "narrow-deny", `write NotHostGlobs("**.bad.example")`, "https://www.bad.example/", onWeb().NotHostGlobs("**.bad.example").MustBuild()},
		{onWeb().NotHostGlobs("*.bad.example").MustBuild(), "narrow-deny", `NotHostGlobs("*.**.bad.example")`, "https://a.b.bad.example/", onWeb().NotHostGlobs("*.**.bad.example").MustBuild()},
		{authority.NewBuilder().HostGlobs("**").DefaultPort().NotHostGlobs("bad.example").MustBuild(), "narrow-deny", "subdomain", "https://www.bad.example/", nil},

		{onWeb().HostGlobs("**").Authority(public).MustBuild(), "overridden", "leave this call out", "https://10.0.0.1/", onWeb().Authority(public).MustBuild()},
		{onWeb().Hosts("example.org").HostGlobs("**").NotHostGlobs("10.0.*").Authority(public).MustBuild(), "overridden", "allows localhost", "https://localhost/", nil},
		{onWeb().Hosts("a.example.com").Authority(authority.NewBuilder().HostGlobs("*.example.com").NotHostGlobs("a.example.com").MustBuild()).MustBuild(),
			"overridden", "host-denied", "https://a.example.com/", nil},
		{absolute().HostGlobs("**").Authority(named().DefaultPort().MustBuild()).MustBuild(), "overridden", "port-not-allowed", "https://example.com:8443/", nil},

		{onWeb().Hosts("example.com", "localhost").PublicOnly().MustBuild(), "no-effect", "PublicOnly() refuses this", "", onWeb().Hosts("example.com").PublicOnly().MustBuild()},
		{urlclassifier.HTTPS("a.example.com", "*.example.com").NotHostGlobs("a.example.com").MustBuild(), "no-effect", `"a.example.com" refuses this`, "", nil},
		{onWeb().Hosts("example.com").Authority(authority.NewBuilder().Hosts("localhost").MustBuild()).PublicOnly().MustBuild(), "no-effect", "PublicOnly()", "", nil},
		{named().Hosts("localhost").DefaultPort().PublicOnly().MustBuild(), "no-effect", "PublicOnly()", "", nil},
		{onWeb().Authority(named().Hosts("localhost").MustBuild()).PublicOnly().MustBuild(), "no-effect", "PublicOnly()", "", nil},
		{onWeb().Authority(named().Prefixes(netip.MustParsePrefix("192.0.2.0/24")).NotHostGlobs("**.example.com").MustBuild()).MustBuild(), "no-effect", "deny rule", "", nil},
		{urlclassifier.Or(urlclassifier.HTTPS("localhost").PublicOnly().MustBuild(), onSite().MustBuild()), "no-effect", "PublicOnly()", "", nil},
		{onSite().OnlyDefaultPort().Hosts("localhost").PublicOnly().MustBuild(), "no-effect", "PublicOnly()", "", nil},
		{onWeb().Schemes(scheme.HTTPS, scheme.Mailto).Hosts("localhost").PublicOnly().MustBuild(), "no-effect", "PublicOnly()", "", nil},

		{urlclassifier.HTTPS("*.github.io").MustBuild(), "strangers", "write each host that you own", "https://stranger.github.io/", urlclassifier.HTTPS("ann.github.io").MustBuild()},
		{urlclassifier.HTTPS("pr-*.github.io").MustBuild(), "strangers", "under github.io", "https://pr-stranger.github.io/", nil},
		{urlclassifier.HTTPS("example.*").MustBuild(), "strangers", "under github.io", "https://example.github.io/", nil},

		{absolute().Hosts("example.com", "example.org").MustBuild(), "any-port", "call OnlyDefaultPort()", "https://example.com:8443/", onWeb().Hosts("example.com", "example.org").MustBuild()},
		{absolute().HostGlobs("a*.b*.example.com").MustBuild(), "any-port", "every port", "https://aa.ba.example.com:8443/", nil},
		{absolute().HostGlobs("example.*").NotHostGlobs("**.io").MustBuild(), "any-port", "every port", "https://example.com:8443/", nil},
		{urlclassifier.NewBuilder().Schemes(scheme.WSS).Absolute().Authority(named().MustBuild()).MustBuild(), "any-port", "DefaultPort()", "wss://example.com:8443/", nil},
		{absolute().HostGlobs("**.example.com").NotHostGlobs("example.com").MustBuild(), "any-port", "every port", "https://www.example.com:8443/", nil},
		{absolute().Hosts("example.org").Authority(named().Ports(8443).MustBuild()).MustBuild(), "any-port", "an Authority with DefaultPort()", "https://example.org:8443/",
			absolute().Authority(named().Ports(8443).MustBuild(), authority.NewBuilder().Hosts("example.org").DefaultPort().MustBuild()).MustBuild()},
		{onWeb().Hosts("example.org").Authority(named().Ports(8443).MustBuild()).MustBuild(), "no-effect", "OnlyDefaultPort() refuses this", "", nil},
		{onWeb().HostGlobs("**").Authority(named().PublicOnly().MustBuild()).MustBuild(), "overridden", "host-not-public", "https://10.0.0.1/", nil},
		{absolute().Hosts("example.org").Authority(named().PortFunc(func(port int) bool { return port == 8443 }).MustBuild()).MustBuild(),
			"any-port", "an Authority with DefaultPort()", "https://example.org:8443/", nil},
		{named().MustBuild(), "any-port", "DefaultPort()", "https://example.com:8443/", named().DefaultPort().MustBuild()},
	}
}

func otherMistakes() []mistake {
	optional := func() *query.Builder { return query.NewBuilder().ValueMustMatch("v", isOne) }
	withQuery := func(b *query.Builder) classifier { return onSite().Query(b.MustBuild()).MustBuild() }
	onlyQ := query.NewBuilder().MayHaveKeys("q").MustBuild()
	admin := onSite().NotPathGlobs("/admin/**").MustBuild()
	return []mistake{
		{onSite().Query(needsKey("a")).Query(needsKey("b")).MustBuild(), "overridden", "a later call allows", "/?b=1", withQuery(query.NewBuilder().MustHaveKeys("a", "b"))},
		{onSite().Query(needsKey("a")).Query(query.NewBuilder().MustHaveKeys("a", "b").MustBuild()).MustBuild(), "overridden", "the first call allows", "/?a=1", nil},
		{urlclassifier.NewBuilder().Schemes(testkit.App).Absolute().Query(needsKey("a")).Query(needsKey("b")).MustBuild(), "overridden", "a later call", "myapp://example.com/?b=1", nil},
		{onSite().NotQuery(query.NewBuilder().MayHaveKeys("debug").MustHaveKeys("debug").MustBuild()).MustBuild(),
			"narrow-deny", "MustHaveKeys", "/?debug=1&unlisted=1", onSite().NotQuery(needsKey("debug")).MustBuild()},
		{onSite().NotQuery(mayHave("debug", "trace")).MustBuild(), "narrow-deny", "one more classifier for each key", "/?debug=1&unlisted=1",
			onSite().NotQuery(mayHave("debug", "trace"), needsKey("debug"), needsKey("trace")).MustBuild()},
		{onSite().Query(mayHave("page", "debug")).NotQuery(mayHave("debug")).MustBuild(), "narrow-deny", "MustHaveKeys", "/?debug=1&page=1", nil},
		{onSite().Query(needsKey("next")).Query(nextTo(onSite().MustBuild())).MustBuild(), "overridden", "the first call allows", "/?next=https%3A%2F%2Fother.example%2F", nil},
		{urlclassifier.Or(onSite().MustBuild(), content.NewBuilder().MediaTypes("text/html").MustBuild()), "script", "text/html", "data:text/html,%3Cscript%3Ealert(1)%3C/script%3E", nil},
		{withQuery(optional()), "optional-key", `add MustHaveKeys("v")`, "/", withQuery(optional().MustHaveKeys("v"))},
		{withQuery(optional().MayHaveKeys("a")), "optional-key", "leave this call out", "/", nil},

		{secure().MustBuild(), "any-text", "call Absolute()", "not a url", secure().Absolute().MustBuild()},

		{urlclassifier.Or(onSite().MustBuild(), onlyQ), "script", "with And", "javascript:alert(1)", urlclassifier.And(onSite().MustBuild(), onlyQ)},
		{onWeb().Schemes(scheme.JavaScript).MustBuild(), "script", "leave this scheme out", "javascript:alert(1)", nil},
		{onWeb().Data("image/*").MustBuild(), "script", "image/svg+xml", "data:image/svg+xml,%3Cscript%3Ealert(1)%3C/script%3E", onWeb().Data("image/png").MustBuild()},
		{onWeb().Data("image/png", "*/*").MustBuild(), "script", "text/html", "data:text/html,%3Cscript%3Ealert(1)%3C/script%3E", nil},
		{onWeb().Data("application/rss+xml").MustBuild(), "script", "application/rss+xml", "data:application/rss+xml,%3Cscript%3Ealert(1)%3C/script%3E", nil},
		{allowlist.MustNew("data:text/html"), "script", "text/html", "data:text/html,%3Cscript%3Ealert(1)%3C/script%3E", nil},

		{onWeb().Content(content.NewBuilder().MaxBytes(9).MustBuild()).MustBuild(), "no-effect", "no allowed scheme has content", "", nil},
		{onWeb().Require(allowlist.MustNew("*.github.io")).MustBuild(), "list", "write each host that you own", "", onWeb().Require(allowlist.MustNew("ann.github.io")).MustBuild()},

		{allowlist.List{}, "list", "no allow entry", "", nil},

		// Within a wrapper, a query and a fragment.
		{urlclassifier.Or(admin, admin), "narrow-deny", "NotPaths", "/admin", nil},
		{onSite().Query(nextTo(admin)).MustBuild(), "narrow-deny", "NotPaths", "/?next=%2Fadmin", nil},
		{onSite().Fragment(routeTo(admin)).MustBuild(), "narrow-deny", "NotPaths", "/#/admin", nil},
		{onSite().Query(nextTo(secure().MustBuild())).MustBuild(), "any-text", "Absolute", "/?next=not%20a%20url", nil},
		{onSite().Query(nextTo(onSite().Paths("/a").NotPaths("/a").MustBuild())).MustBuild(), "no-effect", "deny rule", "", nil},
	}
}

func TestLintFindsEachMistake(t *testing.T) {
	for i, m := range slices.Concat(pathMistakes(), hostMistakes(), otherMistakes()) {
		t.Run(fmt.Sprint(i, " ", m.code), func(t *testing.T) {
			findings := urlclassifier.Lint(m.classifier)
			if len(findings) != 1 {
				t.Fatalf("got %q, want one finding for:\n%v", findings, m.classifier)
			}
			f := findings[0]
			if f.Code != m.code || f.Example != m.example || f.Rule == "" || !strings.Contains(f.Message, m.advice) {
				t.Errorf("got %q, want the example %q and a message with %q", f, m.example, m.advice)
			}
			if m.mended != nil {
				checkMended(t, m)
			}
		})
	}
}

func checkMended(t *testing.T, m mistake) {
	t.Helper()
	if left := urlclassifier.Lint(m.mended); left != nil {
		t.Errorf("with the advice followed, got %q", left)
	}
	for _, text := range urltest.Examples(m.mended) {
		if allowsText(m.mended, text) && !allowsText(m.classifier, text) {
			t.Fatalf("following the advice allows %q", text)
		}
	}
}

func TestLintFindsAPolicyThatAllowsNothing(t *testing.T) {
	for name, pair := range map[string][2]*urlclassifier.Builder{
		"the rules on paths, as globs": {onSite().PathGlobs("/a/b").NotPaths("/a"), onSite().PathGlobs("/b").NotPaths("/a")},
		"the rules on hosts":           {urlclassifier.HTTPS("localhost").PublicOnly(), urlclassifier.HTTPS("example.com").PublicOnly()},
		"the rules on paths":           {onSite().Paths("/a/b").NotPaths("/a"), onSite().Paths("/b").NotPaths("/a")},
	} {
		want, _, _ := strings.Cut(name, ",")
		findings := urlclassifier.Lint(pair[0].MustBuild())
		if len(findings) != 2 || findings[0].Code != "no-effect" || findings[1].Code != "allows-nothing" || findings[1].Rule != want {
			t.Errorf("got %q, want no-effect, and allows-nothing for %s", findings, want)
		}
		if left := urlclassifier.Lint(pair[1].MustBuild()); left != nil {
			t.Errorf("with the advice followed, got %q", left)
		}
	}
}

func TestASensiblePolicyHasNoFinding(t *testing.T) {
	optional := func() *query.Builder { return query.NewBuilder().ValueMustMatch("v", isOne) }
	for name, c := range map[string]classifier{
		"nil":                                       nil,
		"a nil policy":                              (*urlclassifier.Policy)(nil),
		"a zero policy":                             new(urlclassifier.Policy),
		"a zero authority":                          onSite().Authority(new(authority.Classifier)).MustBuild(),
		"a zero query in NotQuery":                  onSite().NotQuery(new(query.Classifier)).MustBuild(),
		"folders that look like hosts":              onSite().NotPathGlobs("README.md/x", "setup.py/x", "localhost/x", "a:1/x").MustBuild(),
		"dot files at the root":                     onSite().NotPathGlobs("/.*", "/.*/**").MustBuild(),
		"no subfolders":                             onSite().PathGlobs("/files/**").NotPathGlobs("/files/*/**").MustBuild(),
		"a folder that a pattern names":             onSite().Paths("/u/{id}/posts").NotPathGlobs("/u/*/posts/**").MustBuild(),
		"a folder that another policy names":        urlclassifier.Or(onSite().NotPathGlobs("/admin/**").MustBuild(), onSite().Paths("/admin").MustBuild()),
		"an authority with the default port too":    onWeb().Authority(authority.NewBuilder().Hosts("example.com").Ports(8443).DefaultPort().MustBuild()).MustBuild(),
		"a local host beside a public authority":    onWeb().Hosts("localhost").Authority(authority.NewBuilder().Hosts("example.com").PublicOnly().MustBuild()).MustBuild(),
		"any host beside a named one":               onWeb().HostGlobs("**").Authority(authority.NewBuilder().Hosts("example.com").MustBuild()).MustBuild(),
		"two globs that join to no glob":            onSite().PathGlobs("/a:/**").NotPathGlobs("/x//y/**").MustBuild(),
		"a function that takes the default port":    onWeb().Authority(authority.NewBuilder().Hosts("example.com").Ports(8443).PortFunc(func(int) bool { return true }).MustBuild()).MustBuild(),
		"a key that must be repeated":               onSite().Query(mayHave("a")).NotQuery(query.NewBuilder().MayHaveKeys("a").MayNotRepeatKeys("a").MustBuild()).MustBuild(),
		"any public name beside a public authority": onWeb().PublicOnly().HostGlobs("**").Authority(authority.NewBuilder().Hosts("example.com").PublicOnly().MustBuild()).MustBuild(),
		"a file name that is a domain":              onSite().NotPathGlobs("command.com").MustBuild(),
		"a denied star":                             onWeb().NotHostGlobs("**.com", "**.bad.example").MustBuild(),
		"a Persian word":                            onSite().NotPathGlobs("/می\u200cخواهم").MustBuild(),
		"a last star":                               onSite().PathGlobs("/a/*", "/b/*/?", "/c/*.png", "/d/**").HostGlobs("**").MustBuild(),
		"ordinary marks":                            onSite().PathGlobs("/a;v=1", "/wiki/Go_(language)", "/@ann", "v1.2/a", "robots.txt").NotPathGlobs("**/.*", "**.php").MustBuild(),
		"a folder, and all below it":                onSite().NotPathGlobs("/admin", "/admin/**").MustBuild(),
		"a folder that is allowed by name":          onSite().PathGlobs("/docs", "/img/*").NotPathGlobs("/docs/**").MustBuild(),
		"a deny rule on every path":                 onSite().NotPathGlobs("/**").MustBuild(),
		"a star beside a deny rule":                 onSite().Paths("/{page}").PathGlobs("/*").NotPaths("/a").MustBuild(),
		"an optional slash":                         onSite().PathGlobs("/a/?").NotPathGlobs("/a/").MustBuild(),
		"the subdomains, not the site":              urlclassifier.HTTPS("**.example.com").NotHostGlobs("example.com").MustBuild(),
		"a denied subdomain or address":             onWeb().NotHostGlobs("ads.example.com", "192.0.2.1", "192.168.*").MustBuild(),
		"any host on any port":                      secure().HostGlobs("**").MustBuild(),
		"any name":                                  urlclassifier.HTTPS("**.*").MustBuild(),
		"named ports":                               authority.NewBuilder().Hosts("example.com").Ports(443, 8443).MustBuild(),
		"a port that another rule limits":           urlclassifier.And(secure().Hosts("example.com").MustBuild(), allowlist.MustNew("example.com", "example.com:8443")),
		"a scheme with no default port":             urlclassifier.NewBuilder().Schemes(scheme.File).Hosts("example.com").MustBuild(),
		"a host beside an authority":                onWeb().Hosts("example.org").Authority(authority.NewBuilder().Hosts("example.com").PublicOnly().MustBuild()).MustBuild(),
		"links":                                     secure().Schemes(scheme.HTTPS, scheme.Mailto).MustBuild(),
		"text that another rule refuses":            urlclassifier.And(secure().MustBuild(), onWeb().MustBuild()),
		"a local host":                              urlclassifier.HTTPS("localhost").NotHostGlobs("ads.example.com").MustBuild(),
		"any name of one label":                     urlclassifier.HTTPS("*.*").MustBuild(),
		"a file name that could be a host":          onSite().PathGlobs("readme.md").MustBuild(),
		"a star whose usual values are denied":      onSite().PathGlobs("/*").NotPathGlobs("/a", "/b.html", "/1", "/", "/admin").MustBuild(),
		"the other side of that slash":              onSite().PathGlobs("/a/?").NotPathGlobs("/a").MustBuild(),
		"a path that another policy denies":         onSite().Paths("/a").NotPaths("/z").Require(onSite().NotPaths("/a").MustBuild()).MustBuild(),
		"the port of another scheme": urlclassifier.NewBuilder().Schemes(scheme.HTTP).Absolute().OnlyDefaultPort().Hosts("example.com").
			Authority(authority.NewBuilder().Hosts("example.com").Ports(80).MustBuild()).MustBuild(),
		"a scheme that has no query":        urlclassifier.NewBuilder().Schemes(scheme.Tel).Absolute().Query(needsKey("a")).Query(optional().MustBuild()).MustBuild(),
		"a route":                           onSite().Fragment(routeTo(secure().MustBuild())).MustBuild(),
		"alternatives in one call":          onSite().Query(needsKey("a"), needsKey("b")).MustBuild(),
		"the same query twice":              onSite().Query(needsKey("a")).Query(needsKey("a")).MustBuild(),
		"a query that must not be empty":    onSite().NotQuery(query.NewBuilder().MayHaveKeys().MustBuild()).MustBuild(),
		"a listed key":                      onSite().Query(optional().MayHaveKeys("v").MustBuild()).MustBuild(),
		"a key that a function may list":    onSite().Query(optional().MayHaveKeysFunc(func(key string) bool { return key == "v" }).MustBuild()).MustBuild(),
		"a key that another rule requires":  onSite().Query(optional().MustBuild()).Require(needsKey("v")).MustBuild(),
		"content that cannot hold a script": onWeb().Data("image/*").Content(content.NewBuilder().MaxBytes(9).MustBuild()).MustBuild(),
		"a query that a script cannot have": urlclassifier.Or(onSite().MustBuild(), needsKey("a")),
		"a list that denies SVG":            allowlist.MustNew("data:image/*", "!data:image/svg+xml"),
	} {
		if findings := urlclassifier.Lint(c); findings != nil {
			t.Errorf("%s: got %q", name, findings)
		}
	}
}

func TestLintAsksABoundedNumberOfQuestions(t *testing.T) {
	asked := 0
	refuses := urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { asked++; return urlclassifier.NotAMatch })
	hosts := secure().Absolute()
	for i := range 2000 {
		hosts.Hosts(fmt.Sprintf("h%d.example.com", i))
	}
	urlclassifier.Lint(urlclassifier.And(refuses, hosts.MustBuild()))
	if asked > 5000 {
		t.Errorf("Lint asked about %d URLs for 2000 hosts", asked)
	}

	var nested classifier = onSite().Paths("/a", "/b").NotPaths("/a").MustBuild()
	for depth := 1; depth <= 4; depth++ {
		nested = onSite().Query(nextTo(nested)).MustBuild()
		if found := urlclassifier.Lint(nested) != nil; found != (depth <= 3) {
			t.Errorf("at depth %d, got a finding: %v", depth, found)
		}
	}
}

func TestEveryFindingOfARandomClassifierIsTrue(t *testing.T) {
	saysPasses := []string{"narrow-deny", "overridden", "strangers", "any-port", "any-text", "empty-segment", "optional-key", "script"}
	g := generator{testkit.Seeded(38), 5}
	counts := map[string]int{}
	for range map[bool]int{false: 2000, true: 100}[testing.Short()] {
		c := g.classifier(2)
		for _, f := range urlclassifier.Lint(c) {
			counts[f.Code]++
			needsExample := f.Example != "" || slices.Contains(saysPasses, f.Code)
			if needsExample && (f.Example == "" || !allowsText(c, f.Example)) {
				t.Fatalf("the example of %q does not match:\n%v", f, c)
			}
			if f.Code != "allows-nothing" {
				continue
			}
			for _, text := range urltest.Examples(c, g.url(), g.url()) {
				if allowsText(c, text) {
					t.Fatalf("got %q, but %q matches:\n%v", f, text, c)
				}
			}
		}
	}
	t.Log(counts)
	for _, code := range append(saysPasses, "allows-nothing") {
		if counts[code] == 0 && !testing.Short() {
			t.Errorf("no classifier has the finding %s", code)
		}
	}
}

func ExampleLint() {
	pages := urlclassifier.HTTPS("example.com").NotPathGlobs("/admin/**").MustBuild()
	for _, f := range urlclassifier.Lint(pages) {
		fmt.Println(f.Code, f.Rule, f.Example)
		fmt.Println(f.Message)
	}
	// Output:
	// narrow-deny NotPathGlobs("/admin/**") https://example.com/admin
	// this denies the paths below /admin in this letter case, but /admin itself passes; write NotPaths("/admin")
}
