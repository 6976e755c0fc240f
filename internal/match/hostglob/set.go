package hostglob

import (
	"net/netip"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// A Set is many globs. The zero Set is empty.
type Set struct {
	anyHost  bool
	names    hostindex.Index // a value is a list of globs; see appendGlob
	few      []nameGlob      // the globs of names again, unless there are more than maxFew
	patterns Patterns[string]
	ranges   iprange.Set
	mapped   iprange.Set // what a rule that allows wrote in IPv4-mapped form; ranges has it as IPv4
}

// A Builder collects globs.
type Builder struct {
	set   Set
	names hostindex.Builder
	count int // of the globs in names
}

// maxFew is how many globs are cheaper to try in turn than to look up.
const maxFew = 8

// A nameGlob is a glob that the host index can hold.
type nameGlob struct {
	key   string
	scope hostindex.Scope
}

// match reports whether the glob matches a name.
func (g *nameGlob) match(name string) bool {
	before, endsInKey := strings.CutSuffix(name, g.key)
	// Fast path: a whole name is not empty and ends in no dot, so it would fail below.
	if !endsInKey {
		return false
	}
	labels, endsInDot := strings.CutSuffix(before, ".")
	isWholeLabel := before == "" || endsInDot
	// Fast path: the commonest glob takes every depth, so the labels need not be counted.
	if g.scope == hostindex.Subtree {
		return isWholeLabel
	}
	return isWholeLabel && g.scope.Covers(hostindex.DepthOf(labels))
}

// endsAlike reports whether two names, which are not empty, have the same last byte.
func endsAlike(a, b string) bool { return a[len(a)-1] == b[len(b)-1] }

// Add adds a glob, with a label for Vetoes to return.
func (b *Builder) Add(label string, g Glob) {
	var buffer [64]byte
	switch {
	case g.Range.IsValid():
		b.set.ranges.Add(label, g.Range)
	case g.Labels != nil:
		b.set.patterns.Add(g, label)
	case g.Key == "":
		b.set.anyHost = true
	default:
		b.names.Add(g.Key, appendGlob(buffer[:0], g.Scope, label))
		b.count++
		// Fast path: a few globs are tried in turn.
		if b.count <= maxFew {
			b.set.few = append(b.set.few, nameGlob{g.Key, g.Scope})
		} else {
			b.set.few = nil
		}
	}
}

// Allow adds the glob of a rule that allows, with the text from which it was read.
func (b *Builder) Allow(text string, g Glob) {
	isWrittenAsIPv6 := strings.Contains(text, ":")
	if isWrittenAsIPv6 {
		addr, _ := netip.ParseAddr(g.Key) // the key is canonical
		if addr.Is4() {
			mapped := netip.AddrFrom16(addr.As16())
			b.AllowRange(netip.PrefixFrom(mapped, mapped.BitLen()))
			return
		}
	}
	b.Add("", g)
}

// Deny adds the glob of a rule that denies, with the text from which it was read.
func (b *Builder) Deny(text string, g Glob) {
	b.Add(text, g)
	if also, ok := g.localRange(); ok {
		b.set.ranges.Add(text, also)
	}
}

// AllowRange adds a valid prefix of a rule that allows.
func (b *Builder) AllowRange(p netip.Prefix) {
	p = p.Masked()
	b.set.ranges.Add("", iprange.Unmap(p))
	if p.Addr().Is4In6() {
		b.set.mapped.Add("", p)
	}
}

// Build returns the set.
func (b *Builder) Build() Set {
	b.set.names = b.names.Build(dropCovered)
	b.set.patterns.Index()
	return b.set
}

// appendGlob appends a scope in one byte, and a label as a field.
func appendGlob(b []byte, scope hostindex.Scope, label string) []byte {
	return hostindex.AppendField(append(b, byte(scope)), label)
}

// cutGlob reads what appendGlob wrote.
func cutGlob(s string) (scope hostindex.Scope, label, rest string) {
	label, rest = hostindex.CutField(s[1:])
	return hostindex.Scope(s[0]), label, rest
}

// dropCovered keeps the globs that add to the earlier ones, which are at most three.
func dropCovered(value []byte) []byte {
	kept := value[:0]
	var covered hostindex.Scope
	for rest := string(value); rest != ""; {
		scope, label, after := cutGlob(rest)
		if !covered.Covers(scope) {
			kept = appendGlob(kept, scope, label)
			covered |= scope
		}
		rest = after
	}
	return kept
}

// Allows reports whether a glob matches the host of u, or its placeholder.
func (s *Set) Allows(u *parsed.URL) bool {
	switch {
	case s.anyHost:
		return u.HasHost() || u.Is(parsed.Placeholder)
	case !u.HasHost(): // fast path: it has the name "", which no other glob matches
		return false
	case u.Is(parsed.App):
		if u.HasOpaqueHost() {
			return false
		}
		// An app's host is allowed only as written: to an app, "[::ffff:10.0.0.1]" is not "10.0.0.1".
		written := u.WrittenAddr()
		if written.Is4In6() {
			_, ok := s.mapped.Find(written)
			return ok
		}
	}
	if s.allowsKey(u.HostKey(), u.Is(parsed.Address)) {
		return true
	}
	// Fast path: no range holds a name.
	if !u.Is(parsed.Address) {
		return false
	}
	_, ok := s.ranges.Find(u.Addr())
	return ok
}

// allowsKey is find for a rule that allows, which needs no label.
func (s *Set) allowsKey(host string, isAddress bool) bool {
	// Fast path: a few globs are tried in turn.
	if s.few != nil && s.patterns.Empty() && !isAddress {
		for i := range s.few {
			g := &s.few[i]
			if endsAlike(host, g.key) && // fast path: most globs differ in the last letter
				g.match(host) {
				return true
			}
		}
		return false
	}
	_, ok := s.find(host, isAddress)
	return ok
}

// Vetoes returns the label of a glob that matches a spelling of the host of u.
func (s *Set) Vetoes(u *parsed.URL) (label string, ok bool) {
	if s.anyHost {
		return "**", true
	}
	isEmpty := s.names.Empty() && s.patterns.Empty() && s.ranges.Empty()
	// Fast path: most classifiers veto no host.
	if isEmpty {
		return "", false
	}
	// Fast path: a URL with no host has the name "", which no other glob matches.
	if !u.HasHost() {
		return "", false
	}
	for _, host := range spelling.Of(u) {
		if label, ok := s.find(host.Key(), host.IsAddress()); ok {
			return label, true
		}
		if label, ok := s.ranges.Find(host.Addr); ok {
			return label, true
		}
	}
	return "", false
}

// find returns the label of a glob that matches the key of a host. It leaves out the ranges.
func (s *Set) find(host string, isAddress bool) (label string, ok bool) {
	ok = s.names.Find(host, isAddress, func(_, globs string, depth hostindex.Scope) bool {
		for globs != "" {
			var scope hostindex.Scope
			scope, label, globs = cutGlob(globs)
			if scope.Covers(depth) {
				return true
			}
		}
		return false
	})
	if ok || isAddress { // no star in a name takes an address
		return label, ok
	}
	// Fast path: most sets have no glob with inner stars.
	if s.patterns.Empty() {
		return "", false
	}
	ok = s.patterns.Find(host, func(found string) bool {
		label = found
		return true
	})
	return label, ok
}
