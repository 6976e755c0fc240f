package urlvalue

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/fault"
	"github.com/urlclassifier/urlclassifier/internal/hostname"
	"github.com/urlclassifier/urlclassifier/internal/parsed"
	"github.com/urlclassifier/urlclassifier/internal/pathform"
	"github.com/urlclassifier/urlclassifier/internal/percent"
)

// settle takes the closer look at the parts that scan marked, and resolves a
// relative reference. It writes a new text only if a part changes.
func (c *Context) settle(u *parsed.URL, found marks) fault.Fault {
	written := u.Parts()
	p := written
	if c.Mode == Machine {
		if f := checkGrammar(&p, found); f != fault.None {
			return f
		}
	}
	if found.user != 0 {
		p.User = settleEscapes(u, p.User, fault.EncodedNewline.Corner())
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
			u.Flags |= parsed.Untidy
		}
	}

	if u.Is(parsed.Opaque) {
		if f := settleContent(u, &p); f != fault.None {
			return f
		}
	} else {
		c.settlePath(u, &p, found.path)
	}
	if p != written || u.Is(parsed.Relative) && c.Base.open().Scheme != nil {
		u.Assemble(&p)
	}
	return fault.None
}

// checkGrammar refuses what the other modes repair.
func checkGrammar(p *parsed.Parts, found marks) fault.Fault {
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

// settleEscapes records the corner cases among a part's escapes, but for those
// that are harmless there, and returns the part in canonical form.
func settleEscapes(u *parsed.URL, part string, harmless fault.Corners) string {
	u.Corners |= percent.Check(part) &^ harmless
	return percent.Escape(part)
}

// settlePath makes the path canonical and absolute.
func (c *Context) settlePath(u *parsed.URL, p *parsed.Parts, found class) {
	if found&(escape|foreign) != 0 {
		p.Path = settleEscapes(u, p.Path, 0)
	}
	if found != 0 {
		u.Flags |= parsed.OddPath
	}
	if found&^slashOrDot != 0 && pathform.HidesDots(p.Path) {
		u.Corners |= fault.EncodedDots.Corner()
	}
	if u.Is(parsed.Relative) {
		c.resolve(u, p)
	}
	if !u.Is(parsed.OddPath) {
		return
	}
	if !u.Corners.Has(fault.EncodedDots) {
		removeDots(u, p, pathform.EscapedDots)
		if !strings.ContainsAny(p.Path, "%;") && !strings.Contains(p.Path, "//") {
			u.Flags &^= parsed.OddPath // it had only dots, and rules need no second reading
		}
		return
	}
	names, namesParts := *u, *p
	removeDots(u, p, pathform.EscapedDots)
	removeDots(&names, &namesParts, pathform.PlainDots)
	if namesParts.Path != p.Path {
		names.Flags |= parsed.DotsAsNames
		names.Assemble(&namesParts)
		u.AsNames = &names
	}
}

func removeDots(u *parsed.URL, p *parsed.Parts, style pathform.DotStyle) {
	var climbed bool
	if p.Path, climbed = pathform.RemoveDots(p.Path, style); climbed {
		u.Corners |= fault.RootParent.Corner()
	}
	if p.Host == "" && strings.HasPrefix(p.Path, "//") {
		u.Corners |= fault.AmbiguousPath.Corner()
		u.Flags |= parsed.Untidy
	}
}
