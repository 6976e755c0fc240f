package proof

import (
	"iter"

	"github.com/urlclassifier/urlclassifier/internal/match/pathrule"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
)

// A pathSearch finds the texts that one glob matches as they are, that another matches under
// some lenient reading, and that no obstacle is seen to have.
type pathSearch struct {
	allowed   pathrule.Glob
	denied    pathrule.Glob // nil for any path
	obstacles []obstacle
	budget    *budget

	// These limit the readings under which the obstacles are followed.
	onlyStrict, onlyMerging bool
}

// isEmpty reports whether there is no such text, be it the path of a valid URL or not.
func (p pathSearch) isEmpty() bool {
	for range p.texts([]grammar{anyText}) {
		return false
	}
	return !p.budget.exhausted()
}

// texts yields the texts of each grammar, after those that people expect as examples.
func (p pathSearch) texts(grammars []grammar) iter.Seq[[]rune] {
	readings := pathform.Readings
	if p.denied == nil {
		readings = 1
	}
	return func(yield func([]rune) bool) {
		// drain reports whether to go on.
		drain := func(a *automaton) bool {
			for text, covered := range a.texts() {
				if !covered && !yield(text) {
					return false
				}
			}
			return !p.budget.exhausted()
		}
		if grammars[0] != anyText && !drain(p.automaton(singleSlashes, true, 0)) {
			return
		}
		for reading := range readings {
			for _, g := range grammars {
				if !drain(p.automaton(g, false, reading)) {
					return
				}
			}
		}
	}
}

// automaton returns the search for one reading of the denied path. For filled, see tokenize.
func (p pathSearch) automaton(g grammar, filled bool, reading pathform.Reading) *automaton {
	a := &automaton{grammar: g, budget: p.budget}
	a.tracks = append(a.tracks, track{tokens: tokenize(p.allowed, filled, false), wanted: true})
	if p.denied != nil {
		a.tracks = append(a.tracks, track{tokens: tokenize(p.denied, filled, false), fold: true, reading: reading, wanted: true})
	}
	for _, o := range p.obstacles {
		for _, glob := range o.Paths {
			tokens := tokenize(glob, false, false)
			for r := range pathform.Readings {
				if p.follows(o, r, reading) {
					a.tracks = append(a.tracks, track{tokens: tokens, fold: o.Deny, reading: r})
				}
			}
		}
	}
	return a
}

// follows reports whether an obstacle is followed under the reading r. A deny entry is under the
// strict one and that of the denied path, which is seldom too few, and under all once it has shown that it is.
func (p pathSearch) follows(o obstacle, r, ofDenied pathform.Reading) bool {
	switch {
	case r == 0:
		return true
	case !o.Deny, p.onlyStrict, p.onlyMerging && !r.MergesSlashes():
		return false
	}
	return r == ofDenied || o.lenient
}
