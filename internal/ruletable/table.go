// Package ruletable holds rules that name a host and a path, by the million.
//
// The host index leads to a host's rules, which are linked in a ring. Most hosts
// have one or two, and their paths are tried in turn. A host with many gets a
// star.Set of its paths instead. Rules and paths lie in two flat arrays, so a rule
// costs some 20 bytes beside its text.
package ruletable

import (
	"iter"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/pathform"
	"github.com/urlclassifier/urlclassifier/internal/star"
)

const (
	// crowd is the number of rules from which a host gets a star.Set.
	crowd = 8
	// inCrowd marks a value of the host index as a place in crowds.
	inCrowd = 1 << 31
)

// An ID is a rule's place in the order in which rules were added, from 0.
type ID = uint32

// A Rule is what a table holds for each rule, beside its host and path.
type Rule[R comparable] struct {
	next    ID     // on the same host; the last leads back to the first
	pathEnd uint32 // its path starts where that of the rule before it ends
	Line    uint32
	Data    R
	Fold    bool // the path is in lower case, and matches in any
}

// A Table finds rules by host and path. The zero Table is empty.
type Table[R comparable] struct {
	hosts  hostindex.Index // to each host's last rule, or to its crowd
	rules  []Rule[R]
	paths  string
	crowds []crowded
}

type crowded struct {
	last          ID
	exact, folded star.Set
}

// A Builder fills a Table.
type Builder[R comparable] struct {
	table  Table[R]
	paths  []byte
	counts []uint8  // for each rule, how many its host had with it, up to crowd
	busy   []string // the hosts that have a crowd
}

// Add adds a rule. The path is a star pattern on decoded paths; "" is any path.
func (b *Builder[R]) Add(host, path string, rule Rule[R]) {
	t := &b.table
	id, count := ID(len(t.rules)), uint8(1)
	b.paths = append(b.paths, path...)
	rule.next, rule.pathEnd = id, uint32(len(b.paths))
	t.hosts.Update(host, func(last ID, found bool) ID {
		if found {
			rule.next, t.rules[last].next = t.rules[last].next, id
			if count = min(b.counts[last]+1, crowd); count == crowd && b.counts[last] < crowd {
				b.busy = append(b.busy, strings.Clone(host))
			}
		}
		return id
	})
	t.rules, b.counts = append(t.rules, rule), append(b.counts, count)
}

// Repeats says what becomes of a rule that repeats another in all but its line.
type Repeats bool

// With SkipRepeats, Find may leave repeats out, so that they cannot slow it down.
const (
	KeepRepeats Repeats = false
	SkipRepeats Repeats = true
)

// Build returns the table. The builder must not be used again.
func (b *Builder[R]) Build(repeats Repeats) Table[R] {
	t := &b.table
	t.hosts.Clip()
	t.rules, t.paths = append(make([]Rule[R], 0, len(t.rules)), t.rules...), string(b.paths)
	t.crowds = make([]crowded, 0, len(b.busy))
	for _, host := range b.busy {
		t.hosts.Update(host, func(last ID, _ bool) uint32 {
			t.crowds = append(t.crowds, t.newCrowd(last, repeats))
			return inCrowd | uint32(len(t.crowds)-1)
		})
	}
	return *t
}

func (t *Table[R]) newCrowd(last ID, repeats Repeats) crowded {
	type identity struct {
		path string
		data R
		fold bool
	}
	seen := map[identity]struct{}{}
	var exact, folded []star.Item
	for id := range t.ring(last) {
		rule, item := &t.rules[id], star.Item{Pattern: t.Path(id), ID: id}
		if item.Pattern == "" {
			item.Pattern = star.Any
		}
		if repeats == SkipRepeats {
			before := len(seen)
			if seen[identity{item.Pattern, rule.Data, rule.Fold}] = struct{}{}; len(seen) == before {
				continue
			}
		}
		if rule.Fold {
			folded = append(folded, item)
		} else {
			exact = append(exact, item)
		}
	}
	return crowded{last, star.NewSet(exact), star.NewSet(folded)}
}

// Len returns the number of rules.
func (t *Table[R]) Len() int { return len(t.rules) }

// Rule returns a rule, which the caller must not change.
func (t *Table[R]) Rule(id ID) *Rule[R] { return &t.rules[id] }

// Path returns the path pattern of a rule.
func (t *Table[R]) Path(id ID) string {
	if id == 0 {
		return t.paths[:t.rules[0].pathEnd]
	}
	return t.paths[t.rules[id-1].pathEnd:t.rules[id].pathEnd]
}

// All yields every rule with its host, host by host.
func (t *Table[R]) All() iter.Seq2[string, ID] {
	return func(yield func(string, ID) bool) {
		for host, last := range t.hosts.All() {
			if last&inCrowd != 0 {
				last = t.crowds[last&^inCrowd].last
			}
			for id := range t.ring(last) {
				if !yield(host, id) {
					return
				}
			}
		}
	}
}

func (t *Table[R]) ring(last ID) iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for id := t.rules[last].next; yield(id) && id != last; {
			id = t.rules[id].next
		}
	}
}

// FindHost is [hostindex.Index.Find] on the hosts that have rules.
func (t *Table[R]) FindHost(host string, address bool, found func(hostindex.Hit) bool) bool {
	return t.hosts.Find(host, address, found)
}

// FindRule calls found with each rule of a host whose pattern matches a decoded path,
// until it returns true, and reports whether it did.
func (t *Table[R]) FindRule(host hostindex.Hit, path string, found func(ID) bool) bool {
	if host.Value&inCrowd != 0 {
		c := &t.crowds[host.Value&^inCrowd]
		return c.exact.Find(path, found) || !c.folded.Empty() && c.folded.Find(pathform.Fold(path), found)
	}
	folded := ""
	for id := range t.ring(host.Value) {
		pattern, text := t.Path(id), path
		if pattern != "" && t.rules[id].Fold {
			if folded == "" {
				folded = pathform.Fold(path)
			}
			text = folded
		}
		if (pattern == "" || star.Match(pattern, text)) && found(id) {
			return true
		}
	}
	return false
}
