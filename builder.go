package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/content"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// An EncodedDotStrategy says what a policy does with a path segment that some servers read as "." or
// "..", such as "%2e%2e", "..%2F" or "..;x".
type EncodedDotStrategy uint8

const (
	// TreatAsInvalid answers INVALID, unless urlvalue.EncodedDots is tolerated.
	TreatAsInvalid EncodedDotStrategy = iota
	// DoNotMatch answers NOT_A_MATCH.
	DoNotMatch
	// MatchAsPath treats them as ordinary segments, and Check leaves them in the text. A browser
	// resolves "%2e%2e", so use it only for URLs that no browser follows.
	MatchAsPath
	// MatchAsDecoded resolves "%2e%2e" as a browser does. It treats "..%2F" and "..;x" as ordinary
	// segments.
	MatchAsDecoded
)

// A Builder collects the rules of a [Policy]. Start one with [HTTPS] or [NewBuilder].
//
// The kinds of rule are scheme, host, path, query, fragment and content. A URL must pass every kind.
// Within one kind, one matching rule is enough. A method whose name starts with Not adds a deny rule,
// which wins over every other rule.
//
// A rule on schemes is required. Any other kind with no rule allows anything. So a policy with only
// [Builder.Schemes] allows every host and port, and also text such as "not a url": see
// [Builder.Absolute]. A rule with an empty list allows nothing.
//
// A rule does not apply to a URL whose scheme has no such part. For example, rules on hosts do not
// limit mailto: URLs.
//
// [Lint] finds what a policy leaves open by mistake, and [Describe] shows all that it leaves open.
//
// A Builder is not safe for concurrent use. Further calls on a Builder never change a Policy that it
// has built.
type Builder struct {
	// A slice that is added here must also be copied in Clone.

	name     string
	schemes  []*scheme.Scheme
	data     builder.List[string]
	absolute bool

	relative                     bool
	httpsGlobs, hosts, hostGlobs builder.List[string]
	authorities                  builder.List[*authority.Classifier]
	notHostGlobs                 builder.List[string]
	publicOnly, onlyDefaultPort  bool

	patterns, notPatterns builder.List[string]
	where                 []where
	paths, notPaths       builder.List[string] // the globs
	dots                  EncodedDotStrategy

	noQuery, noFragment     bool
	queries, notQueries     builder.List[*query.Classifier]
	queriesInFirstCall      int
	fragments, notFragments builder.List[*fragment.Classifier]
	contents                builder.List[*content.Classifier]
	maxLengths              []int
	required                []Classifier
	tolerated               urlvalue.CornerCase
}

// NewBuilder returns a builder with no rules. You must call [Builder.Schemes] or [Builder.Data] on it.
// Every other part is open until you add a rule, so check the policy with [Lint].
func NewBuilder() *Builder { return &Builder{} }

// Schemes allows schemes. With no base URL, a path such as "/a" passes this rule if HTTP or HTTPS is
// allowed, and "//host/a" is read as HTTPS.
func (b *Builder) Schemes(schemes ...*scheme.Scheme) *Builder {
	b.schemes = append(b.schemes, schemes...)
	return b
}

// Data allows data: URLs of the given media types, written as in an Accept header:
// "image/png", "image/*" or "text/plain;charset=utf-8". [Lint] reports a type that can hold a script.
func (b *Builder) Data(mediaTypes ...string) *Builder {
	b.data.Add(mediaTypes...)
	return b
}

// Absolute refuses text that has no scheme, even if there is a base URL. Call it unless you want to
// accept relative references such as "/account". Without it, "not a url" is a valid relative reference,
// and may match.
func (b *Builder) Absolute() *Builder {
	b.absolute = true
	return b
}

// Relative allows this site: a relative reference that names no host, such as "/a" or "?q". It does not
// allow "//host/a". It is a rule on hosts, so other hosts then need a rule of their own.
func (b *Builder) Relative() *Builder {
	b.relative = true
	return b
}

// Hosts allows names, in Unicode or punycode, and addresses, on any port. [Lint] reports that, unless
// you call [Builder.OnlyDefaultPort].
func (b *Builder) Hosts(hosts ...string) *Builder {
	b.hosts.Add(hosts...)
	return b
}

// HostGlobs allows the hosts that match a glob, on any port. For the syntax see
// [authority.Builder.HostGlobs]. [Lint] reports the open port, and a glob that strangers can register.
func (b *Builder) HostGlobs(globs ...string) *Builder {
	b.hostGlobs.Add(globs...)
	return b
}

// Authority allows the hosts, ports and user names that any of the classifiers matches. It is a rule on
// hosts, like [Builder.Hosts], [Builder.HostGlobs] and [Builder.Relative], and one matching rule is
// enough. So a classifier's ports and deny rules apply only within that classifier. If you also call
// Hosts("example.com"), that host is allowed on every port. [Lint] reports such an overlap.
func (b *Builder) Authority(classifiers ...*authority.Classifier) *Builder {
	b.authorities.Add(classifiers...)
	return b
}

// PathGlobs allows the paths that match a glob. A glob must match the whole path, and is
// case-sensitive. Segments are compared after percent-decoding, and in Unicode normal form NFC.
//
//	/a/*.js    "*" is any text within one segment
//	/a/**/b    "**" is any number of segments, or none
//	/a/**      "/a/" and every path below it, but not "/a"
//	**.html    short for "**/*.html"
//	/a/?       "/a" or "/a/"
//
// Write %2F, %2A, %3F and %25 for a literal "/", "*", "?" and "%". All other text stands for itself,
// such as "{id}". [Lint] reports the syntax of other tools.
func (b *Builder) PathGlobs(globs ...string) *Builder {
	b.paths.Add(globs...)
	return b
}

// NotPathGlobs denies the paths that match a glob. [Builder.PathGlobs] has the syntax.
//
// It also denies the spellings that some servers read as such a path. So "/admin/**" stops "/admin%2Fx"
// and "/admin;v=1/x". It does not stop "/admin" or "/Admin/x". Prefer [Builder.NotPaths], which does.
// [Lint] reports a glob that denies less than it seems to.
func (b *Builder) NotPathGlobs(globs ...string) *Builder {
	b.notPaths.Add(globs...)
	return b
}

// EncodedDots sets what the policy does with path segments such as "%2e%2e". If it is called twice, the
// last call counts.
func (b *Builder) EncodedDots(strategy EncodedDotStrategy) *Builder {
	b.dots = strategy
	return b
}

// Query allows the queries that any of the classifiers matches. So a second classifier allows more, and
// not less. To require several rules, put them into one [query.Builder]. [Lint] reports a second call.
func (b *Builder) Query(classifiers ...*query.Classifier) *Builder {
	if !b.queries.Given {
		b.queriesInFirstCall = len(classifiers)
	}
	b.queries.Add(classifiers...)
	return b
}

// NotQuery denies the URLs whose query any of the classifiers matches.
//
// A server may read any one value of a repeated key. So here one accepted value is enough for
// [query.Builder.ValueMustMatch] or [query.Builder.ValueAsURL], and repeating such a key never saves a
// URL. If "?role=admin" is denied, so is "?role=admin&role=x".
func (b *Builder) NotQuery(classifiers ...*query.Classifier) *Builder {
	b.notQueries.Add(classifiers...)
	return b
}

// Fragment allows the fragments that any of the classifiers matches.
func (b *Builder) Fragment(classifiers ...*fragment.Classifier) *Builder {
	b.fragments.Add(classifiers...)
	return b
}

// NotFragment denies the URLs whose fragment any of the classifiers matches.
func (b *Builder) NotFragment(classifiers ...*fragment.Classifier) *Builder {
	b.notFragments.Add(classifiers...)
	return b
}

// Content allows the content that any of the classifiers matches.
func (b *Builder) Content(classifiers ...*content.Classifier) *Builder {
	b.contents.Add(classifiers...)
	return b
}

// Require adds a classifier that must match too. If it is called several times, every classifier must
// match. The corner cases that the policy tolerates are tolerated for c as well.
func (b *Builder) Require(c Classifier) *Builder {
	b.required = append(b.required, c)
	return b
}

// Tolerate accepts corner cases, which are spellings that programs read in different ways, such as a
// backslash. The original text is then not safe to pass on. Pass on only the canonical text that
// [Check] returns. If you tolerate [urlvalue.ZoneID], that text keeps the IPv6 zone, and browsers
// refuse it.
func (b *Builder) Tolerate(cases ...urlvalue.CornerCase) *Builder {
	for _, c := range cases {
		b.tolerated |= c
	}
	return b
}
