package authority

import (
	"net/netip"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
)

// A Builder collects the rules of a [Classifier]. The kinds of rule are host, port and user name. A URL
// must pass every kind. Within one kind, one matching rule is enough. A deny rule wins over every other
// rule. A rule with an empty list allows nothing.
type Builder struct {
	hosts, globs builder.List[string]
	prefixes     builder.List[netip.Prefix]
	notGlobs     builder.List[string]
	notPrefixes  []netip.Prefix
	publicOnly   bool

	ports       builder.List[int]
	portFuncs   []func(int) bool
	defaultPort bool

	usernames     builder.List[string]
	usernameFuncs []func(string) bool
}

// NewBuilder returns a builder with no rules. It needs at least one of Hosts,
// HostGlobs and Prefixes.
func NewBuilder() *Builder { return &Builder{} }

// Hosts allows names, in Unicode or punycode, and addresses. An IPv6 address needs no brackets. An
// IPv4-mapped address counts as its IPv4 address, except in a URL whose scheme was made with
// [github.com/urlclassifier/urlclassifier/scheme.App].
func (b *Builder) Hosts(hosts ...string) *Builder {
	b.hosts.Add(hosts...)
	return b
}

// HostGlobs allows the hosts that match a glob:
//
//	example.com        that host
//	*.example.com      subdomains that are one label deep
//	api.*.example.com  one label for each star
//	**.example.com     the domain and all its subdomains
//	*.**.example.com   all subdomains, but not the domain itself
//	pr-*.example.com   the star is any letters, digits, "-" and "_", or none
//	example.*          "example" before any public suffix, such as com or co.uk
//	192.168.*          the IP addresses that start with these two or three octets
//	**                 any name, any IP address, and any relative reference
//
// A star inside a label never matches a label in punycode, which starts with "xn--".
//
// "example.*" is accepted, but take care: it matches names that strangers can register, such as
// example.github.io. "example.com*" and "*example.com" are errors.
// [github.com/urlclassifier/urlclassifier.Lint] reports such a glob, and hosts with no rule on ports.
func (b *Builder) HostGlobs(globs ...string) *Builder {
	b.globs.Add(globs...)
	return b
}

// Prefixes allows URLs whose host is an IP address in one of the ranges. It does not allow a name that
// resolves into a range.
func (b *Builder) Prefixes(prefixes ...netip.Prefix) *Builder {
	b.prefixes.Add(prefixes...)
	return b
}

// NotHostGlobs denies the hosts that match a glob. Here a star may be inside any label, and it matches
// punycode too. An IP address is also denied in its IPv4-mapped and NAT64 forms.
//
// "0.*", "10.*" and "127.*" deny that range of addresses, and also names such as 10.com. With any other
// single number, as in "163.*", the glob denies only names. Deny such a range with [Builder.NotPrefixes].
func (b *Builder) NotHostGlobs(globs ...string) *Builder {
	b.notGlobs.Add(globs...)
	return b
}

// NotPrefixes denies the IP addresses in the given ranges. They are denied in any IPv6 zone, and in
// their IPv4-mapped and NAT64 forms.
func (b *Builder) NotPrefixes(prefixes ...netip.Prefix) *Builder {
	b.notPrefixes = append(b.notPrefixes, prefixes...)
	return b
}

// PublicOnly denies hosts that are not on the public internet:
//
//   - IP addresses for which [IsPublic] is false.
//   - Names with no public top-level domain, such as localhost, and a bare suffix such as co.uk.
//   - Names under .arpa and .onion.
//   - Relative references, which have no host.
//
// PublicOnly does not look names up, so it does not stop SSRF by itself. The client from
// [github.com/urlclassifier/urlclassifier/guard.NewClient] does.
func (b *Builder) PublicOnly() *Builder {
	b.publicOnly = true
	return b
}

// Ports allows ports. A URL that names none has its scheme's default.
func (b *Builder) Ports(ports ...int) *Builder {
	b.ports.Add(ports...)
	return b
}

// PortFunc allows the ports that ok accepts.
func (b *Builder) PortFunc(ok func(int) bool) *Builder {
	b.ports.Add()
	b.portFuncs = append(b.portFuncs, ok)
	return b
}

// DefaultPort allows the default port of each URL's scheme.
func (b *Builder) DefaultPort() *Builder {
	b.ports.Add()
	b.defaultPort = true
	return b
}

// Usernames allows the given user names, which are compared after percent-decoding. A URL with no user
// name still matches. If there is no rule on user names, a URL that has one is INVALID.
func (b *Builder) Usernames(names ...string) *Builder {
	b.usernames.Add(names...)
	return b
}

// UsernameFunc allows the decoded user names that ok accepts.
func (b *Builder) UsernameFunc(ok func(string) bool) *Builder {
	b.usernames.Add()
	b.usernameFuncs = append(b.usernameFuncs, ok)
	return b
}

// Build returns the classifier, or an error that lists every mistake.
func (b *Builder) Build() (*Classifier, error) {
	m := &builder.Mistakes{Package: "authority"}
	if !b.hosts.Given && !b.globs.Given && !b.prefixes.Given {
		m.Add("no host is allowed; name the hosts to Hosts, HostGlobs or Prefixes")
	}
	c := &Classifier{
		built:     true,
		ports:     newChoice(b.ports, b.portFuncs),
		usernames: newChoice(b.usernames, b.usernameFuncs),
		rules: node.AuthorityRules{
			Prefixes:      slices.Clone(b.prefixes.Items),
			NotPrefixes:   slices.Clone(b.notPrefixes),
			PublicOnly:    b.publicOnly,
			Ports:         b.ports.Clone(),
			PortFuncs:     len(b.portFuncs),
			DefaultPort:   b.defaultPort,
			Usernames:     b.usernames.Clone(),
			UsernameFuncs: len(b.usernameFuncs),
		},
	}
	var hosts, notHosts hostglob.Builder
	addRanges(m, "Prefixes", b.prefixes.Items, hosts.AllowRange)
	addRanges(m, "NotPrefixes", b.notPrefixes, func(p netip.Prefix) {
		c.notPrefixes.Add(p.String(), iprange.Unmap(p))
	})
	c.rules.Hosts = node.ParseTexts(m, "Hosts", b.hosts, hostglob.ParseHost, hosts.Allow)
	c.rules.HostGlobs = node.ParseTexts(m, "HostGlobs", b.globs, hostglob.ParseAllow, hosts.Allow)
	c.rules.NotHostGlobs = node.ParseTexts(m, "NotHostGlobs", b.notGlobs, hostglob.ParseVeto, notHosts.Deny)
	c.hosts, c.notHosts = hosts.Build(), notHosts.Build()
	for _, port := range b.ports.Items {
		if port < 1 || port > 65535 {
			m.Add("Ports(%d): this is not a port; give 1 to 65535", port)
		}
	}
	builder.Predicates(m, "PortFunc", b.portFuncs)
	builder.Predicates(m, "UsernameFunc", b.usernameFuncs)
	if err := m.Err(); err != nil {
		return nil, err
	}
	return c, nil
}

// MustBuild is Build for rules that are written in the program. It panics on a mistake.
func (b *Builder) MustBuild() *Classifier { return builder.Must(b.Build()) }

// addRanges calls add with each valid prefix, and records the others as mistakes.
func addRanges(m *builder.Mistakes, method string, prefixes []netip.Prefix, add func(netip.Prefix)) {
	for _, p := range prefixes {
		if p.IsValid() {
			add(p)
		} else {
			m.Add(`%s(%v): this is not a valid range; write one like netip.MustParsePrefix("192.0.2.0/24")`, method, p)
		}
	}
}

// A choice is the values and the predicates that one kind of rule allows.
type choice[T comparable] struct {
	values map[T]bool
	funcs  []func(T) bool
}

func newChoice[T comparable](values builder.List[T], funcs []func(T) bool) choice[T] {
	c := choice[T]{make(map[T]bool, len(values.Items)), slices.Clone(funcs)}
	for _, v := range values.Items {
		c.values[v] = true
	}
	return c
}

func (c *choice[T]) allows(v T) bool {
	return c.values[v] || slices.ContainsFunc(c.funcs, func(ok func(T) bool) bool { return ok(v) })
}
