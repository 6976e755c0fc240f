package urlclassifier_test

import (
	"fmt"
	"net/netip"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// embedding is a caller's type that leaves Classify to the policy, and wrapping one that hides it.
type (
	embedding struct{ *urlclassifier.Policy }
	wrapping  struct{ urlclassifier.Classifier }
)

func TestAClassifierBringsItsSchemes(t *testing.T) {
	p := urlclassifier.NewBuilder().Schemes(testkit.App).MustBuild()
	for _, c := range []urlclassifier.Classifier{
		p, urlclassifier.Or(web().MustBuild(), p), urlclassifier.And(anyValid, urlclassifier.Or(p)), embedding{p},
	} {
		t.Run(fmt.Sprintf("%T", c), func(t *testing.T) {
			for _, text := range []string{"myapp://Item", "myapp://12345", "myapp://1.2.3.256", "myapp:+1"} {
				checks(t, c, text, text)
				testkit.Expect(t, web().Query(query.NewBuilder().ValueAsURL("u", c).MustBuild()).MustBuild(), cases{match: {"/?u=" + url.QueryEscape(text)}})
			}
			checks(t, c, "other://a", "")
			if e := urlclassifier.Explain(c, urlvalue.Context{Mode: urlvalue.Machine}.Parse("myapp:a b")); e.Reason != verdict.BadCharacter {
				t.Errorf("the mode is lost: %+v", e)
			}
			if safe, err := urlclassifier.Check(c, urlvalue.Parse("myapp://A/%00").Tolerate(urlvalue.NUL)); safe != "myapp://A/%00" {
				t.Errorf("what is tolerated is lost: %v", err)
			}
		})
	}
	checks(t, stricter{p}, "myapp://Item", "")
	// The hidden policy matches this host as it is written, but the Value would give the text of an address.
	hidden := wrapping{urlclassifier.NewBuilder().Schemes(testkit.App).Require(urlclassifier.Func(func(u urlvalue.Value) urlclassifier.Classification {
		if u.Host() == "12345" {
			return match
		}
		return notAMatch
	})).MustBuild()}
	checks(t, hidden, "myapp://12345", "")
}

func TestHostRulesOnAppURLs(t *testing.T) {
	app := func() *urlclassifier.Builder { return urlclassifier.NewBuilder().Schemes(testkit.App) }
	expect(t, app().HostGlobs("callback", "**.example.com"), cases{
		match:     {"myapp://CallBack/x", "myapp://a.Example.com"},
		notAMatch: {"myapp:/callback", "myapp:///x", "myapp:callback", "myapp://callback.", "myapp://other.example;.example.com", "myapp://.example.com"},
	})
	expect(t, app().HostGlobs("**"), cases{match: {"myapp://a;b"}, notAMatch: {"myapp:/a"}})
	vetoes := authority.NewBuilder().HostGlobs("**").NotHostGlobs("**.bücher.example", "192.0.2.*").NotPrefixes(netip.MustParsePrefix("127.0.0.0/8"))
	expect(t, app().Authority(vetoes.MustBuild()), cases{
		match:     {"myapp://item"},
		notAMatch: {"myapp://BÜCHER.example.", "myapp://a;b.xn--bcher-kva.example", "myapp://0x7f.1", "myapp://3221225985"},
	})
	expect(t, app().Authority(vetoes.PublicOnly().MustBuild()), cases{match: {"myapp://Example.com"}, notAMatch: {"myapp://item", "myapp://012.0.0.1"}})
}

func TestCustomSchemes(t *testing.T) {
	ssh, _ := scheme.New("ssh", 22, scheme.Authority)
	twin, _ := scheme.New("ssh", 22, scheme.Authority)
	p := urlclassifier.NewBuilder().Schemes(ssh).Hosts("example.com").PathGlobs("/repo").Query(query.NewBuilder().MustHaveKeys("k").MustBuild()).MustBuild()
	testkit.ExpectIn(t, urlvalue.Context{Schemes: []*scheme.Scheme{twin}}, p, cases{
		match: {"ssh://example.com", "ssh://example.com/repo?k"}, notAMatch: {"ssh://example.com/other", "ssh://example.com?x", "ssh://other.example"},
	})
	testkit.Expect(t, p, cases{match: {"ssh://example.com"}, notAMatch: {"ssh://other.example", "sftp://example.com"}})
	if got, err := p.Check("SSH://example.com:22/repo"); got != "ssh://example.com/repo" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestReadingAgainKeepsTheContextOfTheCaller(t *testing.T) {
	p := urlclassifier.NewBuilder().Schemes(testkit.App).MustBuild()
	testkit.ExpectIn(t, urlvalue.Context{Mode: urlvalue.User}, p, cases{match: {"\u00a0myapp://a"}})
	testkit.ExpectIn(t, urlvalue.Context{MaxLength: 3 << 20}, p, cases{match: {"myapp:" + strings.Repeat("a", 2<<20)}})
}

func TestAURLOfAnotherSchemeIsNotParsedAgain(t *testing.T) {
	p := urlclassifier.NewBuilder().Schemes(testkit.App).MustBuild()
	v := urlvalue.Parse("other://a/b c") // parsing it allocates, to escape the space
	if n := testing.AllocsPerRun(10, func() { p.Classify(v) }); n != 0 {
		t.Errorf("got %v allocations, want 0", n)
	}
}

func TestOfTwoSchemesWithOneNameTheFirstIsUsed(t *testing.T) {
	namesake, _ := scheme.New("myapp", 0, scheme.Authority)
	app, internet := web().Schemes(testkit.App).MustBuild(), web().Schemes(namesake).MustBuild()
	checks(t, urlclassifier.Or(app, internet), "myapp://Item", "myapp://Item")
	checks(t, urlclassifier.Or(internet, app), "myapp://Item", "myapp://item")
}

func TestAnAppSchemeIsRecognizedBehindWhatUserModeTrims(t *testing.T) {
	policy := urlclassifier.NewBuilder().Schemes(testkit.App).MustBuild()
	want := testkit.App.Name() + "://Item"
	if got, err := urlclassifier.Check(policy, urlvalue.Context{Mode: urlvalue.User}.Parse(" \u200e\u200b"+want)); got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestAnAppSchemeIsNotRecognizedBehindAControlCharacter(t *testing.T) {
	policy := urlclassifier.NewBuilder().Schemes(testkit.App).Tolerate(urlvalue.ControlCharacter).MustBuild()
	if got, err := urlclassifier.Check(policy, urlvalue.Parse("\x01"+testkit.App.Name()+"://Item")); err == nil {
		t.Errorf("got %q, want an error", got)
	}
}
