package hostglob

import (
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
)

// Patterns holds the globs that have Labels, each with a value. The host index finds those
// whose Key a name ends in, and then their outlines are searched at once, so only those whose
// start fits the name cost time.
type Patterns[V any] struct {
	globs  []Glob
	values []V
	table  ruletable.Table // a rule's number is a place in globs, and its pattern that glob's outline
}

// Add adds a glob. Find sees it after the next Index.
func (p *Patterns[V]) Add(g Glob, value V) {
	p.globs = append(p.globs, g)
	p.values = append(p.values, value)
}

// Index makes the globs searchable.
func (p *Patterns[V]) Index() {
	var b ruletable.Builder
	for i := range p.globs {
		b.Add(p.globs[i].Key, ruletable.Rule{Pattern: p.globs[i].Outline(), Number: uint32(i)})
	}
	p.table = b.Build(ruletable.KeepRepeats)
}

// Empty reports whether there is no glob.
func (p *Patterns[V]) Empty() bool { return len(p.globs) == 0 }

// Find calls found with the value of each glob that matches a name, until it returns true.
// It reports whether it did.
func (p *Patterns[V]) Find(name string, found func(V) bool) bool {
	return p.table.FindHost(name, false, func(key, rules string, _ hostindex.Scope) bool {
		return p.table.FindRule(key, rules, name, func(r ruletable.Rule) bool {
			return p.globs[r.Number].Match(name) && found(p.values[r.Number])
		})
	})
}
