package camo

import (
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A Finding is a rule that is valid but probably a mistake. It has the fields Line
// and Message, and prints as "line N: what, and the fix".
type Finding = lint.Finding

// Lint finds duplicates, rules that a broader one covers, allow rules that a deny
// rule cancels whole, allow rules over a whole public suffix, and paths with an invisible character.
func (s *Ruleset) Lint() []Finding {
	if s == nil {
		return nil
	}
	findings := lint.Findings(lint.ListWarnings(s))
	for host, rule := range s.table.All() {
		switch same, opposite := s.covering(host, rule); {
		case opposite.found():
			findings.Add(rule.Number, "this allow rule is cancelled completely by %v; remove it, or narrow the deny rule", opposite)
		case same.found() && same.host == host && covers(rule, same.rule, hostindex.Self):
			findings.Add(rule.Number, "this is a duplicate of %v; remove it", same)
		case same.found():
			findings.Add(rule.Number, "this rule is covered by the broader %v; remove it", same)
		}
		if !denies(rule) && scopeOf(rule) != hostindex.Self && host != "" && hostname.OpenToStrangers(host) {
			findings.Add(rule.Number, "this allows all of the public suffix %q, under which anyone can register; name the domains that you mean", host)
		}
	}
	return findings.Sorted()
}

// covering looks a rule up as if it were a URL, which finds the rules that match all
// that it does: one of the same type, and for an allow rule a deny rule.
func (s *Ruleset) covering(host string, rule ruletable.Rule) (same, opposite line) {
	s.table.FindHost(host, hostname.IsAddress(host), func(above, rules string, depth hostindex.Scope) bool {
		return s.table.FindRule(above, rules, subject(rule), func(other ruletable.Rule) bool {
			switch {
			case other == rule || !covers(other, rule, depth):
			case denies(other) && !denies(rule):
				opposite = line{above, other}
			case denies(other) != denies(rule) || same.found():
			case other.Number < rule.Number || above != host || !covers(rule, other, hostindex.Self): // of equals, the first stays
				same = line{above, other}
			}
			return opposite.found() || denies(rule) && same.found()
		})
	})
	return same, opposite
}

const anyPath = "/" + star.Any

// subject returns a rule's path as text for other patterns to match.
func subject(rule ruletable.Rule) string {
	if rule.Pattern == "" || rule.Pattern == star.Any {
		return anyPath
	}
	return rule.Pattern
}

// covers reports whether one rule matches all that another does, whose host is at the
// given depth below its own.
func covers(wide, narrow ruletable.Rule, depth hostindex.Scope) bool {
	// Each label between the two hosts moves the narrow rule's depths down by one.
	reach := scopeOf(narrow) * depth
	if reach > hostindex.Subtree {
		reach = reach&hostindex.Subtree | hostindex.Deeper
	}
	if !scopeOf(wide).Covers(reach) {
		return false
	}
	if narrow.Case > wide.Case && strings.ContainsFunc(wide.Pattern, unicode.IsLetter) {
		return false
	}
	text := wide.Case.Apply(subject(narrow))
	return subject(wide) == anyPath || star.Match(wide.Pattern, text)
}
