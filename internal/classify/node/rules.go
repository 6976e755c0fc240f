package node

import (
	"iter"
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/match/expression"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/pathpattern"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// Rules are the rules of a classifier as plain data: one of the types in this file. A field has the name
// of the builder's method that fills it. Nothing may change them. Of a caller's functions they hold only
// the number, because nothing can be learnt from a function.
type Rules interface{ isRules() }

// PolicyRules are those of a urlclassifier.Builder.
type PolicyRules struct {
	Name string

	Schemes            []*scheme.Scheme
	Data               Texts[mediatype.Range]
	Absolute, Relative bool

	HTTPS, Hosts, HostGlobs     Texts[hostglob.Glob]
	Authority                   builder.List[Node]
	NotHostGlobs                Texts[hostglob.Glob]
	PublicOnly, OnlyDefaultPort bool

	Paths, NotPaths         Texts[pathpattern.Pattern]
	Where                   []WhereRule
	PathGlobs, NotPathGlobs Texts[[]pathrule.Glob]
	EncodedDots             DotStrategy

	Query, Fragment, Content PartRules
	QueriesInFirstCall       int // how many of Query.Allow the first call of Query gave
	MaxLength                int // 0 for none
	Require                  []Node
	Tolerate                 fault.Corners
}

// A WhereRule is a call of Where.
type WhereRule struct {
	Wildcard   string
	Expression *expression.Expression
}

// LimitsPaths reports whether only some paths are allowed.
func (r *PolicyRules) LimitsPaths() bool { return r.Paths.Given || r.PathGlobs.Given }

// DeniesPaths reports whether some paths are denied.
func (r *PolicyRules) DeniesPaths() bool { return !r.NotPaths.Empty() || !r.NotPathGlobs.Empty() }

// AllowsHTTP reports whether http or https is allowed. With no base URL, a path such as "/a" needs that.
func (r *PolicyRules) AllowsHTTP() bool {
	return slices.Contains(r.Schemes, scheme.HTTP) || slices.Contains(r.Schemes, scheme.HTTPS)
}

// AllowsContent reports whether an allowed scheme has content.
func (r *PolicyRules) AllowsContent() bool {
	return r.Data.Given || slices.ContainsFunc(r.Schemes, func(s *scheme.Scheme) bool { return s.Has(scheme.Content) })
}

// EverySchemeHas reports whether the URLs of each allowed scheme have a host, or a path.
func (r *PolicyRules) EverySchemeHas(part scheme.Part) bool {
	return !r.Data.Given && !slices.ContainsFunc(r.Schemes, func(s *scheme.Scheme) bool { return !s.Has(part) })
}

// HasHostRule reports whether the hosts are limited.
func (r *PolicyRules) HasHostRule() bool {
	return r.Relative || r.HTTPS.Given || r.Hosts.Given || r.HostGlobs.Given || r.Authority.Given
}

// HasPlainHosts reports whether a host is allowed by the policy itself, and not by an authority.
func (r *PolicyRules) HasPlainHosts() bool {
	return !r.HTTPS.Empty() || !r.Hosts.Empty() || !r.HostGlobs.Empty()
}

// A DotStrategy is a urlclassifier.EncodedDotStrategy.
type DotStrategy uint8

// The strategies.
const (
	TreatAsInvalid DotStrategy = iota
	DoNotMatch
	MatchAsPath
	MatchAsDecoded
)

// PartRules are the classifiers that allow, and that deny, one part of a URL.
type PartRules struct {
	Allow builder.List[Node]
	Deny  []Node
	None  bool // NoQuery or NoFragment
}

// Given reports whether a classifier reads the part.
func (r *PartRules) Given() bool { return r.Allow.Given || len(r.Deny) > 0 }

// AuthorityRules are those of an authority.Builder.
type AuthorityRules struct {
	Hosts, HostGlobs, NotHostGlobs Texts[hostglob.Glob]
	Prefixes, NotPrefixes          []netip.Prefix
	PublicOnly                     bool

	Ports       builder.List[int] // given by any rule on ports
	PortFuncs   int
	DefaultPort bool

	Usernames     builder.List[string] // given by any rule on user names
	UsernameFuncs int
}

// QueryRules are those of a query.Builder.
type QueryRules struct {
	MayHaveKeys           builder.List[string] // given if other keys are refused
	MayHaveKeysFuncs      int
	MustHaveKeys          []string
	MayNotRepeatKeys      []string
	MayNotRepeatKeysFuncs int
	Values                []ValueRule
}

// MayAllow reports whether a key is allowed, or may be by a caller's function.
func (r *QueryRules) MayAllow(key string) bool {
	return !r.MayHaveKeys.Given || r.MayHaveKeysFuncs > 0 || r.Lists(key)
}

// Lists reports whether a rule that allows keys names this one. It ignores letter case, as mailto: does.
func (r *QueryRules) Lists(key string) bool {
	allowed := slices.Concat(r.MayHaveKeys.Items, r.MustHaveKeys, r.MayNotRepeatKeys)
	for _, v := range r.Values {
		if v.Expression != nil {
			allowed = append(allowed, v.Key)
		}
	}
	return slices.ContainsFunc(allowed, func(other string) bool { return strings.EqualFold(other, key) })
}

// A ValueRule is a call that limits the values of a key.
type ValueRule struct {
	Call       ValueCall
	Key        string
	URL        Node                   // of ValueAsURL
	Expression *expression.Expression // of Required and Optional
}

// ValueRules returns the rules on values of some query classifiers.
func ValueRules(queries []Node) (values []ValueRule) {
	for _, n := range queries {
		if rules, isBuilt := n.Rules().(*QueryRules); isBuilt {
			values = append(values, rules.Values...)
		}
	}
	return values
}

// A ValueCall is the method that gave a ValueRule.
type ValueCall string

// The methods.
const (
	ValueMustMatch ValueCall = "ValueMustMatch"
	ValueAsURL     ValueCall = "ValueAsURL"
	Required       ValueCall = "Required"
	Optional       ValueCall = "Optional"
)

// FragmentRules are those of a fragment.Builder.
type FragmentRules struct {
	Matches       int
	AsRelativeURL []Node
}

// ContentRules are those of a content.Builder.
type ContentRules struct {
	MediaTypes  Texts[mediatype.Range]
	MaxBytes    []int
	Prefixes    builder.List[string]
	Text, Bytes int
}

// OrRules are the members of an Or.
type OrRules struct{ Members []Node }

// AndRules are the members of an And.
type AndRules struct{ Members []Node }

// TolerateRules are the arguments of the function Tolerate.
type TolerateRules struct {
	Member Node
	Cases  fault.Corners
}

// RestrictRules are a block list, and the classifier that it restricts.
type RestrictRules struct {
	Member Node
	Size   int
}

// ListRules are the entries that an allow list has at the moment. Package notation parses an entry.
type ListRules struct {
	Entries  iter.Seq[string]
	Findings iter.Seq2[string, string] // those of List.Lint, each as an entry and a message
}

// FileRules are all that is shown of a rule file.
type FileRules struct {
	Format         string // such as "go-camo filter"
	Size           int
	AllowsUnlisted bool // it matches every web URL that no rule denies
}

// Opaque stands for the rules of a caller's classifier.
type Opaque struct {
	Type string // "" for a urlclassifier.Func
}

func (*PolicyRules) isRules()    {}
func (*AuthorityRules) isRules() {}
func (*QueryRules) isRules()     {}
func (*FragmentRules) isRules()  {}
func (*ContentRules) isRules()   {}
func (OrRules) isRules()         {}
func (AndRules) isRules()        {}
func (TolerateRules) isRules()   {}
func (RestrictRules) isRules()   {}
func (ListRules) isRules()       {}
func (FileRules) isRules()       {}
func (Opaque) isRules()          {}
