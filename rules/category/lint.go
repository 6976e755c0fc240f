package category

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/hostname"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/ruletable"
)

// A Finding is an entry that is valid but probably a mistake. It has the fields Line
// and Message, and prints as "line N: what, and the mend".
type Finding = lint.Finding

// Lint finds duplicates, redundant subdomains and paths, categories whose names differ
// only in letter case, and specific patterns that hide a general one of another category.
func (t *Table) Lint() []Finding {
	if t == nil {
		return nil
	}
	return t.lint(func([]categoryID, categoryID) (string, bool) { return "", true }).Sorted()
}

// Lint is [Table.Lint], but it reports a hidden pattern only if that changes a
// decision, and names the rule that never fires. It also finds the rules that an
// earlier rule for everyone shuts out, at the first line of their category.
func (e *Engine) Lint() []Finding {
	if e == nil || e.table == nil {
		return nil
	}
	findings := e.table.lint(e.lostRule)
	for id, line := range e.table.firstLines() {
		places := e.byCategory[id]
		if i := slices.IndexFunc(places, func(i int) bool { return len(e.rules[i].Groups) == 0 }); i >= 0 {
			for _, later := range places[i+1:] {
				findings.Add(line, "the rule %q never fires, because %q runs first; give it a lower priority, or remove it",
					e.texts[later], e.texts[places[i]])
			}
		}
	}
	return findings.Sorted()
}

// lostRule names a rule on the hidden category that would decide otherwise.
func (e *Engine) lostRule(own []categoryID, hidden categoryID) (effect string, matters bool) {
	for _, i := range e.byCategory[hidden] {
		changes := func(groups ...string) bool {
			winner := e.first(own, own, groups)
			return i < winner && e.action(i) != e.action(winner)
		}
		groups := e.rules[i].Groups
		if len(groups) == 0 && changes() || slices.ContainsFunc(groups, func(g string) bool { return changes(g) }) {
			return fmt.Sprintf(", so the rule %q never fires there", e.texts[i]), true
		}
	}
	return "", false
}

func (t *Table) firstLines() []uint32 {
	lines := make([]uint32, len(t.names))
	for id := ruletable.ID(t.patterns.Len()); id > 0; id-- {
		lines[t.category(id-1)] = t.patterns.Rule(id - 1).Line
	}
	return lines
}

// A judge says whether it matters that a URL in the own categories is not in the
// hidden one, and with what effect.
type judge func(own []categoryID, hidden categoryID) (effect string, matters bool)

type linter struct {
	*Table
	judge    judge
	findings lint.Findings
	// For each host, its patterns with a path, sorted so that those below a path follow it.
	withPaths map[string][]ruletable.ID
}

func (t *Table) lint(j judge) lint.Findings {
	l := linter{Table: t, judge: j, withPaths: map[string][]ruletable.ID{}}
	for host, id := range t.patterns.All() {
		if t.path(id) != "" {
			l.withPaths[host] = append(l.withPaths[host], id)
		}
	}
	for _, ids := range l.withPaths {
		slices.SortFunc(ids, func(a, b ruletable.ID) int { return cmp.Or(strings.Compare(t.path(a), t.path(b)), cmp.Compare(a, b)) })
	}
	for host, id := range t.patterns.All() {
		l.check(host, id)
	}
	spellings := map[string]string{}
	for id, line := range t.firstLines() {
		name := t.names[id]
		if other, ok := spellings[strings.ToLower(name)]; ok {
			l.findings.Add(line, "%q and %q are two categories, because letter case counts; spell them alike", name, other)
		}
		spellings[strings.ToLower(name)] = name
	}
	return l.findings
}

func (l *linter) describe(host string, id ruletable.ID) string {
	entry := l.entry(host, id)
	return fmt.Sprintf("%s in %q (line %d)", entry.Pattern, entry.Category, l.patterns.Rule(id).Line)
}

// counting returns the patterns that count for a host and a path, and their domain.
func (l *linter) counting(host, path string) (ids []ruletable.ID, domain string) {
	domain = l.find(host, hostname.IsAddress(host), path+"/", func(id ruletable.ID) { ids = append(ids, id) })
	return ids, domain
}

func (l *linter) check(host string, id ruletable.ID) {
	line, path, pattern := l.patterns.Rule(id).Line, l.path(id), l.entry(host, id).Pattern
	siblings, _ := l.counting(host, path)
	var own []categoryID
	for _, other := range siblings {
		own = append(own, l.category(other))
		switch {
		case l.category(other) != l.category(id):
		case l.path(other) != path:
			l.findings.Add(line, "%s is redundant beside %s; remove it", pattern, l.describe(host, other))
			return
		case other < id:
			l.findings.Add(line, "%s is a duplicate of %s; remove it", pattern, l.describe(host, other))
			return
		}
	}
	if hostname.IsAddress(host) {
		return
	}
	general, domain := l.counting(hostindex.Parent(host), path)
	hides := func(domain string, other ruletable.ID) bool {
		if slices.Contains(own, l.category(other)) {
			return false
		}
		effect, matters := l.judge(own, l.category(other))
		if matters {
			l.findings.Add(line, "%s in %q hides the more general %s%s; use the same pattern in both categories",
				pattern, l.names[l.category(id)], l.describe(domain, other), effect)
		}
		return matters
	}
	if slices.ContainsFunc(general, func(other ruletable.ID) bool { return hides(domain, other) }) ||
		l.anyDeeper(host, path, domain, hides) {
		return
	}
	// Only if nothing would change may the pattern go.
	covered := func(c categoryID) bool {
		return slices.ContainsFunc(general, func(other ruletable.ID) bool { return l.category(other) == c })
	}
	same := len(general) > 0 && !slices.ContainsFunc(own, func(c categoryID) bool { return !covered(c) }) &&
		!slices.ContainsFunc(general, func(other ruletable.ID) bool { return !slices.Contains(own, l.category(other)) })
	if same {
		i := slices.IndexFunc(general, func(other ruletable.ID) bool { return l.category(other) == l.category(id) })
		l.findings.Add(line, "%s is a redundant subdomain of %s; remove it", pattern, l.describe(domain, general[i]))
	}
}

// maxDeeper bounds how many patterns of one parent are held against each subdomain,
// which keeps Lint linear.
const maxDeeper = 64

// anyDeeper looks at the patterns on the parents of host, up to the domain last, whose
// paths lie below path: "a.acme.com" hides "acme.com/docs" too.
func (l *linter) anyDeeper(host, path, last string, found func(domain string, id ruletable.ID) bool) bool {
	path += "/"
	return l.patterns.FindHost(hostindex.Parent(host), false, func(parent hostindex.Hit) bool {
		if len(parent.Key) < len(last) {
			return false
		}
		ids := l.withPaths[parent.Key]
		start, _ := slices.BinarySearchFunc(ids, path, func(id ruletable.ID, path string) int { return strings.Compare(l.path(id), path) })
		return slices.ContainsFunc(ids[start:min(start+maxDeeper, len(ids))], func(id ruletable.ID) bool {
			if !strings.HasPrefix(l.path(id), path) {
				return false
			}
			there, _ := l.counting(host, l.path(id))
			repeated := slices.ContainsFunc(there, func(own ruletable.ID) bool { return l.category(own) == l.category(id) })
			return !repeated && found(parent.Key, id)
		})
	})
}
