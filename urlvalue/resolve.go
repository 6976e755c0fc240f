package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// inheritScheme returns the scheme of a reference that names none, and checks
// that the reference can be resolved.
func (c *Context) inheritScheme(u *parsed.URL, text string) (*scheme.Scheme, fault.Fault) {
	// Browsers take "1a:b" for a path, and other parsers take "1a" for a scheme.
	if hasColonInFirstSegment(text) {
		return nil, fault.BadScheme
	}
	u.Flags |= parsed.Relative
	if !strings.HasPrefix(text, "//") {
		u.Flags |= parsed.Inherited
	}

	base := c.Base.open()
	if base.Fault() == fault.NoURL { // no base was given
		u.Flags |= parsed.Assumed
		if u.Is(parsed.Inherited) {
			u.Flags |= parsed.Placeholder
		}
		return scheme.HTTPS, fault.None
	}
	if !base.Valid() {
		return nil, fault.BadBase
	}
	// Only a fragment can be resolved against a base like "mailto:ann@example.com".
	if !isHierarchical(base) && !strings.HasPrefix(text, "#") {
		return nil, fault.BadBase
	}
	u.Flags |= base.Flags & parsed.Assumed
	if u.Is(parsed.Inherited) {
		u.Flags |= base.Flags & parsed.Placeholder
	}
	return base.Scheme, fault.None
}

func hasColonInFirstSegment(text string) bool {
	for i := 0; !segmentEndsAt(text, i); i++ {
		if text[i] == ':' {
			return true
		}
	}
	return false
}

// isHierarchical reports whether base has an authority or a path from the root.
func isHierarchical(base *parsed.URL) bool {
	if base.Is(parsed.Opaque) {
		return false
	}
	return base.Is(parsed.Slashes) || strings.HasPrefix(base.Path(), "/")
}

// needsResolving reports whether u is a reference whose text lacks something that resolve adds.
// A rooted path on the placeholder host lacks nothing.
func needsResolving(u *parsed.URL) bool {
	if !u.Is(parsed.Relative) { // Fast path: normalize would find nothing to resolve either.
		return false
	}
	return !u.Is(parsed.Placeholder) || !strings.HasPrefix(u.Text, "/")
}

// takesSchemeFromBase reports whether the text of u must start with the scheme of the base.
func (c *Context) takesSchemeFromBase(u *parsed.URL) bool {
	return u.Is(parsed.Relative) && c.hasBase() && !u.Is(parsed.Placeholder)
}

// hasBase reports whether there is a base to resolve against. inheritScheme has refused a malformed one.
func (c *Context) hasBase() bool { return c.Base.open().Scheme != nil }

// resolve fills in what a relative reference leaves to its base, by RFC 3986
// section 5.2.2. Dot segments are left for the caller.
func (c *Context) resolve(u *parsed.URL, p *parsed.Parts) {
	base := c.Base.open()
	switch {
	case !u.Is(parsed.Inherited): // "//host/a" takes only the scheme
		u.Flags |= parsed.NonCanonical
		if u.Scheme == scheme.Unknown {
			p.Scheme = base.Parts().Scheme // only the text of the base has the name
		}
	case c.hasBase():
		resolveOnBase(u, p, base)
	default:
		resolveOnRoot(u, p)
	}
}

// resolveOnRoot resolves a reference with no authority against "/" on the placeholder host.
func resolveOnRoot(u *parsed.URL, p *parsed.Parts) {
	if strings.HasPrefix(p.Path, "/") {
		return
	}
	u.Flags |= parsed.Unrooted
	// "#top" must stay on the page that holds it, and "/#top" would leave that page.
	isBareFragment := p.Path == "" && p.Query == "" && p.Fragment != ""
	if !isBareFragment {
		p.Path = "/" + p.Path
	}
}

// resolveOnBase resolves a reference with no authority against a base.
func resolveOnBase(u *parsed.URL, p *parsed.Parts, base *parsed.URL) {
	const handedOn = parsed.Opaque | parsed.Slashes | parsed.HasUser | parsed.Address |
		parsed.OwnPort | parsed.NonCanonical
	from := base.Parts()
	u.Flags |= base.Flags & handedOn
	u.Port = base.Port
	p.Scheme, p.User, p.Host = from.Scheme, from.User, from.Host
	if strings.HasPrefix(p.Path, "/") {
		return
	}
	if base.Is(parsed.PathUnknown) {
		u.Flags |= parsed.PathUnknown // there is no path to join it to, so it stays relative
		return
	}

	u.Flags |= base.Flags & parsed.NonPlainPath
	if p.Path != "" {
		basePath := base.RootedPath()
		directory := basePath[:strings.LastIndexByte(basePath, '/')+1]
		p.Path = directory + p.Path
		return
	}

	// "", "?q" and "#f" stay on the page of the base.
	p.Path = from.Path
	if base.Is(parsed.Placeholder) {
		p.Path = base.Path() // the base "#top" has no written path, and stands on "/"
	}
	if p.Query == "" {
		p.Query = from.Query
	}
}
