package urlclassifier_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func allReasons(c classifier, text string) string {
	var reasons []string
	for _, e := range urlclassifier.ExplainAll(c, urlvalue.Parse(text)) {
		reasons = append(reasons, string(e.Reason))
	}
	return strings.Join(reasons, " ")
}

func TestExplainAll(t *testing.T) {
	site := func() *authority.Builder { return authority.NewBuilder().Hosts("a.example").DefaultPort() }
	https := func() *urlclassifier.Builder { return urlclassifier.NewBuilder().Schemes(scheme.HTTPS) }
	noKeys := query.NewBuilder().MayHaveKeys().MustBuild()
	strict := https().Authority(site().MustBuild()).PathGlobs("/x").Query(noKeys).NotQuery(adminRole().MustBuild()).Fragment().MustBuild()
	onPath, onHost := web().PathGlobs("/x").MustBuild(), web().Hosts("b.example").Query(noKeys).MustBuild()
	own := counting{constant(notAMatch), new(int)}
	small := content.NewBuilder().MaxBytes(1).MustBuild()
	for _, c := range []struct {
		name       string
		c          classifier
		text, want string
	}{
		{"a match", onPath, "/x", ""},
		{"every part, and each once", strict, "http://b.example:8/y?role=admin#f",
			"scheme-not-allowed host-not-allowed port-not-allowed path-not-allowed query-key-not-allowed fragment-not-allowed"},
		{"a port alone", strict, "https://a.example:8/x", "port-not-allowed fragment-not-allowed"},
		{"a right port beside a wrong host", strict, "https://b.example/x", "host-not-allowed fragment-not-allowed"},
		{"a port that Hosts would take", https().Hosts("c").Authority(site().MustBuild()).MustBuild(), "https://b:8/", "host-not-allowed"},
		{"a port that another authority would take", https().Authority(site().Ports(8).MustBuild(), site().MustBuild()).MustBuild(), "https://b:8/", "host-not-allowed"},
		{"no rule that has a port", https().Relative().MustBuild(), "https://b:8/", "host-not-allowed"},
		{"an authority that matches leaves nothing", https().Authority(site().MustBuild(), site().Ports(8).MustBuild()).PathGlobs().MustBuild(), "https://a.example:8/", "path-not-allowed"},
		{"an authority alone", site().MustBuild(), "https://b:8/", "host-not-allowed port-not-allowed"},
		{"INVALID hides the rest", strict, "http://b.example/?%", "bad-escape"},
		{"content", https().Schemes(scheme.Mailto).Query(noKeys).Content(small).MustBuild(), "mailto:ab?q", "query-key-not-allowed content-too-large"},
		{"content that Explain never reaches", https().Schemes(scheme.Tel).NoFragment().Content(&content.Classifier{}).MustBuild(), "tel:1#f", "fragment-not-allowed"},
		{"no media type is asked of a refused scheme", onPath, "data:,a", "scheme-not-allowed"},
		{"Or: the member that got furthest", urlclassifier.Or(onHost, onPath, onHost), "https://a.example/y?q", "path-not-allowed"},
		{"Or: all parts of that member", urlclassifier.Or(own, onHost), "https://a.example/y?q", "host-not-allowed query-key-not-allowed"},
		{"Or: a match leaves nothing", urlclassifier.And(urlclassifier.Or(onHost, anyValid), onPath), "https://a.example/y", "path-not-allowed"},
		{"And", urlclassifier.And(onPath, onHost, onPath), "https://a.example/y", "path-not-allowed host-not-allowed"},
		{"Require", web().PathGlobs("/x").Require(onHost).Require(own).MustBuild(), "https://a.example/y", "path-not-allowed host-not-allowed own-reason"},
		{"refusals with no part", urlclassifier.And(own, constant(notAMatch), own), "/", "own-reason custom-not-allowed"},
		{"Tolerate", urlclassifier.Tolerate(onHost, urlvalue.RootParent), "https://a.example/..?q", "host-not-allowed query-key-not-allowed"},
		{"Restrict", restrict(onPath), "https://ads.example/y", "rule-denied path-not-allowed"},
		{"a list", allowlist.MustNew("a.example/x"), "http://a.example:8/y", "scheme-not-allowed"},
		{"a caller's type", embedding{strict}, "http://b.example/y", "scheme-not-allowed"},
		{"the rules for real shapes", urlclassifier.HTTPS("a.example").Paths("/{a}").NoQuery().NoFragment().MaxLength(9).MustBuild(), "http://b.example:8/?#",
			"scheme-not-allowed host-not-allowed port-not-allowed path-not-allowed query-not-allowed fragment-not-allowed length-not-allowed"},
		{"nil", nil, "/", "no-classifier"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := allReasons(c.c, c.text); got != c.want {
				t.Errorf("%q: got %q, want %q", c.text, got, c.want)
			}
		})
	}
}

func TestExplainAllCallsAFunctionOnce(t *testing.T) {
	calls := 0
	refuse := urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { calls++; return notAMatch })
	port := authority.NewBuilder().Hosts("a").PortFunc(func(int) bool { calls++; return false }).MustBuild()
	allReasons(restrict(urlclassifier.Or(web().Authority(port).Require(refuse).MustBuild())), "https://b/")
	if calls != 2 {
		t.Errorf("got %d calls of 2 functions", calls)
	}
}

func TestExplainAllStartsWithTheAnswerOfExplain(t *testing.T) {
	several := 0
	for seed := range uint64(2000) {
		g := generator{testkit.Seeded(seed), 3 + int(seed%6)}
		c := g.classifier(2)
		for range 30 {
			v := urlvalue.Parse(g.url())
			want, all := urlclassifier.Explain(c, v), urlclassifier.ExplainAll(c, v)
			hasRightLength := map[urlclassifier.Classification]bool{match: len(all) == 0, invalid: len(all) == 1, notAMatch: len(all) >= 1}
			if !hasRightLength[want.Class] || len(all) > 0 && all[0] != want {
				t.Fatalf("seed %d, %q: Explain gives %v, and ExplainAll %v, for\n%s", seed, v.Original(), want, all, urlclassifier.Describe(c))
			}
			if len(all) > 1 {
				several++
			}
		}
	}
	if several < 3000 {
		t.Errorf("only %d URLs have several explanations", several)
	}
}

func ExampleExplainAll() {
	site := authority.NewBuilder().Hosts("example.com").DefaultPort().MustBuild()
	docs := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Absolute().Authority(site).PathGlobs("/docs/**").MustBuild()
	for _, e := range urlclassifier.ExplainAll(docs, urlvalue.Parse("http://example.org:8080/blog")) {
		fmt.Println(e.Reason)
	}
	// Output:
	// scheme-not-allowed
	// host-not-allowed
	// port-not-allowed
	// path-not-allowed
}

func TestNoFunctionIsCalledInVain(t *testing.T) {
	unasked := func() bool { t.Error("a function was called"); return false }
	png := func() *urlclassifier.Builder {
		return web().Data("image/png").Content(content.NewBuilder().Bytes(func([]byte) bool { return unasked() }).MustBuild())
	}
	for _, text := range []string{"javascript:a", "data:text/html,a"} {
		allReasons(png().MustBuild(), text)
	}
	png().NoFragment().MustBuild().Explain(urlvalue.Parse("data:image/png,a#f"))
	ports := authority.NewBuilder().Hosts("a").PortFunc(func(int) bool { return unasked() }).MustBuild()
	ports.Explain(urlvalue.Parse("//b"))
	_, _ = urlclassifier.Capture(ports, urlvalue.Parse("//b"))
}
