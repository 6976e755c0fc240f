package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file applies the rules of a policy on the query, the fragment, the content and the length, and
// the classifiers that the policy requires.

func nodesOf[C Classifier](list builder.List[C]) builder.List[node.Node] {
	return builder.List[node.Node]{Items: node.OfEach(list.Items), Given: list.Given}
}

// evaluateTail asks queries, fragments and required classifiers even after a refusal, because
// INVALID outranks it.
func (p *Policy) evaluateTail(v *urlvalue.Value, t *node.Tally) {
	u := inspect.Open(v)
	if p.rules.Query.None && (u.HasQuery() || u.FragmentClimbs()) {
		t.Refuse(verdict.QueryNotAllowed, "")
	}
	testsQuery := p.rules.Query.Given() && // fast path: with no rule, every query matches
		!lacksQuery(u)
	if testsQuery {
		evaluatePart(&p.rules.Query, v, t, verdict.QueryNotAllowed, verdict.QueryDenied)
	}
	if p.rules.Fragment.None && u.HasFragment() {
		t.Refuse(verdict.FragmentNotAllowed, "")
	}
	// Fast path: with no rule, every fragment matches.
	if p.rules.Fragment.Given() {
		evaluatePart(&p.rules.Fragment, v, t, verdict.FragmentNotAllowed, verdict.FragmentDenied)
	}
	if u.Is(parsed.Opaque) && t.GoesOn() {
		p.evaluateContent(v, t)
	}
	if p.rules.MaxLength > 0 && u.CheckedLength() > p.rules.MaxLength {
		t.Refuse(verdict.LengthNotAllowed, "")
	}
	for _, required := range p.rules.Require {
		if t.Class == Invalid {
			break
		}
		ask := t.Ask
		ask.Detail = min(ask.Detail, node.Refusals) // a policy names no rule for a match
		a, cause := required.Decide(*v, ask)
		a.Part = node.Require
		t.And(a, cause)
	}
}

// lacksQuery reports whether the scheme of u has no query by nature, and u carries none.
func lacksQuery(u *parsed.URL) bool { return !u.Scheme.Has(scheme.Query) && !u.HasQuery() }

// evaluateContent gives a caller's function only content of an allowed scheme and media type. After a
// refusal it serves only the trace, and must leave the answer as it is.
func (p *Policy) evaluateContent(v *urlvalue.Value, t *node.Tally) {
	u := inspect.Open(v)
	answer := t
	if t.Class != Match {
		if !p.allowsScheme(u) || p.refusesMediaType(u) {
			return
		}
		answer = new(node.Tally)
		answer.Start(t.Ask)
	}
	evaluatePart(&p.rules.Content, v, answer, verdict.ContentNotAllowed, verdict.ContentNotAllowed)
}

// evaluatePart ORs the classifiers that allow, and then applies each that denies.
func evaluatePart(r *node.PartRules, v *urlvalue.Value, t *node.Tally, notAllowed, denied verdict.Reason) {
	switch {
	case len(r.Allow.Items) > 0:
		t.And(node.Any(r.Allow.Items, v, t.Ask))
	case r.Allow.Given: // an empty list allows nothing
		t.Refuse(notAllowed, "")
	}
	for _, deny := range r.Deny {
		a, cause := deny.Evaluate(v, node.Ask{Detail: node.Refusals, Denying: true})
		if a.Class == Match {
			t.Refuse(denied, "")
		}
		// A deny rule that cannot read the URL must not let it pass.
		if a.Class == Invalid {
			t.And(a, cause)
		}
	}
}
