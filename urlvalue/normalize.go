package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// normalize checks each part in which scan found more than plain bytes, brings it into
// canonical form, and resolves a relative reference. It writes a new text only if a part changes.
func (c *Context) normalize(u *parsed.URL, found partClasses) fault.Fault {
	written := u.Parts()
	p := written
	if c.Mode == Machine {
		if f := checkGrammar(&p, found); f != fault.None {
			return f
		}
	}
	if found.user != 0 {
		p.User = normalizeEscapes(u, p.User, fault.EncodedNewline.Corner())
	}
	if found.host != 0 {
		host, f := hostname.Parse(p.Host)
		if f != fault.None {
			return f
		}
		if c.Mode == User {
			host.Corners &^= fault.MappedHost.Corner()
		}
		if host.Address {
			u.Flags |= parsed.Address
		}
		p.Host = host.Text
		u.Corners |= host.Corners
	}
	if found.tail != 0 {
		corners := percent.Check(u.Text[u.PathEnd:]) &^ fault.EncodedNewline.Corner()
		u.Corners |= corners
		if found.tail&foreign != 0 || corners.Has(fault.BadEscape) {
			u.Flags |= parsed.NonCanonical
		}
	}

	if u.Is(parsed.Opaque) {
		if f := normalizeContent(u, &p); f != fault.None {
			return f
		}
	} else {
		c.normalizePath(u, &p, found.path)
	}
	if p != written || u.Is(parsed.Relative) && c.Base.open().Scheme != nil {
		u.Assemble(&p)
	}
	return fault.None
}

// checkGrammar refuses what the other modes repair.
func checkGrammar(p *parsed.Parts, found partClasses) fault.Fault {
	if strings.HasPrefix(p.Host, "[") {
		found.host = 0 // the brackets; the address has a stricter check to come
	}
	if found.all()&foreign != 0 {
		return fault.BadCharacter
	}
	if found.all()&escape != 0 {
		for _, part := range [...]string{p.User, p.Path, p.Query, p.Fragment} {
			if percent.Check(part).Has(fault.BadEscape) {
				return fault.BadEscape
			}
		}
	}
	return fault.None
}

// normalizeEscapes records the corner cases among a part's escapes, but for those
// that are harmless there, and returns the part in canonical form.
func normalizeEscapes(u *parsed.URL, part string, harmless fault.Corners) string {
	u.Corners |= percent.Check(part) &^ harmless
	return percent.Escape(part)
}

// normalizePath makes the path canonical and absolute.
func (c *Context) normalizePath(u *parsed.URL, p *parsed.Parts, found class) {
	if found&(escape|foreign) != 0 {
		p.Path = normalizeEscapes(u, p.Path, 0)
	}
	if found != 0 {
		u.Flags |= parsed.NonPlainPath
	}
	if found&^slashOrDot != 0 && pathform.HidesDots(p.Path) {
		u.Corners |= fault.EncodedDots.Corner()
	}
	if u.Is(parsed.Relative) {
		c.resolve(u, p)
	}
	if !u.Is(parsed.NonPlainPath) {
		return
	}
	u.RemoveDotSegments(p)
	if !u.HasTwoReadings() && !strings.ContainsAny(p.Path, "%;") && !strings.Contains(p.Path, "//") {
		u.Flags &^= parsed.NonPlainPath // dot segments were all that was special, and they are gone
	}
}
