package category

import (
	"fmt"
	"io"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
)

// New builds a table. The error lists the first 20 bad entries.
func New(entries ...Entry) (*Table, error) {
	b := newTableBuilder()
	bad := rulefile.BadRules{Format: "category"}
	for i, entry := range entries {
		bad.Add("entry", i+1, b.add(i+1, entry))
	}
	return b.build(bad.Err())
}

// Parse reads a CSV file with the columns pattern (or url, or domain) and category (or category_code).
// If a line is not understood, the error lists the first 20 such lines and no Table
// is returned.
func Parse(r io.Reader) (*Table, error) {
	b := newTableBuilder()
	return b.build(rulefile.ReadCSV(r, "category", rulefile.CategoryTable, &b.quota, func(number int, cells []string) error {
		return b.add(number, Entry{cells[0], cells[1]})
	}))
}

type tableBuilder struct {
	table    Table
	patterns ruletable.Builder
	folded   ruletable.Builder
	quota    rulefile.Quota     // of the file that is being read
	pages    map[pageKey]uint32 // the place of each in Table.pages
}

func newTableBuilder() *tableBuilder {
	return &tableBuilder{table: Table{ids: map[string]categoryID{}}, pages: map[pageKey]uint32{}}
}

func (b *tableBuilder) add(line int, entry Entry) error {
	p, err := parsePattern(entry.Pattern)
	switch {
	case err != nil:
		return fmt.Errorf("pattern %s: %w", redact.Quote(entry.Pattern), err)
	case entry.Category == "":
		return fmt.Errorf("pattern %s has no category; name one", redact.Quote(entry.Pattern))
	}
	hasPath := p.path != "" || p.page != nil
	b.quota.Count(entry.Pattern, !hasPath)
	id := b.categoryNamed(entry.Category, line)
	b.table.warn(&b.table.warnings, uint32(line), invisible.InURL(rulefile.Trim(entry.Pattern)))
	rule := ruletable.Rule{Number: uint32(line), Data: uint32(id)}
	if hasPath {
		rule.Pattern = p.path + star.Any
	}
	if p.page != nil {
		rule.Data = pageBit | b.placeOfPage(p.page, id)
	}
	b.patterns.Add(p.host, rule)
	// Fast path: only block rules on folders read the folded patterns, and need none without a path.
	if b.table.fromFolders && hasPath {
		rule.Pattern = pathrule.Fold(rule.Pattern)
		b.folded.Add(p.host, rule)
	}
	return nil
}

// categoryNamed returns a category, which it adds at the given line if it is new.
func (b *tableBuilder) categoryNamed(name string, line int) categoryID {
	t := &b.table
	id, known := t.ids[name]
	if !known {
		b.quota.Count(name, false) // a new category costs as much as a rule with a path
		id = categoryID(len(t.names))
		t.names = append(t.names, strings.Clone(name))
		t.lines = append(t.lines, uint32(line))
		t.ids[t.names[id]] = id
		t.warn(&t.warnings, uint32(line), invisible.InName("category", name))
	}
	return id
}

type pageKey struct {
	text     string
	category categoryID
}

// placeOfPage gives equal pages of a category one place, so that their patterns are seen to repeat.
func (b *tableBuilder) placeOfPage(p *page, category categoryID) uint32 {
	key := pageKey{p.text, category}
	place, known := b.pages[key]
	if !known {
		place = uint32(len(b.table.pages))
		b.pages[key] = place
		b.table.pages = append(b.table.pages, categorizedPage{p, category})
	}
	return place
}

func (b *tableBuilder) build(err error) (*Table, error) {
	if err != nil {
		return nil, err
	}
	t := b.table
	t.patterns = b.patterns.Build(ruletable.SkipRepeats)
	t.folded = b.folded.Build(ruletable.SkipRepeats)
	return &t, nil
}

// ParseRules reads a CSV file with the columns priority, category, action and groups.
// An action is "allow" or "block". Groups are separated by ",", ";" or "|"; none
// means everyone.
//
// Other columns are ignored. So if the groups stand under another name, such as "users", each rule holds
// for everyone. The command "urlclassify lint" reports such a column.
func ParseRules(r io.Reader) ([]Rule, error) {
	var rules []Rule
	var quota rulefile.Quota
	err := rulefile.ReadCSV(r, "category", rulefile.CategoryRules, &quota, func(_ int, cells []string) error {
		quota.Count(strings.Join(cells, ","), false)
		rule, err := parseRule(cells)
		rules = append(rules, rule)
		return err
	})
	if err != nil {
		return nil, err
	}
	return rules, nil
}

func parseRule(cells []string) (rule Rule, err error) {
	priority, action, groups := cells[0], cells[2], cells[3]
	rule.Category = strings.Clone(cells[1])
	var ok bool
	if rule.Priority, ok = rulefile.WholeNumber(priority); !ok {
		return rule, fmt.Errorf("the priority %s is not plainly a whole number; write digits alone, like 10", redact.Quote(priority))
	}
	if strings.EqualFold(action, Allow.String()) {
		rule.Action = Allow
	} else if !strings.EqualFold(action, Block.String()) {
		return rule, fmt.Errorf(`%s is not an action; write "allow" or "block"`, redact.Quote(action))
	}
	for group := range strings.FieldsFuncSeq(groups, func(r rune) bool { return r == ',' || r == ';' || r == '|' }) {
		if group = rulefile.Trim(group); group != "" {
			rule.Groups = append(rule.Groups, strings.Clone(group))
		}
	}
	if groups != "" && rule.Groups == nil {
		return rule, fmt.Errorf("%s names no group; name each group that the rule is for", redact.Quote(groups))
	}
	return rule, nil
}
