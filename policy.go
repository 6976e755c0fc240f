package urlclassifier

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/pathpattern"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Policy is a [Classifier] that a [Builder] has built. It is immutable and safe for concurrent use.
// The zero Policy and a nil *Policy answer INVALID.
type Policy struct {
	built bool
	rules node.PolicyRules

	// The rest is compiled from the rules.
	schemes, customs []*scheme.Scheme
	web              bool // HTTP or HTTPS is allowed
	mediaTypes       []mediatype.Range

	anyHost         bool
	hosts, notHosts hostglob.Set
	usernames       bool // one of the authorities has a rule on user names
	limitsHosts     bool // evaluateHostLimits has a rule to apply

	patterns        pathpattern.Set
	notPatterns     *index.Index // nil for none
	paths, notPaths globSet

	hasTail bool // evaluateTail has a rule to apply
}

// Classify decides about u.
func (p *Policy) Classify(u urlvalue.Value) Classification {
	var t node.Tally
	t.Start(node.Ask{})
	p.evaluate(&u, &t)
	return t.Class
}

// Explain decides about u and says why.
func (p *Policy) Explain(u urlvalue.Value) Explanation {
	var t node.Tally
	t.Start(node.Ask{Detail: node.Refusals})
	p.evaluate(&u, &t)
	return node.Explain(t.Result())
}

// Check parses text in [urlvalue.Coder] mode, and returns its canonical text if the policy matches. Use
// that text, and never the original. Otherwise Check returns "" and an [*Error]. For another mode or a
// base URL, use the function [Check].
func (p *Policy) Check(text string) (string, error) {
	v := urlvalue.Parse(text)
	return p.node().CheckedText(&v)
}

// String returns [Describe] of the policy.
func (p *Policy) String() string { return Describe(p) }

type insidePolicy Policy

func (p *Policy) node() node.Node { return node.New(p, p.inside()) }

func (p *Policy) inside() node.Inside { return (*insidePolicy)(p) }

// A policyHolder is a caller's type that embeds a *Policy, and so brings its schemes.
type policyHolder interface {
	Classifier
	inside() node.Inside
}

func init() {
	node.Register((*Policy).inside)
	node.RegisterFamily(func(c policyHolder) (node.Inside, bool) { return c.inside(), false })
}

func (p *insidePolicy) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	var t node.Tally
	t.Start(ask)
	(*Policy)(p).evaluate(&v, &t)
	return t.Result()
}

func (p *insidePolicy) Rules() node.Rules {
	if p == nil || !p.built {
		return nil
	}
	return &p.rules
}

func (p *insidePolicy) Scheme(name string) *scheme.Scheme {
	if p == nil {
		return nil
	}
	return inspect.SchemeNamed(p.customs, name)
}

func (p *insidePolicy) IgnoresPath() bool {
	return p != nil && !p.rules.LimitsPaths() && !p.rules.DeniesPaths()
}

// evaluate applies the rules to v, part by part. It changes v to the policy's reading.
func (p *Policy) evaluate(v *urlvalue.Value, t *node.Tally) {
	u := inspect.Open(v)
	if p == nil || !p.built {
		t.And(node.Answered(inspect.Admit(u, false)))
		return
	}
	// Fast path: most policies have no custom scheme.
	if p.customs != nil {
		inspect.Recognize(v, p.customs)
	}
	// A URL with no corner case still needs what is tolerated: a rule on its query may find one.
	if u.Corners != 0 || p.rules.Tolerate != 0 {
		u.Tolerate(p.rules.Tolerate, dotReadings[p.rules.EncodedDots])
	}
	switch {
	case !u.Valid():
		t.And(node.Answered(inspect.Faulty(u)))
		return
	case u.Is(parsed.HasUser) && !p.usernames:
		t.And(node.Answered(inspect.Invalid(verdict.Username, "")))
		return
	case p.rules.Absolute && u.Is(parsed.Relative):
		t.Refuse(verdict.RelativeURL, "")
	case !p.allowsScheme(u):
		t.Refuse(verdict.SchemeNotAllowed, "")
	}
	if t.GoesOn() {
		p.evaluateHost(v, t)
	}
	if t.GoesOn() {
		p.evaluatePath(u, t)
	}
	// Fast path: the name of a policy that has failed would be removed again.
	if t.Class == Match {
		t.Ask.Trace.AddName(p.rules.Name) // before the names of the classifiers that it requires
	}
	// Fast path: many policies have no rule on what follows the path.
	if p.hasTail {
		p.evaluateTail(v, t)
	}
}

var dotReadings = [...]parsed.DotReading{
	TreatAsInvalid: parsed.DotsIfTolerated,
	DoNotMatch:     parsed.DotsKept, // valid, for evaluatePath to refuse
	MatchAsPath:    parsed.DotsKept,
	MatchAsDecoded: parsed.DotsResolved,
}

func (p *Policy) allowsScheme(u *parsed.URL) bool {
	if u.Is(parsed.Placeholder) {
		return p.web
	}
	// A custom scheme is compared by value, as the parser may have been given another copy.
	return slices.Contains(p.schemes, u.Scheme) ||
		slices.ContainsFunc(p.customs, func(s *scheme.Scheme) bool { return *s == *u.Scheme })
}
