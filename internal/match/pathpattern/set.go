package pathpattern

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier/internal/match/expression"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// Patterns are matched in two steps, as globs are. One search of a star.Set finds the patterns whose
// literal text fits the path. Each of those is then held against the path segment by segment.

// A Set is patterns in the order in which they are tried. The zero Set is empty.
type Set struct {
	patterns []Pattern
	where    map[string][]*expression.Expression // by wildcard
	outlines star.Set
}

// NewSet returns a set in which the value of each wildcard must match all its expressions.
func NewSet(patterns []Pattern, where map[string][]*expression.Expression) Set {
	var outlines []star.Item
	for i := range patterns {
		outline := patterns[i].Glob().Outline()
		outlines = append(outlines, star.Item{Pattern: outline, ID: uint32(i)})
		if patterns[i].OptionalSlash {
			outlines = append(outlines, star.Item{Pattern: outline + "/", ID: uint32(i)})
		}
	}
	return Set{patterns, where, star.NewSet(outlines)}
}

// A Path is a decoded path in two forms. Literal text is compared in NFC, as in a glob. A value is not
// normalized, because it must be what the server gets: in NFC, the Kelvin sign would pass for a "K".
type Path struct{ normal, exact string }

// PathOf returns the path of u.
func PathOf(u *parsed.URL) Path {
	p := Path{u.DecodedPath(), u.RootedPath()}
	// Fast path: a plain path has nothing to decode.
	if u.Is(parsed.NonPlainPath) {
		p.exact = percent.DecodeFunc(p.exact, pathform.DecodeByte)
	}
	return p
}

// Find returns the first pattern that matches a path, or nil.
func (s *Set) Find(path Path) *Pattern {
	first := len(s.patterns)
	s.outlines.Find(path.normal, func(id uint32) bool {
		if int(id) < first && s.patterns[id].EachValue(path, s.accepts) {
			first = int(id)
		}
		return false
	})
	if first == len(s.patterns) {
		return nil
	}
	return &s.patterns[first]
}

// accepts reports whether a wildcard may take a value.
func (s *Set) accepts(segment *Segment, value string) bool {
	if !IsSafe(value) {
		return false
	}
	for _, e := range s.where[segment.Wildcard] {
		if !e.Match(value) {
			return false
		}
	}
	return true
}

// EachValue reports whether a path has the segments and the literal text of the pattern, and ok is true
// of the value of each wildcard.
func (p *Pattern) EachValue(path Path, ok func(wildcard *Segment, value string) bool) bool {
	normal, exact := path.normal[len("/"):], path.exact[len("/"):]
	if p.OptionalSlash {
		normal, exact = strings.TrimSuffix(normal, "/"), strings.TrimSuffix(exact, "/")
	}
	hasMore := true
	for i := range p.Segments {
		s := &p.Segments[i]
		// Cannot happen: the outline has found a slash for each segment.
		if !hasMore {
			return false
		}
		if s.TakesRest {
			return ok(s, exact)
		}
		var normalSegment, exactSegment string
		normalSegment, normal, hasMore = strings.Cut(normal, "/")
		exactSegment, exact, _ = strings.Cut(exact, "/") // NFC neither makes nor removes a slash
		if s.Wildcard == "" {
			if normalSegment != s.Before {
				return false
			}
			continue
		}
		value, hasStart := strings.CutPrefix(exactSegment, s.Before)
		value, hasEnd := strings.CutSuffix(value, s.After)
		if !hasStart || !hasEnd || !ok(s, value) {
			return false
		}
	}
	return !hasMore
}

// IsSafe reports whether each segment of a value stays that one segment in the path of another URL,
// however a server reads that path. Only the value of "{name...}" has several, because an escaped slash
// is decoded to pathform.Slash. That is not UTF-8.
func IsSafe(value string) bool {
	start := 0 // of the segment
	for i, r := range value {
		if r == '/' {
			if isEmptyOrDots(value[start:i]) {
				return false
			}
			start = i + len("/")
		}
		if isUnsafe(r) {
			return false
		}
	}
	return !isEmptyOrDots(value[start:]) && utf8.ValidString(value)
}

// isEmptyOrDots is true of ".. " too, because browsers trim the spaces at the end of a URL.
func isEmptyOrDots(segment string) bool {
	trimmed := strings.TrimRight(segment, " ")
	return segment == "" || trimmed == "." || trimmed == ".."
}

func isUnsafe(r rune) bool {
	const greekQuestionMark = '\u037e' // which NFC turns into ";"
	switch r {
	case '\\', '%', '?', '#', ';', greekQuestionMark:
		return true
	}
	return unicode.IsControl(r)
}
