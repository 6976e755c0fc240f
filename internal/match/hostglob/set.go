package hostglob

import (
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// Set is a set of globs. The zero Set is empty.
type Set struct {
	// A value is a list of globs, each a scope and then its label as a field.
	names, stems hostindex.Index
	anyHost      bool
}

// A Builder collects globs.
type Builder struct {
	names, stems hostindex.Builder
	anyHost      bool
}

// Add adds a glob, with a label for Find to return.
func (b *Builder) Add(label string, g Glob) {
	var buffer [64]byte
	switch value := hostindex.AppendField(append(buffer[:0], byte(g.Scope)), label); {
	case g.Key == "":
		b.anyHost = true
	case g.AnySuffix:
		b.stems.Add(g.Key, value)
	default:
		b.names.Add(g.Key, value)
	}
}

// Allow is Add with no label.
func (b *Builder) Allow(_ string, g Glob) { b.Add("", g) }

// Build returns the set.
func (b *Builder) Build() Set {
	return Set{b.names.Build(dropCovered), b.stems.Build(dropCovered), b.anyHost}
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

// Find returns the label of a glob that matches the host of u, or its placeholder.
func (s *Set) Find(u *parsed.URL) (label string, ok bool) {
	if s.anyHost {
		return "**", true
	}
	host, suffix := u.HostKey(), ""
	covers := func(_, globs string, depth hostindex.Scope) bool {
		for globs != "" {
			scope := hostindex.Scope(globs[0])
			if label, globs = hostindex.CutField(globs[1:]); scope.Covers(depth) {
				return suffix == "" || hostname.IsSuffix(suffix) // the list is slow, so it is asked last
			}
		}
		return false
	}
	if s.names.Find(host, u.Is(parsed.Address), covers) {
		return label, true
	}
	if !s.stems.Empty() && !u.Is(parsed.Address) {
		for suffix = hostindex.Parent(host); suffix != ""; suffix = hostindex.Parent(suffix) {
			if s.stems.Find(host[:len(host)-len(suffix)-len(".")], false, covers) {
				return label, true
			}
		}
	}
	return "", false
}

// Match reports whether a glob matches the host of u, or its placeholder.
func (s *Set) Match(u *parsed.URL) bool {
	_, ok := s.Find(u)
	return ok
}
