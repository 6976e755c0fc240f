package node

import (
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Tally is the answer so far of rules that must all hold. INVALID outranks NOT_A_MATCH, and among
// equals the earlier gives the reason.
type Tally struct {
	Answer
	Cause
	Ask Ask
}

// Start makes t a tally in which nothing has failed. T must be the zero Tally.
func (t *Tally) Start(ask Ask) {
	t.Class = verdict.Match
	t.Ask = ask
}

// Result returns the answer so far.
func (t *Tally) Result() (Answer, Cause) { return t.Answer, t.Cause }

// GoesOn reports whether a rule must be tried that can only refuse: it would give the answer, or is
// wanted for the trace.
func (t *Tally) GoesOn() bool { return t.Class == verdict.Match || t.Ask.Trace.WantsRefusals() }

// Refuse records that a rule has failed.
func (t *Tally) Refuse(reason verdict.Reason, rule string) {
	a, c := Refused(reason, rule)
	trace := t.Ask.Trace
	trace.Insert(trace.Len(), a.Part, c)
	t.And(a, c)
}

// And records the answer of a member, which has written its own trace.
func (t *Tally) And(a Answer, c Cause) {
	if a.Class < t.Class {
		t.Answer, t.Cause = a, c
	}
}

// All is the AND of one member or more. If all match, the first gives the rule.
func All(members []Node, v *urlvalue.Value, ask Ask) (Answer, Cause) {
	var t Tally
	t.Answer, t.Cause = members[0].Evaluate(v, ask)
	for _, member := range members[1:] {
		// The members are asked even after a NOT_A_MATCH, because INVALID outranks it.
		if t.Class == verdict.Invalid {
			break
		}
		a, c := member.Evaluate(v, ask)
		t.And(a, c)
		// The first refusal gives the reason, but the And has got only as far as its earliest failing part.
		t.Part = earlier(t.Part, a.Part)
	}
	return t.Result()
}

// earlier returns the earlier of two parts. A refusal that belongs to no part says nothing of how far
// the other has got.
func earlier(a, b Part) Part {
	if a == NoPart || b == NoPart {
		return max(a, b)
	}
	return min(a, b)
}

// Any is the OR of one member or more. Only the member that gives the answer leaves its trace.
func Any(members []Node, v *urlvalue.Value, ask Ask) (Answer, Cause) {
	start := ask.Trace.Len()
	best, cause := members[0].Evaluate(v, ask)
	firstReason := best.FirstReason
	for _, member := range members[1:] {
		if best.Class == verdict.Match {
			break
		}
		endOfBest := ask.Trace.Len()
		next, nextCause := member.Evaluate(v, ask)
		if next.outranks(best) {
			best, cause = next, nextCause
			ask.Trace.Remove(start, endOfBest)
		} else {
			ask.Trace.RemoveSince(endOfBest)
		}
	}
	if best.Class == verdict.NotAMatch {
		best.FirstReason = firstReason
	}
	return best, cause
}

// outranks reports whether a replaces the answer of an earlier member of an OR, which is no match.
// MATCH outranks INVALID, which outranks NOT_A_MATCH. Of two such refusals, the one that got further wins.
func (a Answer) outranks(best Answer) bool {
	switch {
	case a.Class == verdict.Match:
		return true
	case best.Class == verdict.Invalid:
		return false
	case a.Class == verdict.Invalid:
		return true
	}
	return a.Part > best.Part
}
