// Package proof decides what a change to a list, or one of its entries, lets in.
// No list's answer about a URL depends on it.
package proof

import (
	"fmt"
	"slices"
	"sync"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// How Compare works.
//
// A URL that only the new list allows has one of two causes: an allow entry that the old list
// lacks, or a deny entry that the new list lacks. So only the entries that differ are looked at.
// For each, we search for a witness: a URL that it covers, that the new list allows, and that the
// old list does not.
//
// The search starts with the plainest URL of the entry, and asks the two real lists. If that is
// no witness, they name the entry that is in the way: a deny entry of the new list, or an allow
// entry of the old. That entry becomes an obstacle, and the next candidate avoids all obstacles
// so far (candidates.go). The search ends with a witness, or with obstacles that cover the whole
// entry, which is a proof that there is none. Entries that are never in the way cost nothing.
//
// From "example.com, *.example.com" to "**.example.com":
//
//	https://example.com/       the old list allows it by "example.com", so avoid that
//	https://a.example.com/     and this by "*.example.com", so avoid that too
//	https://a.a.example.com/   a witness
//
// Had the old list said "*.**.example.com", no third candidate would have been left.

// A Comparison is two lists, and the entries in which they differ.
type Comparison struct {
	before, after  *index.Index
	removed, added []index.ID
}

// Compare finds the entries in which two lists differ.
func Compare(before, after *index.Index) Comparison {
	removed, added := difference(before, after)
	return Comparison{before, after, removed, added}
}

// Gains returns what only the later list allows.
func (c Comparison) Gains() ([]string, bool) { return gains(c.before, c.after, c.added, c.removed) }

// Losses returns what only the earlier list allows.
func (c Comparison) Losses() ([]string, bool) { return gains(c.after, c.before, c.removed, c.added) }

// difference returns the entries that only x has, and those that only y has, each text once.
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
			onlyX, lists[x.Text(id)] = append(onlyX, id), inX|inY
		}
	}
	return onlyX, onlyY
}

// An answer is what some entries of a list say of a URL.
type answer struct {
	allowed, denied bool
	by              index.ID
}

// ask decides about v by the entries that skip leaves, and charges that to a budget.
func ask(x *index.Index, v urlvalue.Value, skip func(index.ID) bool, b *budget) (a answer, matches bool) {
	inspect.Recognize(&v, x.Apps())
	u := inspect.Open(&v)
	if !u.Valid() || u.Scheme == scheme.Unknown {
		return a, false
	}
	x.EachNear(u, func(n index.Near) bool {
		b.spend(1 + len(u.Original)/16)
		switch {
		case !n.Covers, skip != nil && skip(n.ID):
		case n.Shape.Deny:
			a.denied, a.by = true, n.ID
		case !a.allowed:
			a.allowed, a.by = true, n.ID
		}
		return a.denied
	})
	if skip == nil {
		return a, x.Classify(&v) == verdict.Match
	}
	return a, a.allowed && !a.denied
}

// gains returns a witness for each entry, added to after or removed from before, that lets more in.
func gains(before, after *index.Index, added, removed []index.ID) (witnesses []string, unsure bool) {
	b, seen := newBudget(before.Len()+after.Len()), map[string]bool{}
	note := func(witness string, result outcome) {
		if unsure = unsure || result == undecided; result == shown && !seen[witness] {
			witnesses, seen[witness] = append(witnesses, witness), true
		}
	}
	judge := func(v urlvalue.Value) ruling {
		now, allowed := ask(after, v, nil, b)
		if now.denied {
			return ruling{blocker: ref{after, now.by}}
		}
		if then, allowedBefore := ask(before, v, nil, b); allowedBefore {
			return ruling{blocker: ref{before, then.by}}
		}
		return ruling{witness: allowed}
	}
	newDenials := map[string][]obstacle{}
	for _, id := range added {
		if e := (ref{after, id}).entry(); e.Deny {
			newDenials[originKey(e)] = append(newDenials[originKey(e)], obstacle{Entry: e})
		} else {
			note((&query{allow: e, judge: judge, budget: b}).run())
		}
	}
	allows := sync.OnceValue(func() *overlaps { return newOverlaps(after) })
	for _, id := range removed {
		if !before.IsDeny(id) {
			continue
		}
		// A deny entry whose path was only respelt or widened need not be held against each allow entry.
		if e := (ref{before, id}).entry(); !pathsCover(newDenials[originKey(e)], e, b) {
			note(findDenied(e, after, allows(), judge, b))
		}
	}
	return witnesses, unsure
}

// originKey is the same for entries that differ only in their paths.
func originKey(e *entry.Entry) string {
	f := e.Form
	f.Rest = ""
	return fmt.Sprintf("%v %q %v %v", f, e.Host.AsLabels(), e.Host.AnySuffix, e.Host.Range)
}

var anyOrigin = urlvalue.Parse("https://example.com")

// pathsCover reports whether some deny entries have every path that another has.
func pathsCover(others []obstacle, deny *entry.Entry, b *budget) bool {
	if deny.Paths == nil || len(others) == 0 {
		return false
	}
	if slices.ContainsFunc(others, func(o obstacle) bool { return o.Paths == nil }) {
		return true
	}
	b.inQuery = stepsInQuery
	for range (&query{allow: &entry.Entry{}, deny: deny, budget: b}).paths(inspect.Open(&anyOrigin), others) {
		return false
	}
	return !b.exhausted()
}

// findDenied looks for a witness that a deny entry shares with any allow entry of a list.
func findDenied(deny *entry.Entry, x *index.Index, allows *overlaps, judge func(urlvalue.Value) ruling, b *budget) (witness string, result outcome) {
	// An allow entry that is in the way is no obstacle here: it does not keep the deny entry from denying.
	byDenyEntries := func(v urlvalue.Value) ruling {
		r := judge(v)
		if r.blocker.Index != nil && !r.blocker.IsDeny(r.blocker.id) {
			return ruling{}
		}
		return r
	}
	for _, id := range allows.with(deny, b) {
		if b.inAll < 0 {
			return "", undecided
		}
		b.spend(len(x.Text(id)) / 4)
		allow := ref{x, id}.entry()
		if !mayShareAPath(allow, deny) {
			continue
		}
		q := query{allow: allow, deny: deny, judge: byDenyEntries, budget: b}
		witness, found := q.run()
		if result = max(result, found); result == shown {
			return witness, shown
		}
	}
	return "", result
}
