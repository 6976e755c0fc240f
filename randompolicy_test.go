package urlclassifier_test

import (
	"math/rand/v2"
	"net/netip"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// This file makes random classifiers with every method of the builders, and URLs that are near
// their rules. Each method that takes a function always gets the same one.

type generator struct {
	*rand.Rand
	rarity int // a builder calls about one in so many of its methods
}

// sometimes makes each of the calls, or leaves it out.
func (g generator) sometimes(calls ...func()) {
	for _, call := range calls {
		if g.IntN(g.rarity) == 0 {
			call()
		}
	}
}

// few returns one or two of the choices, and now and then none.
func few[T any](g generator, choices ...T) (picked []T) {
	for range testkit.Pick(g.Rand, 0, 1, 1, 1, 1, 1, 2, 2, 2, 2) {
		picked = append(picked, testkit.Pick(g.Rand, choices...))
	}
	return picked
}

func (g generator) hosts() []string {
	return few(g, "example.com", "example.com", "www.example.com", "other.example", "10.0.0.1")
}

func (g generator) hostGlobs() []string {
	return few(g, "**.example.com", "*.example.com", "example.*", "**", "10.0.*", "10.*", "w*.example.com")
}

func (g generator) plainHostGlobs() []string {
	return few(g, "**.example.com", "**.example.com", "*.example.com", "**", "10.0.*", "other.example")
}

func (g generator) patterns() []string {
	return few(g, "/pub/{rest...}", "/{first}", "/{first}/{second}", "/admin", "/{page}.html", "/", "/pub/?")
}

func (g generator) pathGlobs() []string {
	return few(g, "/*/*", "/pub/**", "/pub/**", "/admin", "/admin/**", "/*", "/", "**.html", "/pub/?", "/**")
}

func (g generator) keys() []string { return few(g, "q", "role", "next") }

func (g generator) corners() []urlvalue.CornerCase {
	return few(g, urlvalue.EncodedDots, urlvalue.EncodedDots, urlvalue.RootParent, urlvalue.Backslash, urlvalue.BadEscape,
		urlvalue.ControlCharacter, urlvalue.AmbiguousPath, testkit.AllCorners)
}

func (g generator) authority() *authority.Classifier {
	b := authority.NewBuilder().HostGlobs(g.hostGlobs()...)
	ranges := func() []netip.Prefix {
		return few(g, netip.MustParsePrefix("10.0.0.0/8"), netip.MustParsePrefix("192.0.2.0/24"))
	}
	g.sometimes(
		func() { b.Hosts(g.hosts()...) },
		func() { b.Prefixes(ranges()...) },
		func() { b.NotHostGlobs(g.hostGlobs()...) },
		func() { b.NotPrefixes(ranges()...) },
		func() { b.PublicOnly() },
		func() { b.Ports(few(g, 443, 8443)...) },
		func() { b.PortFunc(func(port int) bool { return port < 100 }) },
		func() { b.DefaultPort() },
		func() { b.Usernames(few(g, "ann", "git")...) },
		func() { b.UsernameFunc(func(name string) bool { return name != "ann" }) },
	)
	return b.MustBuild()
}

func (g generator) query(depth int) *query.Classifier {
	b := g.deniedQuery(depth)
	g.sometimes(func() { b.Optional(testkit.Pick(g.Rand, "role", "q"), testkit.Pick(g.Rand, `\d+`, "admin|x")) })
	return b.MustBuild()
}

// deniedQuery has the rules that NotQuery takes.
func (g generator) deniedQuery(depth int) *query.Builder {
	b := query.NewBuilder()
	g.sometimes(
		func() { b.MayHaveKeys(g.keys()...) },
		func() { b.MayHaveKeysFunc(func(key string) bool { return len(key) == 4 }) },
		func() { b.MustHaveKeys(g.keys()...) },
		func() { b.MayNotRepeatKeys(g.keys()...) },
		func() { b.MayNotRepeatKeysFunc(func(key string) bool { return key != "q" }) },
		func() {
			b.ValueMustMatch(testkit.Pick(g.Rand, "role", "q"), func(value string, _ bool) bool { return value == "admin" })
		},
		func() { b.ValueAsURL("next", g.classifier(depth-1)) },
		func() { b.Required(testkit.Pick(g.Rand, "role", "q"), testkit.Pick(g.Rand, `\d+`, "admin|x")) },
	)
	return b
}

func (g generator) fragment(depth int) *fragment.Classifier {
	b := fragment.NewBuilder()
	g.sometimes(
		func() { b.Matches(func(text string, _ bool) bool { return !strings.Contains(text, "/") }) },
		func() { b.AsRelativeURL(g.classifier(depth - 1)) },
	)
	return b.MustBuild()
}

func (g generator) content() *content.Classifier {
	b := content.NewBuilder()
	g.sometimes(
		func() { b.MediaTypes(few(g, "image/*", "text/plain")...) },
		func() { b.MaxBytes(testkit.Pick(g.Rand, 1, 5)) },
		func() { b.Prefixes(few(g, "a", "ann")...) },
		func() { b.Text(func(text string) bool { return !strings.Contains(text, "@") }) },
		func() { b.Bytes(func(data []byte) bool { return len(data) != 1 }) },
	)
	return b.MustBuild()
}

// policy returns a policy in which other classifiers are nested up to depth levels.
func (g generator) policy(depth int) *urlclassifier.Policy {
	r := g.Rand
	b := urlclassifier.NewBuilder().Schemes(testkit.Pick(r, scheme.HTTPS, scheme.HTTPS, scheme.HTTPS, scheme.HTTP))
	if r.IntN(5) == 0 {
		b = urlclassifier.HTTPS(g.plainHostGlobs()...)
	} else {
		g.sometimes(
			func() { testkit.Pick(r, b.Absolute, b.Relative)() },
			func() { b.Authority(few(g, g.authority(), g.authority())...) },
		)
	}
	queries := func() *urlclassifier.Builder { return b.Query(few(g, g.query(depth), g.query(depth))...) }
	fragments := func() *urlclassifier.Builder { return b.Fragment(few(g, g.fragment(depth), g.fragment(depth))...) }
	g.sometimes(
		func() { b.Schemes(few(g, scheme.HTTP, scheme.Mailto, scheme.File, testkit.App, testkit.App)...) },
		func() { b.Data(few(g, "image/png", "text/*")...) },
		func() { b.Hosts(g.hosts()...) },
		func() { b.HostGlobs(g.hostGlobs()...) },
		func() { b.NotHostGlobs(g.plainHostGlobs()...) },
		func() { testkit.Pick(r, b.PublicOnly, b.OnlyDefaultPort)() },
		func() { b.Paths(g.patterns()...) },
		func() { b.Paths("/{first}/?").Where("first", testkit.Pick(r, "[a-z]+", "p.*")) },
		func() { b.NotPaths(g.patterns()...) },
		func() { b.MaxLength(testkit.Pick(r, 5, 25, 40)) },
		func() { b.Name(testkit.Pick(r, "one", "two")) },
		func() { b.PathGlobs(g.pathGlobs()...) },
		func() { b.NotPathGlobs(g.pathGlobs()...) },
		func() { testkit.Pick(r, queries, queries, b.NoQuery)() },
		func() { b.NotQuery(g.deniedQuery(depth).MustBuild()) },
		func() { testkit.Pick(r, fragments, fragments, b.NoFragment)() },
		func() { b.NotFragment(g.fragment(depth)) },
		func() { b.Content(few(g, g.content(), g.content())...) },
		func() { b.Tolerate(g.corners()...) },
	)
	if g.IntN(2) == 0 {
		b.EncodedDots(testkit.Pick(g.Rand, urlclassifier.DoNotMatch, urlclassifier.MatchAsPath, urlclassifier.MatchAsDecoded))
	}
	for depth > 0 && g.IntN(3) == 0 {
		b.Require(g.classifier(depth - 1))
	}
	return b.MustBuild()
}

func (g generator) list() allowlist.List {
	return allowlist.MustNew(append(few(g, "/**", "/pub/**", "**.example.com", "http*://**:*", "example.com/pub/**"),
		few(g, "!/admin", "!www.example.com", "myapp:", "mailto:", "data:image/png", "http://other.example")...)...)
}

// fickle is a caller's function that gives each of the three answers.
var fickle = urlclassifier.Func(func(u urlvalue.Value) urlclassifier.Classification {
	switch {
	case u.Port() == 80:
		return invalid
	case strings.Contains(u.Path(), "admin"), u.Host() == "other.example":
		return notAMatch
	}
	return match
})

func (g generator) classifier(depth int) classifier {
	if depth < 0 {
		return g.list()
	}
	members := func() []classifier {
		return few(g, g.classifier(depth-1), g.classifier(depth-1), classifier(g.policy(depth-1)))
	}
	policy := func() classifier { return g.policy(depth) }
	return testkit.Pick(g.Rand, policy, policy, policy, policy, policy,
		func() classifier { return urlclassifier.Or(members()...) },
		func() classifier { return urlclassifier.Or(append(members(), members()...)...) },
		func() classifier { return urlclassifier.And(members()...) },
		func() classifier { return urlclassifier.Tolerate(g.classifier(depth-1), g.corners()...) },
		func() classifier { return restrict(g.classifier(depth - 1)) },
		func() classifier { return g.list() },
		func() classifier { return fickle },
		func() classifier {
			return testkit.Pick[classifier](g.Rand, g.authority(), g.query(depth), g.fragment(depth), g.content())
		},
	)()
}

func (g generator) url() string {
	r := g.Rand
	if r.IntN(5) == 0 {
		return testkit.Pick(r, testkit.Odd, testkit.OddApp, testkit.OddData, testkit.OddRelative)(r)
	}
	start := testkit.Pick(r, "https://", "https://", "https://", "https://", "http://", "//", "myapp://", "my\tapp://") +
		testkit.Pick(r, "", "", "", "", "", "", "", "ann@", "git@") +
		testkit.Pick(r, "example.com", "example.com", "www.example.com", "other.example", "ads.example", "10.0.0.1", "10.com", "192.0.2.1") +
		testkit.Pick(r, "", "", "", "", ":8443", ":80")
	if r.IntN(4) == 0 {
		start = testkit.Pick(r, "", "", "", "", "pub", "..", "mailto:ann@example.com", "data:image/png,ab", "data:text/plain,a", "file://")
	}
	return start +
		testkit.Several(r, 3, "/pub", "/pub", "/admin", "/a.html", "/", "/%2e%2e", "/%2e%2e", "/..") +
		testkit.Pick(r, "", "", "", "?"+testkit.Several(r, 3, "q=1&", "q=admin&", "role=admin&", "role=x&", "next=/pub/a&", "next=//other.example&", "x&", "q=1;", "%")) +
		testkit.Pick(r, "", "", "", "", "#top", "#/pub/a", "#/../admin", "#")
}
