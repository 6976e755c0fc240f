package entry

import (
	"net/netip"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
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
	// Only a deny entry reads an app's host, such as "0xa.1", as an address.
	if !e.Deny && !u.Is(parsed.Address) {
		return false
	}
	addr := u.InternetAddr()
	return slices.ContainsFunc(e.Ranges(), func(p netip.Prefix) bool { return p.Contains(addr) })
}

func (e *Entry) coversName(u *parsed.URL) bool {
	if !u.HasHost() || e.IsAnyHost() {
		return u.HasHost()
	}
	written := u.HostKey()
	internet, isAddress := u.InternetHost()
	if isAddress { // no star takes it, but an app's entry may spell it
		return e.Scope == hostindex.Self && e.Host.Key == written
	}
	glob := e.Host
	glob.Labels = glob.AsLabels()
	if e.Deny {
		return glob.Match(written) || glob.Match(internet)
	}
	return glob.Match(written) && !u.HasOpaqueHost()
}
