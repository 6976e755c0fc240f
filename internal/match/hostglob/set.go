package hostglob

import (
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/iprange"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// A Set is many globs. The zero Set is empty.
type Set struct {
	anyHost  bool
	names    hostindex.Index // a value is a list of globs, each a scope and then its label as a field
	patterns Patterns[string]
	ranges   iprange.Set
}

// A Builder collects globs.
type Builder struct {
	set   Set
	names hostindex.Builder
}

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
		b.names.Add(g.Key, hostindex.AppendField(append(buffer[:0], byte(g.Scope)), label))
	}
}

// Allow is Add with no label.
func (b *Builder) Allow(_ string, g Glob) { b.Add("", g) }

// Build returns the set.
func (b *Builder) Build() Set {
	b.set.names = b.names.Build(dropCovered)
	b.set.patterns.Index()
	return b.set
}

// dropCovered keeps the globs that add to the earlier ones, which are at most three.
func dropCovered(value []byte) []byte {
	kept, covered := value[:0], hostindex.Scope(0)
	for rest := string(value); rest != ""; {
		scope := hostindex.Scope(rest[0])
		var label string
		if label, rest = hostindex.CutField(rest[1:]); !covered.Covers(scope) {
			kept, covered = hostindex.AppendField(append(kept, byte(scope)), label), covered|scope
		}
	}
	return kept
}

// Allows reports whether a glob matches the host of u, or its placeholder.
func (s *Set) Allows(u *parsed.URL) bool {
	switch {
	case s.anyHost:
		return u.HasHost() || u.Is(parsed.Placeholder)
	case !u.HasHost() || u.Is(parsed.App) && u.HasOpaqueHost():
		return false
	}
	_, ok := s.find(u.HostKey(), u.Is(parsed.Address))
	if !ok && u.Is(parsed.Address) {
		_, ok = s.ranges.Find(u.Addr())
	}
	return ok
}

// Vetoes returns the label of a glob that matches a spelling of the host of u.
func (s *Set) Vetoes(u *parsed.URL) (label string, ok bool) {
	if s.anyHost {
		return "**", true
	}
	// Fast path: most classifiers veto no host.
	if s.names.Empty() && s.patterns.Empty() && s.ranges.Empty() {
		return "", false
	}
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

func (s *Set) find(host string, address bool) (label string, ok bool) {
	ok = s.names.Find(host, address, func(_, globs string, depth hostindex.Scope) bool {
		for globs != "" {
			scope := hostindex.Scope(globs[0])
			if label, globs = hostindex.CutField(globs[1:]); scope.Covers(depth) {
				return true
			}
		}
		return false
	})
	ok = ok || !address && !s.patterns.Empty() && s.patterns.Find(host, func(found string) bool { label = found; return true })
	return label, ok
}
