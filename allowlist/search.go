package allowlist

import (
	"net/netip"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A search is one decision about one URL.
type search struct {
	*index
	forOrigin bool               // an allow entry must hold for its whole origin
	skip      func(entryID) bool // the entries that do not count; nil for none

	allowed, denied bool
	by              entryID // the deny entry, else the first allow entry of the most specific host
	tried           int     // how many rules were looked at
}

// A group is the rules under one key that fits a URL.
type group struct {
	table      *ruletable.Table
	key, rules string
	depth      hostindex.Scope // of the host below the key; 0 if the key is no host
	denyOnly   bool            // the key fits only a reading of the URL that no allow entry may take
}

// decide changes v to the list's reading of it.
func (s *search) decide(v *urlvalue.Value) verdict.Classification {
	inspect.Recognize(v, s.apps)
	u := inspect.Open(v)
	if !u.Valid() || u.Is(parsed.HasUser) {
		return verdict.Invalid
	}
	if u.Scheme == scheme.Unknown {
		return verdict.NotAMatch
	}
	s.eachGroup(u, func(g group) bool { return s.searchGroup(u, g) })
	if s.allowed && !s.denied {
		return verdict.Match
	}
	return verdict.NotAMatch
}

// schemeOf returns the scheme of u as entries name it. This site has none, unless a base gives it one.
func schemeOf(u *parsed.URL) string {
	if u.Is(parsed.Placeholder) {
		return ""
	}
	return u.Scheme.Name()
}

// isOn reports whether u is in one of the places that have no host.
func isOn(p place, u *parsed.URL) bool {
	switch p {
	case onSite:
		return u.Flags&(parsed.Inherited|parsed.Unrooted|parsed.Opaque) == parsed.Inherited
	case hostless:
		return !u.HasHost() && !u.Is(parsed.Opaque) && (u.Is(parsed.Slashes) || strings.HasPrefix(u.WrittenPath(), "/"))
	case inData:
		return u.Scheme == scheme.Data
	}
	return p == anywhere
}

// eachGroup calls found with the groups that fit u, until it returns true.
func (x *index) eachGroup(u *parsed.URL, found func(group) bool) {
	if u.HasHost() && x.eachHostGroup(u, found) {
		return
	}
	for _, p := range x.places {
		if isOn(p.place, u) && found(group{table: &x.others, key: placeKey(p.place), rules: p.rules}) {
			return
		}
	}
}

func (x *index) eachHostGroup(u *parsed.URL, found func(group) bool) bool {
	written := u.HostKey()
	if !u.Is(parsed.App | parsed.Address) {
		return x.eachNameGroup(written, false, false, found)
	}
	// An allow entry takes an app's host as it is written, and a deny entry also as the internet reads it.
	internet, address := u.InternetHost()
	return x.eachNameGroup(written, address, u.HasOpaqueHost(), found) ||
		internet != written && x.eachNameGroup(internet, address, true, found) ||
		address && x.eachRangeGroup(u.InternetAddr(), !u.Is(parsed.Address), found)
}

func (x *index) eachNameGroup(host string, address, denyOnly bool, found func(group) bool) bool {
	return x.names.FindHost(host, address, func(key, rules string, depth hostindex.Scope) bool {
		return found(group{&x.names, key, rules, depth, denyOnly && key != ""})
	}) || !address && !x.patterns.Empty() && x.patterns.Find(host, func(k keyedRules) bool {
		return found(group{&x.others, k.key, k.rules, 0, denyOnly})
	})
}

func (x *index) eachRangeGroup(addr netip.Addr, denyOnly bool, found func(group) bool) bool {
	for _, length := range x.lengths {
		p, err := addr.Prefix(length)
		if err != nil {
			continue // the length is one of IPv6
		}
		var buffer [17]byte
		key := appendRangeKey(buffer[:0], p)
		if rules := x.others.RulesOf(string(key)); rules != "" && found(group{&x.others, string(key), rules, 0, denyOnly || addr.Zone() != ""}) {
			return true
		}
	}
	return false
}

// searchGroup notes what the rules of a group say of u, and reports whether one denies it.
func (s *search) searchGroup(u *parsed.URL, g group) bool {
	mayAllow := !s.allowed && !g.denyOnly
	switch {
	case u.Is(parsed.Opaque):
		return s.searchPath(u, g, "/", mayAllow)
	case !u.Is(parsed.NonPlainPath) || !ruletable.PathMayMatter(g.rules, u.PathStartInAnyReading()):
		return s.searchPath(u, g, u.RootedPath(), mayAllow)
	case mayAllow:
		s.allowed = u.EachServedPath(func(path string) bool {
			s.allowed = false
			return !s.searchPath(u, g, path, true) && s.allowed
		})
		if s.denied || !s.deniesPaths {
			return s.denied
		}
	}
	return u.AnyPathReading(func(path string) bool { return s.searchPath(u, g, path, false) })
}

// searchPath is searchGroup for one reading of the path.
func (s *search) searchPath(u *parsed.URL, g group, path string, mayAllow bool) bool {
	name := schemeOf(u)
	return g.table.FindRule(g.key, g.rules, path, func(rule ruletable.Rule) bool {
		s.tried++
		shape, id := &s.shapes[rule.Data], entryID(rule.Number)
		switch {
		case !shape.deny && (!mayAllow || s.allowed && s.by < id || s.forOrigin && shape.paths != nil && shape.rest != "/" && shape.rest != "/?"):
		case !shape.scope.Covers(g.depth) || !shape.coversScheme(name) || !shape.coversPort(u):
		case s.skip != nil && s.skip(id) || !shape.coversRest(u, path):
		case shape.deny:
			s.denied, s.by = true, id
		default:
			s.allowed, s.by = true, id
		}
		return s.denied
	})
}
