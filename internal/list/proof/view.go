package proof

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Ref names an entry of a list. The zero Ref names none.
type Ref struct {
	*index.Index
	ID index.ID
}

func (r Ref) entry() *entry.Entry {
	e := notation.Reparse(r.Text(r.ID))
	return &e
}

// A view is a list, or what would be left of it without some entries.
type view struct {
	*index.Index
	counts func(index.ID) bool // nil for all
}

// An answer is what a view says of a URL.
type answer struct {
	allows      bool
	allow, deny Ref // an entry of each kind that covers the URL, if there is one
}

// ask decides about v, as an origin or not, and charges that to a budget.
func (w view) ask(v urlvalue.Value, asOrigin bool, b *budget) (a answer) {
	u := inspect.Open(&v)
	if !u.Valid() {
		return a
	}
	w.EachNear(u, func(n index.Near) bool {
		b.spend(1 + len(u.Original)/16)
		leftOut := w.counts != nil && !w.counts(n.ID)
		switch {
		case !n.Covers || leftOut:
		case n.Shape.Deny:
			a.deny = Ref{w.Index, n.ID}
		case asOrigin && !n.Shape.CoversWholeOrigin():
		case a.allow.Index == nil:
			a.allow = Ref{w.Index, n.ID}
		}
		return a.deny.Index != nil
	})
	// A whole list answers for itself, so that no example rests on the code above.
	switch {
	case w.counts != nil:
		a.allows = a.allow.Index != nil && a.deny.Index == nil
	case asOrigin:
		a.allows = w.AllowsOrigin(originOf(v))
	default:
		a.allows = w.Classify(&v) == verdict.Match
	}
	return a
}

// originOf returns the Origin header for a URL whose path is the root.
func originOf(v urlvalue.Value) string { return strings.TrimSuffix(v.String(), "/") }
