package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
	"github.com/urlclassifier/urlclassifier/scheme"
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
		if f := c.normalizeHost(u, &p); f != fault.None {
			return f
		}
	}
	if found.tail&escape != 0 {
		checkTail(u)
	}
	if u.Is(parsed.Opaque) {
		if f := normalizeContent(u, &p); f != fault.None {
			return f
		}
	} else {
		c.normalizePath(u, &p, found.path)
	}
	if p != written || u.Is(parsed.Relative) && c.Base.open().Scheme != nil && !u.Is(parsed.Placeholder) {
		u.Assemble(&p)
	}
	return fault.None
}

func (c *Context) normalizeHost(u *parsed.URL, p *parsed.Parts) fault.Fault {
	parse := hostname.Parse
	if u.Is(parsed.App) {
		parse = hostname.ParseOpaque
	}
	host, f := parse(p.Host)
	if c.Mode == User {
		host.Corners &^= fault.MappedHost.Corner()
	}
	if host.Address {
		u.Flags |= parsed.Address
	}
	if p.Host = host.Text; u.Scheme == scheme.File && host.Text == "localhost" {
		p.Host = "" // to a browser, file://localhost/a is file:///a
	}
	u.Corners |= host.Corners
	return f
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
	if found&escape != 0 {
		u.Corners |= percent.Check(p.Path)
	}
	if found&foreign != 0 || u.Corners.Has(fault.BadEscape) {
		p.Path = percent.Escape(p.Path)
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
	if u.Is(parsed.App) && !strings.HasPrefix(p.Path, "/") && pathform.HasDots(p.Path, pathform.PlainDots) {
		u.Corners |= fault.EncodedDots.Corner() // browsers leave the dots of "myapp:a/../b", and RFC 3986 resolves them
	}
	if found&slashOrDot == 0 && !u.Corners.Has(fault.EncodedDots) && !u.Is(parsed.Inherited) {
		return // no segment is empty or starts with a dot, and no base has added one
	}
	u.RemoveDotSegments(p)
	if !u.HasTwoReadings() && !strings.Contains(p.Path, "%") && !strings.Contains(p.Path, ";") && !strings.Contains(p.Path, "//") {
		u.Flags &^= parsed.NonPlainPath // dot segments were all that was special, and they are gone
	}
}
