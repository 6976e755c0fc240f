package authority

import (
	"net/netip"
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
)

// A Builder collects the rules of a [Classifier]. Hosts, ports and user names are
// three kinds of rule: rules of one kind are ORed, and kinds are ANDed. A rule
// with an empty list allows nothing.
type Builder struct {
	hosts, globs builder.List[string]
	prefixes     builder.List[netip.Prefix]
	notGlobs     []string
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

// Hosts allows names, in Unicode or punycode, and addresses. An IPv6 address needs
// no brackets. An IPv4-mapped address counts as its IPv4 address, but not in the URL
// of an app scheme.
func (b *Builder) Hosts(hosts ...string) *Builder {
	b.hosts.Add(hosts...)
	return b
}

// HostGlobs allows the hosts that match a glob:
//
//	example.com        that host
//	*.example.com      one more label; such a star may stand at any place before the last
//	**.example.com     any number of further labels, or none
//	*.**.example.com   all subdomains, without the domain itself
//	pr-*.example.com   ASCII name characters within one label, or none; never punycode
//	example.*          any suffix on the public suffix list
//	192.168.*          the addresses that start with these two or three octets
//	**                 any host, any address, and the placeholder
//
// Anyone can register a name that "example.*" matches, such as example.github.io. For that
// reason a star within the last label, or just before an ICANN suffix, is an error.
func (b *Builder) HostGlobs(globs ...string) *Builder {
	b.globs.Add(globs...)
	return b
}

// Prefixes allows the addresses in a range. Names are never resolved.
func (b *Builder) Prefixes(prefixes ...netip.Prefix) *Builder {
	b.prefixes.Add(prefixes...)
	return b
}

// NotHostGlobs vetoes the hosts that match a glob. Here a star may stand within any label,
// and takes punycode too. An address is also vetoed in its IPv4-mapped and NAT64 forms.
func (b *Builder) NotHostGlobs(globs ...string) *Builder {
	b.notGlobs = append(b.notGlobs, globs...)
	return b
}

// NotPrefixes vetoes the addresses in a range, in any zone, and also when an
// IPv4-mapped or NAT64 address holds them.
func (b *Builder) NotPrefixes(prefixes ...netip.Prefix) *Builder {
	b.notPrefixes = append(b.notPrefixes, prefixes...)
	return b
}

// PublicOnly vetoes the addresses that [IsPublic] refuses, the placeholder, and
// names with no label before a listed suffix, such as localhost and db.internal, and
// those under .arpa and .onion. It cannot see where a name leads: guard.NewClient
// does that.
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

// Usernames allows user names, compared decoded. It does not demand one. Without
// a rule on user names, a URL that has one is INVALID.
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
		built:       true,
		publicOnly:  b.publicOnly,
		ports:       newChoice(b.ports, b.portFuncs),
		defaultPort: b.defaultPort,
		usernames:   newChoice(b.usernames, b.usernameFuncs),
	}
	var hosts, notHosts hostglob.Builder
	addRanges(m, "Prefixes", b.prefixes.Items, hosts.AllowRange)
	addRanges(m, "NotPrefixes", b.notPrefixes, func(p netip.Prefix) {
		c.notPrefixes.Add(p.String(), iprange.Unmap(p))
	})
	builder.Parse(m, "Hosts", b.hosts.Items, hostglob.ParseHost, hosts.Allow)
	builder.Parse(m, "HostGlobs", b.globs.Items, hostglob.ParseAllow, hosts.Allow)
	builder.Parse(m, "NotHostGlobs", b.notGlobs, hostglob.ParseVeto, notHosts.Add)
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
			m.Add(`%s(%v): this is no range; write one like netip.MustParsePrefix("192.0.2.0/24")`, method, p)
		}
	}
}

// A choice is the values and the predicates that one kind of rule allows.
type choice[T comparable] struct {
	given  bool
	values map[T]bool
	funcs  []func(T) bool
}

func newChoice[T comparable](values builder.List[T], funcs []func(T) bool) choice[T] {
	c := choice[T]{values.Given, make(map[T]bool, len(values.Items)), slices.Clone(funcs)}
	for _, v := range values.Items {
		c.values[v] = true
	}
	return c
}

func (c *choice[T]) allows(v T) bool {
	return c.values[v] || slices.ContainsFunc(c.funcs, func(ok func(T) bool) bool { return ok(v) })
}
