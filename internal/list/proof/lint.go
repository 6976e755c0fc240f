package proof

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A Finding is an entry that is valid but probably not what its writer meant.
type Finding struct {
	Line    int    // in the file, or else the entry's place in the list, from 1; 0 for the list as a whole
	Entry   string // as it was written; "" for the list as a whole
	Message string // what is wrong, and what to write
}

// Lint finds the entries that change nothing, or not what they seem to.
func Lint(x *index.Index) []Finding {
	lint := linter{Index: x, allows: newOverlaps(x), budget: newBudget(x.Len()), removed: make([]bool, x.Len())}
	// Of two entries that make each other needless, the later one is the one to go.
	for id := x.Len() - 1; id >= 0; id-- {
		if e := (ref{x, index.ID(id)}).entry(); e.Deny {
			lint.checkDeny(index.ID(id), e)
		} else {
			lint.checkAllow(index.ID(id), e)
		}
	}
	if len(lint.allows.all) == 0 {
		lint.findings = append(lint.findings, Finding{Message: `the list has no allow entry, so it allows nothing; write what it should allow, like "example.com"`})
	}
	slices.Reverse(lint.findings)
	return lint.findings
}

type linter struct {
	*index.Index
	allows   *overlaps
	budget   *budget
	removed  []bool // the entries that a finding says to remove
	findings []Finding
}

func (l *linter) add(id index.ID, format string, args ...any) {
	l.findings = append(l.findings, Finding{l.Line(id), l.Text(id), fmt.Sprintf(format, args...)})
}

// needless adds the finding for an entry that changes nothing beside some others.
func (l *linter) needless(id index.ID, e *entry.Entry, problem string, others []index.ID) {
	l.removed[id] = true
	slices.Sort(others)
	others = slices.Compact(others)
	var names []string
	for _, other := range others[:min(len(others), 3)] {
		names = append(names, fmt.Sprintf("%s (line %d)", l.Text(other), l.Line(other)))
	}
	if len(others) > len(names) {
		names = append(names, "others")
	}
	if len(others) == 1 && equals(e, ref{l.Index, others[0]}.entry()) {
		problem = "this is a duplicate of"
	}
	l.add(id, "%s %s; remove it", problem, strings.Join(names, " and "))
}

// equals reports whether two entries differ only in their spelling.
func equals(e *entry.Entry, other *entry.Entry) bool {
	a, b := *e, *other
	a.Rest, b.Rest = "", ""
	return reflect.DeepEqual(a, b)
}

const tooComplex = "it could not be decided whether this entry is needed; write it with fewer stars, or check it by hand"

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
		l.add(id, tooComplex)
	case ruledOut:
		if covering := blockers; find(func(index.ID) bool { return false }) == ruledOut {
			l.needless(id, e, "this allow entry is cancelled whole by", blockers)
		} else {
			l.needless(id, e, "this entry adds nothing beside", covering)
		}
		return
	case shown:
	}
	l.checkWidth(id, e)
}

// checkWidth warns of an allow entry that is wider or narrower than it looks.
func (l *linter) checkWidth(id index.ID, e *entry.Entry) {
	if e.Place != entry.OnHost && e.Place != entry.OnRange {
		return
	}
	if text := l.Text(id); e.Rest == "/" {
		l.add(id, "this allows only the root; write %q if that is meant, or %q if every path is", text+"?", strings.TrimSuffix(text, "/"))
	}
	if domain := e.Host.Key; e.Scope != hostindex.Self && domain != "" && hostname.OpenToStrangers(domain) && !e.App {
		labels := strings.Join(e.Host.AsLabels(), ".")
		if !hostname.IsSuffix(domain) { // only the names below it are suffixes
			labels = strings.Replace(labels, star.AnySegments, star.Any+"."+star.Any, 1)
		}
		example := strings.NewReplacer(star.AnySegments, "stranger", star.Any, "stranger").Replace(labels)
		l.add(id, "anyone can register a name under %s, such as %s; write each host that you own", domain, example)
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
		l.add(id, tooComplex)
	case result == ruledOut && (blockers == nil || find(func(index.ID) bool { return false }) == ruledOut):
		l.removed[id] = true
		l.add(id, "this denies nothing that an allow entry covers; correct its spelling, or remove it")
	case result == ruledOut:
		l.needless(id, e, "this entry adds nothing beside", blockers)
	}
}
