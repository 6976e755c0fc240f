package urlclassifier_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestBuildReportsEveryMistake(t *testing.T) {
	p, err := urlclassifier.NewBuilder().
		Hosts("https://example.com/", "example.com:8080", "*.example.com", "0x7f.1", " a", "https://ann:secret@a/", "10.0.0.0/8").
		HostGlobs(".example.com", "https://*.example.com").NotPathGlobs("foo**").EncodedDots(9).Tolerate(1 << 20).
		Authority(nil).Query(nil).NotQuery(nil).Fragment(nil).NotFragment(nil).Content(nil).Require(urlclassifier.Func(nil)).Build()
	testkit.ErrorHas(t, err,
		`urlclassifier: Hosts("https://example.com/"): this is a URL, not a host; write Hosts("example.com")`+"\n",
		`Hosts("example.com:8080"): a rule on a host cannot have a port; without the port, the rule would cover every port, so write the host together with Ports(8080) in`,
		`Hosts("*.example.com"): this is a glob, not a host; give it to HostGlobs`,
		`write Hosts("127.0.0.1")`, `white space around the host; write Hosts("a")`, "Prefixes",
		`write HostGlobs("*.**.example.com")`, `write HostGlobs("*.example.com")`, "no scheme is allowed", `NotPathGlobs("foo**")`, "EncodedDots(9)", "Tolerate(0x100000)",
		" Authority(nil)", " Query(nil)", "NotQuery(nil)", " Fragment(nil)", "NotFragment(nil)", "Content(nil)", "Require(nil)")
	if p != nil || strings.Contains(err.Error(), "secret") {
		t.Errorf("got %v and %v", p, err)
	}
	a, _ := scheme.New("app", 1, scheme.Authority)
	b, _ := scheme.New("app", 2, scheme.Authority)
	_, err = urlclassifier.NewBuilder().Schemes(nil, scheme.Unknown, scheme.Data, a, b).Build()
	testkit.ErrorHas(t, err, "Schemes(nil)", "Schemes(scheme.Unknown)", `Data("image/png")`, "two different schemes")
	_, err = web().Data("png").Build()
	testkit.ErrorHas(t, err, `Data("png")`)
}

func TestMustBuildPanicsWithTheError(t *testing.T) {
	defer func() {
		err, _ := recover().(error)
		testkit.ErrorHas(t, err, "no scheme")
	}()
	urlclassifier.NewBuilder().MustBuild()
}

func TestUsingABuilderAgainChangesNothing(t *testing.T) {
	hosts := []string{"a"}
	keys := query.NewBuilder().MayHaveKeys("a")
	b := web().Hosts(hosts...).PathGlobs("/a").Query(keys.MustBuild())
	first := b.MustBuild()
	hosts[0] = "c"
	second := b.Schemes(scheme.FTP).Hosts("b").PathGlobs("/b").Query(keys.MayHaveKeys("b").MustBuild()).Tolerate(urlvalue.Backslash).MustBuild()
	later := []string{"ftp://a/a", "//b/a", "//a/b", "//a/a?b"}
	testkit.Expect(t, first, cases{match: {"//a/a?a"}, notAMatch: later, invalid: {`//a\a`}})
	testkit.Expect(t, second, cases{match: later, notAMatch: {"//c/a"}})
}

func TestAdviceIsNeverWiderThanTheRule(t *testing.T) {
	for name, b := range map[string]*urlclassifier.Builder{
		"a host and a port":   web().Hosts("example.com:8080"),
		"a URL with a port":   web().Hosts("https://example.com:8080/"),
		"a URL with a path":   web().Hosts("https://example.com/hooks/"),
		"a host and a query":  web().Hosts("example.com/?a"),
		"a user name":         web().Hosts("git@example.com"),
		"a glob and a port":   web().HostGlobs("pr-*.example.com:8080"),
		"a star with no dot":  web().HostGlobs("*example.com"),
		"a star in an octet":  web().HostGlobs("192.168.1*.1"),
		"an empty path":       web().PathGlobs(""),
		"a path and a query":  web().PathGlobs("/a?b=c"),
		"a URL as a path":     web().PathGlobs("https://example.com/a"),
		"a star in a subtype": web().Data("image/p*"),
		"a subtype alone":     web().Data("png"),
		"nil":                 web().Query(nil),
	} {
		t.Run(name, func(t *testing.T) {
			_, err := b.Build()
			if _, advice, _ := strings.Cut(fmt.Sprint(err), "): "); err == nil || regexp.MustCompile(`Hosts\(|HostGlobs\(|\*\*|/\*|remove|leave`).MatchString(advice) {
				t.Errorf("got %v; want an error that advises no wider rule", err)
			}
		})
	}
}

func TestPortsIsAdvisedOnlyWhereItHelps(t *testing.T) {
	_, veto := authority.NewBuilder().HostGlobs("**").NotHostGlobs("example.com:8080").Build()
	_, anyPort := web().HostGlobs("example.com:*").Build()
	for name, err := range map[string]error{"Ports would allow what is to be vetoed": veto, "Ports takes no star": anyPort} {
		t.Run(name, func(t *testing.T) {
			testkit.ErrorHas(t, err, "a rule on a host cannot have a port")
			if strings.Contains(fmt.Sprint(err), "Ports(") {
				t.Errorf("got %v; want no advice to call Ports", err)
			}
		})
	}
}

func TestSchemesThatDoNotConflict(t *testing.T) {
	ssh, _ := scheme.New("ssh", 22, scheme.Authority)
	twin, _ := scheme.New("ssh", 22, scheme.Authority)
	t.Run("one scheme, described twice", func(t *testing.T) { expect(t, web().Schemes(ssh, twin), cases{match: {"ssh://a"}}) })
	t.Run("two names", func(t *testing.T) { expect(t, web().Schemes(ssh, testkit.App), cases{match: {"ssh://a", "myapp://a"}}) })
	t.Run("scheme.Data with its types", func(t *testing.T) {
		expect(t, web().Schemes(scheme.Data).Data("text/plain"), cases{match: {"data:,"}, notAMatch: {"data:text/html,"}})
	})
}

func TestABuilderRefusesABlockListAroundNothing(t *testing.T) {
	_, err := web().Require(restrict(nil)).Build()
	testkit.ErrorHas(t, err, "Require(nil)")
}
