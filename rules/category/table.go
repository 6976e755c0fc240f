package category

import (
	"cmp"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/lint"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// An Entry puts a pattern, such as "example.com/news", in a category. The names of
// categories are case-sensitive.
type Entry struct{ Pattern, Category string }

// A Table is an index of entries. It is immutable and safe for concurrent use; the
// zero Table and nil answer INVALID.
type Table struct {
	patterns ruletable.Table // a rule's number is its line, and its data its category or its page
	pages    []categorizedPage
	names    []string
	lines    []uint32              // where each category first stands
	ids      map[string]categoryID // nil if not built
	warnings

	// From ParseFS, which numbers the lines of all files in one row.
	fromFolders bool
	folded      ruletable.Table // the patterns that have a path once more, in folded letter case
	files       []source
	remarks     []Finding
	skipped
}

// warnings holds the findings on the text of entries or rules. Table and Engine embed it, so that the
// command can print them.
type warnings = lint.Warnings

// skipped holds the lines that ParseFS could not use, and counts the files that it did not read. Table
// embeds it, so that the command can count them.
type skipped = lint.Capped

// pageBit marks the data of a pattern as a place in Table.pages.
const pageBit = 1 << 31

type categorizedPage struct {
	*page
	category categoryID
}

// A categoryID is a place in Table.names.
type categoryID uint32

// Categories returns the sorted categories of u, and MATCH if it has any.
func (t *Table) Categories(u urlvalue.Value) ([]string, verdict.Classification) {
	url := inspect.Open(&u)
	if !t.admits(url) {
		return nil, t.notAdmitted(url).Class
	}
	var few [4]categoryID
	ids := t.appendCategories(few[:0], url, &spelling.Of(url)[0], url.DecodedPath())
	switch len(ids) {
	case 0:
		return nil, verdict.NotAMatch
	case 1:
		return []string{t.names[ids[0]]}, verdict.Match
	}
	names := make([]string, len(ids))
	for i, id := range ids {
		names[i] = t.names[id]
	}
	slices.Sort(names)
	return slices.Compact(names), verdict.Match
}

// appendCategories appends the categories of u under one spelling of its host and one reading of its path.
func (t *Table) appendCategories(ids []categoryID, u *parsed.URL, host *spelling.Host, path string) []categoryID {
	t.find(host.Key(), host.IsAddress(), path, u, func(p ruletable.Rule) { ids = append(ids, t.categoryOf(p)) })
	return ids
}

// appendBlockable appends the categories on which a block rule applies to u. Folders are written
// for squidGuard, which tests each category by itself and ignores the letter case of paths.
func (t *Table) appendBlockable(ids []categoryID, u *parsed.URL, host *spelling.Host, path string) []categoryID {
	if !t.fromFolders {
		return t.appendCategories(ids, u, host, path)
	}
	ids = t.appendCovering(ids, &t.patterns, pathrule.Exact, u, host, path)
	return t.appendCovering(ids, &t.folded, pathrule.Folded, u, host, path)
}

// appendCovering appends the category of every pattern that covers u, however specific its domain is.
func (t *Table) appendCovering(ids []categoryID, patterns *ruletable.Table, letterCase pathrule.Case, u *parsed.URL, host *spelling.Host, path string) []categoryID {
	patterns.FindHost(host.Key(), host.IsAddress(), func(key, rules string, _ hostindex.Scope) bool {
		cased := letterCase.Apply(path)
		return patterns.FindRule(key, rules, cased, func(p ruletable.Rule) bool {
			if t.coversRest(p, cased[len(pathOf(p)):], u) {
				ids = append(ids, t.categoryOf(p))
			}
			return false
		})
	})
	return ids
}

// Explain says why u has categories or none. The explanation's Rule is the first
// entry that counts, like "line 3: example.com/news".
func (t *Table) Explain(u urlvalue.Value) verdict.Explanation {
	url := inspect.Open(&u)
	if !t.admits(url) {
		return t.notAdmitted(url)
	}
	host, _ := url.InternetHost()
	patterns, domain := t.counting(host, url.DecodedPath(), url)
	if domain == "" {
		return inspect.Refused(verdict.NoRuleMatches, "")
	}
	first := slices.MinFunc(patterns, byLine)
	return verdict.Explanation{Class: verdict.Match, Rule: t.place(first.Number) + ": " + t.entry(domain, first).Pattern}
}

func (t *Table) built() bool { return t != nil && t.ids != nil }

func (t *Table) admits(u *parsed.URL) bool {
	return t.built() && inspect.RulesCanMatch(u) && u.HasHost()
}

func (t *Table) notAdmitted(u *parsed.URL) verdict.Explanation {
	if t.built() && inspect.RulesCanMatch(u) {
		return inspect.Refused(verdict.SchemeNotAllowed, "")
	}
	return inspect.WhyRulesCannotMatch(u, t.built())
}

// find hands over the patterns that count for a host and a decoded path, and returns
// their domain, or "". The query and the fragment are those of u; with nil, no page counts.
func (t *Table) find(host string, address bool, path string, u *parsed.URL, found func(ruletable.Rule)) (domain string) {
	t.patterns.FindHost(host, address, func(key, rules string, _ hostindex.Scope) bool {
		t.patterns.FindRule(key, rules, path, func(p ruletable.Rule) bool {
			if t.coversRest(p, path[len(pathOf(p)):], u) {
				domain = key
				found(p)
			}
			return false
		})
		return domain != ""
	})
	return domain
}

// coversRest reports whether a pattern covers what a URL has after the pattern's path.
func (t *Table) coversRest(p ruletable.Rule, rest string, u *parsed.URL) bool {
	page := t.pageOf(p)
	if page == nil {
		return rest == "" || rest[0] == '/'
	}
	isThatPath := rest == "" || rest == "/"
	return isThatPath && u != nil && page.covers(u)
}

// counting is find that returns a list.
func (t *Table) counting(host, path string, u *parsed.URL) (patterns []ruletable.Rule, domain string) {
	domain = t.find(host, hostname.IsAddress(host), path, u, func(p ruletable.Rule) { patterns = append(patterns, p) })
	return patterns, domain
}

// Search returns the entries at, above and below a domain, in the order of the table
// and with their patterns in canonical spelling. It reads the whole table, so it is
// for tools rather than for each request. Text that is not a domain finds nothing.
func (t *Table) Search(domain string) []Entry {
	p, err := parsePattern(domain)
	want := p.host
	if t == nil || err != nil {
		return nil
	}
	type result struct {
		host    string
		pattern ruletable.Rule
	}
	var results []result
	for host, pattern := range t.patterns.All() {
		if within(host, want) || within(want, host) {
			results = append(results, result{host, pattern})
		}
	}
	slices.SortFunc(results, func(a, b result) int { return byLine(a.pattern, b.pattern) })
	var entries []Entry
	for _, r := range results {
		entries = append(entries, t.entry(r.host, r.pattern))
	}
	return entries
}

func within(host, domain string) bool {
	labels, ok := strings.CutSuffix(host, domain)
	return ok && (labels == "" || strings.HasSuffix(labels, "."))
}

func byLine(a, b ruletable.Rule) int { return cmp.Compare(a.Number, b.Number) }

func (t *Table) categoryOf(p ruletable.Rule) categoryID {
	if p.Data&pageBit != 0 {
		return t.pages[p.Data&^pageBit].category
	}
	return categoryID(p.Data)
}

// pageOf returns nil for a pattern with no query or fragment.
func (t *Table) pageOf(p ruletable.Rule) *page {
	if p.Data&pageBit == 0 {
		return nil
	}
	return t.pages[p.Data&^pageBit].page
}

// pathOf returns the decoded path of a pattern, with no trailing slash.
func pathOf(p ruletable.Rule) string { return strings.TrimSuffix(p.Pattern, star.Any) }

func (t *Table) entry(host string, p ruletable.Rule) Entry {
	rest := pathrule.Encode(pathOf(p))
	if page := t.pageOf(p); page != nil {
		rest = cmp.Or(rest, "/") + page.text
	}
	return Entry{hostname.Bracket(host) + rest, t.names[t.categoryOf(p)]}
}
