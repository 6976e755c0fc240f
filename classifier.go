// Package urlclassifier decides about untrusted URLs: a redirect target, a link in
// user content, an address to fetch.
//
// A [Builder] makes a [Policy], and [Policy.Check] returns the text that is safe to
// use. Package allowlist does the same for rules that come from configuration. A URL
// that matches goes where the policy thinks it goes: text that browsers, servers and
// libraries read in different ways is INVALID, with a reason.
//
// Classification touches no network, DNS or file. Package guard applies a policy to
// net/http, and package urlvalue says how text is read.
package urlclassifier

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

type (
	// Classification is the answer for one URL.
	Classification = verdict.Classification
	// Classifier decides about URLs.
	Classifier = verdict.Classifier
	// Explanation is a classification and its cause.
	Explanation = verdict.Explanation
)

// The three answers. Only Match means that a URL may be used.
const (
	Invalid   = verdict.Invalid
	NotAMatch = verdict.NotAMatch
	Match     = verdict.Match
)

// Func makes a classifier of a function. A Value with an error is INVALID, and the
// function never sees it.
type Func func(urlvalue.Value) Classification

// Classify decides about u.
func (f Func) Classify(u urlvalue.Value) Classification { return f.Explain(u).Class }

// Explain decides about u and says why.
func (f Func) Explain(u urlvalue.Value) Explanation {
	if e := inspect.Admit(inspect.Open(&u), f != nil); e.Class != Match {
		return e
	}
	return unexplained(f(u))
}

// Or returns a classifier that answers MATCH if any of cs does, else INVALID if any
// does, else NOT_A_MATCH. With no classifiers it matches nothing.
func Or(cs ...Classifier) Classifier { return combine(cs, Match) }

// And returns a classifier that answers INVALID if any of cs does, else NOT_A_MATCH
// if any does, else MATCH. With no classifiers it matches nothing.
func And(cs ...Classifier) Classifier { return combine(cs, Invalid) }

type combination struct {
	members      []Classifier
	final        Classification   // the answer that no further member can change
	firstSchemes []*scheme.Scheme // the custom ones that the members had when they were combined
}

func combine(cs []Classifier, final Classification) *combination {
	return &combination{slices.Clone(cs), final, inspect.AppendSchemes(nil, cs)}
}

// schemes returns the custom schemes that the members have now, each once.
func (c *combination) schemes() []*scheme.Scheme {
	var few [16]*scheme.Scheme
	current := inspect.AppendSchemes(few[:0], c.members)
	// Fast path: the members have not changed, and nothing need be allocated.
	if slices.Equal(current, c.firstSchemes) {
		return c.firstSchemes
	}
	return slices.Clone(current)
}

// A policyHolder is a *Policy, or a caller's type that embeds one and so brings its schemes.
type policyHolder interface {
	Classifier
	traits() inspect.Traits
}

func init() {
	inspect.Register(func(c policyHolder) inspect.Traits {
		if p, own := c.(*Policy); own {
			return p.traits()
		}
		return inspect.Traits{Schemes: c.traits().Schemes}
	})
	inspect.Register(func(Func) inspect.Traits { return inspect.Traits{Own: true} })
	inspect.Register(func(c *combination) inspect.Traits {
		return inspect.Traits{Own: true, IgnoresPath: true, Schemes: c.schemes()} // each member is asked for itself
	})
}

func (c *combination) Classify(u urlvalue.Value) Classification {
	return c.evaluate(u, classOnly).Class
}

func (c *combination) Explain(u urlvalue.Value) Explanation { return c.evaluate(u, everything) }

func (c *combination) evaluate(v urlvalue.Value, d detail) Explanation {
	inspect.RecognizeFor(&v, c)
	result := inspect.Refused(verdict.NoRuleMatches, "")
	if u := inspect.Open(&v); !u.Valid() {
		result = inspect.Faulty(u)
	}
	for i, member := range c.members {
		if e := evaluate(member, v, d); c.final == Match || i == 0 {
			result = either(result, e, i)
		} else {
			result = worse(result, e)
		}
		if result.Class == c.final {
			break
		}
	}
	return result
}

// either is one step of an OR: the result so far, and the answer of member i.
func either(result, next Explanation, i int) Explanation {
	if i == 0 || result.Class == NotAMatch && next.Class != NotAMatch || next.Class == Match {
		return next
	}
	return result
}

// worse is one step of an AND. Among equals, the earlier gives the reason.
func worse(result, next Explanation) Explanation {
	if next.Class < result.Class {
		return next
	}
	return result
}

// Explain decides about u and says why, for any classifier.
func Explain(c Classifier, u urlvalue.Value) Explanation { return evaluate(c, u, everything) }

// detail says for which answers a caller needs the cause.
type detail uint8

const (
	classOnly detail = iota
	refusals
	everything
)

// evaluate asks any classifier, once if it is one of ours. Of a caller's type only Classify
// decides, and Explain is asked for a cause that agrees.
func evaluate(c Classifier, v urlvalue.Value, d detail) Explanation {
	switch wrapper := c.(type) {
	case *combination:
		return wrapper.evaluate(v, d)
	case *tolerant:
		return wrapper.evaluate(v, d)
	}
	u, traits := inspect.Open(&v), inspect.TraitsOf(c)
	inspect.Recognize(&v, traits.Schemes)
	switch {
	case u.Is(parsed.PathUnknown) && !traits.IgnoresPath:
		return inspect.Refused(verdict.PathNotAllowed, "")
	case traits.Own && (d == everything || !traits.SlowExplain):
		return c.(verdict.Explainer).Explain(v)
	}
	if u.Scheme == nil || inspect.IsNil(c) {
		return inspect.Admit(u, false)
	}
	class := inspect.Classify(c, v)
	if explainer, ok := c.(verdict.Explainer); ok && (d == everything || d == refusals && class != Match) {
		if e := explainer.Explain(v); e.Class == class {
			return e
		}
	}
	if class == Invalid && !u.Valid() {
		return inspect.Faulty(u)
	}
	return unexplained(class)
}

// unexplained gives a reason to the answer of a classifier that has none.
func unexplained(class Classification) Explanation {
	switch class {
	case Match:
		return inspect.Matched()
	case NotAMatch:
		return inspect.Refused(verdict.CustomNotAllowed, "")
	default:
		return inspect.Invalid(verdict.CustomInvalid, "")
	}
}
