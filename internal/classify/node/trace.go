package node

import (
	"slices"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Trace collects what an evaluation finds beyond its answer. The zero Trace collects every part that
// fails, and one from [NewCapture] collects names and values instead. A nil *Trace collects nothing.
//
// After a NOT_A_MATCH, the first refusal that the evaluation has added is its answer. A wrapper notes
// the length of the trace before it asks a member, so that it can remove what that member adds.
type Trace struct {
	captures bool
	events   []event
	few      [2]event // the first room for events, which saves an allocation
}

// An event is a refusal, or in a capture a name or a value.
type event struct {
	part   Part // of a refusal
	isName bool
	key    string // the reason of a refusal, or the name under which a value is
	text   string // the rule of a refusal, the name or the value
}

// NewCapture returns a trace for names and values.
func NewCapture() *Trace {
	t := &Trace{captures: true}
	t.events = t.few[:0]
	return t
}

// WantsRefusals reports whether the evaluation must go on after a part has failed.
func (t *Trace) WantsRefusals() bool { return t != nil && !t.captures }

// WantsValues reports whether the trace is from [NewCapture].
func (t *Trace) WantsValues() bool { return t != nil && t.captures }

// Len returns how much the trace holds.
func (t *Trace) Len() int {
	if t == nil {
		return 0
	}
	return len(t.events)
}

// Remove removes what was added between two results of Len.
func (t *Trace) Remove(from, to int) {
	// Fast path: most members add nothing, and a nil trace never does.
	if from < to {
		t.events = slices.Delete(t.events, from, to)
	}
}

// RemoveSince removes what was added since a result of Len.
func (t *Trace) RemoveSince(start int) { t.Remove(start, t.Len()) }

// Insert adds a refusal before those that were added since a result of Len.
func (t *Trace) Insert(at int, part Part, c Cause) {
	// Fast path: a capture is used only after a match, which leaves no refusal.
	if t.WantsRefusals() {
		t.events = slices.Insert(t.events, at, event{part: part, key: string(c.Reason), text: c.Rule})
	}
}

// HasSince reports whether a part has failed since a result of Len.
func (t *Trace) HasSince(start int, part Part) bool {
	return t != nil && slices.ContainsFunc(t.events[start:], func(e event) bool { return e.part == part })
}

// Explanations returns the first refusal of each part. Those with no part are all kept, but each only once.
func (t *Trace) Explanations() (explanations []verdict.Explanation) {
	seen := map[Part]bool{}
	for _, e := range t.events {
		explanation := inspect.Refused(verdict.Reason(e.key), e.text)
		repeatsPart := e.part != NoPart && seen[e.part]
		if !repeatsPart && !slices.Contains(explanations, explanation) {
			explanations = append(explanations, explanation)
		}
		seen[e.part] = true
	}
	return explanations
}

// AddName adds the name of a policy.
func (t *Trace) AddName(name string) {
	if t.WantsValues() && name != "" {
		t.events = append(t.events, event{isName: true, text: name})
	}
}

// AddValue adds the value of a wildcard or a key.
func (t *Trace) AddValue(name, value string) {
	if t.WantsValues() {
		t.events = append(t.events, event{key: name, text: value})
	}
}

// Name returns the first name that was added, or "".
func (t *Trace) Name() string { return t.first(true, "") }

// Value returns the first value that was added under a name, or "".
func (t *Trace) Value(name string) string { return t.first(false, name) }

func (t *Trace) first(isName bool, key string) string {
	for i := range t.Len() {
		if e := &t.events[i]; e.isName == isName && e.key == key {
			return e.text
		}
	}
	return ""
}
