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
	for i := 0; i < len(text) && classes[text[i]]&(slash|endsPath) == 0; i++ {
		if text[i] == ':' {
			return nil, fault.BadScheme
		}
	}
	u.Flags |= parsed.Relative
	if !strings.HasPrefix(text, "//") {
		u.Flags |= parsed.Inherited
	}
	base := c.Base.open()
	if base.Fault() == fault.NoURL {
		u.Flags |= parsed.Assumed
		if u.Is(parsed.Inherited) {
			u.Flags |= parsed.Placeholder
		}
		return scheme.HTTPS, fault.None
	}
	hierarchical := !base.Is(parsed.Opaque) && (base.Is(parsed.Slashes) || strings.HasPrefix(base.Path(), "/"))
	if !base.Valid() || !hierarchical && !strings.HasPrefix(text, "#") {
		return nil, fault.BadBase
	}
	if u.Flags |= base.Flags & parsed.Assumed; u.Is(parsed.Inherited) {
		u.Flags |= base.Flags & parsed.Placeholder
	}
	return base.Scheme, fault.None
}

// resolve fills in what a relative reference leaves to its base, by RFC 3986
// section 5.2.2. Dot segments are left for the caller.
func (c *Context) resolve(u *parsed.URL, p *parsed.Parts) {
	base := c.Base.open()
	if !u.Is(parsed.Inherited) {
		u.Flags |= parsed.NonCanonical
		if u.Scheme == scheme.Unknown {
			p.Scheme = base.Parts().Scheme
		}
		return
	}
	if base.Scheme == nil {
		if strings.HasPrefix(p.Path, "/") {
			return
		}
		u.Flags |= parsed.Unrooted
		if bareFragment := p.Path == "" && p.Query == "" && p.Fragment != ""; !bareFragment {
			p.Path = "/" + p.Path
		}
		return
	}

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
		u.Flags |= parsed.PathUnknown
		return
	}
	if !base.Is(parsed.Opaque) {
		u.Flags |= base.Flags & parsed.NonPlainPath
	}
	if p.Path != "" {
		directory := base.RootedPath()
		p.Path = directory[:strings.LastIndexByte(directory, '/')+1] + p.Path
		return
	}
	if p.Path = from.Path; base.Is(parsed.Placeholder) {
		p.Path = base.Path()
	}
	if p.Query == "" {
		p.Query = from.Query
	}
}
