package urlclassifier

import (
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier/internal/fault"
	"github.com/urlclassifier/urlclassifier/internal/inspect"
	"github.com/urlclassifier/urlclassifier/internal/redact"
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
	if inspect.Open(&u).AsNames != nil {
		return checkReadings(c, u)
	}
	return inspect.Open(&u).String(), nil
}

// checkReadings is for a URL with "%2e%2e", which has two paths. The text that is
// returned must be of a reading that matches by itself.
func checkReadings(c Classifier, v urlvalue.Value) (string, error) {
	names, resolved := v, v
	inspect.Open(&names).KeepDots()
	inspect.Open(&names).Tolerated &^= fault.EncodedDots.Corner()
	inspect.Open(&resolved).AsNames = nil
	for _, reading := range [...]urlvalue.Value{names, resolved} {
		if evaluate(c, reading, classOnly).Class == Match {
			return reading.String(), nil
		}
	}
	return "", &Error{inspect.Invalid(verdict.EncodedDots, ""), v}
}
