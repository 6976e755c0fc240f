package notation

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// This file reads a setting whose entries are hosts and never URLs. There "minio", "::1" and
// "10.0.0.5/24" have one meaning each, so they are rewritten into entries of our syntax.

// keywords stand for whole classes of addresses in Gitea. Read as hosts, they would match nothing.
var keywords = []string{"private", "loopback", "external"}

// The advice must not be to drop the scheme or the path, since that would widen the entry.
var errNotAHost = errors.New("this setting takes hosts, and other tools never match an entry with a scheme or a path; remove the entry, or move it to a list of URLs")

// hostParts returns the parts of the entry, in our syntax, for a host, an address or a range.
func (d Dialect) hostParts(written string) (parts, error) {
	body := strings.TrimPrefix(written, "!")
	p := parts{mark: written[:len(written)-len(body)]}
	if strings.Contains(body, "/") {
		prefix, err := wholeRange(body)
		return cutParts(p.mark + prefix), err
	}
	p.host, p.port = hostname.SplitPort(body)
	addr, err := parseAddr(body)
	if err == nil && addr.Is6() {
		p.host, p.port = "["+addr.String()+"]", ""
		return p, nil
	}
	switch {
	case !isPortOrNone(p.port): // as in "mailto:" and "localhost:"
		return p, errors.New(`this setting takes hosts, and what follows the colon is no port; write a number from 1 to 65535, or "*"`)
	case p.host == "*", body == "**", slices.Contains(keywords, star.Lower(body)):
		return p, errors.New("this is a keyword of another tool, and no host; write each host or range")
	case IsDenyHeading(body):
		return p, errDenyHeading
	case isOneWord(p.host):
		return d.qualify(p), nil
	}
	return p, nil
}

// wholeRange returns the range that text names, from its first address: "10.0.0.0/24" for "10.0.0.5/24".
func wholeRange(text string) (string, error) {
	addr, size, isRange := cutRange(text)
	if isRange {
		prefix, err := prefixOf(addr, size)
		return prefix.Masked().String(), err
	}
	beforePort, _ := hostname.SplitPort(text)
	_, _, isRange = cutRange(beforePort)
	if isRange {
		return "", errors.New("a range holds for every port; write each address with its port")
	}
	return "", errNotAHost
}

func isPortOrNone(port string) bool { return port == "" || port == ":*" || IsNumber(port[len(":"):]) }

// isOneWord reports whether host is a name of one label, with no star.
func isOneWord(host string) bool {
	return !strings.ContainsAny(host, ".*[") && strings.ContainsFunc(host, unicode.IsLetter)
}

// qualify gives a one-word host what our syntax needs to take it for a host.
func (d Dialect) qualify(p parts) parts {
	switch {
	case p.mark != "":
		// A scheme would narrow a deny entry. The dot tells "!ftp.:21" from an entry on ftp: URLs.
		p.port = cmp.Or(p.port, ":*")
		_, _, looksLikeScheme := cutScheme(p.host + p.port)
		if looksLikeScheme {
			p.host += "."
		}
	case d.HTTP:
		p.scheme = "http*://"
	default:
		p.scheme = "https://"
	}
	return p
}

// HasSchemeOrPath reports whether an entry that names a host or a range also names a scheme or a path.
func HasSchemeOrPath(text string) bool {
	_, _, isRange := cutRange(text)
	return !isRange && strings.Contains(text, "/")
}
