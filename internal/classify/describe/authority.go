package describe

import (
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// hostGroups returns the rules on hosts, of which one is enough. Those of the policy itself come first,
// as an authority with no further rule. A group is nil for a classifier that was not built.
func hostGroups(r *node.PolicyRules) (groups []*node.AuthorityRules) {
	if r.HasPlainHosts() {
		groups = append(groups, &node.AuthorityRules{Hosts: r.Hosts, HostGlobs: r.HostGlobs.After(&r.HTTPS)})
	}
	for _, n := range r.Authority.Items {
		group, _ := n.Rules().(*node.AuthorityRules)
		groups = append(groups, group)
	}
	return groups
}

// hostRows gives the user name, the host and the port a row each, if one group has them all. Otherwise
// the ports and the user names stand with their hosts, since they hold for no others.
func (w *writer) hostRows(r *node.PolicyRules) {
	groups := hostGroups(r)
	var host clauses
	var port string
	switch {
	case !r.HasHostRule():
		host, port = clauses{anything}, anything
	case len(groups) == 0:
		host, port = clauses{nothing}, nothing
	case len(groups) == 1 && groups[0] != nil:
		w.userRow(groups[0])
		host, port = hosts(groups[0]), ports(groups[0])
	default:
		host, port = clauses{alternatives(each(groups, wholeAuthority))}, "as given with each host"
	}
	host.addList("except %s", hostGlobs(&r.NotHostGlobs))
	if r.PublicOnly {
		host.add(publicOnly)
	}
	switch {
	case r.OnlyDefaultPort && port == anything:
		port = "default"
	case r.OnlyDefaultPort:
		port += "; default only"
	}
	w.row("host", host.String())
	w.row("port", port)
}

const publicOnly = "public only"

func (w *writer) userRow(r *node.AuthorityRules) {
	if r.Usernames.Given {
		w.row("user", usernames(r))
	}
}

func (w *writer) authorityAlone(r *node.AuthorityRules) {
	w.row("scheme", "any that has a host")
	if allowsThisSite(r) {
		w.row("relative", anything)
	} else {
		w.row("relative", toAllowedHost)
	}
	w.userRow(r)
	w.row("host", hosts(r).String())
	w.row("port", ports(r))
	for _, part := range [...]string{"path", "query", "fragment"} {
		w.row(part, anything)
	}
}

func wholeAuthority(r *node.AuthorityRules) string {
	if r == nil {
		return notBuilt
	}
	c := hosts(r)
	c.add("port %s", ports(r))
	if r.Usernames.Given {
		c.add("user %s", usernames(r))
	}
	return c.String()
}

func hosts(r *node.AuthorityRules) clauses {
	c := clauses{list(hostGlobs(&r.Hosts), hostGlobs(&r.HostGlobs), each(r.Prefixes, netip.Prefix.String))}
	c.addList("except %s", hostGlobs(&r.NotHostGlobs), each(r.NotPrefixes, netip.Prefix.String))
	if r.PublicOnly {
		c.add(publicOnly)
	}
	return c
}

const anyHostGlob = "**"

// hostGlobs spells out the glob that leaves the host open.
func hostGlobs(globs *node.Texts[hostglob.Glob]) (shown []string) {
	for text := range globs.Written() {
		if text == anyHostGlob {
			shown = append(shown, "any ("+anyHostGlob+")")
		} else {
			shown = append(shown, item(text)+inPunycode(text, func() hostglob.Glob { return globs.Parsed(text) }))
		}
	}
	return shown
}

// inPunycode returns what follows a rule whose host is not ASCII, and so may look like another host.
func inPunycode(text string, host func() hostglob.Glob) string {
	// Fast path: the rule need not be parsed again.
	if !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return ""
	}
	g := host()
	ascii := g.String()
	if !strings.Contains(ascii, hostname.ACEPrefix) {
		return ""
	}
	return " (" + ascii + ")"
}

// allowsThisSite reports whether a group has "**", which takes in a reference that names no host.
func allowsThisSite(r *node.AuthorityRules) bool {
	if r == nil || r.PublicOnly || slices.Contains(items(&r.NotHostGlobs), anyHostGlob) {
		return false
	}
	return slices.Contains(items(&r.HostGlobs), anyHostGlob)
}

func ports(r *node.AuthorityRules) string {
	if !r.Ports.Given {
		return anything
	}
	var defaultPort []string
	if r.DefaultPort {
		defaultPort = []string{"default"}
	}
	return list(defaultPort, each(r.Ports.Items, strconv.Itoa), accepted(r.PortFuncs))
}

// usernames starts with "none", because a URL with no user name always passes.
func usernames(r *node.AuthorityRules) string {
	return list([]string{nothing}, quoted(r.Usernames.Items), accepted(r.UsernameFuncs))
}
