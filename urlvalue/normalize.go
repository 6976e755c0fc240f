package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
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
		if f := c.normalizeHost(u, &p); f != fault.None {
			return f
		}
	}
	if found.tail.has(escape) {
		checkTail(u)
	}
	if u.Is(parsed.Opaque) {
		if f := normalizeContent(u, &p); f != fault.None {
			return f
		}
	} else {
		c.normalizePath(u, &p, found.path)
	}

	// "/a" on the base "file:///b" changes no part, but its text still lacks "file://".
	if p != written || c.takesSchemeFromBase(u) {
		u.Assemble(&p)
	}
	return fault.None
}

// checkGrammar refuses, for Machine mode, what the other modes escape.
func checkGrammar(p *parsed.Parts, found partClasses) fault.Fault {
	if strings.HasPrefix(p.Host, "[") {
		found.host = 0 // brackets are foreign elsewhere; normalizeHost checks an IPv6 address more strictly
	}
	if found.all().has(foreign) {
		return fault.BadCharacter
	}
	if found.all().has(escape) {
		for _, part := range [...]string{p.User, p.Path, p.Query, p.Fragment} {
			if percent.Check(part).Has(fault.BadEscape) {
				return fault.BadEscape
			}
		}
	}
	return fault.None
}

// normalizeEscapes records the corner cases among a part's escapes, except those
// that are harmless in that part. It returns the part in canonical form.
func normalizeEscapes(u *parsed.URL, part string, harmless fault.Corners) string {
	u.Corners |= percent.Check(part) &^ harmless
	return percent.Escape(part)
}
