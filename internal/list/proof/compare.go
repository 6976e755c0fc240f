// Package proof decides what a change to a list, or one of its entries, lets in. No list's
// answer about a URL depends on it.
//
// It is right for URLs in which nothing is tolerated. Whatever it shows has been checked against
// the real lists. Whatever it rules out is ruled out by the arguments in origins.go, paths.go and
// uses.go, and where those end, or the budget does, it says that it cannot decide.
//
// A URL that only the new list allows has one of two causes: an allow entry that the old list
// lacks, or a deny entry that the new list lacks. So only the entries that differ are looked at.
// For each, we search for a witness: a URL that it covers, that the new list allows, and that the
// old list does not.
//
// The search starts with the plainest URL of the entry, and asks the two real lists. If that is
// no witness, they name the entry that is in the way: a deny entry of the new list, or an allow
// entry of the old. That entry becomes an obstacle, and the next candidate avoids all obstacles
// so far. The search ends with a witness, or with obstacles that cover the whole entry, which
// is a proof that there is none. Entries that are never in the way cost nothing.
//
// From "example.com, *.example.com" to "**.example.com":
//
//	https://example.com/       the old list allows it by "example.com", so avoid that
//	https://a.example.com/     and this by "*.example.com", so avoid that too
//	https://a.a.example.com/   a witness
//
// Had the old list said "*.**.example.com", no third candidate would have been left.
package proof

import (
	"fmt"
	"slices"
	"sync"

	"github.com/urlclassifier/urlclassifier/internal/list/index"
)

// A Comparison is two lists, and the entries in which they differ.
type Comparison struct{ old, new side }

// A side is one of the two lists.
type side struct {
	*index.Index
	name string     // in sentences
	own  []index.ID // the entries that the other list lacks, each text once
}

// Compare finds the entries in which two lists differ.
func Compare(before, after *index.Index) Comparison {
	removed, added := difference(before, after)
	return Comparison{side{before, "old", removed}, side{after, "new", added}}
}

// A Result is what one list allows beyond the other. If it is empty, that is nothing.
type Result struct {
	Examples []string // that pass the Check of the one list, and fail that of the other
	Doubts   []Doubt
}

// A Doubt is why an entry may let in more than the examples tell.
type Doubt struct {
	Entry    Ref
	Sentence string
}

// Gains returns what only the new list allows.
func (c Comparison) Gains() Result { return beyond(c.new, c.old) }

// Losses returns what only the old list allows.
func (c Comparison) Losses() Result { return beyond(c.old, c.new) }

func difference(x, y *index.Index) (onlyX, onlyY []index.ID) {
	const inX, inY = 1, 2
	lists := make(map[string]uint8, x.Len())
	for id := range index.ID(x.Len()) {
		lists[x.Text(id)] = inX
	}
	for id := range index.ID(y.Len()) {
		if lists[y.Text(id)] == 0 {
			onlyY = append(onlyY, id)
		}
		lists[y.Text(id)] |= inY
	}
	for id := range index.ID(x.Len()) {
		if lists[x.Text(id)] == inX {
			onlyX = append(onlyX, id)
			lists[x.Text(id)] |= inY // so that a repeat is passed over
		}
	}
	return onlyX, onlyY
}

// beyond searches the allow entries that only wide has, and the deny entries that only narrow has.
func beyond(wide, narrow side) Result {
	s := search{before: view{Index: narrow.Index}, after: view{Index: wide.Index}, budget: newBudget(wide.Len() + narrow.Len())}
	r := report{wide: wide, seen: map[string]bool{}, shown: map[Ref]bool{}}
	newDenials := denialsByOrigin{}
	for _, id := range wide.own {
		ref := Ref{wide.Index, id}
		e := ref.entry()
		if e.Deny {
			newDenials.add(ref, e)
		} else {
			r.add(ref, s.byAllowEntry(e))
		}
	}
	allows := sync.OnceValue(func() *overlaps { return newOverlaps(wide.Index) })
	for _, id := range narrow.own {
		if !narrow.IsDeny(id) {
			continue
		}
		ref := Ref{narrow.Index, id}
		e := ref.entry()
		if !newDenials.cover(e, s.budget) {
			r.add(ref, s.byDenyEntry(e, allows()))
		}
	}
	r.addRelativeLinks(narrow)
	return r.Result
}

// A report collects the findings of one direction.
type report struct {
	Result
	wide  side            // the list that may allow more
	seen  map[string]bool // the examples
	shown map[Ref]bool    // the entries that have one
}

func (r *report) add(cause Ref, f finding) {
	switch f.outcome {
	case ruledOut:
	case undecided:
		r.doubt(cause, fmt.Sprintf("it could not be decided whether the %s list allows more, because %s", r.wide.name, f.because))
	case shownInOtherUse:
		r.doubt(cause, fmt.Sprintf("only the %s list allows %s", r.wide.name, f.example))
	case shown:
		r.shown[cause] = true
		if !r.seen[f.example] {
			r.seen[f.example] = true
			r.Examples = append(r.Examples, f.example)
		}
	}
}

func (r *report) doubt(cause Ref, clause string) {
	r.Doubts = append(r.Doubts, Doubt{cause, cause.Text(cause.ID) + ": " + clause})
}

// addRelativeLinks reports that only the wide list keeps links relative, unless an entry that
// causes this has an example already.
func (r *report) addRelativeLinks(narrow side) {
	if !r.wide.KeepsLinksRelative() || narrow.KeepsLinksRelative() {
		return
	}
	var causes []Ref
	for _, id := range r.wide.own {
		ref := Ref{r.wide.Index, id}
		if ref.entry().IsWholeSite() && !narrow.AllowsWholeSite() {
			causes = append(causes, ref)
		}
	}
	for _, id := range narrow.own {
		ref := Ref{narrow.Index, id}
		if ref.entry().DeniesPath() {
			causes = append(causes, ref)
		}
	}
	if !slices.ContainsFunc(causes, func(cause Ref) bool { return r.shown[cause] }) {
		r.add(causes[0], finding{outcome: shownInOtherUse, example: relativeLink})
	}
}
