package category

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/invisible"
	"github.com/urlclassifier/urlclassifier/internal/match/spelling"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// An Action is what a rule does with a URL.
type Action uint8

// The actions. The zero Action blocks.
const (
	Block Action = iota
	Allow
)

// String returns "block" or "allow".
func (a Action) String() string {
	switch a {
	case Block:
		return "block"
	case Allow:
		return "allow"
	}
	return fmt.Sprintf("Action(%d)", uint8(a))
}

// A Rule allows or blocks a category for some groups of users.
type Rule struct {
	Priority int // the lowest runs first; equals run in their order
	Category string
	Action   Action
	Groups   []string // case-sensitive; none means everyone
}

// An Engine applies rules to the categories of a table. It is immutable and safe for
// concurrent use; the zero Engine and nil answer INVALID.
type Engine struct {
	table      *Table
	otherwise  Action
	rules      []Rule   // in the order in which they run
	texts      []string // of each rule, for explanations
	byCategory [][]int  // places in rules, ascending
	warnings
}

// NewEngine builds an engine. The argument otherwise is the action for a URL to which no rule applies.
// A rule on a category that the table does not have is an error.
func NewEngine(t *Table, otherwise Action, rules ...Rule) (*Engine, error) {
	if !t.built() {
		return nil, errors.New("category: NewEngine: the table is nil or zero; build one with New or Parse")
	}
	if otherwise > Allow {
		return nil, fmt.Errorf("category: NewEngine: %v is no action; give Block or Allow", otherwise)
	}
	bad := rulefile.BadRules{Format: "category"}
	for i, rule := range rules {
		bad.Add("rule", i+1, t.checkRule(rule))
	}
	if err := bad.Err(); err != nil {
		return nil, err
	}
	e := &Engine{table: t, otherwise: otherwise, rules: slices.Clone(rules), byCategory: make([][]int, len(t.names))}
	slices.SortStableFunc(e.rules, func(a, b Rule) int { return cmp.Compare(a.Priority, b.Priority) })
	for i, rule := range e.rules {
		e.rules[i].Groups = slices.Clone(rule.Groups)
		text := fmt.Sprintf("priority %d: %v %s", rule.Priority, rule.Action, rule.Category)
		if len(rule.Groups) > 0 {
			text += " for " + strings.Join(rule.Groups, ", ")
		}
		id := t.ids[rule.Category]
		e.texts, e.byCategory[id] = append(e.texts, text), append(e.byCategory[id], i)
		for _, group := range rule.Groups {
			if message := invisible.InName("group", group); message != "" {
				// A finding has a line of the table, so the message must say that the character is not there.
				t.warn(&e.warnings, t.lines[id], "in the policy's rule on this category, "+message)
			}
		}
	}
	return e, nil
}

func (t *Table) checkRule(rule Rule) error {
	if rule.Action > Allow {
		return fmt.Errorf("%v is no action; give Block or Allow", rule.Action)
	}
	if _, ok := t.ids[rule.Category]; ok {
		return nil
	}
	if i := slices.IndexFunc(t.names, func(name string) bool { return strings.EqualFold(name, rule.Category) }); i >= 0 {
		return fmt.Errorf("the category %q does not exist, and letter case counts; write %q", rule.Category, t.names[i])
	}
	return fmt.Errorf("the category %q does not exist; fix its name, or add a pattern to it", rule.Category)
}

// Decide decides about u for a user in the given groups. MATCH means allowed. The
// explanation's Rule is the rule that won, like "priority 10: block Social", or empty
// if none applied. A URL with no host is never allowed. A rule that blocks an IPv4 address
// also blocks its NAT64 form, but a rule that allows the address does not allow that form.
func (e *Engine) Decide(u urlvalue.Value, groups ...string) verdict.Explanation {
	url := inspect.Open(&u)
	if e == nil {
		e = &Engine{}
	}
	if !e.table.admits(url) {
		return e.table.notAdmitted(url)
	}
	winner := e.winner(url, groups)
	switch {
	case winner < len(e.rules) && e.action(winner) == Allow:
		return verdict.Explanation{Class: verdict.Match, Rule: e.texts[winner]}
	case winner < len(e.rules):
		return inspect.Refused(verdict.RuleDenied, e.texts[winner])
	case e.otherwise == Allow:
		return inspect.Matched()
	}
	return inspect.Refused(verdict.NoRuleMatches, "")
}

// winner returns the place of the rule that decides about u, or len(e.rules). What the URL says
// plainly may be allowed, and is still blocked if a server may read it as something that is blocked.
func (e *Engine) winner(u *parsed.URL, groups []string) int {
	hosts := spelling.Of(u)
	path := u.DecodedPath()
	var few, fewMore [8]categoryID
	strict := e.table.appendCategories(few[:0], u, &hosts[0], path)
	blockable := strict
	// Fast path: in any other table, the two are the same.
	if e.table.fromFolders {
		blockable = e.table.appendBlockable(fewMore[:0], u, &hosts[0], path)
	}
	winner := e.first(blockable, strict, groups)
	if e.action(winner) == Block {
		return winner
	}
	if u.Is(parsed.NonPlainPath) {
		if rule, blocked := e.blockInAnyReading(u, &hosts[0], strict, groups); blocked {
			return rule
		}
	}
	for _, host := range hosts[1:] {
		// Patterns name hosts on the internet. As it is written, an app's name can match only the
		// same domain, or a shorter one, which its first spelling has been held against.
		if !host.IsAddress() {
			continue
		}
		strict = e.table.appendCategories(few[:0], u, &host, path)
		if rule, blocked := e.blockInAnyReading(u, &host, strict, groups); blocked {
			return rule
		}
	}
	return winner
}

// blockInAnyReading returns a block rule that wins for one spelling of the host, under some reading of the path.
// Strict holds the categories of that spelling with the decoded path.
func (e *Engine) blockInAnyReading(u *parsed.URL, host *spelling.Host, strict []categoryID, groups []string) (rule int, blocked bool) {
	var few [8]categoryID
	blocked = u.AnyPathReading(func(path string) bool {
		categories := e.table.appendBlockable(few[:0], u, host, path)
		rule = e.first(categories, strict, groups)
		return rule < len(e.rules) && e.action(rule) == Block
	})
	return rule, blocked
}

// first returns the place of the first rule that applies to one of the categories, or
// len(e.rules). An allow rule counts only if its category is among the certain ones.
func (e *Engine) first(categories, certain []categoryID, groups []string) int {
	first := len(e.rules)
	for _, id := range categories {
		for _, i := range e.byCategory[id] {
			if i >= first {
				break
			}
			if rule := &e.rules[i]; rule.holdsFor(groups) && (rule.Action == Block || slices.Contains(certain, id)) {
				first = i
			}
		}
	}
	return first
}

func (e *Engine) action(rule int) Action {
	if rule == len(e.rules) {
		return e.otherwise
	}
	return e.rules[rule].Action
}

func (r *Rule) holdsFor(groups []string) bool {
	return len(r.Groups) == 0 || slices.ContainsFunc(groups, func(g string) bool { return slices.Contains(r.Groups, g) })
}
