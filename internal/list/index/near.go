package index

import (
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
)

// A Near is an entry whose host fits a URL, and whose path may.
type Near struct {
	ID     ID
	Shape  *entry.Shape
	Covers bool // the entry has all of the URL
}

// EachNear calls found with the entries near a well-formed URL, some more than once, until it
// returns true. It is for those who ask about single entries: no list's answer depends on it.
func (x *Index) EachNear(u *parsed.URL, found func(Near) bool) {
	x.eachGroup(u, func(g group) bool {
		mayAllow := !g.denyOnly
		inReading := func(path string) bool {
			stopped := g.table.FindRule(g.key, g.rules, path, func(rule ruletable.Rule) bool {
				shape := &x.shapes[rule.Data]
				counts := shape.Deny || mayAllow
				return found(Near{ID(rule.Number), shape, counts && covers(shape, u, g.depth, path)})
			})
			mayAllow = false // only the first reading is the strict one
			return stopped
		}
		if u.Is(parsed.Opaque) {
			return inReading("/")
		}
		return u.AnyPathReading(inReading)
	})
}
