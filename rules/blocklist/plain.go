package blocklist

import (
	"errors"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

var (
	errWordAlone     = errors.New("a word alone may be a top-level domain, part of a name, or no rule at all")
	errMoreThanAHost = &foreignLine{moreThanHosts, "an exception covers hosts only, and cannot be limited to a scheme, a port, a path or a range"}
)

// A plainRule is a name, an address, a range or a URL.
type plainRule struct {
	scheme string // with its "://"
	host   string // as written, with any mark for subdomains
	key    string // of host
	port   string // with its colon
	path   string // or the length of a range
}

func parsePlain(text string) (r plainRule, err error) {
	// Fast path: most lines are a name in lower case.
	if isLowerCaseName(text) {
		return plainRule{host: text, key: strings.TrimSuffix(text, ".")}, nil
	}
	text, second := notation.CutAtSemicolon(text)
	if second != "" {
		return r, errors.New("the line has several rules")
	}
	if strings.ContainsAny(text, "?#") {
		return r, errors.New("a rule has no query or fragment")
	}
	name, rest, hasScheme := strings.Cut(text, "://")
	if hasScheme && !strings.Contains(name, "/") {
		r.scheme = text[:len(text)-len(rest)]
		text = rest
	}
	authority, _, _ := strings.Cut(text, "/")
	r.path = text[len(authority):]
	r.host = withoutPort(authority)
	r.port = authority[len(r.host):]
	r.key, err = parseName(withoutSubdomainMark(r.host))
	if err != nil {
		return r, err
	}
	if !r.isMarkedAsHost() && isWord(r.key) && !r.isAddress() {
		return r, errWordAlone
	}
	return r, nil
}

// isWord reports whether a name has one label, and is not known to be a host.
func isWord(key string) bool { return !strings.Contains(key, ".") && key != "localhost" }

func (r *plainRule) isAddress() bool { return hostname.IsAddress(r.key) }

func (r *plainRule) isURL() bool { return r.scheme != "" || r.port != "" }

func (r *plainRule) hasSubdomainMark() bool { return withoutSubdomainMark(r.host) != r.host }

func (r *plainRule) isMarkedAsHost() bool { return r.isURL() || r.hasSubdomainMark() }

func (r *plainRule) isHostAlone() bool { return !r.isURL() && r.path == "" }

// isPlainName reports whether the rule is like "a.example".
func (r *plainRule) isPlainName() bool {
	return r.isHostAlone() && !r.hasSubdomainMark() && !r.isAddress()
}

// isDomain reports whether the rule is on a name, whatever the path.
func (r *plainRule) isDomain() bool { return !r.isAddress() && strings.TrimPrefix(r.path, "/") == "" }

// denyEntry returns a rule on an address, a range or a path as the deny entry of an allow list.
func (r *plainRule) denyEntry() (entry.Entry, error) {
	if r.isAddress() {
		return parseAddressRule(r.host, r.path, r.isURL())
	}
	return notation.Parse("!**." + r.key + r.path)
}

// parseOctets reads a range that is written like "192.0.2.*".
func parseOctets(text string) (e entry.Entry, isRange bool) {
	if strings.Trim(text, "0123456789.") != "*" {
		return e, false
	}
	e, _ = notation.Parse("!" + text) // the zero Entry for a text such as "10.*"
	return e, e.Place == entry.OnRange
}

// withoutPort returns the host of an authority, since a rule holds for every port.
func withoutPort(authority string) string {
	host, port := hostname.SplitPort(authority)
	isBareIPv6 := strings.Contains(host, ":") && !strings.HasPrefix(host, "[")
	if _, isPort := hostname.ParsePort(strings.TrimPrefix(port, ":")); !isPort || isBareIPv6 {
		return authority
	}
	return host
}

// parseAddressRule reads an address with what follows its slash: a path in a URL, and else
// whatever a deny entry makes of it.
func parseAddressRule(host, path string, inURL bool) (entry.Entry, error) {
	if !strings.HasPrefix(host, "[") {
		host = hostname.Bracket(host)
	}
	e, err := notation.Parse("!" + host + path)
	switch {
	case !inURL:
		return e, err
	case err == nil && !e.Host.Range.IsSingleIP():
		return e, errors.New("this is a range, which takes no scheme or port, or an address with a path")
	}
	return notation.Parse("!" + host + ":*" + path) // after a port, no path is taken for a length
}
