package node

import (
	"github.com/urlclassifier/urlclassifier/verdict"
)

// An Ask says what an evaluation is for. The zero Ask wants the class alone.
type Ask struct {
	Trace   *Trace // nil for none
	Detail  Detail
	Denying bool // the classifier is inside NotQuery or NotFragment, so a match denies the URL
}

// A Detail says for which answers the cause is needed. Some causes cost a second search, or an allocation.
type Detail uint8

// The details.
const (
	ClassOnly Detail = iota
	Refusals
	Everything
)

// WantsCause reports whether the cause of an answer is needed.
func (d Detail) WantsCause(class verdict.Classification) bool {
	if d == Refusals {
		return class != verdict.Match
	}
	return d == Everything
}

// An Answer and a [Cause] are the result of an evaluation. They are two values because the compiler
// keeps a struct of up to four words in registers, and copies a larger one at every call.
type Answer struct {
	Class verdict.Classification
	Part  Part // of a NOT_A_MATCH

	// FirstReason is the reason of the first member of an Or, where the Cause is that of the member
	// which got furthest. Links and CheckHost choose between two readings of a text by it, so that
	// the ranking of reasons never changes their class.
	FirstReason verdict.Reason
}

// A Cause is the rest of an explanation. It may be empty where the [Detail] does not ask for it.
type Cause struct {
	Reason verdict.Reason
	Rule   string
}

// Explain returns the result of an evaluation as users see it.
func Explain(a Answer, c Cause) verdict.Explanation {
	return verdict.Explanation{Class: a.Class, Reason: c.Reason, Rule: c.Rule}
}

// Matched returns the result for a match.
func Matched() (Answer, Cause) { return Answer{Class: verdict.Match}, Cause{} }

// Refused returns the result for a NOT_A_MATCH, with one of our reasons.
func Refused(reason verdict.Reason, rule string) (Answer, Cause) {
	return Answer{verdict.NotAMatch, partOf(reason), reason}, Cause{reason, rule}
}

// Answered returns the result for an explanation with one of our reasons.
func Answered(e verdict.Explanation) (Answer, Cause) {
	if e.Class == verdict.NotAMatch {
		return Refused(e.Reason, e.Rule)
	}
	return WithNoPart(e)
}

// WithNoPart returns the result for an explanation from a caller's code, which has passed no part.
func WithNoPart(e verdict.Explanation) (Answer, Cause) {
	return Answer{e.Class, NoPart, e.Reason}, Cause{e.Reason, e.Rule}
}

// A Part is what a refusal is about. A classifier that refuses for a later part has got further.
type Part uint8

// The parts.
const (
	NoPart Part = iota // as for the refusal of a caller's classifier
	Scheme
	Host
	Port
	Path
	Query
	Fragment
	Content
	Length  // which is checked once the parts of the URL have passed
	Require // a classifier that a policy requires, once all parts of the policy have passed
)

func partOf(reason verdict.Reason) Part {
	switch reason {
	case verdict.SchemeNotAllowed, verdict.RelativeURL:
		return Scheme
	case verdict.HostNotAllowed, verdict.HostDenied, verdict.HostNotPublic, verdict.UsernameNotAllowed, verdict.RuleDenied:
		return Host
	case verdict.PortNotAllowed:
		return Port
	case verdict.PathNotAllowed, verdict.PathDenied, verdict.EncodedDots:
		return Path
	case verdict.QueryNotAllowed, verdict.QueryDenied, verdict.QueryValueNotAllowed,
		verdict.QueryKeyNotAllowed, verdict.QueryKeyMissing, verdict.QueryKeyRepeated:
		return Query
	case verdict.FragmentNotAllowed, verdict.FragmentDenied:
		return Fragment
	case verdict.MediaTypeNotAllowed, verdict.ContentTooLarge, verdict.ContentNotAllowed:
		return Content
	case verdict.LengthNotAllowed:
		return Length
	}
	return NoPart
}
