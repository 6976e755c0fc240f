package urlclassifier_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// constant is a classifier from outside the module: it has no Explain, and ignores errors.
type constant urlclassifier.Classification

func (c constant) Classify(urlvalue.Value) urlclassifier.Classification {
	return urlclassifier.Classification(c)
}

func TestOrAndAnd(t *testing.T) {
	for _, c := range []struct{ a, b, or, and urlclassifier.Classification }{
		{match, match, match, match}, {match, notAMatch, match, notAMatch}, {match, invalid, match, invalid},
		{notAMatch, notAMatch, notAMatch, notAMatch}, {notAMatch, invalid, invalid, invalid}, {invalid, invalid, invalid, invalid},
		{notAMatch, 7, invalid, invalid},
	} {
		for _, pair := range [][]urlclassifier.Classifier{{constant(c.a), constant(c.b)}, {constant(c.b), constant(c.a)}} {
			urltest.Expect(t, urlclassifier.Or(pair...), cases{c.or: {"/"}})
			urltest.Expect(t, urlclassifier.And(pair...), cases{c.and: {"/"}})
			urltest.Explains(t, urlclassifier.Or(pair...).(verdict.Explainer), "http:a", verdict.MissingHost, "")
		}
	}
	for _, empty := range []urlclassifier.Classifier{urlclassifier.Or(), urlclassifier.And()} {
		urltest.Expect(t, empty, cases{notAMatch: {"/"}, invalid: {"/..", "http:a"}})
	}
	urltest.Expect(t, urlclassifier.Or(web().MustBuild(), web().Tolerate(urlvalue.RootParent).MustBuild()), cases{match: {"/.."}})
	urltest.Expect(t, urlclassifier.Or(anyValid), cases{invalid: {"/.."}, notAMatch: {"other:a"}})
}

func TestZeroValuesAndNilFailClosed(t *testing.T) {
	for _, c := range []urlclassifier.Classifier{
		(*urlclassifier.Policy)(nil), &urlclassifier.Policy{}, urlclassifier.Func(nil), urlclassifier.Or(nil), urlclassifier.And(anyValid, nil),
		(*authority.Classifier)(nil), &authority.Classifier{}, (*query.Classifier)(nil), &query.Classifier{},
		(*fragment.Classifier)(nil), &fragment.Classifier{}, (*content.Classifier)(nil), &content.Classifier{},
		web().NotQuery(&query.Classifier{}).MustBuild(), urlclassifier.Or((*constant)(nil)),
	} {
		urltest.Expect(t, c, cases{invalid: {"https://example.com/"}})
		checks(t, c, "https://example.com/", "")
	}
	checks(t, nil, "/", "")
	if e := urlclassifier.Explain(constant(match), urlvalue.Value{}); e.Class != invalid || e.Reason != verdict.NoURL {
		t.Errorf("the zero Value: got %+v", e)
	}
}

// stricter overrides Classify, and inherits an Explain that knows nothing of that.
type stricter struct{ *urlclassifier.Policy }

func (stricter) Classify(urlvalue.Value) urlclassifier.Classification { return notAMatch }

func TestAnInheritedExplainDoesNotDecide(t *testing.T) {
	c := stricter{web().MustBuild()}
	checks(t, c, "/", "")
	urltest.Explains(t, web().Require(c).MustBuild(), "/", verdict.CustomNotAllowed, "")
}

func TestCheckErrors(t *testing.T) {
	p := web().NotPathGlobs("/admin/**").Query(query.NewBuilder().MayHaveKeys().MustBuild()).MustBuild()
	_, err := p.Check("/admin/a")
	want := urlclassifier.Explanation{Class: notAMatch, Reason: verdict.PathDenied, Rule: "/admin/**"}
	if e, ok := errors.AsType[*urlclassifier.Error](err); !ok || e.Explanation != want || !errors.Is(err, urlclassifier.ErrNotAMatch) || errors.Is(err, urlclassifier.ErrInvalid) {
		t.Errorf("got %#v", err)
	}
	if _, err = p.Check("https://ann:secret@example.com/"); !errors.Is(err, urlclassifier.ErrInvalid) || errors.Is(err, urlclassifier.ErrNotAMatch) {
		t.Errorf("got %#v", err)
	}
	urltest.ErrorHas(t, err, `"https://ann:xxxxx@example.com/" is INVALID`, "(password)")
	if _, err = p.Check("/?%1B" + strings.Repeat("k", 10_000)); len(err.Error()) > 550 || strings.Contains(err.Error(), "\x1b") {
		t.Errorf("got %.600q", err)
	}
}
