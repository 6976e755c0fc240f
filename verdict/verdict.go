package verdict

import (
	"strconv"

	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// A Classification is the answer for one URL. The zero value is [Invalid].
type Classification uint8

const (
	// Invalid means that the URL is malformed, or that programs disagree on
	// what it means. Negating a rule never turns it into a match.
	Invalid Classification = iota
	// NotAMatch means that the URL is sound and the rules do not allow it.
	NotAMatch
	// Match means that the rules allow the URL.
	Match
)

// String returns INVALID, NOT_A_MATCH or MATCH.
func (c Classification) String() string {
	switch c {
	case Invalid:
		return "INVALID"
	case NotAMatch:
		return "NOT_A_MATCH"
	case Match:
		return "MATCH"
	}
	return "Classification(" + strconv.Itoa(int(c)) + ")"
}

// An Explanation is a classification and its cause.
type Explanation struct {
	Class  Classification
	Reason Reason // empty on a match
	Rule   string // the glob, key or rule line that decided, where one did
}

// A Classifier decides about URLs. It must be safe for concurrent use, and should
// answer Invalid for a Value that has an error.
type Classifier interface {
	Classify(urlvalue.Value) Classification
}

// An Explainer says why it decides as it does. Every classifier of this module is one.
type Explainer interface {
	Explain(urlvalue.Value) Explanation
}
