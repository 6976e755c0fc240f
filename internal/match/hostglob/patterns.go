package hostglob

import "github.com/urlclassifier/urlclassifier/internal/match/star"

// Patterns holds the globs that have Labels, each with a value. One search of a star.Set
// finds those whose outline fits a name, so their number does not set the cost.
type Patterns[V any] struct {
	globs    []Glob
	values   []V
	outlines star.Set
}

// Add adds a glob. Find sees it after the next Index.
func (p *Patterns[V]) Add(g Glob, value V) {
	p.globs, p.values = append(p.globs, g), append(p.values, value)
}

// Index makes the globs searchable.
func (p *Patterns[V]) Index() {
	items := make([]star.Item, len(p.globs))
	for i := range p.globs {
		items[i] = star.Item{Pattern: p.globs[i].Outline(), ID: uint32(i)}
	}
	p.outlines = star.NewSet(items)
}

// Find calls found with the value of each glob that matches a name, until it returns true.
// It reports whether it did.
func (p *Patterns[V]) Find(name string, found func(V) bool) bool {
	return len(p.globs) > 0 && p.outlines.Find(name, func(i uint32) bool { return p.globs[i].Match(name) && found(p.values[i]) })
}
