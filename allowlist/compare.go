package allowlist

import (
	"fmt"
	"slices"
	"sync"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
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

// A Diff is how two lists differ in the URLs that they allow.
type Diff struct {
	// Gained are URLs that only the later list allows, and Lost those that only the earlier one
	// does. Each has an example for every entry that makes a difference, and none twice: first
	// for the allow entries, then for the deny entries, in the order of their list.
	Gained, Lost []string

	// Undecided means that a difference could be neither shown nor ruled out, so there may be
	// more than the examples tell.
	Undecided bool
}

// Compare decides whether two lists allow the same URLs, read with no base and with nothing
// tolerated. It does not sample: an empty Gained with Undecided false is a proof that after allows
// nothing more than before. Its work is bounded, and past the bound the answer is Undecided.
func Compare(before, after List) Diff {
	x, y := before.index(), after.index()
	removed, added := difference(x, y)
	gained, gainsUnsure := gains(x, y, added, removed)
	lost, lossesUnsure := gains(y, x, removed, added)
	return Diff{gained, lost, gainsUnsure || lossesUnsure}
}

func init() {
	inspect.ListGains = func(before, after verdict.Classifier) ([]string, bool) {
		x, y := before.(List).index(), after.(List).index()
		removed, added := difference(x, y)
		return gains(x, y, added, removed)
	}
}

// difference returns the entries that only x has, and those that only y has, each text once.
func difference(x, y *index) (onlyX, onlyY []entryID) {
	const inX, inY = 1, 2
	lists := make(map[string]uint8, x.len())
	for id := range entryID(x.len()) {
		lists[x.text(id)] = inX
	}
	for id := range entryID(y.len()) {
		if lists[y.text(id)] == 0 {
			onlyY = append(onlyY, id)
		}
		lists[y.text(id)] |= inY
	}
	for id := range entryID(x.len()) {
		if lists[x.text(id)] == inX {
			onlyX, lists[x.text(id)] = append(onlyX, id), inX|inY
		}
	}
	return onlyX, onlyY
}

func (x *index) denies(id entryID) bool { return x.text(id)[0] == '!' }

// ask decides about v by the entries that skip leaves, and charges that to a budget.
func (x *index) ask(v urlvalue.Value, skip func(entryID) bool, b *budget) (s search, matches bool) {
	s = search{index: x, skip: skip}
	matches = s.decide(&v) == verdict.Match
	b.spend(s.tried * (1 + len(v.Original())/16))
	return s, matches
}

// gains returns a witness for each entry, added to after or removed from before, that lets more in.
func gains(before, after *index, added, removed []entryID) (witnesses []string, unsure bool) {
	b, seen := newBudget(before.len()+after.len()), map[string]bool{}
	note := func(witness string, result outcome) {
		if unsure = unsure || result == undecided; result == shown && !seen[witness] {
			witnesses, seen[witness] = append(witnesses, witness), true
		}
	}
	judge := func(v urlvalue.Value) ruling {
		now, allowed := after.ask(v, nil, b)
		if now.denied {
			return ruling{blocker: ref{after, now.by}}
		}
		if then, allowedBefore := before.ask(v, nil, b); allowedBefore {
			return ruling{blocker: ref{before, then.by}}
		}
		return ruling{witness: allowed}
	}
	newDenials := map[string][]obstacle{}
	for _, id := range added {
		if e := (ref{after, id}).entry(); e.deny {
			newDenials[e.originKey()] = append(newDenials[e.originKey()], obstacle{entry: e})
		} else {
			note((&query{allow: e, judge: judge, budget: b}).run())
		}
	}
	allows := sync.OnceValue(func() *overlaps { return newOverlaps(after) })
	for _, id := range removed {
		if !before.denies(id) {
			continue
		}
		// A deny entry whose path was only respelt or widened need not be held against each allow entry.
		if e := (ref{before, id}).entry(); !pathsCover(newDenials[e.originKey()], e, b) {
			note(findDenied(e, after, allows(), judge, b))
		}
	}
	return witnesses, unsure
}

// originKey is the same for entries that differ only in their paths.
func (e *entry) originKey() string {
	f := e.form
	f.rest = ""
	return fmt.Sprintf("%v %q %v %v", f, e.host.AsLabels(), e.host.AnySuffix, e.host.Range)
}

var anyOrigin = urlvalue.Parse("https://example.com")

// pathsCover reports whether some deny entries have every path that another has.
func pathsCover(others []obstacle, deny *entry, b *budget) bool {
	if deny.paths == nil || len(others) == 0 {
		return false
	}
	if slices.ContainsFunc(others, func(o obstacle) bool { return o.paths == nil }) {
		return true
	}
	b.inQuery = stepsInQuery
	for range (&query{allow: &entry{}, deny: deny, budget: b}).paths(inspect.Open(&anyOrigin), others) {
		return false
	}
	return !b.exhausted()
}

// findDenied looks for a witness that a deny entry shares with any allow entry of a list.
func findDenied(deny *entry, x *index, allows *overlaps, judge func(urlvalue.Value) ruling, b *budget) (witness string, result outcome) {
	// An allow entry that is in the way is no obstacle here: it does not keep the deny entry from denying.
	byDenyEntries := func(v urlvalue.Value) ruling {
		r := judge(v)
		if r.blocker.index != nil && !r.blocker.denies(r.blocker.id) {
			return ruling{}
		}
		return r
	}
	for _, id := range allows.with(deny, b) {
		if b.inAll < 0 {
			return "", undecided
		}
		b.spend(len(x.text(id)) / 4)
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
