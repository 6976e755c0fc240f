package haketilo

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/inspect"
	"github.com/urlclassifier/urlclassifier/internal/parsed"
	"github.com/urlclassifier/urlclassifier/internal/ruletable"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A match is a pattern that matches a URL.
type match struct {
	host string
	rank uint64 // among the patterns of its host; the lowest is the most specific
	id   ruletable.ID
}

func compareMatches(a, b match) int {
	return cmp.Or(cmp.Compare(len(b.host), len(a.host)), cmp.Compare(a.rank, b.rank), cmp.Compare(a.id, b.id))
}

// splitSlashes returns a path without its trailing slashes, and whether it has any.
// Haketilo tells "https://example.com" from "https://example.com/".
func splitSlashes(u *parsed.URL, path string) (trimmed string, slash bool) {
	trimmed = strings.TrimRight(path, "/")
	return trimmed, trimmed != path && u.PathEnd > u.PathStart
}

// rank places a pattern whose prefix starts path, if the rest of the path fits it.
func (p pattern) rank(path string, slash bool) (rank uint64, ok bool) {
	if len(path) < len(p.prefix) || p.slash() && !slash {
		return 0, false
	}
	length, stars, rest := len(p.prefix), p.path(), path[len(p.prefix):]
	switch {
	case rest != "" && rest[0] != '/':
		return 0, false
	case rest != "" && stars > 0 && rest[1:] == stars.String():
		length, stars = len(path), 0 // the path itself ends in these stars
	case !stars.covers(strings.Count(rest, "/")):
		return 0, false
	}
	rank = uint64(p.host())<<40 | uint64(math.MaxInt32-length)<<8 | uint64(stars)<<2
	if !p.slash() {
		rank |= 2
	}
	if schemes[p.scheme] == nil {
		rank |= 1
	}
	return rank, true
}

// search hands the matches to found, host by host from the longest. After each
// host, it stops if enough says so.
func (s *Set[T]) search(u *parsed.URL, found func(match), enough func() bool) verdict.Explanation {
	if e := inspect.AdmitAbsolute(u, s != nil && s.built); e.Class != verdict.Match {
		return e
	}
	result := inspect.Refused(verdict.NoRuleMatches, "")
	s.table.FindHost(u.HostKey(), u.Is(parsed.Address), func(host hostindex.Hit) bool {
		decoded := u.DecodedPath()
		path, slash := splitSlashes(u, decoded)
		s.table.FindRule(host, decoded, func(id ruletable.ID) bool {
			if p := s.pattern(host.Key, id); p.fitsOrigin(u) && p.host().covers(host.Below) {
				if rank, ok := p.rank(path, slash); ok {
					result = inspect.Matched()
					found(match{host.Key, rank, id})
				}
			}
			return false
		})
		return enough()
	})
	return result
}

func (s *Set[T]) best(u *parsed.URL) (best match, e verdict.Explanation) {
	found := false
	e = s.search(u, func(m match) {
		if !found || compareMatches(m, best) < 0 {
			best, found = m, true
		}
	}, func() bool { return found })
	return best, e
}

// Lookup returns the most specific entry that matches u. The entry is zero unless
// the answer is MATCH.
func (s *Set[T]) Lookup(u urlvalue.Value) (Entry[T], verdict.Classification) {
	best, e := s.best(inspect.Open(&u))
	if e.Class != verdict.Match {
		return Entry[T]{}, e.Class
	}
	return s.entry(best), verdict.Match
}

// All yields the entries that match u, the most specific first.
func (s *Set[T]) All(u urlvalue.Value) iter.Seq[Entry[T]] {
	return func(yield func(Entry[T]) bool) {
		var matches []match
		s.search(inspect.Open(&u), func(m match) { matches = append(matches, m) }, func() bool { return false })
		slices.SortFunc(matches, compareMatches)
		for _, m := range matches {
			if !yield(s.entry(m)) {
				return
			}
		}
	}
}

// Classify answers MATCH if any pattern matches u.
func (s *Set[T]) Classify(u urlvalue.Value) verdict.Classification {
	_, e := s.best(inspect.Open(&u))
	return e.Class
}

// Explain decides about u and says why. The explanation's Rule is the most specific
// pattern, after "line N: " if it came from a file.
func (s *Set[T]) Explain(u urlvalue.Value) verdict.Explanation {
	best, e := s.best(inspect.Open(&u))
	if e.Class == verdict.Match {
		e.Rule = s.entry(best).Pattern
		if line := s.table.Rule(best.id).Line; line != 0 {
			e.Rule = fmt.Sprintf("line %d: %s", line, e.Rule)
		}
	}
	return e
}
