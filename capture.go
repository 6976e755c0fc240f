package urlclassifier

import (
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Capture decides exactly as [Check] does. On a match it also returns the name of the policy, and the
// values that the rules took from u. Otherwise it returns the zero Result and an [*Error].
//
// In an [Or], the first member that matches gives the name and the values. [And], [Builder.Require],
// [Tolerate] and a block list pass on those of their members. If several have a name, or a value under
// one name, the first wins. Deny rules, nested URLs and a classifier of your own give no values.
func Capture(c Classifier, u urlvalue.Value) (Result, error) {
	r := Result{trace: node.NewCapture()}
	n := node.Of(c)
	a, cause := n.Check(&u, &r.text, r.trace)
	if a.Class != Match {
		return Result{}, newError(n, a, cause, u)
	}
	r.scheme = u.Scheme()
	return r, nil
}

// A Result is a URL that [Capture] has matched. It is immutable. The zero Result has no text, no name
// and no values.
type Result struct {
	text   string
	scheme *scheme.Scheme
	trace  *node.Trace
}

// String returns the canonical text, as [Check] returns it.
func (r Result) String() string { return r.text }

// Get returns the decoded value of a wildcard of [Builder.Paths], or of a query key of
// [query.Builder.Required] or [query.Builder.Optional]. For any other name it returns "".
//
// The value of a wildcard is safe to put into the path of another URL. A value from the query has passed
// only its regular expression.
func (r Result) Get(name string) string { return r.trace.Value(name) }

// Name returns the [Builder.Name] of the policy that matched, or "".
func (r Result) Name() string { return r.trace.Name() }

// URL returns the canonical text, parsed. If the policy has tolerated a corner case that is still in that
// text, such as an IPv6 zone, the Value has its parts and also an error, as it does after
// [urlvalue.Parse].
func (r Result) URL() urlvalue.Value {
	if r.text == "" {
		return urlvalue.Value{}
	}
	v := urlvalue.Context{Schemes: []*scheme.Scheme{r.scheme}, MaxLength: len(r.text)}.Parse(r.text)
	u := inspect.Open(&v)
	// Check leaves "%2e%2e" in the text only where it has matched as a name.
	if u.HasTwoReadings() {
		*u = u.Readings()[0]
	}
	return v
}
