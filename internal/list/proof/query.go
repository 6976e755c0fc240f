package proof

import (
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/syntax"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A budget bounds the work of a comparison, and with it the memory, in steps of an automaton.
type budget struct{ inAll, inQuery int }

const (
	stepsInAll    = 20_000_000
	stepsForEntry = 1_000 // on top, so that a long list of plain entries never runs out
	stepsInQuery  = 2_000_000

	costOfState = 10
	costOfURL   = 30
)

func newBudget(entries int) *budget { return &budget{inAll: stepsInAll + stepsForEntry*entries} }

func (b *budget) spend(steps int) { b.inAll, b.inQuery = b.inAll-steps, b.inQuery-steps }

func (b *budget) exhausted() bool { return b.inAll < 0 || b.inQuery < 0 }

// A ref names an entry of a list.
type ref struct {
	*index.Index
	id index.ID
}

func (r ref) entry() *entry.Entry {
	e, _ := syntax.Parse(r.Text(r.id)) // the list was built of it
	return &e
}

// An obstacle is an entry that a witness must avoid.
type obstacle struct {
	*entry.Entry
	from    ref
	lenient bool // a deny entry that has fired on a lenient reading, so all readings are followed
}

// A ruling is what the real lists say of a candidate: that it is a witness, or which entry is in
// its way. The zero ruling is neither, for a candidate that is not what the search took it for.
type ruling struct {
	witness bool
	blocker ref
}

// An outcome is the end of a search for a witness.
type outcome uint8

const (
	ruledOut outcome = iota
	undecided
	shown
)

// A query looks for a witness: a URL that an allow entry covers, and a deny entry too if one is
// given, and that a judge accepts.
type query struct {
	allow, deny *entry.Entry
	judge       func(urlvalue.Value) ruling
	budget      *budget

	obstacles []obstacle
	unsure    bool // a candidate failed for no known cause, so finding none proves nothing
}

// run returns a witness in canonical spelling, if the outcome is shown.
func (q *query) run() (witness string, result outcome) {
	q.budget.inQuery = stepsInQuery
	for learnt := true; learnt && !q.budget.exhausted(); {
		learnt, q.unsure = false, false
		for text := range q.candidates() {
			v := q.parse(text)
			r := q.judge(v)
			if r.witness {
				return v.String(), shown
			}
			if learnt = q.learn(r.blocker, &v); learnt {
				break
			}
			q.unsure = true
		}
	}
	if q.unsure || q.budget.exhausted() {
		return "", undecided
	}
	return "", ruledOut
}

func (q *query) parse(text string) urlvalue.Value {
	q.budget.spend(costOfURL + len(text)/4)
	var context urlvalue.Context
	if q.allow.App {
		if app, err := scheme.App(q.allow.Schemes[0]); err == nil {
			context.Schemes = []*scheme.Scheme{app}
		}
	}
	return context.Parse(text)
}

// learn adds the entry that blocked a candidate to the obstacles, and reports whether that is news.
func (q *query) learn(blocker ref, v *urlvalue.Value) bool {
	if blocker.Index == nil {
		return false
	}
	u := inspect.Open(v)
	for i := range q.obstacles {
		if o := &q.obstacles[i]; o.from == blocker && o.CoversOrigin(u) {
			news := o.Deny && o.Paths != nil && !o.lenient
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

// withSuffix returns an entry for any public suffix, narrowed to the given labels.
func withSuffix(e *entry.Entry, labels ...string) *entry.Entry {
	narrowed := *e
	narrowed.Host.Labels, narrowed.Host.AnySuffix = slices.Concat(e.Host.Labels, labels), false
	return &narrowed
}

// underSuffixesOf returns an entry for any public suffix, narrowed to each that name ends in.
func underSuffixesOf(e *entry.Entry, name string) (variants []*entry.Entry) {
	for ; name != ""; name = hostindex.Parent(name) {
		if hostname.IsSuffix(name) {
			variants = append(variants, withSuffix(e, strings.Split(name, ".")...))
		}
	}
	return variants
}
