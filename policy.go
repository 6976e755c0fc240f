package urlclassifier

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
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

	anyHost   bool
	hosts     hostglob.Set
	usernames bool // one of the authorities has a rule on user names

	paths, notPaths globSet
	hasMembers      bool // part.go has a rule to apply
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
	return check(p.node(), &v)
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
	return p != nil && !p.rules.PathGlobs.Given && p.rules.NotPathGlobs.Empty()
}

// evaluate applies the rules to v, part by part. It changes v to the policy's reading.
func (p *Policy) evaluate(v *urlvalue.Value, t *node.Tally) {
	u := inspect.Open(v)
	if p == nil || !p.built {
		t.And(node.Answered(inspect.Admit(u, false)))
		return
	}
	inspect.Recognize(v, p.customs)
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
	// Fast path: most policies have no members.
	if p.hasMembers {
		p.evaluateMembers(v, t)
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

// evaluateHost applies the rules on the host, the port and the user name.
func (p *Policy) evaluateHost(v *urlvalue.Value, t *node.Tally) {
	u := inspect.Open(v)
	switch {
	case u.Is(parsed.HasUser): // only an authority classifier can allow a user name
	case p.anyHost, lacksHost(u):
		return
	case p.rules.Relative && u.Is(parsed.Inherited):
		return
	case p.hosts.Allows(u):
		return
	}
	p.evaluateAuthorities(v, t)
}

// evaluateAuthorities is for a host that no other rule allows.
func (p *Policy) evaluateAuthorities(v *urlvalue.Value, t *node.Tally) {
	reason, rule := verdict.HostNotAllowed, ""
	// For the trace: beside a wrong host, the port is at fault too if no rule on hosts would take it.
	noRuleTakesPort := len(p.rules.Authority.Items) > 0 && !p.rules.HasPlainHosts()
	trace := t.Ask.Trace
	start := trace.Len()
	for _, authority := range p.rules.Authority.Items {
		a, cause := authority.Evaluate(v, t.Ask)
		noRuleTakesPort = noRuleTakesPort && trace.HasSince(start, node.Port)
		trace.RemoveSince(start)
		switch {
		case a.Class == Match:
			return
		case cause.Reason == verdict.Username: // this classifier has no rule on user names, but another has
		case reason == verdict.HostNotAllowed:
			reason, rule = cause.Reason, cause.Rule // a veto or a port tells more than a host that is not listed
		}
	}
	t.Refuse(reason, rule)
	if noRuleTakesPort {
		t.Refuse(verdict.PortNotAllowed, "")
	}
}

// lacksHost reports whether u has no host for a rule to test, as "tel:1" has none. Host rules do
// bind "/a", whose host is only unknown, and "myapp:/a", whose scheme can have a host.
func lacksHost(u *parsed.URL) bool {
	return !u.HasHost() && !u.Is(parsed.Placeholder|parsed.App)
}

// evaluatePath applies the rules on the path, or on the media type that stands in its place.
func (p *Policy) evaluatePath(u *parsed.URL, t *node.Tally) {
	switch {
	case u.Scheme == scheme.Data && p.rules.Data.Given && !u.HasMediaType(p.mediaTypes):
		t.Refuse(verdict.MediaTypeNotAllowed, "")
		return
	case lacksPath(u):
		return
	case p.rules.EncodedDots == node.DoNotMatch && u.Corners.Has(fault.EncodedDots):
		t.Refuse(verdict.EncodedDots, "")
		return
	}
	veto := p.notPaths.findAnyReading(u)
	if veto != "" {
		t.Refuse(verdict.PathDenied, veto)
		return
	}
	isAllowed := func(path string) bool { return p.paths.find(path) != "" }
	if p.rules.PathGlobs.Given && !u.EachServedPath(isAllowed) {
		t.Refuse(verdict.PathNotAllowed, "")
	}
}

// lacksPath reports whether u has no path for a rule to test: its scheme has content instead, or
// it has no path by nature and u carries none.
func lacksPath(u *parsed.URL) bool {
	if u.Is(parsed.Opaque) {
		return true
	}
	return u.PathStart == u.PathEnd && !u.Scheme.Has(scheme.Path)
}
