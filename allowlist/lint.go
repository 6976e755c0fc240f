package allowlist

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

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

// Lint finds duplicates, entries that the others make needless, allow entries that deny entries
// cancel whole, deny entries that deny nothing, a list with no allow entry, stars under a suffix
// where anyone can register, and entries that allow only the root of a host. Removing all the
// entries that it says to remove leaves a list that allows the same URLs, as [Compare] sees them.
func (l List) Lint() []Finding {
	x := l.index()
	lint := linter{index: x, allows: newOverlaps(x), budget: newBudget(x.len()), removed: make([]bool, x.len())}
	// Of two entries that make each other needless, the later one is the one to go.
	for id := x.len() - 1; id >= 0; id-- {
		if e := (ref{x, entryID(id)}).entry(); e.deny {
			lint.checkDeny(entryID(id), e)
		} else {
			lint.checkAllow(entryID(id), e)
		}
	}
	if len(lint.allows.all) == 0 {
		lint.findings = append(lint.findings, Finding{Message: `the list has no allow entry, so it allows nothing; write what it should allow, like "example.com"`})
	}
	slices.Reverse(lint.findings)
	return lint.findings
}

type linter struct {
	*index
	allows   *overlaps
	budget   *budget
	removed  []bool // the entries that a finding says to remove
	findings []Finding
}

func (l *linter) line(id entryID) int {
	if l.lines == nil {
		return int(id) + 1
	}
	return int(l.lines[id])
}

func (l *linter) add(id entryID, format string, args ...any) {
	l.findings = append(l.findings, Finding{l.line(id), l.text(id), fmt.Sprintf(format, args...)})
}

// needless adds the finding for an entry that changes nothing beside some others.
func (l *linter) needless(id entryID, e *entry, problem string, others []entryID) {
	l.removed[id] = true
	slices.Sort(others)
	others = slices.Compact(others)
	var names []string
	for _, other := range others[:min(len(others), 3)] {
		names = append(names, fmt.Sprintf("%s (line %d)", l.text(other), l.line(other)))
	}
	if len(others) > len(names) {
		names = append(names, "others")
	}
	if len(others) == 1 && e.equals(ref{l.index, others[0]}.entry()) {
		problem = "this is a duplicate of"
	}
	l.add(id, "%s %s; remove it", problem, strings.Join(names, " and "))
}

// equals reports whether two entries differ only in their spelling.
func (e *entry) equals(other *entry) bool {
	a, b := *e, *other
	a.rest, b.rest = "", ""
	return reflect.DeepEqual(a, b)
}

const tooComplex = "it could not be decided whether this entry is needed; write it with fewer stars, or check it by hand"

func (l *linter) checkAllow(id entryID, e *entry) {
	var blockers []entryID
	// find looks for a URL of e that no deny entry covers, nor any other allow entry that counts.
	find := func(counts func(entryID) bool) outcome {
		blockers = nil
		_, result := (&query{allow: e, budget: l.budget, judge: func(v urlvalue.Value) ruling {
			others, _ := l.ask(v, func(other entryID) bool { return other == id || !l.denies(other) && !counts(other) }, l.budget)
			if others.allowed || others.denied {
				blockers = append(blockers, others.by)
				return ruling{blocker: ref{l.index, others.by}}
			}
			_, allowed := l.ask(v, nil, l.budget)
			return ruling{witness: allowed}
		}}).run()
		return result
	}
	switch find(func(other entryID) bool { return !l.removed[other] }) {
	case undecided:
		l.add(id, tooComplex)
	case ruledOut:
		if covering := blockers; find(func(entryID) bool { return false }) == ruledOut {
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
func (l *linter) checkWidth(id entryID, e *entry) {
	if e.place != onHost && e.place != onRange {
		return
	}
	if text := l.text(id); e.rest == "/" {
		l.add(id, "this allows only the root; write %q if that is meant, or %q if every path is", text+"?", strings.TrimSuffix(text, "/"))
	}
	if domain := e.host.Key; e.scope != hostindex.Self && domain != "" && hostname.OpenToStrangers(domain) && !e.app {
		labels := strings.Join(e.host.AsLabels(), ".")
		if !hostname.IsSuffix(domain) { // only the names below it are suffixes
			labels = strings.Replace(labels, star.AnySegments, star.Any+"."+star.Any, 1)
		}
		example := strings.NewReplacer(star.AnySegments, "stranger", star.Any, "stranger").Replace(labels)
		l.add(id, "anyone can register a name under %s, such as %s; write each host that you own", domain, example)
	}
}

func (l *linter) checkDeny(id entryID, e *entry) {
	var blockers []entryID
	// find looks for an allowed URL that e denies, and no other deny entry that counts.
	find := func(counts func(entryID) bool) outcome {
		_, result := findDenied(e, l.index, l.allows, func(v urlvalue.Value) ruling {
			others, allowed := l.ask(v, func(other entryID) bool { return other == id || l.denies(other) && !counts(other) }, l.budget)
			if others.denied {
				blockers = append(blockers, others.by)
				return ruling{blocker: ref{l.index, others.by}}
			}
			alone, _ := l.ask(v, func(other entryID) bool { return other != id }, l.budget)
			return ruling{witness: allowed && alone.denied}
		}, l.budget)
		return result
	}
	switch result := find(func(other entryID) bool { return !l.removed[other] }); {
	case result == undecided:
		l.add(id, tooComplex)
	case result == ruledOut && (blockers == nil || find(func(entryID) bool { return false }) == ruledOut):
		l.removed[id] = true
		l.add(id, "this denies nothing that an allow entry covers; correct its spelling, or remove it")
	case result == ruledOut:
		l.needless(id, e, "this entry adds nothing beside", blockers)
	}
}
