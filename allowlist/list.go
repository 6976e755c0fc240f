// Package allowlist makes a policy of strings from a flag, the environment or a file.
//
//	/**                      this site
//	**.example.com           https, on the default port, to the domain and its subdomains
//	http://localhost:*       http, on any port
//	example.com/hooks/**     only these paths
//	com.example.app:/done    an app's callback
//	!ads.example.com         but never this host
//
// A URL matches if an allow entry covers it and no deny entry does; order never matters. An
// allow entry means as little as it says, and a deny entry as much. What could mean two
// things is an error. The whole syntax is in docs/allow-lists.md, and [Syntax] reads that of other tools.
package allowlist

import (
	"io"
	"net/netip"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A List is a classifier made of entries, and a value for flags and configuration files.
// It is immutable and safe for concurrent use. The zero List allows nothing.
type List index.Sealed

func (l List) index() *index.Index { return index.Sealed(l).Open() }

// New makes a list in which each argument is one entry. If any is bad, the error names all
// that are, and the list is the zero List. A semicolon that ends an entry, or stands before a
// "!", a scheme or a range, separates entries even here.
func New(entries ...string) (List, error) { return Syntax{}.New(entries...) }

// MustNew is [New] for entries that are written in the program. It panics on a mistake.
func MustNew(entries ...string) List { return builder.Must(New(entries...)) }

// Parse reads a file in which commas and white space separate entries, and a "#" at the start
// of a line or after white space starts a comment. If any entry is bad, the error names all
// that are, with their lines, and the list is the zero List.
func Parse(r io.Reader) (List, error) { return Syntax{}.Parse(r) }

// Entries returns the entries as they were written, in a new slice.
func (l List) Entries() []string {
	x := l.index()
	entries := make([]string, x.Len())
	for i := range entries {
		entries[i] = x.Text(index.ID(i))
	}
	return entries
}

// String returns the entries, separated by commas.
func (l List) String() string { return strings.Join(l.Entries(), ", ") }

// Classify decides about u.
func (l List) Classify(u urlvalue.Value) verdict.Classification {
	return l.index().Classify(&u)
}

// Explain decides about u and says why. The explanation's Rule is the entry that decided,
// after "line N: " if it came from a file. Where an entry has the host but not the scheme,
// the port or the path, the reason names that part, and the Rule is the closest such entry.
func (l List) Explain(u urlvalue.Value) verdict.Explanation {
	return l.index().Explain(&u)
}

// Check parses text in Coder mode, knowing the list's app schemes. On a match it returns the
// canonical text: use that, never the original. Otherwise it returns "" and a
// *urlclassifier.Error.
func (l List) Check(text string) (string, error) {
	return urlclassifier.Check(l, urlvalue.Context{Schemes: l.index().Apps()}.Parse(text))
}

// AllowOrigin reports whether the value of an Origin header is allowed. It takes only what
// browsers send: a scheme, a host and a port in canonical spelling, with no path, and never
// "null". An entry with a path other than "/" or "/**" allows no origin.
func (l List) AllowOrigin(origin string) bool { return l.index().AllowsOrigin(origin) }

// Ranges returns the address ranges of the entries that name a range or an address and hold for
// all its ports and paths, for the AllowAddrs and DenyAddrs of package guard. A list itself
// judges only text, so "!203.0.113.0/24" does not stop a name that resolves there.
func (l List) Ranges() (allowed, denied []netip.Prefix) {
	x := l.index()
	for id := range index.ID(x.Len()) {
		e := notation.Reparse(x.Text(id))
		switch {
		case e.Place != entry.OnRange || !e.AnyPort || e.HasPath():
		case e.App: // nothing is dialled for an app's URL
		case e.Deny:
			denied = append(denied, e.Host.Range)
		default:
			allowed = append(allowed, e.Host.Range)
		}
	}
	return allowed, denied
}

// A holder is a List, a *List, or a caller's type that embeds one.
type holder interface {
	verdict.Classifier
	index() *index.Index
}

func init() {
	inspect.Register(func(c holder) inspect.Traits {
		if inspect.IsNil(c) {
			return inspect.Traits{}
		}
		x := c.index()
		switch c.(type) {
		case List, *List:
			return inspect.Traits{Own: true, Schemes: x.Apps(), IgnoresPath: x.IgnoresPath(), SlowExplain: true}
		}
		return inspect.Traits{Schemes: x.Apps()}
	})
}
