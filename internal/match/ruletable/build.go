package ruletable

import (
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

// A Builder fills a Table.
type Builder struct {
	hosts hostindex.Builder
	count int
}

// Add adds a rule.
func (b *Builder) Add(host string, rule Rule) {
	var buffer [128]byte
	b.hosts.Add(host, rule.appendTo(buffer[:0]))
	b.count++
}

// Repeats says what becomes of a rule that repeats another in all but its number.
type Repeats bool

// With SkipRepeats, FindRule may leave repeats out, so that they cannot slow it down.
const (
	KeepRepeats Repeats = false
	SkipRepeats Repeats = true
)

// Build returns the table.
func (b *Builder) Build(repeats Repeats) Table {
	return newTable(b.hosts.Build(func(rules []byte) []byte { return rules }), b.count, repeats)
}

// BuildRevised returns a table of the rules that revise keeps, as revise returns them. It hands
// over the rules host by host, and those of a host in the order in which they were added.
func (b *Builder) BuildRevised(revise func(host string, rule Rule) (revised Rule, keep bool)) Table {
	count := 0
	hosts := b.hosts.BuildWith(func(rules []byte, host, added string) []byte {
		rule, _ := ruleList(added).cut()
		rule, keep := revise(host, rule)
		if !keep {
			return rules
		}
		count++
		return rule.appendTo(rules)
	})
	return newTable(hosts, count, KeepRepeats)
}

func newTable(hosts hostindex.Index, count int, repeats Repeats) Table {
	t := Table{hosts: hosts, count: count}
	for host, rules := range t.hosts.All() {
		// Fast path: FindRule tries a few rules in turn, and needs no crowd for them.
		if len(rules) < crowdSize {
			continue
		}
		if t.crowds == nil {
			t.crowds = map[string]*crowd{}
		}
		t.crowds[host] = newCrowd(ruleList(rules), repeats)
	}
	return t
}

func newCrowd(rules ruleList, repeats Repeats) *crowd {
	seen := map[Rule]bool{}
	var items [len(crowd{})][]star.Item
	for place, rule := range rules.all() {
		rule.Number = 0 // in which alone a repeat differs
		if seen[rule] {
			continue
		}
		if repeats == SkipRepeats {
			seen[rule] = true
		}
		item := star.Item{Pattern: rule.Pattern, ID: uint32(place)}
		if item.Pattern == "" {
			item.Pattern = star.Any
		}
		items[rule.Case] = append(items[rule.Case], item)
	}
	var c crowd
	for i := range c {
		c[i] = star.NewSet(items[i])
	}
	return &c
}
