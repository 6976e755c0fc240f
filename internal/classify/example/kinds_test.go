package example_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/example"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/rules/blocklist"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A row has regular expressions, with white space between them. Each must match all of some URL in has,
// and of none in lacks.
type row struct {
	name       string
	c          verdict.Classifier
	has, lacks string
}

func expectURLs(t *testing.T, kind func(*example.Generator) []string, rows []row) {
	t.Helper()
	for _, r := range rows {
		t.Run(r.name, func(t *testing.T) {
			urls := kind(example.New(node.Of(r.c)))
			find := func(expression string) int {
				return slices.IndexFunc(urls, regexp.MustCompile(`(?s)^(?:`+expression+`)$`).MatchString)
			}
			for expression := range strings.FieldsSeq(r.has) {
				if find(expression) < 0 {
					t.Errorf("no URL is like %s; got %.2000s", expression, fmt.Sprint(urls))
				}
			}
			for expression := range strings.FieldsSeq(r.lacks) {
				if i := find(expression); i >= 0 {
					t.Errorf("got %.200q, want nothing like %s", urls[i], expression)
				}
			}
		})
	}
}

func shop() *urlclassifier.Builder { return urlclassifier.HTTPS("shop.com") }

func web() *urlclassifier.Builder { return urlclassifier.NewBuilder().Schemes(scheme.HTTPS) }

func keys() *query.Builder { return query.NewBuilder() }

func list(entries string) allowlist.List { return allowlist.MustNew(strings.Fields(entries)...) }

func withNext(c verdict.Classifier) verdict.Classifier {
	return shop().Query(keys().MustHaveKeys("next").ValueAsURL("next", c).MustBuild()).MustBuild()
}

func TestMatches(t *testing.T) {
	onShop := func() *authority.Builder { return authority.NewBuilder().Hosts("shop.com").Ports(81) }
	pathOnly := builder.Must(scheme.New("doc", 0, scheme.Path))
	blocked := builder.Must(blocklist.Parse(strings.NewReader("shop.com")))
	needs := func(key string) verdict.Classifier { return keys().MustHaveKeys(key).MustBuild() }
	anyUser := authority.NewBuilder().Hosts("shop.com").Usernames("git").MustBuild()
	twoHosts := func() *urlclassifier.Builder {
		return urlclassifier.HTTPS("a.com", "x.b.com").Paths("/r", "/s").Query(keys().MustHaveKeys("k").MustBuild())
	}
	getsFurther := urlclassifier.HTTPS("a.com").Paths("/z").MustBuild()
	isTop := func(f string, _ bool) bool { return f == "top" }
	inFragment := func(b *fragment.Builder) verdict.Classifier { return shop().Fragment(b.MustBuild()).MustBuild() }
	expectURLs(t, (*example.Generator).MatchURLs, []row{
		{"a value that another rule denies", shop().Paths("/a", "/b").NotPaths("/a").MustBuild(), `.*/b`, `.*/a`},
		{"other rules show on a web URL", urlclassifier.NewBuilder().Schemes(scheme.Mailto, scheme.HTTPS).Query(keys().Optional("k", "v").MustBuild()).MustBuild(),
			`https://example.com/\?k=v`, `mailto:.*k=v`},
		{"and on one with a path", web().Schemes(scheme.Mailto).Hosts("a.com", "b.com").MustBuild(), `https://b.com/`, `https://b.com`},
		{"an app with a host and without", urlclassifier.NewBuilder().Schemes(testkit.App).Absolute().MustBuild(), `myapp://example.com/ myapp:/`, ``},
		{"a second scheme, on a host", shop().Schemes(scheme.HTTP).MustBuild(), `http://shop.com/ https://shop.com/`, ``},
		{"any port", authority.NewBuilder().Hosts("shop.com").MustBuild(), `https://shop.com:8080/`, ``},
		{"a host that a block list takes out", blocked.Restrict(list("shop.com cdn.net")), `https://cdn.net/`, `https://shop.com/`},
		{"a key for each of four classifiers", urlclassifier.And(needs("a"), needs("b"), needs("c"), needs("d")), `.*\?a=1&b=1&c=1&d=1`, ``},
		{"an INVALID URL is no step to a match", urlclassifier.And(shop().Paths("/x").MustBuild(), needs("a"), anyUser), `https://shop.com/x\?a=1`, ``},
		{"an And within an Or", urlclassifier.Or(urlclassifier.And(twoHosts().MustBuild(), list("**.b.com")), getsFurther), `https://x.b.com/r\?k=1 https://x.b.com/s\?k=1`, ``},
		{"Require within an Or", urlclassifier.Or(twoHosts().Require(list("**.b.com")).MustBuild(), getsFurther), `https://x.b.com/s\?k=1`, ``},
		{"a URL that only another member allows", urlclassifier.Or(urlclassifier.And(list("a.com/x"), list("b.com")), list("a.com/*")), ``, `https://a.com/x`},
		{"an And within an And", urlclassifier.And(needs("a"), urlclassifier.Or(urlclassifier.And(list("myapp://a/x"), needs("b")), getsFurther)), `myapp://a/x\?(a=1&b=1|b=1&a=1)`, ``},
		{"the default port of each scheme", web().Schemes(scheme.HTTP).Hosts("a.com").Authority(onShop().DefaultPort().MustBuild()).MustBuild(), `http://shop.com/ https://shop.com/`, ``},
		{"a list that needs another host and another port", web().Hosts("a.com", "x.b.com").Authority(onShop().MustBuild()).Paths("/r", "/s").Require(list("**.b.com")).MustBuild(),
			`https://x.b.com/r https://x.b.com/s`, ``},
		{"a blob has a host", shop().Schemes(scheme.Blob).MustBuild(), `blob:https://shop.com/a`, ``},
		{"a scheme with no host", shop().Schemes(pathOnly).MustBuild(), `doc:/`, ``},
		{"the default port beside another", onShop().DefaultPort().MustBuild(), `https://shop.com/ https://shop.com:81/`, ``},
		{"the default port of an authority", web().Absolute().Authority(authority.NewBuilder().Hosts("a.com").Ports(81).MustBuild(), onShop().DefaultPort().MustBuild()).MustBuild(),
			`https://shop.com/`, ``},
		{"a function on ports", onShop().PortFunc(func(port int) bool { return port == 8080 }).MustBuild(), `https://shop.com:8080/`, ``},
		{"each key has its own values", keys().Required("a", "yes").Optional("b", ".+").MustBuild(), `.*a=yes&b=1`, `.*b=yes`},
		{"any fragment", inFragment(fragment.NewBuilder()), `.*#top`, ``},
		{"a function beside routes", inFragment(fragment.NewBuilder().AsRelativeURL(list("/a")).Matches(isTop)), `.*#top .*#/a`, ``},
		{"a nested URL and its changes", withNext(list("cdn.net:*/**")), `.*cdn.net%3A22%2F .*cdn.net%2Fadmin`, ``},
		{"what a nested deny rule leaves open", withNext(list("/** !/x/y")), `.*next=%2Fx1%2Fy`, ``},
		{"a URL in that URL has no changes", withNext(withNext(list("cdn.net:*"))), `.*cdn.net%252F`, `.*cdn.net%253A22%252F`},
		{"three levels", withNext(withNext(withNext(list("cdn.net")))), `.*cdn.net.*`, ``},
		{"but not four", withNext(withNext(withNext(withNext(list("cdn.net"))))), ``, `.*cdn.net.*`},
		{"no URL is padded to a limit", web().Data("text/plain").Content(content.NewBuilder().MaxBytes(1000).MustBuild()).MustBuild(), `data:.*`, `.{100,}`},
	})
}

func TestNoMatchComesTwice(t *testing.T) {
	got := example.New(node.Of(shop().Paths("/a").MustBuild())).MatchURLs()
	if want := []string{"https://shop.com/a"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNearMisses(t *testing.T) {
	expectURLs(t, (*example.Generator).NearURLs, []row{
		{"a host", list("https://** !ci.eu.shop.com"),
			`https://eu.shop.com/ https://other.eu.shop.com/ https://ci.shop.com/ https://cix.eu.shop.com/ https://xci.eu.shop.com/ https://ci.eu.shop.test/ https://CI.EU.SHOP.COM/`, ``},
		{"the domain of denied subdomains", list("https://** !*.ads.net"), `https://a.ads.net/ https://ads.net/`, ``},
		{"an address", list("https://** !192.0.2.7"), `https://192.0.2.6/ https://192.0.2.8/ https://\[64:ff9b::192.0.2.7\]/ https://3221225991/`, ``},
		{"a range", list("https://** !192.0.2.16/28"), `https://192.0.2.15/ https://192.0.2.32/`, ``},
		{"a path", shop().NotPaths("/files/0/admin").MustBuild(), `.*m/files/01/admin .*m/files1/0/admin .*m/a/files/0/admin .*m/files/0 .*m/FILES/0/ADMIN`, ``},
		{"a path on this site, after an entry with no path", list("data:image/png /** !/a/b"), `/a`, ``},
		{"a denied path, on the host and in the folder of an entry", list("shop.com:81/x/** !/x/y"), `https://shop.com:81/x/y`, ``},
		{"another file with that ending", shop().NotPaths("/x/setup.jsp").MustBuild(), `.*m/x/a.jsp`, ``},
		{"a required key that is missing", shop().Query(keys().Required("v", "1").MustBuild()).MustBuild(), `https://shop.com/`, ``},
		{"a fragment rule with no route", shop().Fragment(fragment.NewBuilder().AsRelativeURL(list("cdn.net")).MustBuild()).MustBuild(), ``, `.*cdn.net.*`},
	})
}

func TestGuesses(t *testing.T) {
	closed := func() *urlclassifier.Builder { return shop().NoQuery().NoFragment() }
	expectURLs(t, (*example.Generator).GuessedURLs, []row{
		{"no gap", closed().Paths("/a").MustBuild(), ``, `.*`},
		{"any path", closed().MustBuild(), `.*m/admin .*m/admin/a .*m/.git/config .*m/a.exe .*m/admin/users .*m/api/internal .*m/api/a.php`, `.*m/wiki/token`},
		{"below a folder", closed().PathGlobs("/x/**").MustBuild(), `.*m/x/admin .*m/x/.env .*m/x/admin/users`, `.*m/admin`},
		{"a wildcard before more text", closed().Paths("/{owner}/x").MustBuild(), `.*m/admin/x`, ``},
		{"a closed folder takes no guesses from an open one", closed().Paths("/a/b/c/d/e/f/g/{x}").MustBuild(), `.*/g/token`, ``},
		{"a denied name is left out", closed().NotPaths("/admin").MustBuild(), `.*m/internal`, `.*m/admin`},
		{"a path that is denied elsewhere", closed().PathGlobs("/x/**", "/y/**").NotPaths("/x/pay/roll").MustBuild(), `.*m/y/roll .*m/y/x/pay/roll`, ``},
		{"subdomains", list("**.shop.com/"), `https://admin.shop.com/ https://a.dev.shop.com/`, `https://admin.com/`},
		{"a subdomain that is denied elsewhere", list("*.shop.com/ *.cdn.net/ !payroll.shop.com"), `https://payroll.cdn.net/`, ``},
		{"no name is put before a public suffix", list("shop.co.uk/ https://**/"), `https://admin.shop.co.uk/`, `https://admin.co.uk/`},
		{"private hosts", list("https://**/"), `https://172.16.0.1/ https://\[fd00::1\]/ https://metadata.google.internal/`, ``},
		{"ports", list("shop.com:*/"), `https://shop.com:6379/`, ``},
		{"a query", shop().Paths("/a").MustBuild(), `.*/a\?debug=true .*/a\?next=1&next=https://other.example/`, ``},
		{"a query with a required key", shop().Paths("/a").Query(keys().Required("v", "1").MustBuild()).MustBuild(), `.*\?v=1&debug=true`, ``},
		{"routes", shop().Paths("/a").MustBuild(), `.*#/admin .*#/admin/users`, ``},
		{"one URL of a policy for each gap", urlclassifier.HTTPS("a.com", "b.com").MustBuild(), `https://a.com/admin`, `https://b.com/.*`},
		{"each host of a list for a path", list("a.com b.com"), `https://a.com/admin https://b.com/admin`, `https://b.com/\?.*`},
		{"each member of an Or", urlclassifier.Or(closed().MustBuild(), urlclassifier.HTTPS("b.com").MustBuild()), `https://shop.com/admin https://b.com/admin`, ``},
		{"a URL with no place for the part does not count", list("data:image/png shop.com/"), `https://shop.com/\?debug=true`, `data:image/png,a`},
	})
}

func TestEachFormOfURLGetsItsOwnChanges(t *testing.T) {
	expectURLs(t, (*example.Generator).FormURLs, []row{
		{"a list", list("a.com b.com mailto: /x"), `https://a.com/.* mailto:.* /x`, `https://b.com/.*`},
	})
}

func TestSpellings(t *testing.T) {
	expectURLs(t, (*example.Generator).SpelledURLs, []row{
		{"a URL", list("shop.com/x"), `https://SHOP.COM/x https://shop.com/%78`, ``},
		{"a path on this site gets no host", list("/x"), `/%78`, `https://\./x`},
		{"the stranger is not a host of the rules", list("other.example/x"), `//other.test`, `//other.example`},
	})
}

func TestAToleratedCornerCaseHasAURLOfItsOwn(t *testing.T) {
	signed := shop().Query(keys().MustHaveKeys("sig").MustBuild())
	expectURLs(t, (*example.Generator).CornerURLs, []row{
		{"a strategy on dots", shop().EncodedDots(urlclassifier.MatchAsDecoded).MustBuild(), `.*%2e%2e.*`, ``},
		{"a semicolon", signed.Tolerate(urlvalue.Semicolon).MustBuild(), `.*\?sig=1;`, ``},
	})
}

func TestAMemberOfAnOrWithinAnOrIsAnAlternative(t *testing.T) {
	inner := urlclassifier.And(urlclassifier.Or(list("a.com")), list("https://**"))
	for _, leaf := range example.New(node.Of(urlclassifier.Or(inner, list("b.com")))).Leaves {
		if !leaf.IsAlternative {
			t.Errorf("this is no alternative: %v", leaf.Node.Rules())
		}
	}
}
