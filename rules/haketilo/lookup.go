package haketilo

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A match is a pattern that matches a URL.
type match struct {
	host string
	rank uint64 // among the patterns of its host; the lowest is the most specific
	rule ruletable.Rule
}

func compareMatches(a, b match) int {
	return cmp.Or(cmp.Compare(len(b.host), len(a.host)), cmp.Compare(a.rank, b.rank), cmp.Compare(a.rule.Number, b.rule.Number))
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

// search hands the matches of an absolute URL to found, host by host from the longest, and
// reports whether there are any. Unless all are wanted, it stops after the first host that has one.
func (s *Set[T]) search(u *parsed.URL, all bool, found func(match)) (matched bool) {
	decoded := "" // until a host has patterns
	s.table.FindHost(u.HostKey(), u.Is(parsed.Address), func(host, rules string, depth hostindex.Scope) bool {
		if decoded == "" {
			decoded = u.DecodedPath()
		}
		path, slash := splitSlashes(u, decoded)
		s.table.FindRule(host, rules, decoded, func(rule ruletable.Rule) bool {
			if p := patternOf(host, rule); p.fitsOrigin(u) && scopes[p.host()].Covers(depth) {
				if rank, ok := p.rank(path, slash); ok {
					matched = true
					found(match{host, rank, rule})
				}
			}
			return false
		})
		return matched && !all
	})
	return matched
}

// best sets m to the most specific match, if there is one.
func (s *Set[T]) best(u *parsed.URL, m *match) (verdict.Classification, verdict.Reason) {
	built := s != nil && s.built
	if !built || !inspect.RulesCanMatch(u) {
		e := inspect.WhyRulesCannotMatch(u, built)
		return e.Class, e.Reason
	}
	first := true
	keepBetter := func(next match) {
		if first || compareMatches(next, *m) < 0 {
			*m, first = next, false
		}
	}
	if !s.search(u, false, keepBetter) {
		return verdict.NotAMatch, verdict.NoRuleMatches
	}
	return verdict.Match, ""
}

// Lookup returns the most specific entry that matches u. The entry is zero unless
// the answer is MATCH.
func (s *Set[T]) Lookup(u urlvalue.Value) (Entry[T], verdict.Classification) {
	var m match
	if class, _ := s.best(inspect.Open(&u), &m); class != verdict.Match {
		return Entry[T]{}, class
	}
	return s.entry(&m), verdict.Match
}

// All yields the entries that match u, the most specific first.
func (s *Set[T]) All(u urlvalue.Value) iter.Seq[Entry[T]] {
	return func(yield func(Entry[T]) bool) {
		if s == nil || !inspect.RulesCanMatch(inspect.Open(&u)) {
			return
		}
		var matches []match
		s.search(inspect.Open(&u), true, func(m match) { matches = append(matches, m) })
		slices.SortFunc(matches, compareMatches)
		for i := range matches {
			if !yield(s.entry(&matches[i])) {
				return
			}
		}
	}
}

// Classify answers MATCH if any pattern matches u.
func (s *Set[T]) Classify(u urlvalue.Value) verdict.Classification {
	class, _ := s.best(inspect.Open(&u), &match{})
	return class
}

// Explain decides about u and says why. The explanation's Rule is the most specific
// pattern, after "line N: " if it came from a file.
func (s *Set[T]) Explain(u urlvalue.Value) verdict.Explanation {
	return s.explain(inspect.Open(&u), node.Everything)
}

func (s *Set[T]) explain(u *parsed.URL, detail node.Detail) (e verdict.Explanation) {
	var m match
	e.Class, e.Reason = s.best(u, &m)
	if e.Class != verdict.Match ||
		!detail.WantsCause(e.Class) { // fast path: formatting the rule allocates
		return e
	}
	e.Rule = s.entry(&m).Pattern
	if s.lines != nil {
		e.Rule = fmt.Sprintf("line %d: %s", s.lines[m.rule.Number], e.Rule)
	}
	return e
}
