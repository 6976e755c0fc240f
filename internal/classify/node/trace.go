package node

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Trace collects what an evaluation finds beyond its answer: every part that fails. A nil *Trace
// collects nothing, and an evaluation then stops at the first refusal that settles the answer.
//
// After a NOT_A_MATCH, the first refusal that the evaluation has added is its answer. A wrapper notes
// the length of the trace before it asks a member, so that it can remove what that member adds.
type Trace struct{ refusals []refusal }

type refusal struct {
	part Part
	Cause
}

// Len returns how much the trace holds.
func (t *Trace) Len() int {
	if t == nil {
		return 0
	}
	return len(t.refusals)
}

// Remove removes what was added between two results of Len.
func (t *Trace) Remove(from, to int) {
	if t != nil {
		t.refusals = slices.Delete(t.refusals, from, to)
	}
}

// RemoveSince removes what was added since a result of Len.
func (t *Trace) RemoveSince(start int) { t.Remove(start, t.Len()) }

// Insert adds a refusal before those that were added since a result of Len.
func (t *Trace) Insert(at int, part Part, c Cause) {
	if t != nil {
		t.refusals = slices.Insert(t.refusals, at, refusal{part, c})
	}
}

// HasSince reports whether a part has failed since a result of Len.
func (t *Trace) HasSince(start int, part Part) bool {
	return t != nil && slices.ContainsFunc(t.refusals[start:], func(r refusal) bool { return r.part == part })
}

// Explanations returns the first refusal of each part. Those with no part are all kept, but each only once.
func (t *Trace) Explanations() (explanations []verdict.Explanation) {
	seen := map[Part]bool{}
	for _, r := range t.refusals {
		e := inspect.Refused(r.Reason, r.Rule)
		repeatsPart := r.part != NoPart && seen[r.part]
		if !repeatsPart && !slices.Contains(explanations, e) {
			explanations = append(explanations, e)
		}
		seen[r.part] = true
	}
	return explanations
}
