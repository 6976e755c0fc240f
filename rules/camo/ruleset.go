package camo

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Ruleset is a filter file. MATCH means allowed, and only http and https URLs can
// match. It is immutable and safe for concurrent use; the zero Ruleset and nil
// answer INVALID.
type Ruleset struct {
	table           ruletable.Table
	built, hasAllow bool
	warnings
}

// warnings holds the findings on the text of rules. Ruleset embeds it, so that the command can print them.
type warnings = lint.Warnings

// The data of a rule is its host's scope, and this bit.
const denyBit = 1 << 8

func denies(r ruletable.Rule) bool             { return r.Data&denyBit != 0 }
func scopeOf(r ruletable.Rule) hostindex.Scope { return hostindex.Scope(r.Data) }

// A line is a rule with its host. The zero line is no rule.
type line struct {
	host string
	rule ruletable.Rule
}

func (l *line) found() bool { return l.rule.Number != 0 }

// Len returns the number of rules.
func (s *Ruleset) Len() int {
	if s == nil {
		return 0
	}
	return s.table.Len()
}

// Classify decides about v.
func (s *Ruleset) Classify(v urlvalue.Value) verdict.Classification {
	var by line
	class, _ := s.decide(inspect.Open(&v), &by)
	return class
}

// Explain decides about v and says why. The explanation's Rule is the line that
// decided, like "line 3: deny|s|example.com||".
func (s *Ruleset) Explain(v urlvalue.Value) verdict.Explanation {
	return s.explain(inspect.Open(&v), node.Everything)
}

func (s *Ruleset) explain(u *parsed.URL, detail node.Detail) (e verdict.Explanation) {
	var by line
	e.Class, e.Reason = s.decide(u, &by)
	if by.found() &&
		detail.WantsCause(e.Class) { // fast path: formatting the rule allocates
		e.Rule = by.String()
	}
	return e
}

type inside Ruleset

func init() { node.Register(func(s *Ruleset) node.Inside { return (*inside)(s) }) }

func (s *inside) Evaluate(v urlvalue.Value, ask node.Ask) (node.Answer, node.Cause) {
	return node.Answered((*Ruleset)(s).explain(inspect.Open(&v), ask.Detail))
}

func (s *inside) Rules() node.Rules {
	if s == nil || !s.built {
		return nil
	}
	return node.FileRules{Format: "go-camo filter", Size: s.table.Len(), AllowsUnlisted: !s.hasAllow}
}

func (s *inside) AllowsHTTPS() bool { return s != nil && s.built }

func (*inside) Scheme(string) *scheme.Scheme { return nil }
func (*inside) IgnoresPath() bool            { return false }

// decide sets by to the rule that decided, if one did.
func (s *Ruleset) decide(u *parsed.URL, by *line) (verdict.Classification, verdict.Reason) {
	built := s != nil && s.built
	if !built || !inspect.RulesCanMatch(u) {
		e := inspect.WhyRulesCannotMatch(u, built)
		return e.Class, e.Reason
	}
	if u.Scheme != scheme.HTTPS && u.Scheme != scheme.HTTP {
		return verdict.NotAMatch, verdict.SchemeNotAllowed
	}
	switch {
	case s.searchSpellings(u, by):
		return verdict.NotAMatch, verdict.RuleDenied
	case s.hasAllow && !by.found():
		return verdict.NotAMatch, verdict.NoRuleMatches
	}
	return verdict.Match, ""
}

// searchSpellings is search for each spelling of the host of u.
func (s *Ruleset) searchSpellings(u *parsed.URL, by *line) (denied bool) {
	// Fast path: most hosts have one spelling.
	if spelling.IsPlainName(u) {
		return s.search(u, u.HostKey(), false, true, by)
	}
	for _, host := range spelling.Of(u) {
		mayAllow := !host.Derived
		if s.search(u, host.Key(), host.IsAddress(), mayAllow, by) {
			return true
		}
	}
	return false
}

// search reports whether a rule denies u under one spelling of its host. It sets by to that
// rule, or else, with mayAllow, to the first rule that allows u.
func (s *Ruleset) search(u *parsed.URL, host string, isAddress, mayAllow bool, by *line) (denied bool) {
	return s.table.FindHost(host, isAddress, func(key, rules string, depth hostindex.Scope) bool {
		readings := 0
		return u.AnyPathReading(func(path string) bool {
			readings++
			return s.table.FindRule(key, rules, path, func(rule ruletable.Rule) bool {
				if !scopeOf(rule).Covers(depth) {
					return false
				}
				isStrictReading := readings == 1 // which alone can allow
				isFirstToAllow := mayAllow && isStrictReading && !by.found()
				if denies(rule) || isFirstToAllow {
					by.host, by.rule = key, rule
				}
				return denies(rule)
			})
		})
	})
}
