package urlclassifier_test

import (
	"cmp"
	"errors"
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestOrAndAnd(t *testing.T) {
	for _, c := range []struct{ a, b, or, and urlclassifier.Classification }{
		{match, match, match, match}, {match, notAMatch, match, notAMatch}, {match, invalid, match, invalid},
		{notAMatch, notAMatch, notAMatch, notAMatch}, {notAMatch, invalid, invalid, invalid}, {invalid, invalid, invalid, invalid},
		{notAMatch, 7, invalid, invalid},
	} {
		for _, pair := range [][]urlclassifier.Classifier{{constant(c.a), constant(c.b)}, {constant(c.b), constant(c.a)}} {
			t.Run(fmt.Sprint(pair), func(t *testing.T) {
				testkit.Expect(t, urlclassifier.Or(pair...), cases{c.or: {"/"}})
				testkit.Expect(t, urlclassifier.And(pair...), cases{c.and: {"/"}})
				testkit.Explains(t, urlclassifier.Or(pair...).(verdict.Explainer), "http:a", verdict.MissingHost, "")
			})
		}
	}
	for _, empty := range []urlclassifier.Classifier{urlclassifier.Or(), urlclassifier.And()} {
		testkit.Expect(t, empty, cases{notAMatch: {"/"}, invalid: {"/..", "http:a"}})
	}
	testkit.Expect(t, urlclassifier.Or(web().MustBuild(), web().Tolerate(urlvalue.RootParent).MustBuild()), cases{match: {"/.."}})
	testkit.Expect(t, urlclassifier.Or(anyValid), cases{invalid: {"/.."}, notAMatch: {"other:a"}})
}

func TestAmongEqualsTheFirstMemberGivesTheReason(t *testing.T) {
	noPath, deniesPath := web().PathGlobs().MustBuild(), web().NotPathGlobs("/a").MustBuild()
	for name, combine := range map[string]func(...classifier) classifier{"Or": urlclassifier.Or, "And": urlclassifier.And} {
		t.Run(name, func(t *testing.T) {
			testkit.Explains(t, combine(noPath, deniesPath).(verdict.Explainer), "/a", verdict.PathNotAllowed, "")
			testkit.Explains(t, combine(constant(invalid), nil).(verdict.Explainer), "/a", verdict.CustomInvalid, "")
		})
	}
}

func TestNoClassifierIsAskedOnceTheAnswerIsFinal(t *testing.T) {
	unasked := urlclassifier.Func(func(v urlvalue.Value) urlclassifier.Classification {
		t.Errorf("%q: a classifier was asked in vain", v.Original())
		return match
	})
	testkit.Expect(t, urlclassifier.Or(anyValid, unasked), cases{match: {"/or"}})
	testkit.Expect(t, urlclassifier.And(constant(invalid), unasked), cases{invalid: {"/and"}})
	expect(t, web().Require(constant(invalid)).Require(unasked), cases{invalid: {"/require"}})
	anyQuery, nextUnasked := query.NewBuilder().MustBuild(), query.NewBuilder().ValueAsURL("next", unasked).MustBuild()
	expect(t, web().Query(anyQuery, nextUnasked), cases{match: {"/?next=/query"}})
}

func TestTheMemberThatGotFurthestGivesTheReason(t *testing.T) {
	const onMail, onWeb = "mailto:a?q#f", "https://a.example:8443/x?q#f"
	noKeys, noFragment := query.NewBuilder().MayHaveKeys().MustBuild(), fragment.NewBuilder().Matches(func(string, bool) bool { return false }).MustBuild()
	both := func() *urlclassifier.Builder { return web().Schemes(scheme.Mailto) }
	inOrder := []struct {
		member classifier
		reason verdict.Reason
		only   string // the one URL that it refuses so, if not both
	}{
		{counting{constant(notAMatch), new(int)}, ownReason, ""},
		{urlclassifier.NewBuilder().Schemes(scheme.WSS).MustBuild(), verdict.SchemeNotAllowed, ""},
		{both().Hosts("b.example").MustBuild(), verdict.HostNotAllowed, onWeb},
		{allowlist.MustNew("a.example"), verdict.PortNotAllowed, onWeb},
		{both().PathGlobs("/y").MustBuild(), verdict.PathNotAllowed, onWeb},
		{both().Query(noKeys).MustBuild(), verdict.QueryKeyNotAllowed, ""},
		{both().Fragment(noFragment).MustBuild(), verdict.FragmentNotAllowed, ""},
		{both().Content().MustBuild(), verdict.ContentNotAllowed, onMail},
		{both().MaxLength(1).MustBuild(), verdict.LengthNotAllowed, ""},
		{both().Require(urlclassifier.Or()).MustBuild(), verdict.NoRuleMatches, ""},
	}
	for i, further := range inOrder {
		for _, nearer := range inOrder[:i] {
			if nearer.only != "" && further.only != "" && nearer.only != further.only {
				continue
			}
			text := cmp.Or(nearer.only, further.only, onWeb)
			for _, or := range []classifier{
				urlclassifier.Or(nearer.member, further.member),
				urlclassifier.Or(further.member, nearer.member),
				urlclassifier.Or(urlclassifier.Or(nearer.member), urlclassifier.Tolerate(urlclassifier.And(further.member))),
			} {
				if got := urlclassifier.Explain(or, urlvalue.Parse(text)); got.Reason != further.reason {
					t.Errorf("%s beside %s: got %+v", further.reason, nearer.reason, got)
				}
			}
		}
	}
}

func TestADenyEntryRanksWithTheHost(t *testing.T) {
	denies, otherHost, otherScheme := allowlist.MustNew("https://**", "!/x"), web().Hosts("b.example").MustBuild(), allowlist.MustNew("http://a.example")
	for want, or := range map[verdict.Reason]classifier{
		verdict.HostNotAllowed: urlclassifier.Or(otherHost, denies),
		verdict.RuleDenied:     urlclassifier.Or(otherScheme, denies, otherHost),
	} {
		testkit.Explains(t, or.(verdict.Explainer), "https://a.example/x", want, map[verdict.Reason]string{verdict.RuleDenied: "!/x"}[want])
	}
}

func TestAnAndHasGotAsFarAsItsEarliestFailingPart(t *testing.T) {
	onPath, onHost := web().PathGlobs("/x").MustBuild(), web().Hosts("a.example").MustBuild()
	onQuery := query.NewBuilder().MustHaveKeys("q").MustBuild()
	or := func(and ...classifier) verdict.Explainer {
		return urlclassifier.Or(onPath, urlclassifier.And(and...)).(verdict.Explainer)
	}
	testkit.Explains(t, or(onQuery, onHost), "https://b.example/y", verdict.PathNotAllowed, "")
	testkit.Explains(t, or(onQuery, anyValid, constant(notAMatch)), "https://b.example/y", verdict.QueryKeyMissing, "q")
	testkit.Explains(t, or(constant(notAMatch), onQuery), "https://b.example/y", verdict.CustomNotAllowed, "")
}

// claiming is a caller's classifier that gives one of our reasons.
type claiming struct{ constant }

func (claiming) Explain(urlvalue.Value) urlclassifier.Explanation {
	return urlclassifier.Explanation{Class: notAMatch, Reason: verdict.PathDenied}
}

func TestACallersReasonHasPassedNoPart(t *testing.T) {
	or := urlclassifier.Or(claiming{constant(notAMatch)}, web().MustBuild())
	testkit.Explains(t, or.(verdict.Explainer), "tel:1", verdict.SchemeNotAllowed, "")
}

func TestTheRankingLeavesTheClassOfALinkAlone(t *testing.T) {
	onHost, onPath := web().Hosts("a.example").MustBuild(), web().PathGlobs("/x").MustBuild()
	onQuery := web().Query(query.NewBuilder().MustHaveKeys("q").MustBuild()).MustBuild()
	for i, c := range []struct {
		or   classifier
		want error
	}{
		{urlclassifier.Or(onHost, onPath), urlclassifier.ErrNotAMatch},
		{urlclassifier.Or(onPath, onQuery), urlclassifier.ErrInvalid}, // from the root, the link climbs
		{urlclassifier.And(urlclassifier.Or(onHost, onPath)), urlclassifier.ErrNotAMatch},
	} {
		if _, err := (guard.Links{Allow: c.or}).Check("../a"); !errors.Is(err, c.want) {
			t.Errorf("classifier %d: got %v, want %v", i, err, c.want)
		}
	}
}

func TestTheReasonOfAnOrForAHost(t *testing.T) {
	on := func(s *scheme.Scheme, host string) classifier {
		return urlclassifier.NewBuilder().Schemes(s).Authority(authority.NewBuilder().Hosts(host).DefaultPort().MustBuild()).MustBuild()
	}
	invalidOverHTTP := urlclassifier.Func(func(v urlvalue.Value) urlclassifier.Classification {
		if v.Scheme() == scheme.HTTP {
			return invalid
		}
		return notAMatch
	})
	for name, c := range map[string]struct {
		c    classifier
		want verdict.Reason
	}{
		"https got further":              {urlclassifier.Or(on(scheme.HTTP, "b"), on(scheme.HTTPS, "a")), verdict.PortNotAllowed},
		"http got further":               {urlclassifier.Or(on(scheme.HTTP, "a"), on(scheme.HTTPS, "b")), verdict.PortNotAllowed},
		"the first refuses https":        {urlclassifier.Or(on(scheme.HTTP, "b"), on(scheme.HTTPS, "a"), invalidOverHTTP), verdict.CustomInvalid},
		"the first is not about schemes": {urlclassifier.Or(invalidOverHTTP, on(scheme.HTTP, "a")), verdict.SchemeNotAllowed},
		"a required one refuses https":   {web().Require(on(scheme.HTTP, "b")).MustBuild(), verdict.HostNotAllowed},
		"and another is refused earlier": {urlclassifier.Or(urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Require(on(scheme.HTTP, "b")).MustBuild(), on(scheme.HTTP, "b")), verdict.HostNotAllowed},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := urlclassifier.CheckHost(c.c, "a:8")
			testkit.ErrorHas(t, err, "("+string(c.want)+")")
		})
	}
}
