package proof

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Lint finds the entries that change nothing.
func Lint(x *index.Index) []index.Remark {
	lint := linter{Index: x, allows: newOverlaps(x), budget: newBudget(x.Len()), removed: make([]bool, x.Len())}
	// Of two entries that make each other needless, the later one is the one to go.
	for id := x.Len() - 1; id >= 0; id-- {
		if e := (ref{x, index.ID(id)}).entry(); e.Deny {
			lint.checkDeny(index.ID(id), e)
		} else {
			lint.checkAllow(index.ID(id), e)
		}
	}
	if n := len(lint.undecided); n > 1 {
		lint.add(lint.undecided[n-1], "it could not be decided whether this entry and %d more are needed; check them by hand", n-1)
	} else if n == 1 {
		lint.add(lint.undecided[0], "it could not be decided whether this entry is needed; check it by hand")
	}
	return lint.findings
}

type linter struct {
	*index.Index
	allows    *overlaps
	budget    *budget
	removed   []bool // the entries that a finding says to remove
	undecided []index.ID
	findings  []index.Remark
}

func (l *linter) add(id index.ID, format string, args ...any) {
	l.findings = append(l.findings, index.Remark{ID: id, Message: fmt.Sprintf(format, args...)})
}

const exception = "for an exception, narrow the deny entry, or put this one in a list of its own and join the two with urlclassifier.Or"

// needless adds the finding for an entry that changes nothing beside some others.
func (l *linter) needless(id index.ID, e *entry.Entry, problem string, others []index.ID) {
	l.removed[id] = true
	slices.Sort(others)
	others = slices.Compact(others)
	if len(others) == 1 && equals(e, ref{l.Index, others[0]}.entry()) {
		problem = "this is a duplicate of"
	}
	l.add(id, "%s %s; remove it", problem, l.name(others))
}

func (l *linter) name(others []index.ID) string {
	slices.Sort(others)
	others = slices.Compact(others)
	var names []string
	for _, other := range others[:min(len(others), 3)] {
		names = append(names, fmt.Sprintf("%s (line %d)", l.Text(other), l.Line(other)))
	}
	if len(others) > len(names) {
		names = append(names, "others")
	}
	return strings.Join(names, " and ")
}

// equals reports whether two entries differ only in their spelling.
func equals(e *entry.Entry, other *entry.Entry) bool {
	a, b := *e, *other
	a.Rest, b.Rest = "", ""
	return reflect.DeepEqual(a, b)
}

func (l *linter) checkAllow(id index.ID, e *entry.Entry) {
	var blockers []index.ID
	// find looks for a URL of e that no deny entry covers, nor any other allow entry that counts.
	find := func(counts func(index.ID) bool) outcome {
		blockers = nil
		_, result := (&query{allow: e, budget: l.budget, judge: func(v urlvalue.Value) ruling {
			others, _ := ask(l.Index, v, func(other index.ID) bool { return other == id || !l.IsDeny(other) && !counts(other) }, l.budget)
			if others.allowed || others.denied {
				blockers = append(blockers, others.by)
				return ruling{blocker: ref{l.Index, others.by}}
			}
			_, allowed := ask(l.Index, v, nil, l.budget)
			return ruling{witness: allowed}
		}}).run()
		return result
	}
	switch find(func(other index.ID) bool { return !l.removed[other] }) {
	case undecided:
		l.undecided = append(l.undecided, id)
	case ruledOut:
		if covering := blockers; find(func(index.ID) bool { return false }) == ruledOut {
			l.add(id, "this allow entry is cancelled whole by %s, since a deny entry always wins; "+exception, l.name(blockers))
		} else {
			l.needless(id, e, "this entry adds nothing beside", covering)
		}
		return
	case shown:
	}
}

func (l *linter) checkDeny(id index.ID, e *entry.Entry) {
	var blockers []index.ID
	// find looks for an allowed URL that e denies, and no other deny entry that counts.
	find := func(counts func(index.ID) bool) outcome {
		_, result := findDenied(e, l.Index, l.allows, func(v urlvalue.Value) ruling {
			others, allowed := ask(l.Index, v, func(other index.ID) bool { return other == id || l.IsDeny(other) && !counts(other) }, l.budget)
			if others.denied {
				blockers = append(blockers, others.by)
				return ruling{blocker: ref{l.Index, others.by}}
			}
			alone, _ := ask(l.Index, v, func(other index.ID) bool { return other != id }, l.budget)
			return ruling{witness: allowed && alone.denied}
		}, l.budget)
		return result
	}
	switch result := find(func(other index.ID) bool { return !l.removed[other] }); {
	case result == undecided:
		l.undecided = append(l.undecided, id)
	case result == ruledOut && (blockers == nil || find(func(index.ID) bool { return false }) == ruledOut):
		l.removed[id] = true
		l.add(id, "this denies nothing that an allow entry covers; correct its spelling, or remove it")
	case result == ruledOut:
		l.needless(id, e, "this entry adds nothing beside", blockers)
	}
}
