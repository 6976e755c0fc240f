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
func (p *Policy) Classify(u urlvalue.Value) Classification { return p.evaluate(&u).Class }

// Explain decides about u and says why.
func (p *Policy) Explain(u urlvalue.Value) Explanation { return p.evaluate(&u) }

// Check parses text in Coder mode, knowing the policy's own schemes. On a match it
// returns the canonical text: use that, never the original. Otherwise it returns ""
// and an [*Error].
func (p *Policy) Check(text string) (string, error) {
	if p == nil || len(p.customs) == 0 {
		return Check(p, urlvalue.Parse(text))
	}
	return Check(p, urlvalue.Context{Schemes: p.customs}.Parse(text))
}

// evaluate decides about v, which it changes to the policy's reading of it.
func (p *Policy) evaluate(v *urlvalue.Value) Explanation {
	u := inspect.Open(v)
	if p == nil || !p.built {
		return inspect.Admit(u, false)
	}
	if u.Corners != 0 || u.Depth != 0 {
		p.adopt(v)
	}
	if !u.Valid() {
		return inspect.Faulty(u)
	}
	result := p.explainAuthority(v)
	switch {
	case result.Class == Invalid:
		return result
	case !p.allowsScheme(u):
		result = inspect.Refused(verdict.SchemeNotAllowed, "")
	case result.Class != Match:
	case u.Is(parsed.Opaque):
		if u.Scheme == scheme.Data && !u.HasMediaType(p.mediaTypes) {
			result = inspect.Refused(verdict.MediaTypeNotAllowed, "")
		}
	default:
		result = p.explainPath(u)
	}
	if p.hasParts {
		return p.explainParts(v, result)
	}
	return result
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

func (p *Policy) explainAuthority(v *urlvalue.Value) Explanation {
	u := inspect.Open(v)
	result := inspect.Refused(verdict.HostNotAllowed, "")
	switch {
	case u.Is(parsed.HasUser):
		result = inspect.Invalid(verdict.Username, "")
	case p.anyHost, p.relative && u.Is(parsed.Inherited), !u.HasHost() && !u.Is(parsed.Placeholder), p.hosts.Match(u):
		return inspect.Matched()
	}
	for _, c := range p.authorities {
		switch e := c.Explain(*v); {
		case e.Class == Match:
			return e
		case e.Reason == verdict.Username: // it leaves user names to the others
		case result.Reason == verdict.Username, result.Reason == verdict.HostNotAllowed:
			result = e // a veto or a port tells more than a host that is not listed
		}
	}
	return result
}

func (p *Policy) explainPath(u *parsed.URL) Explanation {
	if p.dots == DoNotMatch && u.Corners.Has(fault.EncodedDots) {
		return inspect.Refused(verdict.EncodedDots, "")
	}
	if u.PathStart == u.PathEnd && !u.Scheme.Has(scheme.Path) {
		return inspect.Matched()
	}
	if p.notPaths.given {
		var rule string
		if u.AnyPathReading(func(path string) (ok bool) { rule, ok = p.notPaths.find(path); return ok }) {
			return inspect.Refused(verdict.PathDenied, rule)
		}
	}
	if p.paths.given {
		if _, ok := p.paths.find(u.DecodedPath()); !ok {
			return inspect.Refused(verdict.PathNotAllowed, "")
		}
	}
	return inspect.Matched()
}

// explainParts goes on from the result so far. Queries, fragments and required
// classifiers are asked even after a refusal, because INVALID outranks it.
func (p *Policy) explainParts(v *urlvalue.Value, result Explanation) Explanation {
	u := inspect.Open(v)
	if u.Scheme.Has(scheme.Query) || u.QueryEnd > u.PathEnd {
		result = worse(result, p.queries.explain(v, verdict.QueryNotAllowed, verdict.QueryDenied))
	}
	result = worse(result, p.fragments.explain(v, verdict.FragmentNotAllowed, verdict.FragmentDenied))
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
