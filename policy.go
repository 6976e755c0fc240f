package urlclassifier

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/builder"
	"github.com/urlclassifier/urlclassifier/internal/fault"
	"github.com/urlclassifier/urlclassifier/internal/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/inspect"
	"github.com/urlclassifier/urlclassifier/internal/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/parsed"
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
	mediaTypes       []mediatype.Range

	anyHost, relative bool
	hosts             hostindex.Globs
	authorities       []*authority.Classifier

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
// returns the canonical text: use that, never the original. Otherwise it returns ""
// and an [*Error].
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
	return inspect.Open(&v).String(), nil
}

// evaluate decides about v, which it changes to the policy's reading of it. It returns the
// fields of an Explanation, because those stay in registers and the struct does not.
func (p *Policy) evaluate(v *urlvalue.Value) (class Classification, reason verdict.Reason, rule string) {
	u := inspect.Open(v)
	if p == nil || !p.built {
		return Invalid, inspect.Admit(u, false).Reason, ""
	}
	if u.Corners != 0 || u.Depth != 0 {
		p.adopt(v)
	}
	if !u.Valid() {
		return Invalid, inspect.Faulty(u).Reason, ""
	}
	if !p.allowsHost(u) {
		if reason, rule = p.askAuthorities(v); reason == verdict.Username {
			return Invalid, reason, ""
		}
	}
	switch {
	case !p.allowsScheme(u):
		reason, rule = verdict.SchemeNotAllowed, ""
	case reason != "":
	case !u.Is(parsed.Opaque):
		reason, rule = p.refusePath(u)
	case u.Scheme == scheme.Data && !u.HasMediaType(p.mediaTypes):
		reason = verdict.MediaTypeNotAllowed
	}
	if class = Match; reason != "" {
		class = NotAMatch
	}
	if p.hasParts {
		e := p.explainParts(v, Explanation{Class: class, Reason: reason, Rule: rule})
		return e.Class, e.Reason, e.Rule
	}
	return class, reason, rule
}

// adopt applies what the policy tolerates.
func (p *Policy) adopt(v *urlvalue.Value) {
	u := inspect.Open(v)
	if u.Depth != 0 && u.Scheme == scheme.Unknown && len(p.customs) > 0 {
		// No caller can give a nested URL a Context.
		depth := u.Depth
		*v = urlvalue.Context{Schemes: p.customs}.Parse(u.Original)
		u.Depth = depth
	}
	dots := fault.EncodedDots.Corner()
	u.Tolerated |= p.tolerated &^ dots
	switch {
	case p.dots == DoNotMatch || p.dots == MatchAsPath:
		u.Tolerated |= dots
		u.KeepDots()
	case u.Is(parsed.DotsAsNames): // not a reading that this policy agreed to
	case p.dots == MatchAsDecoded:
		u.Tolerated |= dots
	default:
		u.Tolerated |= p.tolerated
	}
}

func (p *Policy) allowsScheme(u *parsed.URL) bool {
	if u.Is(parsed.Assumed) {
		return p.web
	}
	return slices.Contains(p.schemes, u.Scheme) ||
		slices.ContainsFunc(p.customs, func(s *scheme.Scheme) bool { return *s == *u.Scheme })
}

// allowsHost reports whether the authority passes without the authority classifiers.
func (p *Policy) allowsHost(u *parsed.URL) bool {
	untested := !u.HasHost() && !u.Is(parsed.Placeholder)
	return !u.Is(parsed.HasUser) && (p.anyHost || untested || p.relative && u.Is(parsed.Inherited) || p.hosts.Match(u))
}

// askAuthorities returns no reason if one of them matches.
func (p *Policy) askAuthorities(v *urlvalue.Value) (reason verdict.Reason, rule string) {
	if reason = verdict.HostNotAllowed; inspect.Open(v).Is(parsed.HasUser) {
		reason = verdict.Username
	}
	for _, c := range p.authorities {
		switch e := c.Explain(*v); {
		case e.Class == Match:
			return "", ""
		case e.Reason == verdict.Username: // it leaves user names to the others
		case reason == verdict.Username, reason == verdict.HostNotAllowed:
			reason, rule = e.Reason, e.Rule // a veto or a port tells more than a host that is not listed
		}
	}
	return reason, rule
}

// refusePath returns no reason if the path passes.
func (p *Policy) refusePath(u *parsed.URL) (reason verdict.Reason, rule string) {
	switch {
	case p.dots == DoNotMatch && u.Corners.Has(fault.EncodedDots):
		return verdict.EncodedDots, ""
	case u.PathStart == u.PathEnd && !u.Scheme.Has(scheme.Path):
		return "", ""
	case p.notPaths.given && u.AnyPathReading(func(path string) bool { rule = p.notPaths.find(path); return rule != "" }):
		return verdict.PathDenied, rule
	case p.paths.given && p.paths.find(u.DecodedPath()) == "":
		return verdict.PathNotAllowed, ""
	}
	return "", ""
}

// explainParts goes on from the result so far. Queries, fragments and required
// classifiers are asked even after a refusal, because INVALID outranks it.
func (p *Policy) explainParts(v *urlvalue.Value, result Explanation) Explanation {
	u := inspect.Open(v)
	if p.queries.given() && (u.Scheme.Has(scheme.Query) || u.QueryEnd > u.PathEnd) {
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
