package proof

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
)

// Lint finds the entries that change nothing. It compares the list with what is left of it
// without an entry, and without those that it has said to remove, so all of them may go.
func Lint(x *index.Index) []index.Remark {
	l := linter{Index: x, allows: newOverlaps(x), budget: newBudget(x.Len()), removed: make([]bool, x.Len())}
	for id := range index.ID(x.Len()) {
		if x.IsDeny(id) && (Ref{x, id}).entry().DeniesPath() {
			l.deniedPaths++
		}
	}
	for _, id := range l.allows.onSite {
		if (Ref{x, id}).entry().IsWholeSite() {
			l.wholeSites++
		}
	}
	// Of two entries that make each other needless, the later one is the one to go.
	for id := index.ID(x.Len()); id > 0; {
		id--
		e := Ref{x, id}.entry()
		if e.Deny {
			l.checkDeny(id, e)
		} else {
			l.checkAllow(id, e)
		}
	}
	l.reportUndecided()
	return l.findings
}

type linter struct {
	*index.Index
	allows  *overlaps
	budget  *budget
	removed []bool // the entries that a finding says to remove

	// How many of the other entries decide whether links stay relative.
	wholeSites, deniedPaths int

	findings  []index.Remark
	undecided int          // how many entries are
	first     index.Remark // the first of them, with the cause
}

func (l *linter) add(id index.ID, format string, args ...any) {
	l.findings = append(l.findings, index.Remark{ID: id, Message: fmt.Sprintf(format, args...)})
}

// with returns a view of the entries of one kind for which counts is true, and all of the other kind.
func (l *linter) with(deny bool, counts func(index.ID) bool) view {
	return view{l.Index, func(id index.ID) bool { return l.IsDeny(id) != deny || counts(id) }}
}

func none(index.ID) bool { return false }

// keptBeside returns a test for the entries that would be left without one.
func (l *linter) keptBeside(id index.ID) func(index.ID) bool {
	return func(other index.ID) bool { return other != id && !l.removed[other] }
}

func (l *linter) checkAllow(id index.ID, e *entry.Entry) {
	beside := func(counts func(index.ID) bool) (finding, []Ref) {
		s := search{before: l.with(false, counts), after: view{Index: l.Index}, budget: l.budget}
		f := s.byAllowEntry(e)
		return f, s.blockers
	}
	f, covering := beside(l.keptBeside(id))
	if f.outcome != ruledOut {
		l.noteIfUndecided(id, f)
		return
	}
	alone, denials := beside(none)
	if alone.outcome == ruledOut {
		l.add(id, "this allow entry is cancelled completely by %s, since a deny entry always wins; "+
			"for an exception, narrow the deny entry, or put this one in a list of its own and join the two with urlclassifier.Or", l.name(denials))
		return
	}
	l.needless(id, e, covering)
}

func (l *linter) checkDeny(id index.ID, e *entry.Entry) {
	beside := func(counts func(index.ID) bool) (finding, []Ref) {
		alone := l.with(true, func(other index.ID) bool { return other == id })
		s := search{before: alone, after: l.with(true, counts), budget: l.budget}
		f := s.byDenyEntry(e, l.allows)
		return f, s.blockers
	}
	f, covering := beside(l.keptBeside(id))
	if f.outcome == shown || f.outcome == undecided {
		l.noteIfUndecided(id, f)
		return
	}
	alone := f
	if covering != nil {
		alone, _ = beside(none)
	}
	const deniesNothing = "this denies nothing that an allow entry covers"
	switch {
	case f.outcome == shownInOtherUse && alone.outcome == shownInOtherUse:
		l.add(id, "%s, except %s; correct its spelling, unless that is your site", deniesNothing, f.example)
	case f.outcome == shownInOtherUse: // it counts under some base
	case alone.outcome != ruledOut:
		l.needless(id, e, covering)
	case l.remove(id, e):
		l.add(id, "%s; correct its spelling, or remove it", deniesNothing)
	default:
		l.add(id, "%s, except %s; correct its spelling", deniesNothing, relativeLink)
	}
}

// remove records that an entry may go, unless that changes whether links stay relative.
func (l *linter) remove(id index.ID, e *entry.Entry) bool {
	wholeSites, deniedPaths := l.wholeSites, l.deniedPaths
	if e.IsWholeSite() {
		wholeSites--
	}
	if e.DeniesPath() {
		deniedPaths--
	}
	before := l.wholeSites > 0 && l.deniedPaths == 0
	after := wholeSites > 0 && deniedPaths == 0
	if before != after {
		return false
	}
	l.wholeSites, l.deniedPaths = wholeSites, deniedPaths
	l.removed[id] = true
	return true
}

// needless adds the finding for an entry that changes nothing beside some others.
func (l *linter) needless(id index.ID, e *entry.Entry, others []Ref) {
	if !l.remove(id, e) {
		return
	}
	problem := "this entry adds nothing beside"
	if len(idsOf(others)) == 1 && differOnlyInSpelling(e, others[0].entry()) {
		problem = "this is a duplicate of"
	}
	l.add(id, "%s %s; remove it", problem, l.name(others))
}

func differOnlyInSpelling(a, b *entry.Entry) bool {
	first, second := *a, *b
	first.Rest, second.Rest = "", ""
	return reflect.DeepEqual(first, second)
}

// idsOf returns the entries in the order of their list, each once.
func idsOf(refs []Ref) (ids []index.ID) {
	for _, ref := range refs {
		ids = append(ids, ref.ID)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// name names the first few of some entries.
func (l *linter) name(refs []Ref) string {
	const few = 3
	var names []string
	for i, id := range idsOf(refs) {
		if i == few {
			names = append(names, "others")
			break
		}
		names = append(names, fmt.Sprintf("%s (line %d)", l.Text(id), l.Line(id)))
	}
	return strings.Join(names, " and ")
}

func (l *linter) noteIfUndecided(id index.ID, f finding) {
	if f.outcome == undecided {
		l.undecided++
		l.first = index.Remark{ID: id, Message: string(f.because)}
	}
}

// reportUndecided adds one finding for all such entries, since a large list may have thousands.
func (l *linter) reportUndecided() {
	switch {
	case l.undecided == 1:
		l.add(l.first.ID, "it could not be decided whether this entry is needed, because %s; check it by hand", l.first.Message)
	case l.undecided > 1:
		l.add(l.first.ID, "it could not be decided whether this entry and %d more are needed, here because %s; check them by hand", l.undecided-1, l.first.Message)
	}
}
