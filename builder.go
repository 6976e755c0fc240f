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
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// An EncodedDotStrategy says what to make of a path segment that is or hides a dot
// segment once decoded, such as "%2e%2e", "..%2F" or "..;x".
type EncodedDotStrategy uint8

const (
	// TreatAsInvalid answers INVALID, unless urlvalue.EncodedDots is tolerated.
	TreatAsInvalid EncodedDotStrategy = iota
	// DoNotMatch answers NOT_A_MATCH.
	DoNotMatch
	// MatchAsPath takes such segments as ordinary names, and Check leaves them in
	// the text. A browser does not: it resolves "%2e%2e".
	MatchAsPath
	// MatchAsDecoded resolves "%2e%2e" as a browser does, and takes "..%2F" and its
	// like as names.
	MatchAsDecoded
)

// A Builder collects the rules of a [Policy].
//
// Rules of one kind are ORed, kinds are ANDed, and every Not method is a veto. A
// kind with no rule allows anything; a rule with an empty list allows nothing. A
// part that a URL's scheme does not naturally have, and that the URL does not
// carry, is not tested.
//
// A Builder is not safe for concurrent use. Using it again never changes what it
// has built.
type Builder struct {
	schemes  []*scheme.Scheme
	data     builder.List[string]
	absolute bool

	relative         bool
	hosts, hostGlobs builder.List[string]
	authorities      builder.List[*authority.Classifier]

	paths, notPaths builder.List[string]
	dots            EncodedDotStrategy

	queries, notQueries     builder.List[*query.Classifier]
	fragments, notFragments builder.List[*fragment.Classifier]
	contents                builder.List[*content.Classifier]
	required                []Classifier
	tolerated               urlvalue.CornerCase
}

// NewBuilder returns a builder with no rules. It needs Schemes or Data.
func NewBuilder() *Builder { return &Builder{} }

// Schemes allows schemes. With no base, a reference such as "/a" passes if HTTP or HTTPS
// is allowed, and "//host/a" is read as HTTPS.
func (b *Builder) Schemes(schemes ...*scheme.Scheme) *Builder {
	b.schemes = append(b.schemes, schemes...)
	return b
}

// Data allows data: URLs of the given media types, written as in an Accept header:
// "image/png", "image/*" or "text/plain;charset=utf-8".
func (b *Builder) Data(mediaTypes ...string) *Builder {
	b.data.Add(mediaTypes...)
	return b
}

// Absolute refuses text that names no scheme, with or without a base. Use it wherever a URL
// is validated or fetched: without it "not a url" is a relative reference, and may match.
func (b *Builder) Absolute() *Builder {
	b.absolute = true
	return b
}

// Relative is the host rule for "this site". It allows a reference that takes its
// authority from the base or the placeholder: "/a" and "?q", but not "//host/a".
func (b *Builder) Relative() *Builder {
	b.relative = true
	return b
}

// Hosts allows names, in Unicode or punycode, and addresses, on any port.
func (b *Builder) Hosts(hosts ...string) *Builder {
	b.hosts.Add(hosts...)
	return b
}

// HostGlobs allows the hosts that match a glob, on any port. For the syntax see
// [authority.Builder.HostGlobs].
func (b *Builder) HostGlobs(globs ...string) *Builder {
	b.hostGlobs.Add(globs...)
	return b
}

// Authority allows what any of the classifiers matches. It is a host rule, ORed with
// Hosts, HostGlobs and Relative, so each classifier's ports and vetoes bind only
// its own hosts.
func (b *Builder) Authority(classifiers ...*authority.Classifier) *Builder {
	b.authorities.Add(classifiers...)
	return b
}

// PathGlobs allows the paths that match a glob. Globs are anchored at the root and
// case-sensitive, and segments compare decoded and in NFC.
//
//	/a/*.js    "*" stays within a segment
//	/a/**/b    any number of segments between, or none
//	/a/**      "/a/" and all below it, but not "/a"
//	**.html    short for "**/*.html"
//	/a/?       "/a" or "/a/"
//
// %2F, %2A, %3F and %25 are the literal characters.
func (b *Builder) PathGlobs(globs ...string) *Builder {
	b.paths.Add(globs...)
	return b
}

// NotPathGlobs vetoes the paths that match a glob, also as a lenient server reads
// them: "/admin/**" stops "//admin/x", "/admin%2Fx" and "/admin;v=1/x".
func (b *Builder) NotPathGlobs(globs ...string) *Builder {
	b.notPaths.Add(globs...)
	return b
}

// EncodedDots sets the strategy for encoded dot segments. The last call holds.
func (b *Builder) EncodedDots(strategy EncodedDotStrategy) *Builder {
	b.dots = strategy
	return b
}

// Query allows the queries that any of the classifiers matches.
func (b *Builder) Query(classifiers ...*query.Classifier) *Builder {
	b.queries.Add(classifiers...)
	return b
}

// NotQuery vetoes the queries that any of the classifiers matches.
func (b *Builder) NotQuery(classifiers ...*query.Classifier) *Builder {
	b.notQueries.Add(classifiers...)
	return b
}

// Fragment allows the fragments that any of the classifiers matches.
func (b *Builder) Fragment(classifiers ...*fragment.Classifier) *Builder {
	b.fragments.Add(classifiers...)
	return b
}

// NotFragment vetoes the fragments that any of the classifiers matches.
func (b *Builder) NotFragment(classifiers ...*fragment.Classifier) *Builder {
	b.notFragments.Add(classifiers...)
	return b
}

// Content allows the content that any of the classifiers matches.
func (b *Builder) Content(classifiers ...*content.Classifier) *Builder {
	b.contents.Add(classifiers...)
	return b
}

// Require demands that c matches too. Each call adds a demand. C sees the URL with
// the policy's corner cases tolerated.
func (b *Builder) Require(c Classifier) *Builder {
	b.required = append(b.required, c)
	return b
}

// Tolerate accepts corner cases. Programs disagree on what such text means, so pass
// on only the canonical text that Check returns.
func (b *Builder) Tolerate(cases ...urlvalue.CornerCase) *Builder {
	for _, c := range cases {
		b.tolerated |= c
	}
	return b
}

// Build returns the policy, or an error that lists every mistake and its fix.
func (b *Builder) Build() (*Policy, error) {
	m := &builder.Mistakes{Package: "urlclassifier"}
	p := &Policy{
		built:       true,
		anyHost:     !b.hasHostRule(),
		relative:    b.relative,
		absolute:    b.absolute,
		authorities: slices.Clone(b.authorities.Items),
		dots:        b.dots,
		queries:     part[*query.Classifier]{b.queries.Clone(), slices.Clone(b.notQueries.Items)},
		fragments:   part[*fragment.Classifier]{b.fragments.Clone(), slices.Clone(b.notFragments.Items)},
		contents:    part[*content.Classifier]{allow: b.contents.Clone()},
		required:    slices.Clone(b.required),
		tolerated:   fault.Corners(b.tolerated),
	}
	p.hasParts = p.queries.given() || p.fragments.given() || p.contents.given() || len(p.required) > 0
	p.usernames = slices.ContainsFunc(p.authorities, func(c *authority.Classifier) bool { return inspect.TraitsOf(c).Usernames })
	b.buildSchemes(m, p)
	var hosts hostglob.Builder
	builder.Parse(m, "Hosts", b.hosts.Items, hostglob.ParseHost, hosts.Allow)
	builder.Parse(m, "HostGlobs", b.hostGlobs.Items, hostglob.ParseAllow, hosts.Allow)
	p.hosts = hosts.Build()
	p.paths = newGlobSet(m, "PathGlobs", b.paths)
	p.notPaths = newGlobSet(m, "NotPathGlobs", b.notPaths)
	b.checkArguments(m)
	if err := m.Err(); err != nil {
		return nil, err
	}
	return p, nil
}

// MustBuild is Build for rules that are written in the program. It panics on a mistake.
func (b *Builder) MustBuild() *Policy { return builder.Must(b.Build()) }

func (b *Builder) hasHostRule() bool {
	return b.relative || b.hosts.Given || b.hostGlobs.Given || b.authorities.Given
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
		case builtIn: // the parser knows it without being told
		case slices.ContainsFunc(p.customs, isNamesake):
			m.Add("Schemes(%s): two different schemes have this name; give one", s.Name())
		default:
			p.customs = append(p.customs, s)
		}
	}
	p.web = slices.Contains(b.schemes, scheme.HTTP) || slices.Contains(b.schemes, scheme.HTTPS)
	p.schemes = slices.Clone(b.schemes)
	if b.data.Given {
		p.schemes = append(p.schemes, scheme.Data)
	}
	builder.Parse(m, "Data", b.data.Items, mediatype.ParseRange, func(_ string, r mediatype.Range) {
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
	if slices.ContainsFunc(b.required, inspect.IsNil) {
		m.Nil("Require")
	}
	if b.absolute && b.relative {
		m.Add("Absolute() refuses all that Relative() allows; call only one of them")
	}
	if b.dots > MatchAsDecoded {
		m.Add("EncodedDots(%d): this is no strategy; give TreatAsInvalid, DoNotMatch, MatchAsPath or MatchAsDecoded", b.dots)
	}
	unknown := b.tolerated &^ urlvalue.CornerCase(fault.AllCorners)
	if unknown != 0 {
		m.Add("Tolerate(%v): this is no corner case; give the constants of package urlvalue", unknown)
	}
}
