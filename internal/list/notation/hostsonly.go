package notation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/match/hostglob"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
	"github.com/urlclassifier/urlclassifier/internal/match/star"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// This file reads a setting whose entries are hosts and never URLs. There "minio", "::1" and
// "10.0.0.5/24" have one meaning each, so they are rewritten into entries of our syntax.

// keywords stand for whole classes of addresses in Gitea. Read as hosts, they would match nothing.
var keywords = []string{"private", "loopback", "external"}

// The advice must not allow more than was written. So an allow entry keeps its scheme and path, and a deny entry stays.
var (
	errAllowsURL = errors.New("this setting takes hosts, and other tools never match an entry with a scheme or a path; remove the entry, or move it to a list of URLs")
	errDeniesURL = errors.New("this setting takes hosts, so it cannot deny a scheme or a path; deny the whole host")
)

// hostParts returns the parts of the entry, in our syntax, for a host, an address or a range.
func (d Dialect) hostParts(written string) (parts, error) {
	body := strings.TrimPrefix(written, "!")
	p := parts{mark: written[:len(written)-len(body)]}
	if strings.HasPrefix(star.Lower(body), "mailto:") && strings.Contains(body, "@") {
		return p, errRecipients
	}
	if strings.Contains(body, "/") {
		prefix, err := wholeRange(body, p.mark != "")
		return cutParts(p.mark + prefix), err
	}
	p.host, p.port = hostname.SplitPort(body)
	addr, _ := parseAddr(body) // the zero Addr for any other text
	if addr.Is6() {
		p.host, p.port = "["+addr.String()+"]", ""
		return p, nil
	}
	switch {
	case !isPortOrNone(p.port): // as in "mailto:" and "localhost:"
		return p, errors.New("this setting takes hosts, and the text after the colon is not a port; write one number from 1 to 65535")
	case p.host == "*", body == "**", slices.Contains(keywords, star.Lower(body)):
		return p, errors.New("this is a keyword of another tool, and not a host; write each host or range")
	case IsDenyHeading(body):
		return p, errDenyHeading
	case isOneWord(p.host):
		return d.qualify(p), nil
	}
	return p, nil
}

// wholeRange returns the range that text names, from its first address: "10.0.0.0/24" for "10.0.0.5/24".
func wholeRange(text string, deny bool) (string, error) {
	addr, size, isRange := cutRange(text)
	if !isRange {
		return "", whyNoRange(text, deny)
	}
	prefix, err := prefixOf(addr, size)
	if err != nil {
		return "", fmt.Errorf("this is not a valid range; write an address with no zone, and a length up to %d", addr.BitLen())
	}
	// In these two, the range around the address has nothing to do with the address.
	isEveryAddress := prefix.Bits() == 0 && !addr.IsUnspecified() // as in Cisco's "10.0.0.5/0.0.0.0"
	leavesIPv4 := addr.Is4In6() && !prefix.Masked().Addr().Is4In6()
	if isEveryAddress || leavesIPv4 {
		return "", fmt.Errorf("this is the range %v, which is probably not meant; write the address alone, or the first address and the length of its range", prefix.Masked())
	}
	return prefix.Masked().String(), nil
}

func whyNoRange(text string, deny bool) error {
	beforePort, _ := hostname.SplitPort(text)
	_, _, isRange := cutRange(beforePort)
	switch {
	case isRange:
		return errors.New("a range cannot have a port; write each address with its port")
	case deny:
		return errDeniesURL
	}
	return errAllowsURL
}

func isPortOrNone(port string) bool { return port == "" || port == ":*" || IsNumber(port[len(":"):]) }

// isOneWord reports whether host is a valid name of one label.
func isOneWord(host string) bool {
	g, err := hostglob.ParseAllow(host)
	isLiteral := err == nil && g.Scope == hostindex.Self
	return isLiteral && !strings.ContainsAny(g.Key, ".:") && strings.ContainsFunc(host, unicode.IsLetter)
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
