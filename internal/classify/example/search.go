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
// parts. It takes each that lowers the number of failing parts, until none fails.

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
	base     *Draft   // a URL that matches, as far as one was found; nil until it is needed
	maxBytes []int    // its limits on content
}

// choices are the texts to try for each part.
type choices [partCount][]string

func (c *choices) add(s Setting) {
	if len(c[s.Part]) < maxChoices && !slices.Contains(c[s.Part], s.Text) {
		c[s.Part] = append(c[s.Part], s.Text)
	}
}

// guesses are tried after the texts of the rules. They serve a deny rule, or a caller's function.
var guesses = choices{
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
	if l.base == nil {
		start := plainDraft
		for part, texts := range l.own {
			if len(texts) > 0 {
				start[part] = texts[0]
			}
		}
		start, _ = l.search(start, nil)
		l.base = &start
	}
	return *l.base
}

func (l *Leaf) search(d Draft, fixed []Setting) (Draft, bool) {
	for _, s := range fixed {
		d[s.Part] = s.Text
	}
	best := l.score(d, fixed)
	for part := range partCount {
		if best.blames(part) { // fast path: the second loop tries this part too
			d, best = l.mend(d, best, part, fixed)
		}
	}
	// A part that does not fail may still be to blame, as the host is for the port of another authority.
	for part := range partCount {
		d, best = l.mend(d, best, part, fixed)
	}
	return d, best.faults == 0
}

// mend tries other texts for one part, and returns the URL with the fewest faults.
func (l *Leaf) mend(d Draft, best *score, part Part, fixed []Setting) (Draft, *score) {
	// Fast path: a match cannot get better.
	if best.faults == 0 {
		return d, best
	}
	for _, text := range l.candidates(d, part, fixed) {
		if l.g.budget == 0 {
			break
		}
		l.g.budget--
		changed := d.with(part, text)
		if next := l.score(changed, fixed); next.faults < best.faults {
			d, best = changed, next
		}
		// Fast path: as above.
		if best.faults == 0 {
			break
		}
	}
	return d, best
}

// candidates returns the texts to try for a part.
func (l *Leaf) candidates(d Draft, part Part, fixed []Setting) (texts []string) {
	var ofOthers []string
	if l.shared != nil {
		ofOthers = l.shared[part]
	}
	isFixed := slices.ContainsFunc(fixed, func(s Setting) bool { return s.Part == part })
	if !isFixed {
		texts = slices.Concat(l.own[part], ofOthers, guesses[part])
	}
	// Another classifier may require a key that this query lacks.
	if part == Query && d[Query] != "" {
		for _, other := range slices.Concat(l.own[Query], ofOthers) {
			texts = append(texts, AddPairs(d[Query], strings.TrimPrefix(other, "?")))
		}
	}
	return texts
}

// A score says how far a URL is from a match.
type score struct {
	faults int
	trace  node.Trace // the parts that fail
}

// hopeless is more than the parts of any URL. It is the score of an INVALID one.
const hopeless = 100

func (l *Leaf) score(d Draft, fixed []Setting) (s *score) {
	s = new(score)
	text := d.String()
	// A rule on the path is met by any mailto: URL, but that would not show the rule.
	isLeftOut := func(f Setting) bool { return !strings.Contains(text, f.Text) }
	if slices.ContainsFunc(fixed, isLeftOut) {
		s.faults += hopeless
	}
	v := urlvalue.Parse(text)
	ofLeaf, _ := l.Node.Decide(v, node.Ask{Trace: &s.trace})
	// Fast path: to ask the root costs a visit to each member of an Or, and says nothing of a URL that the leaf refuses.
	if ofLeaf.Class == verdict.NotAMatch && l.shared == nil {
		s.faults += 1 + s.trace.Len()
		return s
	}
	// A trace asks every member of an Or. It is worth that only if other leaves must match too.
	var ask node.Ask
	if l.shared != nil {
		ask.Trace = &s.trace
	}
	ofRoot, _ := l.g.root.Decide(v, ask)
	if ofLeaf.Class == verdict.Invalid || ofRoot.Class == verdict.Invalid {
		s.faults += hopeless
	}
	if ofRoot.Class != verdict.Match {
		s.faults++
	}
	s.faults += s.trace.Len()
	return s
}

var failingPart = [partCount]node.Part{
	Scheme: node.Scheme, User: node.Host, Host: node.Host, Port: node.Port, Path: node.Path,
	Query: node.Query, Fragment: node.Fragment, MediaType: node.Content, Content: node.Content,
}

func (s *score) blames(part Part) bool { return s.trace.HasSince(0, failingPart[part]) }
