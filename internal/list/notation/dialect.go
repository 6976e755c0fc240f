package notation

import (
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// A Dialect is how another tool writes entries. The zero Dialect is our syntax.
type Dialect struct {
	// The stars that we write for "example.com", "*.example.com" and ".example.com"; "" to change nothing.
	Name, Star, Dot string

	Hosts                    bool // an entry is a host, an address or a range, and never a URL
	HTTP, AnyPort            bool
	PathPrefixes, ExactPaths bool
}

// Parse reads an entry of the dialect, and returns it with its text in our syntax.
//
// The entry must first be one of ours, but for a leading dot. Otherwise a scheme or a port that
// the dialect adds would make a host of a keyword such as "private", or any host of "**".
func (d Dialect) Parse(written string) (text string, e entry.Entry, err error) {
	if d == (Dialect{}) {
		e, err = Parse(written)
		return written, e, err
	}
	p := cutParts(written)
	if d.Hosts {
		p, err = d.hostParts(written)
		if err != nil {
			return "", e, err
		}
	}
	hadDot := d.Dot != "" && strings.HasPrefix(p.host, ".")
	if hadDot {
		p.host = d.Dot + p.host[len("."):]
	}
	e, err = Parse(p.String())
	if err != nil {
		return "", e, err
	}
	text = d.translate(p, &e)
	e, err = Parse(text)
	return text, e, err
}

// parts are the pieces of an entry that has a host, as they were written.
type parts struct{ mark, scheme, host, port, path string }

func (p parts) String() string { return p.mark + p.scheme + p.host + p.port + p.path }

// cutParts cuts any text so that String gives it back. The parts mean something only if it names a host.
func cutParts(text string) (p parts) {
	rest := strings.TrimPrefix(text, "!")
	p.mark = text[:len(text)-len(rest)]
	name, afterScheme, found := strings.Cut(rest, "://")
	if found && !strings.Contains(name, "/") {
		p.scheme, rest = name+"://", afterScheme
	}
	authority, _, _ := strings.Cut(rest, "/")
	p.host, p.port = hostname.SplitPort(authority)
	p.path = rest[len(authority):]
	return p
}

// WrittenPath returns the path of an entry, as it stands in its text.
func WrittenPath(text string) string { return cutParts(text).path }

// translate returns the text of what e, which is p in our syntax, means in the dialect.
func (d Dialect) translate(p parts, e *entry.Entry) string {
	if _, _, isRange := cutRange(p.host + p.port + p.path); isRange {
		return p.String()
	}
	// A service that is called "app" must not bring in all the domains that end in ".app".
	allowsOneService := d.Hosts && !e.Deny && isOneWord(p.host)
	if e.Place == entry.OnHost && !allowsOneService {
		p.host = d.reach(p.host, e.App)
	}
	if e.Deny { // which has every scheme, port and path below its own already
		return p.String()
	}
	if e.NamesHost() {
		p = d.complete(p)
	}
	hasPath := p.path != "" && e.Place != entry.InData
	if d.PathPrefixes && hasPath {
		p.path = asPrefix(p.path)
	}
	return p.String()
}

func (d Dialect) reach(host string, ofApp bool) string {
	domain, hasStar := strings.CutPrefix(host, "*.")
	switch {
	case strings.Contains(host, "**"): // it says its depth itself
	case hasStar && d.Star != "":
		return d.Star + domain
	case !strings.Contains(host, "*") && !ofApp: // an app's host is no domain
		return d.Name + host
	}
	return host
}

// complete fills in what an allow entry with a host leaves out.
func (d Dialect) complete(p parts) parts {
	if d.HTTP && p.scheme == "" {
		p.scheme = "http*://"
	}
	if d.AnyPort && p.port == "" {
		p.port = ":*"
	}
	if d.ExactPaths && p.path == "" {
		p.path = "/?"
	}
	return p
}

// asPrefix returns the glob for a path and all below it.
func asPrefix(path string) string {
	switch {
	case strings.HasSuffix(path, "/**"):
		return path
	case path == "/":
		return "/**"
	case strings.HasSuffix(path, "/"): // "/a/" is no prefix of "/a"
		return path + "*/**"
	}
	return strings.TrimSuffix(path, "/?") + "/**"
}
