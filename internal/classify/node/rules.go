package node

import (
	"iter"
	"net/netip"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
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
	Schemes            []*scheme.Scheme
	Data               Texts[mediatype.Range]
	Absolute, Relative bool

	Hosts, HostGlobs Texts[hostglob.Glob]
	Authority        builder.List[Node]

	PathGlobs, NotPathGlobs Texts[[]pathrule.Glob]
	EncodedDots             DotStrategy

	Query, Fragment, Content PartRules
	Require                  []Node
	Tolerate                 fault.Corners
}

// AllowsHTTP reports whether http or https is allowed. With no base URL, a path such as "/a" needs that.
func (r *PolicyRules) AllowsHTTP() bool {
	return slices.Contains(r.Schemes, scheme.HTTP) || slices.Contains(r.Schemes, scheme.HTTPS)
}

// HasHostRule reports whether the hosts are limited.
func (r *PolicyRules) HasHostRule() bool {
	return r.Relative || r.Hosts.Given || r.HostGlobs.Given || r.Authority.Given
}

// HasPlainHosts reports whether a host is allowed by Hosts or HostGlobs, and so on any port.
func (r *PolicyRules) HasPlainHosts() bool { return !r.Hosts.Empty() || !r.HostGlobs.Empty() }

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
}

// Given reports whether the part has a rule.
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

// A ValueRule is a call of ValueMustMatch or ValueAsURL.
type ValueRule struct {
	Key   string
	AsURL bool
	URL   Node // if AsURL
}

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
type ListRules struct{ Entries iter.Seq[string] }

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
