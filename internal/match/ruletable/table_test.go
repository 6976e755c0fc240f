package ruletable_test

import (
	"slices"
	"strconv"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/match/ruletable"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
)

const host = "a.example"

// Up to some size a host's rules are tried in turn, and beyond it they are searched as a set.
var sizes = map[string]int{"few rules": 0, "many rules": 50}

// tableOf numbers the rules from 1, and adds some others that match no text of these tests.
func tableOf(repeats ruletable.Repeats, others int, rules ...ruletable.Rule) *ruletable.Table {
	rules = slices.Clone(rules)
	for i := range others {
		rules = append(rules, ruletable.Rule{Pattern: "/other/" + strconv.Itoa(i)})
	}
	var b ruletable.Builder
	for i, rule := range rules {
		rule.Number = uint32(i + 1)
		b.Add(host, rule)
	}
	table := b.Build(repeats)
	return &table
}

func numbersFound(table *ruletable.Table, text string) (numbers []uint32) {
	table.FindRule(host, table.RulesOf(host), text, func(rule ruletable.Rule) bool {
		numbers = append(numbers, rule.Number)
		return false
	})
	slices.Sort(numbers)
	return numbers
}

func TestEachRuleSeesTheTextInItsOwnCase(t *testing.T) {
	rules := []ruletable.Rule{
		{Pattern: "/ss" + star.Any, Case: pathrule.Folded},
		{Pattern: "/SS"},
		{Pattern: "/ss", Case: pathrule.Lowered},
		{Pattern: ""},
	}
	for size, others := range sizes {
		table := tableOf(ruletable.KeepRepeats, others, rules...)
		for text, want := range map[string][]uint32{"/SS": {1, 2, 3, 4}, "/ss": {1, 3, 4}, "/ß": {1, 4}, "/b": {4}} {
			t.Run(size+text, func(t *testing.T) {
				if got := numbersFound(table, text); !slices.Equal(got, want) {
					t.Errorf("%s: got the rules %v, want %v", text, got, want)
				}
			})
		}
	}
}

func TestRepeatsAmongManyRules(t *testing.T) {
	for name, row := range map[string]struct {
		repeats ruletable.Repeats
		want    []uint32
	}{
		"kept":    {ruletable.KeepRepeats, []uint32{1, 2, 3}},
		"skipped": {ruletable.SkipRepeats, []uint32{1, 3}},
	} {
		t.Run(name, func(t *testing.T) {
			table := tableOf(row.repeats, 50, ruletable.Rule{Pattern: "/a"}, ruletable.Rule{Pattern: "/a"}, ruletable.Rule{Pattern: "/a", Data: 1})
			if got := numbersFound(table, "/a"); !slices.Equal(got, row.want) {
				t.Errorf("got the rules %v, want %v", got, row.want)
			}
		})
	}
}

func TestPathMayMatter(t *testing.T) {
	for name, row := range map[string]struct {
		pattern string
		want    bool
	}{
		"no pattern":         {"", false},
		"another start":      {"/b", false},
		"the same start":     {"/ab", true},
		"another case":       {"/Ab", true},
		"a star at the root": {"/" + star.Any, true},
	} {
		t.Run(name, func(t *testing.T) {
			rules := tableOf(ruletable.KeepRepeats, 0, ruletable.Rule{Pattern: row.pattern}).RulesOf(host)
			if got := ruletable.PathMayMatter(rules, "/a"); got != row.want {
				t.Errorf("%q after /a: got %v, want %v", row.pattern, got, row.want)
			}
		})
	}
}

func TestAllStopsWhenItsCallerDoes(t *testing.T) {
	calls := 0
	tableOf(ruletable.KeepRepeats, 2).All()(func(string, ruletable.Rule) bool {
		calls++
		return false
	})
	if calls != 1 {
		t.Errorf("got %d rules, want 1", calls)
	}
}
