package urlclassifier

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Or returns a classifier that matches if any of cs matches. Otherwise it answers INVALID if any of cs
// does, and NOT_A_MATCH if none does. With no classifiers it matches nothing.
//
// A deny rule in one member does not stop a URL that another member allows. To limit all members, use
// [And].
func Or(cs ...Classifier) Classifier { return combine(cs, Match) }

// And returns a classifier that matches if all of cs match. Otherwise it answers INVALID if any of cs
// does, and NOT_A_MATCH if none does. With no classifiers it matches nothing.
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

func (c *combination) Classify(u urlvalue.Value) Classification {
	return evaluate(c, u, classOnly).Class
}

func (c *combination) Explain(u urlvalue.Value) Explanation { return evaluate(c, u, everything) }

func (c *combination) evaluate(v urlvalue.Value, d detail) Explanation {
	if len(c.members) == 0 {
		return matchNothing(&v)
	}
	isOr := c.final == Match
	result := evaluateMember(c.members[0], v, d)
	for _, member := range c.members[1:] {
		if result.Class == c.final {
			break
		}
		next := evaluateMember(member, v, d)
		if isOr {
			result = either(result, next)
		} else {
			result = worse(result, next)
		}
	}
	return result
}

func matchNothing(v *urlvalue.Value) Explanation {
	u := inspect.Open(v)
	if !u.Valid() {
		return inspect.Faulty(u)
	}
	return inspect.Refused(verdict.NoRuleMatches, "")
}

// either is one step of an OR that has no match so far. Among equals, the earlier gives the reason.
func either(result, next Explanation) Explanation {
	isFirstInvalid := next.Class == Invalid && result.Class != Invalid
	if next.Class == Match || isFirstInvalid {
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
