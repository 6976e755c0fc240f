package describe

import (
	"net/netip"
	"slices"
	"strconv"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
)

// hostGroups returns the rules on hosts, of which one is enough. Those of the policy itself come first,
// as an authority with no further rule. A group is nil for a classifier that was not built.
func hostGroups(r *node.PolicyRules) (groups []*node.AuthorityRules) {
	if r.HasPlainHosts() {
		groups = append(groups, &node.AuthorityRules{Hosts: r.Hosts, HostGlobs: r.HostGlobs})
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
	switch {
	case !r.HasHostRule():
		w.row("host", anything)
		w.row("port", anything)
	case len(groups) == 0:
		w.row("host", nothing)
		w.row("port", nothing)
	case len(groups) == 1 && groups[0] != nil:
		w.authorityRows(groups[0])
	default:
		w.row("host", alternatives(each(groups, wholeAuthority)))
		w.row("port", "as given with each host")
	}
}

func (w *writer) authorityRows(r *node.AuthorityRules) {
	if r.Usernames.Given {
		w.row("user", usernames(r))
	}
	w.row("host", hosts(r).String())
	w.row("port", ports(r))
}

func (w *writer) authorityAlone(r *node.AuthorityRules) {
	w.row("scheme", "any that has a host")
	if allowsThisSite(r) {
		w.row("relative", anything)
	} else {
		w.row("relative", toAllowedHost)
	}
	w.authorityRows(r)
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
	c := clauses{list(items(&r.Hosts), hostGlobs(&r.HostGlobs), each(r.Prefixes, netip.Prefix.String))}
	c.addList("except %s", hostGlobs(&r.NotHostGlobs), each(r.NotPrefixes, netip.Prefix.String))
	if r.PublicOnly {
		c.add("public only")
	}
	return c
}

const anyHostGlob = "**"

// hostGlobs spells out the glob that leaves the host open.
func hostGlobs[T any](globs *node.Texts[T]) []string {
	return each(items(globs), func(glob string) string {
		if glob == anyHostGlob {
			return "any (" + anyHostGlob + ")"
		}
		return glob
	})
}

// allowsThisSite reports whether a group has "**", which takes in a reference that names no host.
func allowsThisSite(r *node.AuthorityRules) bool {
	return r != nil && !r.PublicOnly && slices.Contains(items(&r.HostGlobs), anyHostGlob)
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
