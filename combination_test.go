package urlclassifier_test

import (
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
	"github.com/urlclassifier/urlclassifier/query"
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
				urltest.Expect(t, urlclassifier.Or(pair...), cases{c.or: {"/"}})
				urltest.Expect(t, urlclassifier.And(pair...), cases{c.and: {"/"}})
				urltest.Explains(t, urlclassifier.Or(pair...).(verdict.Explainer), "http:a", verdict.MissingHost, "")
			})
		}
	}
	for _, empty := range []urlclassifier.Classifier{urlclassifier.Or(), urlclassifier.And()} {
		urltest.Expect(t, empty, cases{notAMatch: {"/"}, invalid: {"/..", "http:a"}})
	}
	urltest.Expect(t, urlclassifier.Or(web().MustBuild(), web().Tolerate(urlvalue.RootParent).MustBuild()), cases{match: {"/.."}})
	urltest.Expect(t, urlclassifier.Or(anyValid), cases{invalid: {"/.."}, notAMatch: {"other:a"}})
}

func TestAmongEqualsTheFirstMemberGivesTheReason(t *testing.T) {
	noHost, noPath := web().Hosts().MustBuild(), web().PathGlobs().MustBuild()
	for name, combine := range map[string]func(...classifier) classifier{"Or": urlclassifier.Or, "And": urlclassifier.And} {
		t.Run(name, func(t *testing.T) {
			urltest.Explains(t, combine(noHost, noPath).(verdict.Explainer), "/a", verdict.HostNotAllowed, "")
			urltest.Explains(t, combine(constant(invalid), nil).(verdict.Explainer), "/a", verdict.CustomInvalid, "")
		})
	}
}

func TestNoClassifierIsAskedOnceTheAnswerIsFinal(t *testing.T) {
	unasked := urlclassifier.Func(func(v urlvalue.Value) urlclassifier.Classification {
		t.Errorf("%q: a classifier was asked in vain", v.Original())
		return match
	})
	urltest.Expect(t, urlclassifier.Or(anyValid, unasked), cases{match: {"/or"}})
	urltest.Expect(t, urlclassifier.And(constant(invalid), unasked), cases{invalid: {"/and"}})
	expect(t, web().Require(constant(invalid)).Require(unasked), cases{invalid: {"/require"}})
	anyQuery, nextUnasked := query.NewBuilder().MustBuild(), query.NewBuilder().ValueAsURL("next", unasked).MustBuild()
	expect(t, web().Query(anyQuery, nextUnasked), cases{match: {"/?next=/query"}})
}
