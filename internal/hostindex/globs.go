package hostindex

import (
	"github.com/urlclassifier/urlclassifier/internal/hostname"
	"github.com/urlclassifier/urlclassifier/internal/parsed"
)

// Globs is a set of globs. The zero Globs is empty.
type Globs struct {
	// A value is a list of globs, each a scope and then its label as a field.
	names, stems Index
	anyHost      bool
}

// A GlobsBuilder collects globs.
type GlobsBuilder struct {
	names, stems Builder
	anyHost      bool
}

// Add adds a glob, with a label for Find to return.
func (b *GlobsBuilder) Add(label string, g Glob) {
	var buffer [64]byte
	switch value := AppendField(append(buffer[:0], byte(g.Scope)), label); {
	case g.Key == "":
		b.anyHost = true
	case g.AnySuffix:
		b.stems.Add(g.Key, value)
	default:
		b.names.Add(g.Key, value)
	}
}

// Allow is Add with no label.
func (b *GlobsBuilder) Allow(_ string, g Glob) { b.Add("", g) }

// Build returns the set.
func (b *GlobsBuilder) Build() Globs {
	return Globs{b.names.Build(dropCovered), b.stems.Build(dropCovered), b.anyHost}
}

// dropCovered keeps the globs that add to the earlier ones, which are at most three.
func dropCovered(value []byte) []byte {
	kept, covered := value[:0], Scope(0)
	for rest := string(value); rest != ""; {
		scope := Scope(rest[0])
		var label string
		if label, rest = CutField(rest[1:]); !covered.Covers(scope) {
			kept, covered = AppendField(append(kept, byte(scope)), label), covered|scope
		}
	}
	return kept
}

// Find returns the label of a glob that matches the host of u, or its placeholder.
func (s *Globs) Find(u *parsed.URL) (label string, ok bool) {
	if s.anyHost {
		return "**", true
	}
	host, suffix := u.HostKey(), ""
	covers := func(_, globs string, depth Scope) bool {
		for globs != "" {
			scope := Scope(globs[0])
			if label, globs = CutField(globs[1:]); scope.Covers(depth) {
				return suffix == "" || hostname.IsSuffix(suffix) // the list is slow, so it is asked last
			}
		}
		return false
	}
	if s.names.Find(host, u.Is(parsed.Address), covers) {
		return label, true
	}
	if !s.stems.Empty() && !u.Is(parsed.Address) {
		for suffix = Parent(host); suffix != ""; suffix = Parent(suffix) {
			if s.stems.Find(host[:len(host)-len(suffix)-len(".")], false, covers) {
				return label, true
			}
		}
	}
	return "", false
}

// Match reports whether a glob matches the host of u, or its placeholder.
func (s *Globs) Match(u *parsed.URL) bool {
	_, ok := s.Find(u)
	return ok
}
