package urltest_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/urltest"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// This file measures how often Examples shows a change that makes a classifier allow more.

// Not every turn of a knob allows more: another rule may refuse what it would let in. So a change counts
// only if some URL shows it. These texts are written from the knobs, with no help from Examples.
var witnessParts = [][]string{
	{"https://", "http://", "//", "myapp://", "https://git@", "https://deploy@", "https://\u00ad", "https://\t"},
	strings.Fields(`git.corp.com a.git.corp.com a.corp.com old.corp.com a.old.corp.com pr-1.shop.org pr-2.shop.org a.shop.org cdn.net cdn.org
		198.51.100.1 198.51.1.1 203.0.113.1 203.0.113.99 203.0.113.100 partner.de auth.org sso.auth.org a.auth.org dev.auth.org
		a.dev.auth.org api.net cb other.net a.other.net localhost`),
	{"", ":8443", ":9000", ":1"},
	strings.Fields(`/r/123 /r/1 /r/1234 /r/123/ /r/123/4 /r/abc /r/a.b /u/a.png /u/def.png /u/A.png /u/a /u/def /u/A /docs/a.html /docs/a /docs/a/b
		/docs/a.exe /docs/a/b.exe /a.exe /docs/private /docs/private/keys /admin /admin/keys /home /home/ /home/a /other / \r/123 /../r/123 /x/%2e%2e/r/123`),
	{"", "?v=123", "?sig", "?v=123&sig", "?v=1&sig", "?v=a&sig", "?v=1", "?v=a"},
	{"", "&lang", "&x", "&page&page", "&v=123", "&debug=1", "&debug=2", "&role=admin", "&role=root", "&next=/a", "&next=//partner.de", "&next=//other.net", "&page=%00", "&sort=top", "&sort=1"},
	{"", "#/app/a", "#/app/b", "#/admin/a", "#/admin/keys", "#top", "#" + strings.Repeat("a", 55), "#" + strings.Repeat("a", 99)},
}

var hostlessWitnesses = strings.Fields("mailto:ann mailto:a mailto:b mailto:annnnnn mailto:annnnnnnnnnnnnn myapp:/r/123 data:image/png,ann data:image/gif,ann data:text/html,ann")

// hasWitness looks for a URL that shows a difference, among random URLs and those one part away from a match.
func hasWitness(r *rand.Rand, shows func(string) bool, changed verdict.Classifier) bool {
	matches := 0
	for try := 0; try < 3000 && matches < 15; try++ {
		parts := make([]string, len(witnessParts))
		for i, choices := range witnessParts {
			parts[i] = choices[r.IntN(len(choices))*r.IntN(2)]
			if i == 1 || i == 3 {
				parts[i] = testkit.Pick(r, choices...)
			}
		}
		join := func(parts []string) string {
			text := named(strings.Join(parts, ""))
			if !strings.Contains(text, "?") {
				text = strings.Replace(text, "&", "?", 1)
			}
			return text
		}
		if changed.Classify(urlvalue.Parse(join(parts))) != verdict.Match {
			continue
		}
		matches++
		for i, choices := range witnessParts {
			for _, choice := range choices {
				other := slices.Replace(slices.Clone(parts), i, i+1, choice)
				if shows(join(other)) || shows(join(other[3:])) {
					return true
				}
			}
		}
	}
	return slices.ContainsFunc(hostlessWitnesses, shows)
}

var seed = flag.Uint64("seed", 37, "the seed of the random changes")

// A tally counts the changes that some URLs show.
type tally struct{ shown, total int }

func (c *tally) add(shown bool) {
	c.total++
	if shown {
		c.shown++
	}
}

func (c tally) String() string { return fmt.Sprintf("%d of %d", c.shown, c.total) }

// randomChange changes a rule of one kind. It returns the two classifiers, and whether the rule is gone.
func randomChange(r *rand.Rand, call string) (narrow, wide verdict.Classifier, isDeleted bool) {
	knobs, build := policyKnobs, spec.policy
	if slices.ContainsFunc(listKnobs, func(k knob) bool { return k.call == call }) {
		knobs, build = listKnobs, spec.list
	}
	i := r.IntN(len(knobs))
	for knobs[i].call != call {
		i = r.IntN(len(knobs))
	}
	steps := r.Perm(len(knobs[i].steps))[:2]
	before := randomSpec(r, knobs)
	after := spec{knobs, slices.Clone(before.steps)}
	before.steps[i], after.steps[i] = slices.Min(steps), slices.Max(steps)
	return build(before), build(after), knobs[i].steps[after.steps[i]] == "-"
}

// An outcome says whether the examples show one change.
type outcome struct{ isDeleted, shown bool }

// tryChanges makes changes of one kind that allow more.
func tryChanges(t *testing.T, r *rand.Rand, call string) (outcomes []outcome) {
	const perKind = 30
	for range 100 * perKind {
		narrow, wide, isDeleted := randomChange(r, call)
		shows := func(text string) bool {
			v := urlvalue.Parse(text)
			return wide.Classify(v) == verdict.Match && narrow.Classify(v) != verdict.Match
		}
		if hasWitness(r, shows, wide) {
			outcomes = append(outcomes, outcome{isDeleted, slices.ContainsFunc(urltest.Examples(wide), shows)})
		}
		if len(outcomes) == perKind {
			return outcomes
		}
	}
	t.Errorf("too few changes of %s allow more", call)
	return outcomes
}

func TestExamplesShowAChangeThatAllowsMore(t *testing.T) {
	if testing.Short() {
		t.Skip("a smaller sample would say little")
	}
	var kinds []string
	for _, k := range slices.Concat(policyKnobs, listKnobs) {
		kinds = append(kinds, k.call)
	}
	kinds = slices.Compact(kinds)

	outcomes := make([][]outcome, len(kinds))
	seeds := testkit.Seeded(*seed)
	var work sync.WaitGroup
	for i, call := range kinds {
		r := testkit.Seeded(seeds.Uint64())
		work.Go(func() { outcomes[i] = tryChanges(t, r, call) })
	}
	work.Wait()

	var all, deletions, others tally
	for i, call := range kinds {
		var ofKind tally
		for _, o := range outcomes[i] {
			ofKind.add(o.shown)
			all.add(o.shown)
			if o.isDeleted {
				deletions.add(o.shown)
			} else {
				others.add(o.shown)
			}
		}
		if ofKind.shown < ofKind.total {
			t.Logf("%s: %v", call, ofKind)
		}
	}
	t.Logf("%d kinds; all: %v; deleted rules: %v; other changes: %v", len(kinds), all, deletions, others)
	// No list of guesses has every name. So -rare only reports how much the figure owes to common names.
	if !*rare && all.shown*100 < all.total*95 {
		t.Errorf("Examples shows only %v changes, want 95 in 100", all)
	}
	// These changes leave a trace in the classifier, so no name need be guessed.
	if others.shown*100 < others.total*99 {
		t.Errorf("Examples shows only %v changes that delete no rule, want 99 in 100", others)
	}
}
