package urlclassifier

import (
	"errors"
	"fmt"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Use [errors.Is] with these to tell the two kinds of [*Error] apart.
var (
	ErrInvalid   = errors.New("urlclassifier: the URL is invalid")
	ErrNotAMatch = errors.New("urlclassifier: the URL is not allowed")
)

// An Error says why a URL was refused. Its Reason is a stable code, which is a string of the type
// [verdict.Reason]. [Error.UserMessage] is a sentence for the person who typed the URL.
//
// The message is safe to log. It shows the scheme, the host and the port of the URL, and "/…" for the
// rest, because a webhook keeps its secret in the path. It hides a password, and a user name that has no
// password. A path on this site, such as "/a/b", is shown without its query and fragment. Of any other
// text, such as "tel:1", the message shows at most a known scheme.
//
// The message quotes an allow entry without its path, and leaves out a query key that is not allowed or
// is repeated. The Rule field has both in full. A deny rule is quoted whole.
type Error struct {
	Explanation
	url      urlvalue.Value
	hostOnly bool // the text was given to CheckHost

	// suggestHTTPS is for UserMessage: the scheme may be at fault, and the rules allow https. An Error
	// keeps this fact and not the classifier, so that it stays comparable and a log gets no rules from it.
	suggestHTTPS bool
}

func newError(n node.Node, a node.Answer, c node.Cause, v urlvalue.Value) error {
	e := &Error{Explanation: node.Explain(a, c), url: v}
	// Most refusals are not about the scheme, and need no look at the rules.
	if e.schemeMayBeAtFault() {
		e.suggestHTTPS = n.AllowsHTTPS()
	}
	return e
}

func init() { node.NewError = newError }

func (e *Error) Error() string {
	u := inspect.Open(&e.url)
	shown := u.InError()
	if e.hostOnly {
		shown = redact.HostInError(u.Original)
	}
	advice := ""
	if e.Class == Invalid {
		advice = u.Advice(fault.ByCode(string(e.Reason)))
	}
	return fmt.Sprintf("urlclassifier: %q is %v: %s (%s%s)%s", shown, e.Class, e.Reason.Sentence(), e.Reason, e.shownRule(), advice)
}

// shownRule returns what the message says of the rule, after the reason code.
func (e *Error) shownRule() string {
	if e.Rule == "" {
		return ""
	}
	switch e.Reason {
	case verdict.QueryKeyNotAllowed, verdict.QueryKeyRepeated: // the key is from the URL, and may be a token
		return ""
	case verdict.SchemeNotAllowed, verdict.PortNotAllowed, verdict.PathNotAllowed: // the closest allow entry
		return ": " + redact.Quote(redact.WithoutPath(e.Rule))
	}
	return ": " + redact.Quote(e.Rule)
}

// URL returns the URL that was refused, for a caller who wants to log more than the message shows.
// The URL is untrusted, and may hold secrets. After [CheckHost], its [urlvalue.Value.Original] is the
// text that was given.
func (e *Error) URL() urlvalue.Value {
	if e == nil {
		return urlvalue.Value{}
	}
	return e.url
}

// Unwrap returns [ErrInvalid] or [ErrNotAMatch].
func (e *Error) Unwrap() error {
	if e.Class == NotAMatch {
		return ErrNotAMatch
	}
	return ErrInvalid
}
