// Package example makes URLs at the edges of a classifier's rules, for package urltest and for Lint.
//
// It works in four steps:
//
//  1. Each rule gives some values for its part of a URL (rules.go, values.go). A search fills in the
//     other parts until the classifier matches (search.go).
//  2. A table of changes alters one part of each such URL at a time (changes.go).
//  3. A table of guesses puts names that are often denied where the rules take any name (guess.go).
//  4. A table of spellings writes those URLs in the ways that programs read differently (spellings.go).
//
// Nothing here is random, so the same rules give the same URLs. Nothing here decides either: only the
// classifier says whether a URL matches.
package example

import (
	"iter"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

const (
	maxURLs     = 5000
	maxRules    = 500
	maxPerGuess = 300
	few         = 4 // how many items of a list are tried, where each multiplies the number of URLs
)

// URLs is urltest.Examples.
func URLs(root node.Node, also []string) []string {
	g := New(root)
	matches := g.matches()
	bases := slices.Concat(g.basesOf(also), matches)
	if len(bases) == 0 {
		bases = []base{{plainDraft, g.asOneLeaf()}}
	}
	drafts := draftsOf(bases)
	return takeTurns(
		also,
		slices.Concat(g.inToleratedCorners(drafts), textsOf(matches)),
		g.nearMisses(),
		g.atLengths(drafts),
		g.changed(oneOfEachForm(bases)),
		g.changed(drafts),
		g.guessed(bases, maxPerGuess),
		g.spelled(drafts),
	)
}

// A base is a URL from which other examples start.
type base struct {
	Draft
	leaf *Leaf // the leaf that it was made for
}

// oneOfEachForm returns the first URL of each leaf with each scheme, with a host and without. These get
// their own share of the changes, or a policy's one mailto: URL would be lost among its many web URLs.
func oneOfEachForm(bases []base) (firsts []Draft) {
	type form struct {
		leaf    *Leaf
		scheme  string
		hasHost bool
	}
	seen := map[form]bool{}
	for _, b := range bases {
		f := form{b.leaf, b.Draft[Scheme], b.Draft[Host] != ""}
		if !seen[f] {
			firsts = append(firsts, b.Draft)
		}
		seen[f] = true
	}
	return firsts
}

func draftsOf(bases []base) (drafts []Draft) {
	for _, b := range bases {
		drafts = append(drafts, b.Draft)
	}
	return drafts
}

func textsOf(bases []base) (urls []string) {
	for _, b := range bases {
		urls = append(urls, b.String())
	}
	return urls
}

// takeTurns takes one URL of each kind in turn, so that no kind crowds another out. It returns them
// kind by kind, and each only once.
func takeTurns(kinds ...[]string) []string {
	taken := make([][]string, len(kinds))
	seen := map[string]bool{}
	longest := len(slices.MaxFunc(kinds, func(a, b []string) int { return len(a) - len(b) }))
	for turn := range longest {
		for i, urls := range kinds {
			if turn < len(urls) && !seen[urls[turn]] && len(seen) < maxURLs {
				seen[urls[turn]] = true
				taken[i] = append(taken[i], urls[turn])
			}
		}
	}
	return slices.Concat(taken...)
}

// matches returns URLs that the classifier matches. The first value of every rule comes before the
// second value of any.
func (g *Generator) matches() (found []base) {
	seen := map[Draft]bool{}
	for r, value := range inRounds(spread(g.allowing, maxRules)) {
		d, ok := r.leaf.Find(value...)
		if ok && !seen[d] {
			seen[d] = true
			found = append(found, base{d, r.leaf})
		}
	}
	return found
}

// Queries returns some queries that a query classifier matches, each with its "?" unless it is empty.
func Queries(n node.Node) (queries []string) {
	g := New(n)
	var all []string
	for _, d := range draftsOf(g.matches()) {
		all = append(all, d[Query], AddPairs(d[Query], "x=1"), AddPairs(d[Query], strings.TrimPrefix(d[Query], "?")))
	}
	isRefused := func(query string) bool { return !g.Matches("/" + query) }
	return spread(slices.DeleteFunc(distinct(all), isRefused), 4*maxChoices)
}

// nearMisses returns URLs that a rule is likely to refuse, and the other rules to allow.
func (g *Generator) nearMisses() (urls []string) {
	g.budget = searchBudget / 4 // most of these searches fail, as they should
	for r, value := range inRounds(spread(g.refusing, maxRules)) {
		d, _ := r.leaf.Find(value...)
		urls = append(urls, d.String())
	}
	return urls
}

// inRounds yields the first value of each rule, then the second, and so on, up to maxURLs in all.
func inRounds(rules []rule) iter.Seq2[rule, Edit] {
	return func(yield func(rule, Edit) bool) {
		count := 0
		for round := 0; len(rules) > 0; round++ {
			rules = slices.DeleteFunc(rules, func(r rule) bool { return round >= len(r.values) })
			for _, r := range rules {
				count++
				if count > maxURLs || !yield(r, r.values[round]) {
					return
				}
			}
		}
	}
}

// inToleratedCorners returns a match for each corner case that is tolerated.
func (g *Generator) inToleratedCorners(bases []Draft) (urls []string) {
	for corner := fault.NUL; corner.Corner() != 0; corner++ {
		// Fast path: a corner case that nothing tolerates has no match.
		if !g.tolerated.Has(corner) {
			continue
		}
		if text, ok := g.matchInCorner(corner, bases); ok {
			urls = append(urls, text)
		}
	}
	return urls
}

// basesOf takes the caller's URLs apart. It leaves out those that are malformed.
func (g *Generator) basesOf(urls []string) (bases []base) {
	whole := g.asOneLeaf()
	for _, text := range urls {
		if d, ok := draftOf(g.root.Parse(urlvalue.Context{}, text)); ok {
			g.ownHosts[d[Host]] = true
			bases = append(bases, base{d, whole})
		}
	}
	return bases
}

// asOneLeaf returns the leaf for URLs that come from no rule.
func (g *Generator) asOneLeaf() *Leaf { return &Leaf{Node: g.root, g: g} }

// spread returns all the items, or else limit of them at even steps, from the first to the last.
func spread[T any](items []T, limit int) (picked []T) {
	for i, item := range items {
		isDue := i*(limit-1) >= len(picked)*(len(items)-1)
		if isDue {
			picked = append(picked, item)
		}
	}
	return picked
}
