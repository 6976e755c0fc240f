package category

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A Finding is an entry that is valid but probably a mistake. It has the fields Line
// and Message, and prints as "line N: what, and the fix".
type Finding = lint.Finding

// Lint finds duplicates, redundant subdomains and paths, categories whose names differ
// only in letter case, and specific patterns that hide a general one of another category.
// Before those, it names the patterns and categories that have an invisible character. For a table from
// [ParseFS], it first names the lines that were skipped and the files that were not read.
func (t *Table) Lint() []Finding {
	if t == nil {
		return nil
	}
	effect := ""
	if t.fromFolders {
		effect = ", except from block rules"
	}
	return t.located(t.lint(func([]categoryID, categoryID) (string, bool) { return effect, true }))
}

// Lint is [Table.Lint], but it reports a hidden pattern only if that changes a decision, and then names
// the rule that never applies. It also reports a rule that never applies because an earlier rule for
// everyone decides its category, and a group whose name has an invisible character. Those findings
// have the line of the category's first entry.
func (e *Engine) Lint() []Finding {
	if e == nil || e.table == nil {
		return nil
	}
	findings := e.table.lint(e.lostRule)
	for id, line := range e.table.lines {
		places := e.byCategory[id]
		if i := slices.IndexFunc(places, func(i int) bool { return len(e.rules[i].Groups) == 0 }); i >= 0 {
			for _, later := range places[i+1:] {
				findings.Add(line, "the rule %q never fires, because %q runs first; give it a lower priority, or remove it",
					e.texts[later], e.texts[places[i]])
			}
		}
	}
	return append(e.table.located(findings), lint.ListWarnings(e)...)
}

// lostRule names a rule on the hidden category that would decide otherwise.
func (e *Engine) lostRule(own []categoryID, hidden categoryID) (effect string, matters bool) {
	both := append(slices.Clip(own), hidden)
	blockable := own
	if e.table.fromFolders {
		blockable = both
	}
	for _, i := range e.byCategory[hidden] {
		changes := func(groups ...string) bool {
			return e.first(both, both, groups) == i && e.action(i) != e.action(e.first(blockable, own, groups))
		}
		groups := e.rules[i].Groups
		if len(groups) == 0 && changes() || slices.ContainsFunc(groups, func(g string) bool { return changes(g) }) {
			return fmt.Sprintf(", so the rule %q never fires there", e.texts[i]), true
		}
	}
	return "", false
}

// A judge says whether it matters that a URL in the own categories is not in the
// hidden one, and with what effect.
type judge func(own []categoryID, hidden categoryID) (effect string, matters bool)

type linter struct {
	*Table
	judge    judge
	findings lint.Findings
	// For each host, its patterns with a path, sorted so that those below a path follow it.
	withPaths map[string][]ruletable.Rule

	// A pattern with a query or a fragment covers only its own repeats. Thousands of such pages may share
	// a path, so they are kept out of the table that is searched once for each pattern.
	withoutPages *Table
	firstOfPage  map[pageOnHost]ruletable.Rule
}

// A pageOnHost is the same for a pattern with a query or a fragment, and for its repeats in that category.
type pageOnHost struct {
	host, pattern string
	data          uint32
}

func newLinter(t *Table, j judge) *linter {
	l := &linter{Table: t, judge: j, withPaths: map[string][]ruletable.Rule{}, firstOfPage: map[pageOnHost]ruletable.Rule{}}
	l.withoutPages = t.withoutPages()
	for host, p := range t.patterns.All() {
		if p.Pattern != "" {
			l.withPaths[host] = append(l.withPaths[host], p)
		}
		// Fast path: only pages are looked up in firstOfPage.
		if t.pageOf(p) == nil {
			continue
		}
		key := pageOnHost{host, p.Pattern, p.Data}
		if _, seen := l.firstOfPage[key]; !seen {
			l.firstOfPage[key] = p
		}
	}
	for _, patterns := range l.withPaths {
		slices.SortStableFunc(patterns, func(a, b ruletable.Rule) int { return strings.Compare(pathOf(a), pathOf(b)) })
	}
	return l
}

// withoutPages returns the table without its patterns that have a query or a fragment.
func (t *Table) withoutPages() *Table {
	// Fast path: most tables have no such pattern, and need no copy.
	if len(t.pages) == 0 {
		return t
	}
	var b ruletable.Builder
	for host, p := range t.patterns.All() {
		if t.pageOf(p) == nil {
			b.Add(host, p)
		}
	}
	return &Table{patterns: b.Build(ruletable.SkipRepeats)}
}

// covering returns the patterns that count for every URL with a host and a path, and their domain.
func (l *linter) covering(host, path string) (patterns []ruletable.Rule, domain string) {
	return l.withoutPages.counting(host, path, nil)
}

func (t *Table) lint(j judge) lint.Findings {
	l := newLinter(t, j)
	for host, p := range t.patterns.All() {
		siblings := l.siblingsOf(host, p)
		if !l.repeats(host, p, siblings) && !hostname.IsAddress(host) {
			l.checkParents(host, p, siblings)
		}
	}
	spellings := map[string]string{}
	for id, name := range t.names {
		if other, ok := spellings[strings.ToLower(name)]; ok {
			l.findings.Add(t.lines[id], "%q and %q are two categories, because letter case counts; spell them alike", name, other)
		}
		spellings[strings.ToLower(name)] = name
	}
	return l.findings
}

// siblingsOf returns the patterns on a host that cover all that one of them does. They include
// that pattern, or an earlier one that it repeats.
func (l *linter) siblingsOf(host string, p ruletable.Rule) []ruletable.Rule {
	siblings, domain := l.covering(host, pathOf(p)+"/")
	if l.pageOf(p) == nil {
		return siblings
	}
	if domain != host {
		siblings = nil
	}
	return append(siblings, l.firstOfPage[pageOnHost{host, p.Pattern, p.Data}])
}

func (l *linter) describe(host string, p ruletable.Rule) string {
	entry := l.entry(host, p)
	return fmt.Sprintf("%s in %q (%s)", entry.Pattern, entry.Category, l.place(p.Number))
}

// repeats reports a pattern that adds nothing to another on its host.
func (l *linter) repeats(host string, p ruletable.Rule, siblings []ruletable.Rule) bool {
	for _, other := range siblings {
		same := other.Pattern == p.Pattern && other.Data == p.Data
		if l.categoryOf(other) == l.categoryOf(p) && (!same || other.Number < p.Number) {
			relation := "redundant beside"
			if same {
				relation = "a duplicate of"
			}
			l.findings.Add(p.Number, "%s is %s %s; remove it", l.entry(host, p).Pattern, relation, l.describe(host, other))
			return true
		}
	}
	return false
}

// inCategoryOf returns the place of a pattern in the same category as p, or -1.
func (l *linter) inCategoryOf(p ruletable.Rule, patterns []ruletable.Rule) int {
	return slices.IndexFunc(patterns, func(other ruletable.Rule) bool { return l.categoryOf(other) == l.categoryOf(p) })
}

// checkParents holds a pattern against those that would count without its host.
func (l *linter) checkParents(host string, p ruletable.Rule, siblings []ruletable.Rule) {
	var own []categoryID
	for _, sibling := range siblings {
		own = append(own, l.categoryOf(sibling))
	}
	differs := false // the parents give some URL a category that the host does not
	hides := func(domain string, other ruletable.Rule) bool {
		if l.inCategoryOf(other, siblings) >= 0 {
			return false
		}
		effect, matters := l.judge(own, l.categoryOf(other))
		if differs = true; matters {
			l.findings.Add(p.Number, "%s in %q hides the more general %s%s; use the same pattern in both categories",
				l.entry(host, p).Pattern, l.names[l.categoryOf(p)], l.describe(domain, other), effect)
		}
		return matters
	}
	general, domain := l.covering(hostindex.Parent(host), pathOf(p)+"/")
	if slices.ContainsFunc(general, func(other ruletable.Rule) bool { return hides(domain, other) }) ||
		l.anyDeeper(host, pathOf(p)+"/", domain, hides) || differs {
		return
	}
	if !slices.ContainsFunc(siblings, func(sibling ruletable.Rule) bool { return l.inCategoryOf(sibling, general) < 0 }) {
		l.findings.Add(p.Number, "%s is a redundant subdomain of %s; remove it",
			l.entry(host, p).Pattern, l.describe(domain, general[l.inCategoryOf(p, general)]))
	}
}

// maxDeeper bounds how many patterns of one parent are held against each subdomain,
// which keeps Lint linear.
const maxDeeper = 64

// anyDeeper looks at the patterns on the parents of host, up to the domain last, whose
// paths lie in a directory: "a.acme.com" hides "acme.com/docs" too.
func (l *linter) anyDeeper(host, directory, last string, found func(domain string, p ruletable.Rule) bool) bool {
	return l.patterns.FindHost(hostindex.Parent(host), false, func(parent, _ string, _ hostindex.Scope) bool {
		patterns := l.withPaths[parent]
		start, _ := slices.BinarySearchFunc(patterns, strings.TrimSuffix(directory, "/"), func(p ruletable.Rule, path string) int { return strings.Compare(pathOf(p), path) })
		return len(parent) >= len(last) && slices.ContainsFunc(patterns[start:min(start+maxDeeper, len(patterns))], func(p ruletable.Rule) bool {
			isPageOfDirectory := l.pageOf(p) != nil && pathOf(p)+"/" == directory
			if !strings.HasPrefix(p.Pattern, directory) && !isPageOfDirectory {
				return false
			}
			there, _ := l.covering(host, pathOf(p))
			return l.inCategoryOf(p, there) < 0 && found(parent, p)
		})
	})
}
