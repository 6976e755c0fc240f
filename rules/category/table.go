// Package category sorts URLs into named categories, and decides by rules on those.
//
// A pattern is a domain with an optional path, and covers the domain's subdomains.
// Only the most specific matching domain counts: with "acme.com" in one category and
// "account.acme.com" in another, my.account.acme.com is in the second alone.
package category

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/hostname"
	"github.com/urlclassifier/urlclassifier/internal/inspect"
	"github.com/urlclassifier/urlclassifier/internal/parsed"
	"github.com/urlclassifier/urlclassifier/internal/pathform"
	"github.com/urlclassifier/urlclassifier/internal/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/star"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// An Entry puts a pattern, such as "example.com/news", in a category. The names of
// categories are case-sensitive.
type Entry struct{ Pattern, Category string }

// A Table is an index of entries. It is immutable and safe for concurrent use; the
// zero Table and nil answer INVALID.
type Table struct {
	patterns ruletable.Table[categoryID]
	names    []string
	ids      map[string]categoryID // nil if not built
}

// A categoryID is a place in Table.names.
type categoryID uint32

// Categories returns the sorted categories of u, and MATCH if it has any.
func (t *Table) Categories(u urlvalue.Value) ([]string, verdict.Classification) {
	var names []string
	e, _ := t.search(inspect.Open(&u), func(id ruletable.ID) { names = append(names, t.names[t.category(id)]) })
	if len(names) > 1 {
		slices.Sort(names)
		names = slices.Compact(names)
	}
	return names, e.Class
}

// Explain says why u has categories or none. The explanation's Rule is the first
// entry that counts, like "line 3: example.com/news".
func (t *Table) Explain(u urlvalue.Value) verdict.Explanation {
	first := ^ruletable.ID(0)
	e, host := t.search(inspect.Open(&u), func(id ruletable.ID) { first = min(first, id) })
	if e.Class == verdict.Match {
		e.Rule = fmt.Sprintf("line %d: %s", t.patterns.Rule(first).Line, t.entry(host, first).Pattern)
	}
	return e
}

func (t *Table) search(u *parsed.URL, found func(ruletable.ID)) (e verdict.Explanation, host string) {
	if e = admit(u, t != nil && t.ids != nil); e.Class == verdict.Match {
		if host = t.find(u.HostKey(), u.Is(parsed.Address), u.DecodedPath(), found); host == "" {
			e = inspect.Refused(verdict.NoRuleMatches, "")
		}
	}
	return e, host
}

func admit(u *parsed.URL, built bool) verdict.Explanation {
	e := inspect.AdmitAbsolute(u, built)
	if e.Class == verdict.Match && !u.HasHost() {
		return inspect.Refused(verdict.SchemeNotAllowed, "")
	}
	return e
}

// find hands over the patterns that count for a host and a decoded path, and returns
// their domain, or "".
func (t *Table) find(host string, address bool, path string, found func(ruletable.ID)) (domain string) {
	t.patterns.FindHost(host, address, func(hit hostindex.Hit) bool {
		t.patterns.FindRule(hit, path, func(id ruletable.ID) bool {
			if n := len(t.path(id)); n == len(path) || path[n] == '/' {
				domain = hit.Key
				found(id)
			}
			return false
		})
		return domain != ""
	})
	return domain
}

// Search returns the entries at, above and below a domain, in the order of the table
// and with their patterns in canonical spelling. It reads the whole table, so it is
// for tools rather than for each request. What is no domain finds nothing.
func (t *Table) Search(domain string) []Entry {
	want, _, err := parsePattern(domain)
	if t == nil || err != nil {
		return nil
	}
	type result struct {
		id   ruletable.ID
		host string
	}
	var results []result
	for host, id := range t.patterns.All() {
		if within(host, want) || within(want, host) {
			results = append(results, result{id, host})
		}
	}
	slices.SortFunc(results, func(a, b result) int { return cmp.Compare(a.id, b.id) })
	var entries []Entry
	for _, r := range results {
		entries = append(entries, t.entry(r.host, r.id))
	}
	return entries
}

func within(host, domain string) bool {
	labels, ok := strings.CutSuffix(host, domain)
	return ok && (labels == "" || strings.HasSuffix(labels, "."))
}

func (t *Table) category(id ruletable.ID) categoryID { return t.patterns.Rule(id).Data }

// path returns the decoded path of a pattern, with no trailing slash.
func (t *Table) path(id ruletable.ID) string {
	return strings.TrimSuffix(t.patterns.Path(id), star.Any)
}

func (t *Table) entry(host string, id ruletable.ID) Entry {
	return Entry{hostname.Bracket(host) + pathform.Encode(t.path(id)), t.names[t.category(id)]}
}
