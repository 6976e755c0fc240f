package urlclassifier

import (
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// An [*Error] is one of these to errors.Is.
var (
	ErrInvalid   = errors.New("urlclassifier: the URL is invalid")
	ErrNotAMatch = errors.New("urlclassifier: the URL is not allowed")
)

// An Error says why a URL was refused. Its message quotes the URL, cut to 200
// bytes, and never shows a password.
type Error struct {
	Explanation
	url urlvalue.Value
}

func (e *Error) Error() string {
	rule := ""
	if e.Rule != "" {
		rule = ": " + redact.Quote(e.Rule) // it may be a key from the URL
	}
	return fmt.Sprintf("urlclassifier: %q is %v: %s (%s%s)",
		inspect.Open(&e.url).Redacted(), e.Class, e.Reason.Sentence(), e.Reason, rule)
}

// Unwrap returns [ErrInvalid] or [ErrNotAMatch].
func (e *Error) Unwrap() error {
	if e.Class == NotAMatch {
		return ErrNotAMatch
	}
	return ErrInvalid
}

// Check returns the canonical text of u if c matches it: use that, never the
// original. Otherwise it returns "" and an [*Error].
func Check(c Classifier, u urlvalue.Value) (string, error) {
	e := evaluate(c, u, refusals)
	if e.Class != Match {
		return "", &Error{e, u}
	}
	if inspect.Open(&u).HasTwoReadings() {
		return checkReadings(c, u)
	}
	return inspect.Open(&u).String(), nil
}

// checkReadings returns the text of a reading of v that matches by itself. The members of
// an And may each have matched another.
func checkReadings(c Classifier, v urlvalue.Value) (string, error) {
	for _, u := range inspect.Open(&v).Readings() {
		var reading urlvalue.Value
		if *inspect.Open(&reading) = u; evaluate(c, reading, classOnly).Class == Match {
			return u.String(), nil
		}
	}
	return "", &Error{inspect.Invalid(verdict.EncodedDots, ""), v}
}
