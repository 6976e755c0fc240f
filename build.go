package urlclassifier

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/expression"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/pathpattern"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// This file turns the calls on a Builder into a Policy, and finds their mistakes.

// Build returns the policy, or an error that lists every mistake and its fix.
func (b *Builder) Build() (*Policy, error) {
	m := &builder.Mistakes{Package: "urlclassifier"}
	p := &Policy{built: true, rules: node.PolicyRules{
		QueriesInFirstCall: b.queriesInFirstCall,
		Name:               b.name,
		PublicOnly:         b.publicOnly,
		OnlyDefaultPort:    b.onlyDefaultPort,
		Schemes:            slices.Clone(b.schemes),
		Absolute:           b.absolute,
		Relative:           b.relative,
		Authority:          nodesOf(b.authorities),
		EncodedDots:        node.DotStrategy(b.dots),
		Query:              node.PartRules{Allow: nodesOf(b.queries), Deny: node.OfEach(b.notQueries.Items), None: b.noQuery},
		Fragment:           node.PartRules{Allow: nodesOf(b.fragments), Deny: node.OfEach(b.notFragments.Items), None: b.noFragment},
		Content:            node.PartRules{Allow: nodesOf(b.contents)},
		Require:            node.OfEach(b.required),
		Tolerate:           fault.Corners(b.tolerated),
	}}
	b.buildSchemes(m, p)
	b.buildHosts(m, p)
	b.buildPaths(m, p)
	b.buildTail(m, p)
	b.checkArguments(m)
	b.checkConflicts(m)
	if err := m.Err(); err != nil {
		return nil, err
	}
	return p, nil
}

// MustBuild is Build for rules that are written in the program. It panics on a mistake.
func (b *Builder) MustBuild() *Policy { return builder.Must(b.Build()) }

func (b *Builder) buildHosts(m *builder.Mistakes, p *Policy) {
	var hosts, notHosts hostglob.Builder
	p.rules.HTTPS = node.ParseTexts(m, "HTTPS", b.httpsGlobs, hostglob.Unambiguous(hostglob.ParseAllow), hosts.Allow)
	p.rules.Hosts = node.ParseTexts(m, "Hosts", b.hosts, hostglob.ParseHost, hosts.Allow)
	p.rules.HostGlobs = node.ParseTexts(m, "HostGlobs", b.hostGlobs, hostglob.ParseAllow, hosts.Allow)
	p.rules.NotHostGlobs = node.ParseTexts(m, "NotHostGlobs", b.notHostGlobs, hostglob.Unambiguous(hostglob.ParseVeto), notHosts.Deny)
	p.hosts, p.notHosts = hosts.Build(), notHosts.Build()
	p.limitsHosts = b.notHostGlobs.Given || b.publicOnly || b.onlyDefaultPort
	p.anyHost = !p.rules.HasHostRule()
	p.usernames = slices.ContainsFunc(p.rules.Authority.Items, func(n node.Node) bool {
		rules, isBuilt := n.Rules().(*node.AuthorityRules)
		return isBuilt && rules.Usernames.Given
	})
}

func (b *Builder) buildPaths(m *builder.Mistakes, p *Policy) {
	r := &p.rules
	p.paths, r.PathGlobs = compileGlobs(m, "PathGlobs", b.paths)
	p.notPaths, r.NotPathGlobs = compileGlobs(m, "NotPathGlobs", b.notPaths)
	p.notPatterns, r.NotPaths = compileDeniedPatterns(m, b.notPatterns)

	var patterns []pathpattern.Pattern
	wildcards := map[string]bool{}
	r.Paths = node.ParseTexts(m, "Paths", b.patterns, pathpattern.Parse, func(_ string, pattern pathpattern.Pattern) {
		patterns = append(patterns, pattern)
		for _, name := range pattern.Wildcards() {
			wildcards[name] = true
		}
	})
	hasBadPattern := len(patterns) < len(b.patterns.Items) // which may be the one with the wildcard
	expressions := map[string][]*expression.Expression{}
	for _, w := range b.where {
		if !wildcards[w.wildcard] && !hasBadPattern {
			m.Add("Where(%q, %q): no pattern of Paths has this wildcard; write the name that stands between the braces, as \"id\" does in Paths(\"/{id}\")", w.wildcard, w.regexp)
		}
		e, err := expression.Compile(w.regexp)
		if err != nil {
			m.Add("Where(%q, %q): %w", w.wildcard, w.regexp, err)
		}
		expressions[w.wildcard] = append(expressions[w.wildcard], e)
		r.Where = append(r.Where, node.WhereRule{Wildcard: w.wildcard, Expression: e})
	}
	p.patterns = pathpattern.NewSet(patterns, expressions)

	for _, rule := range node.ValueRules(r.Query.Allow.Items) {
		if rule.Expression != nil && wildcards[rule.Key] {
			m.Add("%s(%q, …): a wildcard of Paths has this name too, and Get can return only one value; write another name for the wildcard", rule.Call, rule.Key)
		}
	}
}

// buildTail is for the rules that policytail.go applies.
func (b *Builder) buildTail(m *builder.Mistakes, p *Policy) {
	r := &p.rules
	for _, n := range b.maxLengths {
		if n < 1 {
			m.Add("MaxLength(%d): no URL is so short; give 1 or more", n)
		}
	}
	if len(b.maxLengths) > 0 {
		r.MaxLength = slices.Min(b.maxLengths)
	}
	for _, rule := range node.ValueRules(r.Query.Deny) {
		if rule.Call == node.Optional {
			m.Add("Optional(%q, …) inside NotQuery would also deny every URL without that key; write Required", rule.Key)
		}
	}
	hasMembers := r.Query.Given() || r.Fragment.Given() || r.Content.Given() || len(r.Require) > 0
	p.hasTail = hasMembers || b.noQuery || b.noFragment || r.MaxLength > 0
}

func (b *Builder) buildSchemes(m *builder.Mistakes, p *Policy) {
	if len(b.schemes) == 0 && !b.data.Given {
		m.Add("no scheme is allowed; call Schemes, like Schemes(scheme.HTTPS), or Data")
	}
	for _, s := range b.schemes {
		_, builtIn := scheme.Lookup(s.Name())
		isNamesake := func(other *scheme.Scheme) bool { return other.Name() == s.Name() && *other != *s }
		switch {
		case s == nil:
			m.Nil("Schemes")
		case s.Name() == "":
			m.Add("Schemes(scheme.Unknown): an unknown scheme never matches; describe the scheme with scheme.New")
		case s == scheme.Data && !b.data.Given:
			m.Add(`Schemes(scheme.Data): data: URLs need their media types; call Data, like Data("image/png")`)
		case builtIn: // fast path: the parser knows it without being told
		case slices.ContainsFunc(p.customs, isNamesake):
			m.Add("Schemes(%s): two different schemes have this name; give one", s.Name())
		default:
			p.customs = append(p.customs, s)
		}
	}
	p.web = p.rules.AllowsHTTP()
	p.schemes = slices.Clone(b.schemes)
	if b.data.Given {
		p.schemes = append(p.schemes, scheme.Data)
	}
	p.rules.Data = node.ParseTexts(m, "Data", b.data, mediatype.ParseRange, func(_ string, r mediatype.Range) {
		p.mediaTypes = append(p.mediaTypes, r)
	})
}

func (b *Builder) checkArguments(m *builder.Mistakes) {
	builder.Pointers(m, "Authority", b.authorities.Items)
	builder.Pointers(m, "Query", b.queries.Items)
	builder.Pointers(m, "NotQuery", b.notQueries.Items)
	builder.Pointers(m, "Fragment", b.fragments.Items)
	builder.Pointers(m, "NotFragment", b.notFragments.Items)
	builder.Pointers(m, "Content", b.contents.Items)
	if slices.ContainsFunc(b.required, node.IsNil) {
		m.Nil("Require")
	}
	if b.dots > MatchAsDecoded {
		m.Add("EncodedDots(%d): this is not a strategy; give TreatAsInvalid, DoNotMatch, MatchAsPath or MatchAsDecoded", b.dots)
	}
	unknown := b.tolerated &^ urlvalue.CornerCase(fault.AllCorners)
	if unknown != 0 {
		m.Add("Tolerate(%v): this is not a corner case; give the constants of package urlvalue", unknown)
	}
}

// checkConflicts finds the calls that contradict each other.
func (b *Builder) checkConflicts(m *builder.Mistakes) {
	switch {
	case b.httpsGlobs.Given && b.relative:
		m.Add("HTTPS() refuses all that Relative() allows; to allow both, start with NewBuilder")
	case b.absolute && b.relative:
		m.Add("Absolute() refuses all that Relative() allows; call only one of them")
	}
	if b.httpsGlobs.Given && b.authorities.Given {
		m.Add("Authority() after HTTPS() could only allow more hosts, and limits none of those of HTTPS; call NotHostGlobs or PublicOnly, or start with NewBuilder")
	}
	if b.noQuery && b.queries.Given {
		m.Add("NoQuery() refuses every query that Query() allows; call only one of them")
	}
	if b.noFragment && b.fragments.Given {
		m.Add("NoFragment() refuses every fragment that Fragment() allows; call only one of them")
	}
}
