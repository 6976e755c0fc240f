package camo

import (
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/hostname"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/pathform"
	"github.com/urlclassifier/urlclassifier/internal/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/star"
)

// A Finding is a rule that is valid but probably a mistake. It has the fields Line
// and Message, and prints as "line N: what, and the mend".
type Finding = lint.Finding

// Lint finds duplicates, rules that a broader one covers, allow rules that a deny
// rule cancels whole, and allow rules over a whole public suffix.
func (s *Ruleset) Lint() []Finding {
	if s == nil {
		return nil
	}
	var findings lint.Findings
	for host, id := range s.table.All() {
		rule := s.table.Rule(id)
		same, opposite := s.covering(host, id)
		switch {
		case opposite.found:
			findings.Add(rule.Line, "this allow rule is cancelled whole by %s; remove it, or narrow the deny rule", s.describe(opposite.host, opposite.id))
		case same.found && same.host == host && s.covers(id, same.id, 0):
			findings.Add(rule.Line, "this is a duplicate of %s; remove it", s.describe(same.host, same.id))
		case same.found:
			findings.Add(rule.Line, "this rule is covered by the broader %s; remove it", s.describe(same.host, same.id))
		}
		if !rule.Data.deny && rule.Data.scope != hostindex.Self && host != "" && hostname.IsSuffix(host) {
			findings.Add(rule.Line, "this allows all of the public suffix %q, under which anyone can register; name the domains that you mean", host)
		}
	}
	return findings.Sorted()
}

// covering looks a rule up as if it were a URL, which finds the rules that match all
// that it does: one of the same type, and for an allow rule a deny rule.
func (s *Ruleset) covering(host string, id ruletable.ID) (same, opposite witness) {
	deny := s.table.Rule(id).Data.deny
	s.table.FindHost(host, hostname.IsAddress(host), func(above hostindex.Hit) bool {
		return s.table.FindRule(above, s.subject(id), func(other ruletable.ID) bool {
			switch otherDeny := s.table.Rule(other).Data.deny; {
			case other == id || !s.covers(other, id, above.Below):
			case otherDeny && !deny:
				opposite = witness{true, other, above.Key}
			case otherDeny != deny || same.found:
			case other < id || above.Below > 0 || !s.covers(id, other, 0): // of equals, the first stays
				same = witness{true, other, above.Key}
			}
			return opposite.found || deny && same.found
		})
	})
	return same, opposite
}

// subject returns a rule's path as text for other patterns to match.
func (s *Ruleset) subject(id ruletable.ID) string {
	if path := s.table.Path(id); path != "" && path != star.Any {
		return path
	}
	return "/" + star.Any
}

// covers reports whether rule a matches all that rule b does, whose host is so many
// labels below a's.
func (s *Ruleset) covers(a, b ruletable.ID, below int) bool {
	wide, narrow := s.table.Rule(a), s.table.Rule(b)
	for depth := range 3 {
		if narrow.Data.scope.Covers(depth) && !wide.Data.scope.Covers(below+depth) {
			return false
		}
	}
	pattern, text := s.subject(a), s.subject(b)
	if wide.Fold {
		text = pathform.Fold(text)
	} else if narrow.Fold && strings.ContainsFunc(pattern, unicode.IsLetter) {
		return false
	}
	return pattern == "/"+star.Any || star.Match(pattern, text)
}
