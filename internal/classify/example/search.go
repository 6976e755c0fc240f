package example

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A rule gives the text for one part. The search keeps that text, and tries other texts for the other
// parts. It takes each that brings the URL nearer to a match, until no part fails.

const (
	// searchBudget is how many URLs the searches of a Generator may try. It bounds the time for rules
	// that contradict each other.
	searchBudget = 24_000
	// maxChoices is how many texts of the rules a search tries for one part.
	maxChoices = 16
)

// A Generator holds the values of the rules of one classifier.
type Generator struct {
	Leaves []*Leaf

	root      node.Node
	depth     int // how many URLs its URLs are nested in
	budget    int
	padding   int    // what is left of totalPadding
	allowing  []rule // each value should match
	refusing  []rule // each value is near what a rule refuses
	tolerated fault.Corners
	named     choices         // of all the leaves
	lengths   []int           // of MaxLength
	ownHosts  map[string]bool // the hosts that were made from a rule, and not picked by us
}

type rule struct {
	leaf   *Leaf
	values []Edit
}

// A Leaf is a classifier that has rules of its own, somewhere within the root: a policy, a list, the
// classifier of one part, or one that cannot be looked into.
type Leaf struct {
	Node          node.Node
	IsAlternative bool // it is within a member of an Or that has others

	g        *Generator
	own      choices
	shared   *choices // of all the leaves that must match together with this one; nil if none
	partners *partners
	found    *Draft // a URL that matches, as far as one was found; nil until it is needed
}

// choices are the texts to try for each part.
type choices [partCount][]string

func (c *choices) add(s Setting) {
	if len(c[s.Part]) < maxChoices && !slices.Contains(c[s.Part], s.Text) {
		c[s.Part] = append(c[s.Part], s.Text)
	}
}

// usualTexts are tried after the texts of the rules. They serve a deny rule, or a caller's function.
var usualTexts = choices{
	Scheme:   {"https", "http"},
	User:     {""},
	Host:     {"example.com", "www.example.org", "other.example", ""},
	Port:     {"", ":8443", ":8080", ":80"},
	Path:     {"/", "/a", "/a/b"},
	Query:    {"", "?x=1"},
	Fragment: {"", "#top", "#/a"},
}

// Matches reports whether the whole classifier matches a text.
func (g *Generator) Matches(text string) bool {
	a, _ := g.root.Decide(urlvalue.Parse(text), node.Ask{})
	return a.Class == verdict.Match
}

// Find returns a URL with the given settings that both the leaf and the whole classifier match. If it
// finds none, it returns the nearest URL and false.
func (l *Leaf) Find(fixed ...Setting) (Draft, bool) {
	return l.search(l.nearest(), fixed)
}

// FindAfresh is Find with a small budget of its own, so that earlier searches cannot make it fail.
func (l *Leaf) FindAfresh(fixed ...Setting) (Draft, bool) {
	l.g.budget = searchBudget / 50
	return l.Find(fixed...)
}

// Matches reports whether both the leaf and the whole classifier match a text.
func (l *Leaf) Matches(text string) bool {
	a, _ := l.Node.Decide(urlvalue.Parse(text), node.Ask{})
	return a.Class == verdict.Match && l.g.Matches(text)
}

// nearest returns a URL that the leaf and the whole classifier match, or else the nearest that was found.
func (l *Leaf) nearest() Draft {
	if l.found == nil {
		start := plainDraft
		for part, texts := range l.own {
			if len(texts) > 0 {
				start[part] = texts[0]
			}
		}
		found, ok := l.search(start, nil)
		// A list refuses a URL as a whole, so no single step gets nearer if two parts are wrong for it.
		// The plain URL has nothing odd in any part, such as the leaf's own port.
		if !ok {
			if plain, ok := l.search(plainDraft, nil); ok {
				found = plain
			}
		}
		l.found = &found
	}
	return *l.found
}

func (l *Leaf) search(start Draft, fixed []Setting) (Draft, bool) {
	for _, s := range fixed {
		start[s.Part] = s.Text
	}
	a := attempt{leaf: l, fixed: fixed, draft: start, score: l.score(start, fixed)}
	for part := range partCount {
		if a.score.blames(part) { // fast path: the last loop tries this part too
			a.mend(part)
		}
	}
	a.addMissingPairs()
	// A part that does not fail may still be to blame, as the host is for the port of another authority.
	for part := range partCount {
		a.mend(part)
	}
	return a.draft, a.score.faults == 0
}

// An attempt is the best URL that a search has found so far.
type attempt struct {
	leaf  *Leaf
	fixed []Setting
	draft Draft
	score *score
}

// mend tries other texts for a part, unless the part is fixed.
func (a *attempt) mend(part Part) {
	if slices.ContainsFunc(a.fixed, func(s Setting) bool { return s.Part == part }) {
		return
	}
	for _, text := range slices.Concat(a.leaf.textsOfRules(part), usualTexts[part]) {
		a.try(part, text)
	}
}

// addMissingPairs makes the query longer, because another classifier may require a key that it lacks.
func (a *attempt) addMissingPairs() {
	if a.draft[Query] == "" { // this is the URL with no query, which may be the point of it
		return
	}
	for _, other := range a.leaf.textsOfRules(Query) {
		a.try(Query, AddPairs(a.draft[Query], strings.TrimPrefix(other, "?")))
	}
}

// try takes a text for a part if the URL is then nearer to a match.
func (a *attempt) try(part Part, text string) {
	// Fast path: a match cannot get better.
	if a.score.faults == 0 {
		return
	}
	g := a.leaf.g
	if g.budget == 0 {
		return
	}
	g.budget--
	changed := a.draft.with(part, text)
	if next := a.leaf.score(changed, a.fixed); next.faults < a.score.faults {
		a.draft, a.score = changed, next
	}
}

// textsOfRules returns what the leaf, and those that must match with it, allow for a part.
func (l *Leaf) textsOfRules(part Part) []string {
	if l.shared == nil {
		return l.own[part]
	}
	return slices.Concat(l.own[part], l.shared[part])
}

// A score says how far a URL is from a match.
type score struct {
	faults int
	trace  node.Trace // the parts that fail
}

// hopeless is more than the parts of any URL. It is the score of an INVALID one.
const hopeless = 100

// faultsOf is what each answer adds to the failing parts. An INVALID URL has none, but is no nearer for that.
var faultsOf = [...]int{verdict.Invalid: hopeless, verdict.NotAMatch: 1, verdict.Match: 0}

func (l *Leaf) score(d Draft, fixed []Setting) (s *score) {
	s = new(score)
	text := d.String()
	// A rule on the path is met by any mailto: URL, but that would not show the rule.
	isLeftOut := func(f Setting) bool { return !strings.Contains(text, f.Text) }
	if slices.ContainsFunc(fixed, isLeftOut) {
		s.faults += hopeless
	}
	v := urlvalue.Parse(text)
	l.g.root.Recognize(&v)
	class := verdict.Match
	ask := func(n node.Node) {
		a, _ := n.Evaluate(&v, node.Ask{Trace: &s.trace})
		class = min(class, a.Class)
	}
	ask(l.Node)
	// The partners are asked, and not the root: an Or would give the failing parts of some other member.
	for p := l.partners; p != nil; p = p.more {
		for _, partner := range p.nodes {
			ask(partner)
		}
	}
	// The root has the last word, as a block list may stand around the leaf.
	if class == verdict.Match {
		ofRoot, _ := l.g.root.Evaluate(&v, node.Ask{})
		class = ofRoot.Class
	}
	s.faults += faultsOf[class] + s.trace.Len()
	return s
}

var failingPart = [partCount]node.Part{
	Scheme: node.Scheme, User: node.Host, Host: node.Host, Port: node.Port, Path: node.Path,
	Query: node.Query, Fragment: node.Fragment, MediaType: node.Content, Content: node.Content,
}

func (s *score) blames(part Part) bool { return s.trace.HasSince(0, failingPart[part]) }
