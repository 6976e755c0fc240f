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
// things is an error. The whole syntax is in docs/allow-lists.md.
package allowlist

import (
	"cmp"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/builder"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A List is a classifier made of entries, and a value for flags and configuration files.
// It is immutable and safe for concurrent use. The zero List allows nothing.
type List struct {
	x *index // nil if there is no entry
}

// maxMistakes bounds the error for a file that is no list at all.
const maxMistakes = 10_000

func newMistakes() *rulefile.BadRules {
	return &rulefile.BadRules{Format: "allowlist", Limit: maxMistakes}
}

// New makes a list in which each argument is one entry. If any is bad, the error names all
// that are, and the list is the zero List.
func New(entries ...string) (List, error) {
	var b indexBuilder
	b.reserve(entries)
	bad := newMistakes()
	for i, text := range entries {
		bad.Add("entry", i+1, b.add(rulefile.Trim(text)))
	}
	return b.build(bad.Err())
}

// MustNew is [New] for entries that are written in the program. It panics on a mistake.
func MustNew(entries ...string) List { return builder.Must(New(entries...)) }

// Parse reads a file in which commas and white space separate entries, and a "#" at the start
// of a line or after white space starts a comment. If any entry is bad, the error names all
// that are, with their lines, and the list is the zero List.
func Parse(r io.Reader) (List, error) {
	var b indexBuilder
	bad := newMistakes()
	return b.build(bad.Read(r, func(number int, line string) {
		for text := range split(cutComment(line)) {
			b.x.lines = append(b.x.lines, uint32(number))
			bad.Add("line", number, b.add(text))
		}
	}))
}

func isSeparator(r rune) bool { return r == ',' || (r <= ' ' || r > '~') && rulefile.IsSpace(r) }

func split(text string) iter.Seq[string] { return strings.FieldsFuncSeq(text, isSeparator) }

func cutComment(line string) string {
	for at := 0; ; at++ {
		n := strings.IndexByte(line[at:], '#')
		if at += n; n < 0 {
			return line
		}
		if before, _ := utf8.DecodeLastRuneInString(line[:at]); rulefile.IsSpace(before) {
			return line[:at]
		}
	}
}

var noEntries index

func (l List) index() *index { return cmp.Or(l.x, &noEntries) }

// Entries returns the entries as they were written, in a new slice.
func (l List) Entries() []string {
	x := l.index()
	entries := make([]string, x.len())
	for i := range entries {
		entries[i] = x.text(entryID(i))
	}
	return entries
}

// String returns the entries, separated by commas.
func (l List) String() string { return strings.Join(l.Entries(), ", ") }

// Classify decides about u.
func (l List) Classify(u urlvalue.Value) verdict.Classification {
	s := search{index: l.index()}
	return s.decide(&u)
}

// Explain decides about u and says why. The explanation's Rule is the entry that decided,
// after "line N: " if it came from a file. Where an entry has the host but not the scheme,
// the port or the path, the reason names that part, and the Rule is the closest such entry.
func (l List) Explain(u urlvalue.Value) verdict.Explanation {
	s := search{index: l.index()}
	return s.explain(&u, s.decide(&u))
}

// Check parses text in Coder mode, knowing the list's app schemes. On a match it returns the
// canonical text: use that, never the original. Otherwise it returns "" and a
// *urlclassifier.Error.
func (l List) Check(text string) (string, error) {
	return urlclassifier.Check(l, urlvalue.Context{Schemes: l.index().apps}.Parse(text))
}

// AllowOrigin reports whether the value of an Origin header is allowed. It takes only what
// browsers send: a scheme, a host and a port in canonical spelling, with no path, and never
// "null". An entry with a path other than "/" or "/**" allows no origin.
func (l List) AllowOrigin(origin string) bool {
	s := search{index: l.index(), forOrigin: true}
	v := urlvalue.Context{Mode: urlvalue.Machine, Schemes: s.apps}.Parse(origin)
	u := inspect.Open(&v)
	bare := u.HasHost() && !u.Is(parsed.Relative) && int(u.PathStart) == len(u.Text)
	return bare && s.decide(&v) == verdict.Match && strings.TrimSuffix(u.String(), "/") == origin
}

func (l List) traits() inspect.Traits {
	x := l.index()
	return inspect.Traits{Own: true, Schemes: x.apps, IgnoresPath: !x.deniesPaths && (x.wholeSite || !x.hasSite), SlowExplain: true}
}

// embedsList is a caller's type that embeds a List. It brings that list's schemes.
type embedsList interface {
	verdict.Classifier
	traits() inspect.Traits
}

func init() {
	inspect.Register(List.traits)
	inspect.Register(func(l *List) inspect.Traits {
		if l == nil {
			return inspect.Traits{}
		}
		return l.traits()
	})
	inspect.Register(func(embedding embedsList) inspect.Traits { return inspect.Traits{Schemes: embedding.traits().Schemes} })
}
