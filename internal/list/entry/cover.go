package entry

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/syntax/mediatype"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// This file says, part by part, whether an entry covers a URL.

// CoversScheme reports whether the entry holds for a scheme, as [SchemeOf] names it.
func (f *Form) CoversScheme(name string) bool {
	if f.Schemes[0] == "" || f.Schemes[0] == name {
		return true
	}
	return name != "" && f.Schemes[1] == name
}

// SchemeOf returns the scheme of u as entries name it. This site has none, unless a base gives it one.
func SchemeOf(u *parsed.URL) string {
	if u.Is(parsed.Placeholder) {
		return ""
	}
	return u.Scheme.Name()
}

// CoversPort reports whether the entry holds for the port of u.
func (f *Form) CoversPort(u *parsed.URL) bool {
	if f.AnyPort || f.Port == u.Port {
		return true
	}
	return f.Port == 0 && !u.Is(parsed.OwnPort)
}

// CoversRest reports whether the entry holds for one reading of the path of u, or for its media type.
func (s *Shape) CoversRest(u *parsed.URL, path string) bool {
	switch {
	case s.Place == InData:
		return u.HasMediaType([]mediatype.Range{s.Media})
	case !s.HasPath():
		return true
	case u.Is(parsed.Opaque): // it has content, and no path
		return false
	case s.Deny:
		path = pathrule.Fold(path)
	}
	return slices.ContainsFunc(s.Paths, func(g pathrule.Glob) bool { return g.Match(path) })
}

// CoversWholeOrigin reports whether an allow entry speaks for an Origin header, which has no path.
func (s *Shape) CoversWholeOrigin() bool {
	return !s.HasPath() || s.Rest == "/" || s.Rest == "/?"
}

// Holds reports whether u is in a place that names no host.
func (p Place) Holds(u *parsed.URL) bool {
	switch p {
	case OnSite:
		return u.IsPathOnThisSite()
	case Hostless:
		rooted := u.Is(parsed.Slashes) || strings.HasPrefix(u.WrittenPath(), "/")
		return rooted && !u.HasHost() && !u.Is(parsed.Opaque)
	case InData:
		return u.Scheme == scheme.Data
	}
	return p == Anywhere
}

// CoversOrigin reports whether the entry holds for the scheme, the host and the port of u.
// An index finds the same for all its entries at once.
func (e *Entry) CoversOrigin(u *parsed.URL) bool {
	if !e.CoversScheme(SchemeOf(u)) || !e.CoversPort(u) {
		return false
	}
	switch e.Place {
	case OnRange:
		return e.coversAddress(u)
	case OnHost:
		return e.coversName(u)
	}
	return e.Place.Holds(u)
}

func (e *Entry) coversAddress(u *parsed.URL) bool {
	for _, host := range spelling.Of(u) {
		counts := e.Deny || MayAllowByRange(&host)
		if counts && e.Host.Range.Contains(host.Addr) {
			return true
		}
	}
	return false
}

func (e *Entry) coversName(u *parsed.URL) bool {
	if !u.HasHost() {
		return false
	}
	if e.IsAnyHost() {
		return true
	}
	if !e.Deny && !MayAllowByName(u) {
		return false
	}
	hosts := spelling.Of(u)
	// No star takes an address, but an app's entry may spell one. No glob with a star has such a key.
	if hosts[0].IsAddress() {
		return e.Host.Key == u.HostKey()
	}
	glob := e.Host
	glob.Labels = glob.AsLabels()
	// Fast path: a name that an allow entry may take has no other spelling.
	if !e.Deny {
		return glob.Match(u.HostKey())
	}
	return slices.ContainsFunc(hosts, func(host spelling.Host) bool { return glob.Match(host.Key()) })
}

// MayAllowByName reports whether an allow entry on names may take the key of the host of u.
func MayAllowByName(u *parsed.URL) bool {
	// The key of "[::ffff:10.0.0.1]" is "10.0.0.1", which to an app is another host.
	isIPv6 := strings.HasPrefix(u.HostText(), "[")
	return !isIPv6 && !u.HasOpaqueHost()
}

// MayAllowByRange reports whether an allow entry on addresses may take a spelling of a host.
func MayAllowByRange(host *spelling.Host) bool {
	hasZone := host.Addr.Zone() != "" // which no entry can name
	return !host.Derived && !hasZone
}
