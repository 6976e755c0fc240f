package urlclassifier

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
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

// A Policy is what a [Builder] builds. It is immutable and safe for concurrent use.
// The zero Policy and nil answer INVALID.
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

// Check parses text in Coder mode, knowing the policy's own schemes. On a match it
// returns the canonical text, as [Check] does: use that, never the original. Otherwise
// it returns "" and an [*Error].
func (p *Policy) Check(text string) (string, error) {
	var v urlvalue.Value
	if p == nil || len(p.customs) == 0 {
		v = urlvalue.Parse(text)
	} else {
		v = urlvalue.Context{Schemes: p.customs}.Parse(text)
	}
	class, reason, rule := p.evaluate(&v)
	if class != Match {
		return "", &Error{Explanation{Class: class, Reason: reason, Rule: rule}, v}
	}
	return checkedText(p, &v), nil
}

func (p *Policy) traits() inspect.Traits {
	if p == nil {
		return inspect.Traits{Own: true}
	}
	return inspect.Traits{Own: true, Schemes: p.customs, IgnoresPath: !p.paths.given && len(p.notPaths.globs) == 0}
}

// evaluate decides about v, and changes v to the policy's reading. It returns the fields of
// an Explanation, because those stay in registers and the struct does not.
func (p *Policy) evaluate(v *urlvalue.Value) (class Classification, reason verdict.Reason, rule string) {
	u := inspect.Open(v)
	if p == nil || !p.built {
		return Invalid, inspect.Admit(u, false).Reason, ""
	}
	inspect.Recognize(v, p.customs)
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
		if class, reason, rule = p.evaluateHost(v); class == Match {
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
	return slices.Contains(p.schemes, u.Scheme) ||
		slices.ContainsFunc(p.customs, func(s *scheme.Scheme) bool { return *s == *u.Scheme })
}

// evaluateHost applies the rules on the host, the port and the user name.
func (p *Policy) evaluateHost(v *urlvalue.Value) (class Classification, reason verdict.Reason, rule string) {
	u := inspect.Open(v)
	untested := !u.HasHost() && !u.Is(parsed.Placeholder|parsed.App)
	if !u.Is(parsed.HasUser) && (p.anyHost || untested || p.relative && u.Is(parsed.Inherited) || p.hosts.Allows(u)) {
		return Match, "", ""
	}
	reason = verdict.HostNotAllowed
	for _, c := range p.authorities {
		switch e := c.Explain(*v); {
		case e.Class == Match:
			return Match, "", ""
		case e.Reason == verdict.Username: // this classifier has no rule on user names, but another has
		case reason == verdict.HostNotAllowed:
			reason, rule = e.Reason, e.Rule // a veto or a port tells more than a host that is not listed
		}
	}
	return NotAMatch, reason, rule
}

// evaluatePath applies the rules on the path, or on the media type that stands in its place.
func (p *Policy) evaluatePath(u *parsed.URL) (class Classification, reason verdict.Reason, rule string) {
	switch {
	case u.Scheme == scheme.Data && !u.HasMediaType(p.mediaTypes):
		return NotAMatch, verdict.MediaTypeNotAllowed, ""
	case u.Is(parsed.Opaque), u.PathStart == u.PathEnd && !u.Scheme.Has(scheme.Path): // there is no path
		return Match, "", ""
	case p.dots == DoNotMatch && u.Corners.Has(fault.EncodedDots):
		return NotAMatch, verdict.EncodedDots, ""
	}
	if veto := p.notPaths.findAnyReading(u); veto != "" {
		return NotAMatch, verdict.PathDenied, veto
	}
	if p.paths.given && !u.EachServedPath(func(path string) bool { return p.paths.find(path) != "" }) {
		return NotAMatch, verdict.PathNotAllowed, ""
	}
	return Match, "", ""
}

// explainParts goes on from the result so far. Queries, fragments and required
// classifiers are asked even after a refusal, because INVALID outranks it.
func (p *Policy) explainParts(v *urlvalue.Value, result Explanation) Explanation {
	u := inspect.Open(v)
	if p.queries.given() && (u.Scheme.Has(scheme.Query) || u.HasQuery()) {
		result = worse(result, p.queries.explain(v, verdict.QueryNotAllowed, verdict.QueryDenied))
	}
	if p.fragments.given() {
		result = worse(result, p.fragments.explain(v, verdict.FragmentNotAllowed, verdict.FragmentDenied))
	}
	if result.Class == Match && u.Is(parsed.Opaque) {
		result = p.contents.explain(v, verdict.ContentNotAllowed, verdict.ContentNotAllowed)
	}
	for _, c := range p.required {
		if result.Class != Invalid {
			result = worse(result, evaluate(c, *v, refusals))
		}
	}
	return result
}

// A part is the classifiers that allow, and that veto, one part of a URL.
type part[C verdict.Explainer] struct {
	allow builder.List[C]
	veto  []C
}

func (p *part[C]) given() bool { return p.allow.Given || len(p.veto) > 0 }

func (p *part[C]) explain(v *urlvalue.Value, notAllowed, denied verdict.Reason) Explanation {
	result := inspect.Matched()
	if p.allow.Given {
		result = inspect.Refused(notAllowed, "")
	}
	for i, c := range p.allow.Items {
		if result = either(result, c.Explain(*v), i); result.Class == Match {
			break
		}
	}
	for _, c := range p.veto {
		if e := c.Explain(*v); e.Class == Match {
			result = worse(result, inspect.Refused(denied, ""))
		} else if e.Class == Invalid {
			result = worse(result, e)
		}
	}
	return result
}
