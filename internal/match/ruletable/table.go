// Package ruletable holds rules that have a host and a star pattern, by the million. The pattern
// is on a decoded path or, for a rule with stars in its host, on the whole host name.
//
// A host's rules are its value in the host index, so the read that finds the host brings
// them too, and a rule costs some 13 bytes beside its text. Most hosts have one or two,
// and their patterns are tried in turn. A host with many gets a star.Set of its patterns.
package ruletable

import (
	"encoding/binary"
	"iter"

	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

const (
	// crowdSize is the size of a host's rules, in bytes, from which it gets a star.Set.
	crowdSize = 256
	// caseShift is where the stored number keeps Rule.Case. No file has as many lines.
	caseShift = 30
)

// A Rule is one rule without its host.
type Rule struct {
	Pattern string        // a star pattern on the text that FindRule is given; "" is any text
	Number  uint32        // unique, and ascending in the order of adding
	Data    uint32        // the format's own
	Case    pathrule.Case // which has been applied to Pattern
}

// A ruleList is the rules of one host, in the order in which they were added.
type ruleList string

func (r Rule) appendTo(b []byte) []byte {
	r.Number |= uint32(r.Case) << caseShift
	b = binary.LittleEndian.AppendUint64(b, uint64(r.Data)<<32|uint64(r.Number))
	return hostindex.AppendField(b, r.Pattern)
}

func (rs ruleList) cut() (Rule, ruleList) {
	numbers := binary.LittleEndian.Uint64([]byte(rs[:8]))
	pattern, rest := hostindex.CutField(string(rs[8:]))
	number := uint32(numbers)
	return Rule{
		Pattern: pattern,
		Number:  number & (1<<caseShift - 1),
		Data:    uint32(numbers >> 32),
		Case:    pathrule.Case(number >> caseShift),
	}, ruleList(rest)
}

// all yields each rule with its place, in bytes.
func (rs ruleList) all() iter.Seq2[int, Rule] {
	return func(yield func(int, Rule) bool) {
		for rest := rs; rest != ""; {
			rule, after := rest.cut()
			if !yield(len(rs)-len(rest), rule) {
				return
			}
			rest = after
		}
	}
}

// A Table finds rules by host and pattern. The zero Table is empty.
type Table struct {
	hosts  hostindex.Index
	crowds map[string]*crowd
	count  int
}

// A crowd has a set for each Case, which knows each rule by its place.
type crowd [pathrule.Folded + 1]star.Set

// Len returns the number of rules.
func (t *Table) Len() int { return t.count }

// All yields every rule with its host. The hosts come in no fixed order.
func (t *Table) All() iter.Seq2[string, Rule] {
	return func(yield func(string, Rule) bool) {
		for host, rules := range t.hosts.All() {
			for _, rule := range ruleList(rules).all() {
				if !yield(host, rule) {
					return
				}
			}
		}
	}
}

// FindHost is [hostindex.Index.Find] on the hosts that have rules.
func (t *Table) FindHost(host string, address bool, found func(key, rules string, depth hostindex.Scope) bool) bool {
	return t.hosts.Find(host, address, found)
}

// RulesOf returns the rules of one key, as FindHost would give them.
func (t *Table) RulesOf(key string) string { return t.hosts.Get(key) }

// Each calls use with the rules that FindHost gave for a key, whatever their patterns.
func Each(rules string, use func(Rule)) {
	for _, rule := range ruleList(rules).all() {
		use(rule)
	}
}

// PathMayMatter reports whether one of the rules has a pattern that may match a path with the given start.
func PathMayMatter(rules, start string) bool {
	// Fast path: it costs less to search a crowd than to ask each of its rules.
	if len(rules) >= crowdSize {
		return true
	}
	for rest := ruleList(rules); rest != ""; {
		var rule Rule
		rule, rest = rest.cut()
		if rule.Pattern != "" && pathrule.MayFoldTo(rule.Pattern, start) {
			return true
		}
	}
	return false
}

// FindRule calls found with each rule, among those that FindHost gave for a key, whose
// pattern matches text, until it returns true. It reports whether it did. The text is a
// decoded path or a host name.
func (t *Table) FindRule(key, rules, text string, found func(Rule) bool) bool {
	if len(rules) >= crowdSize {
		return t.crowds[key].find(rules, text, found)
	}
	cased, applied := text, pathrule.Exact // the text as the latest rule needed it
	for rest := ruleList(rules); rest != ""; {
		var rule Rule
		rule, rest = rest.cut()
		needsOtherCase := rule.Pattern != "" && rule.Case != applied // fast path: else cased will do
		if needsOtherCase {
			// Fast path: most paths differ in their first bytes, and need no copy.
			if !pathrule.MayFoldTo(rule.Pattern, text) {
				continue
			}
			cased, applied = rule.Case.Apply(text), rule.Case
		}
		matches := rule.Pattern == "" || star.Match(rule.Pattern, cased)
		if matches && found(rule) {
			return true
		}
	}
	return false
}

func (c *crowd) find(rules, text string, found func(Rule) bool) bool {
	at := func(place uint32) bool {
		rule, _ := ruleList(rules[place:]).cut()
		return found(rule)
	}
	for i := range c {
		// Fast path: no rule needs a copy of the text in this case.
		if c[i].Empty() {
			continue
		}
		if c[i].Find(pathrule.Case(i).Apply(text), at) {
			return true
		}
	}
	return false
}
