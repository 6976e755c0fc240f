package example

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A deny rule that was deleted, or never written, leaves no trace in a classifier. Only a guess can show
// what it would refuse. This file looks for the gaps where the rules take any name, and fills them with
// the names that people often deny. For PathGlobs("/docs/**"), one gap is "/docs/___", and one guess is
// "/docs/private".

// A gap is a place for a name, in one part of a URL.
type gap struct{ before, after string }

// A guess is a list of names, and the gaps that they fit.
type guess struct {
	name  string
	part  Part
	gaps  func(text string) []gap
	probe string // a name that nobody denies; if a gap takes it, the gap is open
	names []string
}

// commonGuesses is made on first use, because every program that can call Lint holds this package.
var commonGuesses = sync.OnceValue(newCommonGuesses)

func newCommonGuesses() []guess {
	words := strings.Fields
	segments, fileTypes := words(deniedSegments), words(deniedFileTypes)
	actions := joinLikeliest(segments, words(deniedActions))
	inFolders := joinLikeliest(words(usualFolders), interleave([][]string{segments, fileTypes}))
	return []guess{
		{"a subdomain", Host, subdomainGaps, "other", words(deniedLabels)},
		{"a private host", Host, wholeGap(""), "other.example", words(privateHosts)},
		{"a service", Port, wholeGap(":"), "4321", words(deniedPorts)},
		{"a folder or an endpoint", Path, segmentGaps, "other", segments},
		{"a file", Path, endGaps, "other", interleave([][]string{fileTypes, words(deniedFiles)})},
		{"an action in a sensitive folder", Path, endGaps, "other/a", actions},
		{"something in a usual folder", Path, wholeGap("/"), "other/a", inFolders},
		{"a switch", Query, pairGap, "other=1", words(deniedPairs)},
		{"a key twice, with a stranger's URL", Query, pairGap, "other=1", abusedKeys()},
		{"a route of a single-page app", Fragment, wholeGap("#/"), "other", interleave([][]string{segments, actions})},
	}
}

// ownGuesses has the names in the classifier's deny rules. What one rule denies in one place may have
// been meant for other places too.
func (g *Generator) ownGuesses() []guess {
	var labels, paths []string
	for _, r := range spread(g.refusing, maxRules) {
		for _, s := range r.values[0] {
			switch s.Part {
			case Host:
				label, _, _ := strings.Cut(s.Text, ".")
				labels = append(labels, label)
			case Path:
				paths = append(paths, strings.TrimPrefix(s.Text, "/"), s.Text[len(parentPath(s.Text)):])
			}
		}
	}
	return []guess{
		{"a subdomain that is denied elsewhere", Host, subdomainGaps, "other", distinct(labels)},
		{"a path that is denied elsewhere", Path, segmentGaps, "other", distinct(paths)},
	}
}

// joinLikeliest returns paths with one name of each list. It leaves out those of two unlikely names.
func joinLikeliest(firsts, seconds []string) (paths []string) {
	const count = 160
	for _, p := range likeliestPairs(len(firsts), len(seconds), count) {
		paths = append(paths, firsts[p.first]+"/"+seconds[p.second])
	}
	return paths
}

// A pair is a place in each of two lists.
type pair struct{ first, second int }

// likeliestPairs returns some pairs from two lists that each start with their likeliest item. It takes
// the chance of the nth item to be 1/n, so the 2nd with the 3rd is as likely as the 1st with the 6th.
func likeliestPairs(firsts, seconds, count int) (pairs []pair) {
	for first := range firsts {
		for second := range min(seconds, count/(first+1)) { // any later pair has more than count likelier ones
			pairs = append(pairs, pair{first, second})
		}
	}
	rarity := func(p pair) int { return (p.first + 1) * (p.second + 1) }
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(rarity(a), rarity(b)) })
	return pairs[:min(len(pairs), count)]
}

// abusedKeys returns pairs that break most rules that a key can have.
func abusedKeys() (pairs []string) {
	for key := range strings.FieldsSeq(limitedKeys) {
		pairs = append(pairs, key+"=1&"+key+"=https://other.example/")
	}
	return pairs
}

func wholeGap(mark string) func(string) []gap {
	return func(string) []gap { return []gap{{before: mark}} }
}

// pairGap returns the gap after the last pair of a query.
func pairGap(query string) []gap {
	if query == "" {
		return []gap{{before: "?"}}
	}
	return []gap{{before: query + "&"}}
}

// subdomainGaps returns "___.b.com" and "___.a.b.com" for "a.b.com". It adds each with a label before it.
func subdomainGaps(host string) (gaps []gap) {
	// A name before a public suffix would be a stranger's domain.
	suffix := hostname.ICANNSuffix(host)
	for domain := host; len(domain) > len(suffix); domain = hostindex.Parent(domain) {
		// A glob such as "*.dev.b.com" denies only what is below the name.
		gaps = slices.Insert(gaps, 0, gap{"", "." + domain}, gap{"a.", "." + domain})
	}
	return gaps
}

// endGaps returns "/___", "/a/___" and "/a/b/___" for "/a/b".
func endGaps(path string) (gaps []gap) {
	folder := ""
	for segment := range strings.SplitSeq(strings.TrimSuffix(path, "/"), "/") {
		folder += segment + "/"
		gaps = append(gaps, gap{before: folder})
	}
	return gaps
}

// segmentGaps returns the endGaps. It adds each with a segment after it, and with the rest of the path.
func segmentGaps(path string) (gaps []gap) {
	for _, end := range endGaps(path) {
		// A glob such as "/admin/**" denies only what is below the folder.
		gaps = append(gaps, end, gap{end.before, "/a"})
		if _, rest, hasRest := strings.Cut(strings.TrimPrefix(path, end.before), "/"); hasRest {
			gaps = append(gaps, gap{end.before, "/" + rest})
		}
	}
	return gaps
}

// An opening is a gap in a URL, where the classifier takes any name.
type opening struct {
	gap
	base
}

func (o opening) fill(part Part, name string) string {
	return o.with(part, o.before+name+o.after).String()
}

// openings returns the open gaps of some of the bases, the plainest first.
func openings(kind guess, bases []base) (open []opening) {
	// A deny rule holds for all the URLs of its leaf, so one URL for each gap is enough.
	type scope struct {
		leaf *Leaf
		host string
		gap  gap
	}
	const maxBases = 200 // more would only share the same number of guesses
	seen := map[scope]bool{}
	for _, b := range spread(bases, maxBases) {
		if !b.shows(kind.part) {
			continue
		}
		for _, gap := range kind.gaps(b.Draft[kind.part]) {
			s := scope{leaf: b.leaf, gap: gap}
			if kind.part == Path && !b.leaf.isPolicy() { // a list may deny a path on one host only
				s.host = b.Draft[Host]
			}
			o := opening{gap, b}
			if !seen[s] && b.leaf.Matches(o.fill(kind.part, kind.probe)) {
				seen[s] = true
				open = append(open, o)
			}
		}
	}
	return open
}

func (l *Leaf) isPolicy() bool {
	_, isPolicy := l.Node.Rules().(*node.PolicyRules)
	return isPolicy
}

// guessed returns URLs with a guessed name that the classifier matches, the likeliest first. It tries
// perGuess URLs for each row of the table.
func (g *Generator) guessed(bases []base, perGuess int) []string {
	var ofEach [][]string
	for _, kind := range slices.Concat(g.ownGuesses(), commonGuesses()) {
		var urls []string
		open := openings(kind, bases)
		for _, p := range likeliestPairs(len(open), len(kind.names), perGuess) {
			o := open[p.first]
			text := o.fill(kind.part, kind.names[p.second])
			if o.leaf.Matches(text) {
				urls = append(urls, text)
			}
		}
		ofEach = append(ofEach, urls)
	}
	return interleave(ofEach)
}
