package urlclassifier_test

import (
	"errors"
	"flag"
	"fmt"
	"net/netip"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/rules/camo"
	"github.com/urlclassifier/urlclassifier/rules/haketilo"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

var update = flag.Bool("update", false, "write testdata/descriptions.txt; the text for a released rule must not change")

type described struct {
	name string
	c    classifier
}

func describedPolicies() []described {
	prefix := netip.MustParsePrefix
	yes := func(string) bool { return true }
	local := allowlist.MustNew("/**", "!/admin")
	ssh := builder.Must(scheme.New("ssh", 22, scheme.Authority|scheme.Path))
	urn := builder.Must(scheme.New("urn", 0, scheme.Content))
	git := authority.NewBuilder().Hosts("git.example").HostGlobs("**.git.example").Prefixes(prefix("192.0.2.0/24")).
		NotHostGlobs("old.git.example").NotPrefixes(prefix("192.0.2.128/25")).PublicOnly().
		DefaultPort().Ports(2222).PortFunc(func(int) bool { return false }).Usernames("git").UsernameFunc(yes).MustBuild()
	anyHost := func() *authority.Builder { return authority.NewBuilder().HostGlobs("**") }
	search := query.NewBuilder().MustHaveKeys("q").MayHaveKeys("page").MayHaveKeysFunc(yes).MayNotRepeatKeys("sort").
		MayNotRepeatKeysFunc(yes).ValueMustMatch("limit", isAdmin).MustBuild()
	next := query.NewBuilder().ValueAsURL("next", local).MustBuild()
	route := fragment.NewBuilder().Matches(isAdmin).AsRelativeURL(local).MustBuild()
	image := content.NewBuilder().MediaTypes("image/png").MaxBytes(10).MaxBytes(1000).Prefixes("\x89PNG").
		Text(yes).Bytes(func([]byte) bool { return true }).MustBuild()
	return []described{
		{"only schemes", web().MustBuild()},
		{"hosts and paths", web().Absolute().Hosts("a.example").HostGlobs("*.b.example").PathGlobs("/docs/**", "/").NotPathGlobs("/docs/old/**").MustBuild()},
		{"this site", web().Relative().NotPathGlobs("/admin/**").EncodedDots(urlclassifier.DoNotMatch).MustBuild()},
		{"any host", web().HostGlobs("**").EncodedDots(urlclassifier.MatchAsPath).Tolerate(urlvalue.Backslash, urlvalue.Semicolon).MustBuild()},
		{"any public host", web().Authority(anyHost().PublicOnly().MustBuild()).EncodedDots(urlclassifier.MatchAsDecoded).MustBuild()},
		{"one authority", urlclassifier.NewBuilder().Schemes(ssh, testkit.App).Authority(git).MustBuild()},
		{"several rules on hosts", web().Hosts("a.example").Authority(git).MustBuild()},
		{"queries", web().Query(search).NotQuery(adminRole().MustBuild(), next).MustBuild()},
		{"one of several queries", web().Query(next, query.NewBuilder().MayHaveKeys().MustBuild(), query.NewBuilder().MustBuild()).MustBuild()},
		{"fragments", web().Fragment(fragment.NewBuilder().MustBuild()).NotFragment(route, fragment.NewBuilder().Matches(isAdmin).MustBuild()).MustBuild()},
		{"content", urlclassifier.NewBuilder().Schemes(scheme.Data).Data("image/*", "text/plain;charset=utf-8").Content(image, content.NewBuilder().MustBuild()).MustBuild()},
		{"open content", urlclassifier.NewBuilder().Schemes(scheme.Mailto, urn, builder.Must(scheme.New("git", 0, scheme.Authority|scheme.Path|scheme.Query))).MustBuild()},
		{"data alone", urlclassifier.NewBuilder().Data("image/png").MustBuild()},
		{"empty lists", web().Hosts().PathGlobs().Query().Fragment().Content().MustBuild()},
		{"members that were not built", web().Authority(&authority.Classifier{}).Query(&query.Classifier{}).MustBuild()},
		{"Require", web().Require(local).Require(anyValid).MustBuild()},
		{"text that could be misread", web().Hosts("any", "none").PathGlobs("/a, /b", "/a;b", "/\u202e").Query(query.NewBuilder().MustHaveKeys("a\n\x1b[2J").MustBuild()).MustBuild()},
		{"characters that look like others", urlclassifier.Or(
			web().Hosts("\u0430pple.com", "BÜCHER.example").HostGlobs("*.é.*", "１６３.*").NotPathGlobs("/admin\u034f/**").MustBuild(),
			allowlist.MustNew("**.\u0430pple.com", "example.com/é"))},
		{"keys that must all be there", web().NotQuery(query.NewBuilder().MustHaveKeys("a", "b").MustBuild()).MustBuild()},
		{"a rule on a key that is not allowed", web().Query(query.NewBuilder().MayHaveKeys("a").Optional("b", ".").
			ValueMustMatch("a", isAdmin).ValueMustMatch("role", isAdmin).MustBuild()).MustBuild()},
		{"HTTPS", urlclassifier.HTTPS("**.example.com").Name("docs").NotHostGlobs("old.example.com").PublicOnly().NoQuery().NoFragment().MaxLength(255).MustBuild()},
		{"limits on every rule on hosts", web().Hosts("a.example").Authority(anyHost().NotHostGlobs("**").Ports(80).MustBuild()).OnlyDefaultPort().PublicOnly().MustBuild()},
		{"patterns", web().Paths("/{owner}/{repo}/?", "/files/{path...}").Where("owner", `\w+`).Where("repo", "[^`]+").Where("path", "a\n").PathGlobs("/users/{id}").
			NotPaths("/admin/", "/{owner}/settings").NotPathGlobs("**.exe").MustBuild()},
		{"patterns beside a scheme with no path", web().Schemes(scheme.Mailto, scheme.File).Paths("/").MustBuild()},
		{"patterns beside data", web().Data("image/png").Paths().Content().MustBuild()},
		{"keys with regular expressions", web().Query(query.NewBuilder().Required("v", `[\w-]{11}`).Optional("t", `\d+`).MustBuild()).
			NotQuery(query.NewBuilder().Required("debug", "1|true").MustBuild()).MustBuild()},
		{"an authority alone", git},
		{"an authority for any host alone", anyHost().Ports().MustBuild()},
		{"a query classifier alone", search},
		{"a fragment classifier alone", fragment.NewBuilder().AsRelativeURL(local).MustBuild()},
		{"a content classifier alone", content.NewBuilder().MaxBytes(1).MustBuild()},
	}
}

func describedWrappers() []described {
	local, other := allowlist.MustNew("/**", "!/admin"), allowlist.MustNew("other.example")
	filter := func(text string) classifier { return builder.Must(camo.Parse(strings.NewReader(text))) }
	patterns := builder.Must(haketilo.Parse(strings.NewReader("https://a.example/***\nhttps://b.example")))
	return []described{
		{"Or and And", urlclassifier.Or(urlclassifier.And(web().MustBuild(), &local), other)},
		{"an Or in an Or", urlclassifier.Or(urlclassifier.Or(other, urlclassifier.And(urlclassifier.And(anyValid))), other)},
		{"no members", urlclassifier.And(urlclassifier.Or(), urlclassifier.And(), allowlist.List{})},
		{"Tolerate", urlclassifier.Tolerate(urlclassifier.Tolerate(other), urlvalue.NUL, urlvalue.ZoneID)},
		{"Restrict", restrict(other)},
		{"rule files", urlclassifier.Or(filter("allow|s|a.example||"), filter("deny|s|a.example||"), patterns)},
		{"a caller's classifiers", urlclassifier.Or(anyValid, constant(match), embedding{web().MustBuild()}, withSet{&haketilo.Set[int]{}})},
	}
}

func TestTheDescriptionOfEveryRule(t *testing.T) {
	const golden = "testdata/descriptions.txt"
	var got strings.Builder
	for _, d := range append(describedPolicies(), describedWrappers()...) {
		fmt.Fprintf(&got, "# %s\n%s\n\n", d.name, urlclassifier.Describe(d.c))
	}
	if *update {
		if err := os.WriteFile(golden, []byte(got.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if want := string(builder.Must(os.ReadFile(golden))); got.String() != want {
		t.Errorf("got\n%s\nwant what is in %s", got.String(), golden)
	}
}

func TestTheDescriptionOfNoClassifier(t *testing.T) {
	for _, c := range []classifier{
		nil, (*urlclassifier.Policy)(nil), &urlclassifier.Policy{}, urlclassifier.Func(nil), (*allowlist.List)(nil), (*embedding)(nil),
		(*authority.Classifier)(nil), &authority.Classifier{}, (*query.Classifier)(nil), &query.Classifier{},
		(*fragment.Classifier)(nil), &fragment.Classifier{}, (*content.Classifier)(nil), &content.Classifier{},
		(*camo.Ruleset)(nil), &camo.Ruleset{}, (*haketilo.Set[int])(nil), &haketilo.Set[int]{},
	} {
		if got := urlclassifier.Describe(c); got != "nothing (the classifier is nil or was not built)" {
			t.Errorf("%T: got %q", c, got)
		}
		checks(t, c, "myapp://a", "")
		if _, err := (guard.Links{Allow: c}).Check("a"); !errors.Is(err, urlclassifier.ErrInvalid) {
			t.Errorf("%T: a link gets %v", c, err)
		}
	}
}

func TestAWrapperPrintsWhatItsListHasNow(t *testing.T) {
	var list allowlist.List
	or := urlclassifier.Or(&list)
	if err := list.Set("late.example"); err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(or); !strings.HasSuffix(got, "\n    late.example") {
		t.Errorf("got %q", got)
	}
}

func TestTextFromARuleStaysText(t *testing.T) {
	describe := func(text string) string {
		keys := query.NewBuilder().MustHaveKeys(text).MayHaveKeys(text).MayNotRepeatKeys(text).ValueMustMatch(text, isAdmin).ValueAsURL(text, anyValid).Required(text, "a")
		b := web().Data("a/b").Query(keys.MustBuild()).Content(content.NewBuilder().Prefixes(text).MustBuild()).
			Authority(authority.NewBuilder().Hosts("a").Usernames(text).MustBuild())
		return b.MustBuild().String()
	}
	lines := strings.Count(describe("a"), "\n")
	for _, text := range []string{"a\nhost      any", "\r", "\x1b[2J", "\u009b", "\u202e", "\u2028", "\xff", "%s"} {
		got := describe(text)
		isUnprintable := func(r rune) bool { return r != '\n' && !strconv.IsPrint(r) || r == '\ufffd' }
		if strings.Count(got, "\n") != lines || strings.ContainsFunc(got, isUnprintable) || strings.Count(got, strconv.Quote(text)) != 8 {
			t.Errorf("%q: got %q", text, got)
		}
	}
}

// Each builder calls few of its methods here, so many classifiers differ from another in one call. If
// the description left that call out, the two would share it.
func TestClassifiersWithOneDescriptionGiveTheSameAnswers(t *testing.T) {
	texts := generator{Rand: testkit.Seeded(35)}
	urls := make([]urlvalue.Value, 150)
	for i := range urls {
		urls[i] = urlvalue.Parse(texts.url())
	}
	first, compared := map[string][]urlclassifier.Explanation{}, 0
	for seed := range uint64(12_000) {
		g := generator{testkit.Seeded(seed), 5 + int(seed%16)}
		c := testkit.Pick(g.Rand, func() classifier { return g.policy(0) }, func() classifier { return g.classifier(1) },
			func() classifier {
				return testkit.Pick[classifier](g.Rand, g.authority(), g.query(0), g.fragment(0), g.content())
			})()
		description := urlclassifier.Describe(c)
		want, isKnown := first[description]
		for i, v := range urls {
			got := urlclassifier.Explain(c, v)
			if !isKnown {
				first[description] = append(first[description], got)
			} else if got != want[i] {
				t.Fatalf("seed %d, %q: got %v and %v from two classifiers that are\n%s", seed, v.Original(), got, want[i], description)
			}
		}
		if isKnown {
			compared++
		}
	}
	if compared < 3000 {
		t.Errorf("only %d classifiers share a description", compared)
	}
}

func ExampleDescribe() {
	docs := urlclassifier.NewBuilder().
		Schemes(scheme.HTTPS).Absolute().Hosts("github.com", "gitlab.com").PathGlobs("/docs/**").MustBuild()
	fmt.Println(urlclassifier.Describe(docs))
	// Output:
	// scheme    https
	// relative  refused
	// host      github.com, gitlab.com
	// port      any
	// path      /docs/**
	// query     any
	// fragment  any
}
