package urltest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urltest"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestCheckLink(t *testing.T) {
	rules := allowlist.MustNew("/app/**", "shop.com/ok/**", "myapp://cb", "mailto:", "https://[fe80::1]")
	const onSite, unreadable = "https://site.example/app/page", "nobody can tell"
	for _, c := range []struct{ name, page, link, wantError string }{
		{"a path", "/app/", "/app/a", ""},
		{"a relative path", "/app/a/b", "../c", ""},
		{"a relative path that leaves", "/app/a", "../admin", `"/admin"`},
		{"the empty link", "/app/a", "", ""},
		{"the empty link on a page that is not allowed", "/login", "", `"/login"`},
		{"a host", "/", "//shop.com/ok/a", ""},
		{"the scheme of the page", "http://site.example/", "//shop.com/ok/a", `"http://shop.com/ok/a"`},
		{"the page's origin, as a path", onSite, "https://site.example:443/app/a?b#c", ""},
		{"the page's origin, as a URL", "https://shop.com/", "ok/a", ""},
		{"the page's origin, outside the rules", onSite, "/admin", `"https://site.example/admin"`},
		{"another origin with an allowed path", onSite, "https://site.example:8443/app/a", "host-not-allowed"},
		{"a path on the origin that looks like a host", onSite, "https://site.example//shop.com/ok/a", "takes a browser"},
		{"credentials of the page", "https://ann:pw@site.example/app/", "a", ""},
		{"about:invalid", "/", "about:invalid", ""},
		{"about:invalid with a fragment", "/", "about:invalid#why", ""},
		{"about:blank", "/", "about:blank", "scheme-not-allowed"},
		{"a script", "/", " java\tscript:alert(1)", `"javascript:alert(1)"`},
		{"a backslash that leaves", "/app/", `/\other.example`, `"https://other.example/"`},
		{"a NUL that browsers trim", "/app/", "\x00//other.example", `"https://other.example/"`},
		{"harmless corner cases", "/app/", "\\..\\x/%2e%2e/app/\n%00%/%0A/..%2F", ""},
		{"bytes that are not UTF-8", "/app/", "/app/\xff\ufffd", ""},
		{"and where they lead", "/", "/\xff\ufffd", `"/%FF%EF%BF%BD"`},
		{"credentials", "/", "https://ann:p@w@shop.com/ok/@a", ""},
		{"credentials behind tabs and backslashes", "/", "/\t\\ann:pw@shop.com\\ok\\@a", ""},
		{"credentials before another host", "/", "https://shop.com@other.example/ok/a", `"https://other.example/ok/a"`},
		{"a backslash ends the credentials", "/", `https://other.example\@shop.com/ok/a`, `"https://other.example/@shop.com/ok/a"`},
		{"in an app's URL it does not", "/", `myapp://a\@cb`, ""},
		{"nor does it end a segment there", "myapp://page/x", `/admin\..\app/a`, unreadable},
		{"or in any other URL that is not the web's", "other://page/x", `/admin\..\app/a`, unreadable},
		{"an at sign in a path", "/app/", "/ann@app/a", `"/ann@app/a"`},
		{"an e-mail address", "/", "mailto:ann@example.com", ""},
		{"credentials and no host", "/", "https://ann@/shop.com/ok/a", unreadable},
		{"credentials and no host in an app's URL", "/", "myapp://ann@/a", unreadable},
		{"credentials in a file URL", "/", "file://ann@host/a", unreadable},
		{"no slashes", "/", "https:shop.com/ok/a", unreadable},
		{"three slashes", "/", "///ann@shop.com/ok/a", unreadable},
		{"a sharp s", "/", "//faß.example", "xn--fa-hia.example"},
		{"a capital sharp s, on which browsers differ", "/", "//FAẞ.example", unreadable},
		{"a zone", "/", "https://[fe80::1%25eth0]/", unreadable},
		{"a bad page", "https://", "/app/a", "is no URL or path"},
	} {
		t.Run(c.name, func(t *testing.T) {
			err := urltest.CheckLink(rules, c.page, c.link)
			if c.wantError != "" {
				testkit.ErrorHas(t, err, c.wantError)
			} else if err != nil {
				t.Error(err)
			}
		})
	}
	denying := allowlist.MustNew("/**", "!site.example/admin")
	testkit.ErrorHas(t, urltest.CheckLink(denying, onSite, "https://site.example/admin/a"), "rule-denied")
	testkit.ErrorHas(t, urltest.CheckLink(nil, "/", "/a"), "no-classifier")
	signed := urlclassifier.And(rules, query.NewBuilder().MustHaveKeys("sig").MustBuild())
	testkit.ErrorHas(t, urltest.CheckLink(signed, "/", "/app/a?sig=1;"), "semicolon")
}

func ExampleCheckLink() {
	targets := allowlist.MustNew("/**")
	fmt.Println(urltest.CheckLink(targets, "/login", "/account"))
	fmt.Println(urltest.CheckLink(targets, "/login", `/\other.example`))
	// Output:
	// <nil>
	// urltest: the link "/\\other.example" takes a browser to "https://other.example/", which is NOT_A_MATCH: the host is not one of the allowed hosts (host-not-allowed)
}

// The page is that of an httptest server: plain http, a private address and a port of its own.
func TestAPathThatIsAllowedPassesOnAnyPage(t *testing.T) {
	const page = "http://127.0.0.1:8080/login"
	for name, c := range map[string]urlclassifier.Classifier{
		"a policy for https":                       web().Relative().Paths("/a").MustBuild(),
		"only the default port":                    web().Schemes(scheme.HTTP).OnlyDefaultPort().Paths("/a").MustBuild(),
		"a later member":                           urlclassifier.Or(shop().MustBuild(), web().Relative().Paths("/a").MustBuild()),
		"a member beside one that denies the host": urlclassifier.Or(allowlist.MustNew("https://**:*/x", "!127.0.0.0/8"), web().Relative().Paths("/a").MustBuild()),
		"a member beside one that denies the path": urlclassifier.Tolerate(urlclassifier.And(
			urlclassifier.Or(allowlist.MustNew("shop.com", "!/a"), web().Relative().Paths("/a").MustBuild())), urlvalue.NUL),
		"both as a path and as a URL": urlclassifier.And(
			web().Schemes(scheme.HTTP).Relative().MustBuild(), allowlist.MustNew("http://127.0.0.1:8080/a")),
	} {
		t.Run(name, func(t *testing.T) {
			for _, link := range []string{"/a", "a", "http://127.0.0.1:8080/a"} {
				if err := urltest.CheckLink(c, page, link); err != nil {
					t.Error(err)
				}
			}
			for _, link := range []string{"/b", "http://127.0.0.1:8081/a", "//other.example:8080/a"} {
				testkit.ErrorHas(t, urltest.CheckLink(c, page, link), "takes a browser to")
			}
		})
	}
}

func TestAPathThatIsAllowedPassesOnAnHTTPSPageWithAPort(t *testing.T) {
	if err := urltest.CheckLink(web().OnlyDefaultPort().MustBuild(), "https://127.0.0.1:8443/login", "/a"); err != nil {
		t.Error(err)
	}
}

func TestADenyRuleOnThePagesHostOutranksAnAllowedPath(t *testing.T) {
	onSite, denying := web().Relative().MustBuild(), allowlist.MustNew("/**", "!http://example.com")
	blocked := builder.Must(blocklist.Parse(strings.NewReader("example.com")))
	getsFurther := web().Schemes(scheme.HTTP).Hosts("example.com").Paths("/b").MustBuild()
	for name, c := range map[string]urlclassifier.Classifier{
		"a list":                      denying,
		"a policy":                    web().NotHostGlobs("example.com").MustBuild(),
		"a block list":                blocked.Restrict(onSite),
		"after another refusal":       urlclassifier.And(web().PublicOnly().Relative().MustBuild(), denying),
		"in an Or":                    urlclassifier.Or(denying, getsFurther),
		"in an Or in an And":          urlclassifier.And(onSite, urlclassifier.Or(denying, getsFurther)),
		"in an Or that is required":   web().Relative().Require(urlclassifier.Or(denying, getsFurther)).MustBuild(),
		"in an Or that is tolerant":   urlclassifier.Tolerate(urlclassifier.Or(denying, getsFurther), urlvalue.NUL),
		"in an Or that is restricted": builder.Must(blocklist.Parse(strings.NewReader("ads.example"))).Restrict(urlclassifier.Or(denying, getsFurther)),
	} {
		t.Run(name, func(t *testing.T) {
			testkit.ErrorHas(t, urltest.CheckLink(c, "http://example.com/login", "/a"), "takes a browser to")
			if err := urltest.CheckLink(c, "http://example.org/login", "/a"); err != nil {
				t.Errorf("on another host, got %v", err)
			}
		})
	}
}

func TestAPlainHTTPPageIsNotTakenForHTTPS(t *testing.T) {
	err := urltest.CheckLink(allowlist.MustNew("https://example.com"), "http://example.com/login", "/a")
	testkit.ErrorHas(t, err, `takes a browser to "http://example.com/a"`)
}

// oneApp allows a scheme that the parser does not know.
type oneApp struct{}

func (oneApp) Classify(v urlvalue.Value) urlclassifier.Classification {
	if strings.HasPrefix(v.String(), "capacitor://localhost/") {
		return urlclassifier.Match
	}
	return urlclassifier.NotAMatch
}

func TestOnAnAppsPage(t *testing.T) {
	for name, c := range map[string]struct {
		c    urlclassifier.Classifier
		link string
	}{
		"another unknown scheme is another origin":                {allowlist.MustNew("/ok/**"), "intent://localhost/ok/a"},
		"also for a caller's classifier":                          {oneApp{}, "intent://localhost/ok/a"},
		"a deny entry holds with no entry that allows the scheme": {allowlist.MustNew("/**", "!capacitor://localhost/admin"), "/admin"},
	} {
		t.Run(name, func(t *testing.T) {
			testkit.ErrorHas(t, urltest.CheckLink(c.c, "capacitor://localhost/login", c.link), "takes a browser to")
		})
	}
	if err := urltest.CheckLink(oneApp{}, "capacitor://localhost/login", "/a"); err != nil {
		t.Error(err)
	}
}
