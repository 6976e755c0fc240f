package proof

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// An outcome is the end of a search for a witness. Each says more than the one before it.
type outcome uint8

const (
	ruledOut outcome = iota
	undecided
	shownInOtherUse
	shown
)

// A finding is an outcome and its grounds.
type finding struct {
	outcome outcome
	example string // a URL in canonical spelling if it is shown, and a phrase for another use
	because cause  // if it is undecided
}

func stronger(a, b finding) finding {
	if b.outcome > a.outcome {
		return b
	}
	return a
}

// A cause is why finding no witness proves nothing.
type cause string

const (
	tooMuchWork  cause = "the entries have too many stars to search"
	anySuffix    cause = "a public suffix may lie below an allowed domain"
	unplainPath  cause = `an allowed path that is not ASCII, or has ";", can be spelt in too many ways`
	oddCandidate cause = "only URLs that are invalid, or that a server may read in several ways, were left to try"
)

// An obstacle is an entry that a witness must avoid.
type obstacle struct {
	*entry.Entry
	from    Ref
	lenient bool // a deny entry that has fired on a lenient reading, so all readings are followed
}

// A ruling is what the real lists say of a candidate: that it is a witness, or which entry is in
// its way. The zero ruling is neither, for a candidate that is not what the search took it for.
type ruling struct {
	witness bool
	blocker Ref
}

// A query looks for a witness: a URL that an allow entry covers, and a deny entry too if one is
// given, and that a judge accepts.
type query struct {
	allow, deny *entry.Entry
	use         use
	budget      *budget

	obstacles []obstacle
	doubt     cause // why the candidates of this round may not be all; "" if they are
}

// wanted returns the entries that must cover a witness.
func (q *query) wanted() []*entry.Entry {
	if q.deny == nil {
		return []*entry.Entry{q.allow}
	}
	return []*entry.Entry{q.allow, q.deny}
}

func (q *query) giveUpProof(because cause) { q.doubt = cmp.Or(q.doubt, because) }

// run tries candidates in rounds. Each round ends with a new obstacle, or is the last.
func (q *query) run(judge func(urlvalue.Value) ruling) finding {
	q.budget.startQuery()
	for learnt := true; learnt && !q.budget.exhausted(); {
		learnt = false
		q.doubt = ""
		for o, path := range q.candidates() {
			v := q.parse(o, path)
			r := judge(v)
			if r.witness {
				return q.witness(o, v)
			}
			learnt = q.learn(r.blocker, inspect.Open(&v))
			if learnt {
				break
			}
			q.giveUpProof(oddCandidate)
		}
	}
	if q.budget.exhausted() {
		q.giveUpProof(tooMuchWork)
	}
	if q.doubt != "" {
		return finding{outcome: undecided, because: q.doubt}
	}
	return finding{outcome: ruledOut}
}

func (q *query) witness(o origin, v urlvalue.Value) finding {
	switch q.use {
	case asOrigin:
		return finding{outcome: shownInOtherUse, example: "the origin " + originOf(v)}
	case withBase:
		return finding{outcome: shownInOtherUse, example: v.Original() + " under the base " + o.with("/")}
	}
	return finding{outcome: shown, example: v.String()}
}

// candidates yields the origins and paths that the wanted entries cover and no obstacle does.
func (q *query) candidates() iter.Seq2[origin, string] {
	return func(yield func(origin, string) bool) {
		for o := range q.origins() {
			v := q.parse(o, "/a")
			u := inspect.Open(&v)
			q.budget.spend(len(q.obstacles) / 4)
			if !u.Valid() { // such as a host that has grown too long
				q.giveUpProof(oddCandidate)
				continue
			}
			misses := func(e *entry.Entry) bool { return !reaches(e, u) }
			if slices.ContainsFunc(q.wanted(), misses) {
				if o.guessed {
					q.giveUpProof(anySuffix)
				}
				continue
			}
			for path := range q.paths(u, q.obstaclesAt(u)) {
				if !yield(o, path) {
					return
				}
			}
		}
	}
}

// reaches reports whether an entry covers some path at the origin of u, or else its content.
func reaches(e *entry.Entry, u *parsed.URL) bool {
	if u.Is(parsed.Opaque) && !e.CoversRest(u, "") {
		return false
	}
	return e.CoversOrigin(u)
}

func (q *query) obstaclesAt(u *parsed.URL) (obstacles []obstacle) {
	for _, o := range q.obstacles {
		if reaches(o.Entry, u) {
			obstacles = append(obstacles, o)
		}
	}
	return obstacles
}

// parse reads a candidate as the use of the query has it.
func (q *query) parse(o origin, path string) urlvalue.Value {
	q.budget.spend(costOfURL + (len(o.text)+len(path))/4)
	var context urlvalue.Context
	name, _, _ := strings.Cut(o.text, ":")
	if _, builtIn := scheme.Lookup(name); !builtIn && name != "" {
		app, _ := scheme.App(name) // origins makes no other
		context.Schemes = []*scheme.Scheme{app}
	}
	if q.use != withBase {
		return context.Parse(o.with(path))
	}
	context.Base = context.Parse(o.with("/"))
	if strings.HasPrefix(path, "//") {
		path = "/." + path // or it would be read as a host
	}
	return context.Parse(path)
}

// learn adds the entry that blocked a candidate to the obstacles, and reports whether that is news.
func (q *query) learn(blocker Ref, u *parsed.URL) bool {
	if blocker.Index == nil {
		return false
	}
	for i := range q.obstacles {
		o := &q.obstacles[i]
		if o.from == blocker && o.CoversOrigin(u) {
			news := o.DeniesPath() && !o.lenient
			o.lenient = true
			return news
		}
	}
	e := blocker.entry()
	if e.Host.AnySuffix { // the suffix list is no glob, so each suffix that is met makes an obstacle of its own
		host, _ := u.InternetHost()
		variants := underSuffixesOf(e, host)
		i := slices.IndexFunc(variants, func(variant *entry.Entry) bool { return variant.CoversOrigin(u) })
		if i < 0 {
			return false
		}
		e = variants[i]
	}
	q.obstacles = append(q.obstacles, obstacle{Entry: e, from: blocker})
	return true
}
