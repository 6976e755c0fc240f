package allowlist

import (
	"io"
	"net/netip"
	"slices"
	"strings"

	_ "github.com/urlclassifier/urlclassifier" // it sets node.NewError, with which Check makes its errors
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/index"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A List is an allow list. It is a [verdict.Classifier], so it works with every guard. It can also be a
// field of your configuration, or the value of a flag.
//
// A List is immutable and safe for concurrent use. The methods that decode a list replace the value of
// the variable. The zero List allows nothing.
type List index.Sealed

func (l List) index() *index.Index { return index.Sealed(l).Open() }

// New makes a list in which each argument is one entry. If any entry is bad, New returns the zero List,
// and an error that names every bad entry.
//
// A comma in an argument is an error. A semicolon splits an argument if a "!", a scheme or a range
// follows it, as in "a.example;!b.example". A final semicolon is dropped.
func New(entries ...string) (List, error) { return Syntax{}.New(entries...) }

// MustNew is [New] for entries that are written in the program. It panics on a mistake.
func MustNew(entries ...string) List { return builder.Must(New(entries...)) }

// Parse reads a list from a file. Commas and white space separate the entries. A "#" at the start of a
// line, or after white space, starts a comment. If any entry is bad, Parse returns the zero List, and
// an error that names every bad entry with its line.
func Parse(r io.Reader) (List, error) { return Syntax{}.Parse(r) }

// Entries returns the entries as they were written, in a new slice.
func (l List) Entries() []string {
	x := l.index()
	return slices.AppendSeq(make([]string, 0, x.Len()), x.Texts())
}

// String returns the entries, separated by commas.
func (l List) String() string { return strings.Join(l.Entries(), ", ") }

// Classify decides about u.
func (l List) Classify(u urlvalue.Value) verdict.Classification {
	return l.index().Classify(&u)
}

// Explain decides about u and says why. The Rule of the explanation is the entry that decided. If the
// entry came from a file, the Rule starts with "line N: ".
//
// A deny entry gives the reason rule-denied. If an allow entry has the right host but the wrong scheme,
// port or path, the reason names that part. The Rule is then the closest such entry.
func (l List) Explain(u urlvalue.Value) verdict.Explanation {
	return node.Explain(l.index().Evaluate(&u, node.Everything))
}

// Check returns the canonical text of a URL that the list allows. Use that text, and never the
// original. For any other text, Check returns "" and an [*urlclassifier.Error].
//
// The text is parsed in [urlvalue.Coder] mode, which trims white space and percent-encodes characters
// such as spaces. For another mode or a base URL, use [urlclassifier.Check].
func (l List) Check(text string) (string, error) {
	v := urlvalue.Context{Schemes: l.index().Apps()}.Parse(text)
	return node.New(l, inside{l.index()}).CheckedText(&v)
}

// AllowOrigin reports whether the list allows the value of an Origin header, for CORS. It accepts only
// what browsers send: a scheme, a host and an optional port, in normalized form and with no path. It
// never accepts "null". An entry with a path allows no origin, unless the path is "/", "/?" or "/**".
func (l List) AllowOrigin(origin string) bool { return l.index().AllowsOrigin(origin) }

// Ranges returns the IP ranges and addresses that the list allows and denies. It leaves out entries
// that are limited to a port or a path.
//
// A list sees only text, so "!203.0.113.0/24" does not stop a name that resolves into that range. To
// stop such names, give the denied ranges to the DenyAddrs field of
// [github.com/urlclassifier/urlclassifier/guard.ClientOptions].
//
// Take care with the allowed ranges. In AllowAddrs, a range opens every port to every name that
// resolves into the range. It also opens any cloud metadata address inside the range: 100.64.0.0/10
// holds Alibaba Cloud's.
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
