package fragment

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Builder collects the rules of a [Classifier]. Any one of them is enough.
type Builder struct {
	predicates []func(fragment string, present bool) bool
	routes     []verdict.Classifier
}

// NewBuilder returns a builder with no rules, which allows any fragment.
func NewBuilder() *Builder { return &Builder{} }

// Matches allows the fragments that ok accepts. The function gets the fragment still percent-encoded,
// and without the "#". For a URL with no "#", present is false.
func (b *Builder) Matches(ok func(fragment string, present bool) bool) *Builder {
	b.predicates = append(b.predicates, ok)
	return b
}

// AsRelativeURL allows a fragment that is a relative URL which c matches, such as the route of a
// single-page app. The fragment is parsed with no base URL.
//
// A URL with no fragment does not match. Neither does a fragment that names a scheme or a host. If the
// fragment is INVALID as a URL and no other rule matches, the outer URL is INVALID.
func (b *Builder) AsRelativeURL(c verdict.Classifier) *Builder {
	b.routes = append(b.routes, c)
	return b
}

// Build returns the classifier, or an error that lists every mistake.
func (b *Builder) Build() (*Classifier, error) {
	m := &builder.Mistakes{Package: "fragment"}
	if slices.ContainsFunc(b.predicates, func(f func(string, bool) bool) bool { return f == nil }) {
		m.Nil("Matches")
	}
	if slices.ContainsFunc(b.routes, node.IsNil) {
		m.Nil("AsRelativeURL")
	}
	if err := m.Err(); err != nil {
		return nil, err
	}
	rules := node.FragmentRules{Matches: len(b.predicates), AsRelativeURL: node.OfEach(b.routes)}
	return &Classifier{built: true, rules: rules, predicates: slices.Clone(b.predicates)}, nil
}

// MustBuild is Build for rules that are written in the program. It panics on a mistake.
func (b *Builder) MustBuild() *Classifier { return builder.Must(b.Build()) }

// A Classifier decides by the fragment alone. It is immutable and safe for
// concurrent use.
type Classifier struct {
	built      bool
	rules      node.FragmentRules
	predicates []func(fragment string, present bool) bool
}

type inside Classifier

func init() { node.Register(func(c *Classifier) node.Inside { return (*inside)(c) }) }

func (c *inside) Evaluate(v urlvalue.Value, _ node.Ask) (node.Answer, node.Cause) {
	return node.Answered((*Classifier)(c).Explain(v))
}

func (c *inside) Rules() node.Rules {
	if c == nil || !c.built {
		return nil
	}
	return &c.rules
}

func (*inside) Scheme(string) *scheme.Scheme { return nil }
func (*inside) IgnoresPath() bool            { return true }

// Classify decides about v.
func (c *Classifier) Classify(v urlvalue.Value) verdict.Classification { return c.Explain(v).Class }

// Explain decides about v and says why.
func (c *Classifier) Explain(v urlvalue.Value) verdict.Explanation {
	u := inspect.Open(&v)
	written, _ := u.WrittenFragment()
	admitted := inspect.AdmitEscapes(u, c != nil && c.built, written)
	if admitted.Class != verdict.Match {
		return admitted
	}
	hasRule := len(c.predicates) > 0 || len(c.rules.AsRelativeURL) > 0
	if !hasRule {
		return inspect.Matched()
	}
	fragment, present := v.Fragment()
	for _, ok := range c.predicates {
		if ok(fragment, present) {
			return inspect.Matched()
		}
	}
	if !present {
		return inspect.Refused(verdict.FragmentNotAllowed, "")
	}
	switch c.classifySpellings(u, fragment, written) {
	case verdict.Match:
		return inspect.Matched()
	case verdict.NotAMatch:
		return inspect.Refused(verdict.FragmentNotAllowed, "")
	default:
		return inspect.Invalid(verdict.NestedURLInvalid, "")
	}
}

// classifySpellings reads both spellings of a fragment as a route, and they must agree. A script
// sees "#/\host" as it was written, where the canonical text has "%5C".
func (c *Classifier) classifySpellings(outer *parsed.URL, canonical, written string) verdict.Classification {
	// Fast path: with no rule on routes, the fragment need not be parsed.
	if len(c.rules.AsRelativeURL) == 0 {
		return verdict.NotAMatch
	}
	class := c.classifyRoute(outer, canonical)
	// Fast path: most fragments have one spelling.
	if written == canonical {
		return class
	}
	if c.classifyRoute(outer, written) != class {
		return verdict.Invalid
	}
	return class
}

func (c *Classifier) classifyRoute(outer *parsed.URL, fragment string) verdict.Classification {
	route := node.Node{}.ParseNested(outer, fragment) // with no custom scheme, as no route with a scheme matches
	result := verdict.NotAMatch
	for _, rule := range c.rules.AsRelativeURL {
		class := rule.Classify(route)
		switch {
		case class == verdict.Match && route.UsesPlaceholder():
			return verdict.Match
		case class == verdict.Invalid:
			result = verdict.Invalid
		}
	}
	return result
}
