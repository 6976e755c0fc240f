package urlclassifier

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Policy is a [Classifier] that a [Builder] has built. It is immutable and safe for concurrent use.
// The zero Policy and a nil *Policy answer INVALID.
type Policy struct {
	built     bool
	tolerated fault.Corners
	dots      EncodedDotStrategy

	schemes, customs []*scheme.Scheme
	web              bool // HTTP or HTTPS is allowed
	absolute         bool // the text must name its scheme
	mediaTypes       []mediatype.Range

	anyHost, relative bool
	hosts             hostglob.Set
	authorities       []*authority.Classifier
	usernames         bool // one of the authorities has a rule on user names

	paths, notPaths globSet

	hasParts  bool // any of the fields below has a rule
	queries   part[*query.Classifier]
	fragments part[*fragment.Classifier]
	contents  part[*content.Classifier]
	required  []Classifier
}

// Classify decides about u.
func (p *Policy) Classify(u urlvalue.Value) Classification {
	class, _, _ := p.evaluate(&u)
	return class
}

// Explain decides about u and says why.
func (p *Policy) Explain(u urlvalue.Value) (e Explanation) {
	e.Class, e.Reason, e.Rule = p.evaluate(&u)
	return e
}

// Check parses text in [urlvalue.Coder] mode, and returns its canonical text if the policy matches. Use
// that text, and never the original. Otherwise Check returns "" and an [*Error]. For another mode or a
// base URL, use the function [Check].
func (p *Policy) Check(text string) (string, error) { return Check(p, urlvalue.Parse(text)) }

func (p *Policy) traits() inspect.Traits {
	if p == nil {
		return inspect.Traits{Own: true}
	}
	hasPathRule := p.paths.given || len(p.notPaths.globs) > 0
	return inspect.Traits{Own: true, Schemes: p.customs, IgnoresPath: !hasPathRule}
}

// evaluate decides about v, and changes v to the policy's reading. It returns the fields of
// an Explanation, because those stay in registers and the struct does not.
func (p *Policy) evaluate(v *urlvalue.Value) (class Classification, reason verdict.Reason, rule string) {
	u := inspect.Open(v)
	if p == nil || !p.built {
		return Invalid, inspect.Admit(u, false).Reason, ""
	}
	inspect.Recognize(v, p.customs)
	// A URL with no corner case still needs p.tolerated: a rule on its query may find one.
	if u.Corners != 0 || p.tolerated != 0 {
		u.Tolerate(p.tolerated, dotReadings[p.dots])
	}
	switch {
	case !u.Valid():
		return Invalid, inspect.Faulty(u).Reason, ""
	case u.Is(parsed.HasUser) && !p.usernames:
		return Invalid, verdict.Username, ""
	case p.absolute && u.Is(parsed.Relative):
		class, reason = NotAMatch, verdict.RelativeURL
	case !p.allowsScheme(u):
		class, reason = NotAMatch, verdict.SchemeNotAllowed
	default:
		class, reason, rule = p.evaluateHost(v)
		if class == Match {
			class, reason, rule = p.evaluatePath(u)
		}
	}
	if p.hasParts {
		e := p.explainParts(v, Explanation{Class: class, Reason: reason, Rule: rule})
		return e.Class, e.Reason, e.Rule
	}
	return class, reason, rule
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
func (p *Policy) evaluateHost(v *urlvalue.Value) (class Classification, reason verdict.Reason, rule string) {
	u := inspect.Open(v)
	switch {
	case u.Is(parsed.HasUser): // only an authority classifier can allow a user name
	case p.anyHost, lacksHost(u):
		return Match, "", ""
	case p.relative && u.Is(parsed.Inherited):
		return Match, "", ""
	case p.hosts.Allows(u):
		return Match, "", ""
	}

	reason = verdict.HostNotAllowed
	for _, c := range p.authorities {
		e := c.Explain(*v)
		switch {
		case e.Class == Match:
			return Match, "", ""
		case e.Reason == verdict.Username: // this classifier has no rule on user names, but another has
		case reason == verdict.HostNotAllowed:
			reason, rule = e.Reason, e.Rule // a veto or a port tells more than a host that is not listed
		}
	}
	return NotAMatch, reason, rule
}

// lacksHost reports whether u has no host for a rule to test, as "tel:1" has none. Host rules do
// bind "/a", whose host is only unknown, and "myapp:/a", whose scheme can have a host.
func lacksHost(u *parsed.URL) bool {
	return !u.HasHost() && !u.Is(parsed.Placeholder|parsed.App)
}

// evaluatePath applies the rules on the path, or on the media type that stands in its place.
func (p *Policy) evaluatePath(u *parsed.URL) (class Classification, reason verdict.Reason, rule string) {
	switch {
	case u.Scheme == scheme.Data && !u.HasMediaType(p.mediaTypes):
		return NotAMatch, verdict.MediaTypeNotAllowed, ""
	case lacksPath(u):
		return Match, "", ""
	case p.dots == DoNotMatch && u.Corners.Has(fault.EncodedDots):
		return NotAMatch, verdict.EncodedDots, ""
	}
	veto := p.notPaths.findAnyReading(u)
	if veto != "" {
		return NotAMatch, verdict.PathDenied, veto
	}
	isAllowed := func(path string) bool { return p.paths.find(path) != "" }
	if p.paths.given && !u.EachServedPath(isAllowed) {
		return NotAMatch, verdict.PathNotAllowed, ""
	}
	return Match, "", ""
}

// lacksPath reports whether u has no path for a rule to test: its scheme has content instead, or
// it has no path by nature and u carries none.
func lacksPath(u *parsed.URL) bool {
	if u.Is(parsed.Opaque) {
		return true
	}
	return u.PathStart == u.PathEnd && !u.Scheme.Has(scheme.Path)
}

// lacksQuery reports whether the scheme of u has no query by nature, and u carries none.
func lacksQuery(u *parsed.URL) bool { return !u.Scheme.Has(scheme.Query) && !u.HasQuery() }

// explainParts goes on from the result so far. Queries, fragments and required
// classifiers are asked even after a refusal, because INVALID outranks it.
func (p *Policy) explainParts(v *urlvalue.Value, result Explanation) Explanation {
	u := inspect.Open(v)
	testsQuery := p.queries.given() && // fast path: with no rule, every query matches
		!lacksQuery(u)
	if testsQuery {
		result = worse(result, p.queries.explain(v, verdict.QueryNotAllowed, verdict.QueryDenied))
	}
	if p.fragments.given() {
		result = worse(result, p.fragments.explain(v, verdict.FragmentNotAllowed, verdict.FragmentDenied))
	}
	if result.Class == Match && u.Is(parsed.Opaque) {
		result = p.contents.explain(v, verdict.ContentNotAllowed, verdict.ContentNotAllowed)
	}
	for _, c := range p.required {
		if result.Class == Invalid {
			break
		}
		result = worse(result, evaluate(c, *v, refusals))
	}
	return result
}
