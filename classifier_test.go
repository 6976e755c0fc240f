package urlclassifier_test

import (
	"fmt"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// constant is a classifier from outside the module: it has no Explain, and ignores errors.
type constant urlclassifier.Classification

func (c constant) Classify(urlvalue.Value) urlclassifier.Classification {
	return urlclassifier.Classification(c)
}

func TestZeroValuesAndNilFailClosed(t *testing.T) {
	for _, c := range []urlclassifier.Classifier{
		(*urlclassifier.Policy)(nil), &urlclassifier.Policy{}, urlclassifier.Func(nil), urlclassifier.Or(nil), urlclassifier.And(anyValid, nil),
		(*authority.Classifier)(nil), &authority.Classifier{}, (*query.Classifier)(nil), &query.Classifier{},
		(*fragment.Classifier)(nil), &fragment.Classifier{}, (*content.Classifier)(nil), &content.Classifier{},
		web().NotQuery(&query.Classifier{}).MustBuild(), urlclassifier.Or((*constant)(nil)),
	} {
		t.Run(fmt.Sprintf("%T", c), func(t *testing.T) {
			testkit.Expect(t, c, cases{invalid: {"https://example.com/"}})
			checks(t, c, "https://example.com/", "")
		})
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
	testkit.Explains(t, web().Require(c).MustBuild(), "/", verdict.CustomNotAllowed, "")
}

// counting is a caller's classifier with an Explain of its own. It counts the calls of that.
type counting struct {
	constant
	explained *int
}

const ownReason verdict.Reason = "own-reason"

func (c counting) Explain(v urlvalue.Value) urlclassifier.Explanation {
	*c.explained++
	return urlclassifier.Explanation{Class: c.Classify(v), Reason: ownReason}
}

func TestACallersExplainIsAskedOnlyForACauseThatIsNeeded(t *testing.T) {
	classify := func(c classifier, v urlvalue.Value) { urlclassifier.Or(c).Classify(v) }
	check := func(c classifier, v urlvalue.Value) { _, _ = urlclassifier.Check(c, v) }
	explain := func(c classifier, v urlvalue.Value) { urlclassifier.Explain(c, v) }
	for _, c := range []struct {
		name   string
		ask    func(classifier, urlvalue.Value)
		text   string
		answer urlclassifier.Classification
		want   int
	}{
		{"Classify", classify, "/", notAMatch, 0},
		{"Check of a match", check, "/", match, 0},
		{"Check of a refusal", check, "/", notAMatch, 1},
		{"Explain of a match", explain, "/", match, 1},
		{"Explain of a malformed URL", explain, "http:a", invalid, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			got := 0
			c.ask(counting{constant(c.answer), &got}, urlvalue.Parse(c.text))
			if got != c.want {
				t.Errorf("%q: got %d calls of Explain, want %d", c.text, got, c.want)
			}
		})
	}
}

func TestTheReasonForACallersAnswer(t *testing.T) {
	for _, c := range []struct {
		name string
		c    classifier
		text string
		want verdict.Reason
	}{
		{"its own", counting{constant(notAMatch), new(int)}, "/", ownReason},
		{"INVALID", constant(invalid), "/", verdict.CustomInvalid},
		{"INVALID in a corner case", constant(invalid), "/..", verdict.RootParent},
		{"NOT_A_MATCH in a corner case", constant(notAMatch), "/..", verdict.CustomNotAllowed},
		{"no classifier", nil, "/", verdict.NoClassifier},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := urlclassifier.Explain(c.c, urlvalue.Parse(c.text)); got.Reason != c.want {
				t.Errorf("%q: got %+v, want the reason %q", c.text, got, c.want)
			}
		})
	}
}

func TestOurOwnClassifiersAreAskedOnce(t *testing.T) {
	calls := 0
	refuse := urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { calls++; return notAMatch })
	v := urlvalue.Parse("/")
	for name, ask := range map[string]func(){
		"Check":               func() { _, _ = urlclassifier.Check(refuse, v) },
		"Check of a Policy":   func() { _, _ = urlclassifier.Check(web().Require(refuse).MustBuild(), v) },
		"Explain of Restrict": func() { urlclassifier.Explain(restrict(refuse), v) },
	} {
		t.Run(name, func(t *testing.T) {
			calls = 0
			ask()
			if calls != 1 {
				t.Errorf("got %d calls of the function, want 1", calls)
			}
		})
	}
}
