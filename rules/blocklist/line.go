package blocklist

import (
	"errors"
	"net/netip"
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/list/entry"
	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/rulefile"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
)

// Each line is read by its own shape, so the formats may be mixed.

// A shape is the format that a line is in.
type shape uint8

const (
	plainLine shape = iota // a name, an address, a range or a URL
	hostsLine
	dnsmasqLine
	adblockLine
	cosmeticLine
)

var (
	errDamagedName = errors.New("this is no valid name")
	errExpression  = &browserRule{"this is a regular expression, or a path with no host"}
)

// A browserRule is why a rule that only a browser's ad blocker can apply is skipped.
type browserRule struct{ why string }

func (e *browserRule) Error() string { return e.why }

// shapeOf returns the shape of a line that is trimmed, and has no comment.
func shapeOf(text string) shape {
	host, path, _ := strings.Cut(text, "/")
	switch {
	case isCosmetic(text):
		return cosmeticLine
	case strings.ContainsFunc(text, rulefile.IsSpace):
		return hostsLine
	case notation.IsDnsmasqLine(text):
		return dnsmasqLine
	case strings.IndexByte("|@/", text[0]) >= 0, strings.HasPrefix(text, "://"):
		return adblockLine
	case strings.Contains(text, "^"), strings.HasSuffix(text, "|"), hasModifiers(text):
		return adblockLine
	case path == "" && strings.Contains(withoutSubdomainMark(host), "*"):
		return adblockLine
	}
	return plainLine
}

// isCosmetic reports whether a line hides parts of pages, as "a.example##.banner" does.
func isCosmetic(text string) bool {
	_, rest, found := strings.Cut(text, "#")
	return found && strings.HasPrefix(strings.TrimLeft(rest, "@$%?"), "#")
}

func hasModifiers(text string) bool {
	_, rest, _ := strings.Cut(text, "$")
	return rest != "" && (rest[0] == '~' || unicode.IsLetter(rune(rest[0])))
}

// withoutSubdomainMark cuts off the ways in which lists say that subdomains are meant too.
func withoutSubdomainMark(name string) string {
	for _, mark := range [...]string{".", "*.", "**."} {
		if rest, found := strings.CutPrefix(name, mark); found {
			return rest
		}
	}
	return name
}

// parseName returns the key of a name or an address.
func parseName(text string) (string, error) {
	key, err := hostname.ParseRule(text)
	if err != nil || notation.CheckTypography(text) != nil {
		return "", errDamagedName
	}
	return key, nil
}

// namesOfHostsLine returns the names after the address, without those of the usual preamble.
func namesOfHostsLine(text string) ([]string, error) {
	fields := strings.FieldsFunc(text, rulefile.IsSpace)
	if _, err := netip.ParseAddr(fields[0]); err != nil {
		return nil, errors.New("the line has several words, and starts with no address as a hosts file does")
	}
	return slices.DeleteFunc(fields[1:], notation.IsPreamble), nil
}

// namesOfDnsmasqLine returns the domains of a line that keeps them from being resolved.
func namesOfDnsmasqLine(text string) ([]string, error) {
	fields := strings.Split(text, "/")
	if len(fields) < 3 {
		return nil, errors.New(`the domain has no closing "/"`)
	}
	domains, target := fields[1:len(fields)-1], fields[len(fields)-1]
	addr, _ := netip.ParseAddr(target)
	answersLoopback := fields[0] == "address=" && addr.IsLoopback() // with "server=", that is a resolver
	if target != "" && target != "#" && !addr.IsUnspecified() && !answersLoopback {
		return nil, errors.New("this sends the domain elsewhere, and does not block it")
	}
	for i, domain := range domains {
		domains[i] = withoutSubdomainMark(domain)
	}
	return domains, nil
}

// A plainRule is a name, an address, a range or a URL. It has a domain, or else is a deny entry.
type plainRule struct {
	domain string
	entry  entry.Entry
}

func parsePlain(text string) (r plainRule, err error) {
	text, second := notation.CutAtSemicolon(text)
	if second != "" {
		return r, errors.New("the line has several rules")
	}
	if strings.ContainsAny(text, "?#") {
		return r, errors.New("a rule has no query or fragment")
	}
	name, rest, hasScheme := strings.Cut(text, "://")
	hasScheme = hasScheme && !strings.Contains(name, "/")
	if hasScheme {
		text = rest
	}
	authority, _, _ := strings.Cut(text, "/")
	path := text[len(authority):]
	host := withoutPort(authority)
	key, err := parseName(withoutSubdomainMark(host))
	if err != nil {
		return r, err
	}
	isMarkedAsHost := hasScheme || host != authority || withoutSubdomainMark(host) != host
	isWordAlone := !isMarkedAsHost && !strings.Contains(key, ".") && key != "localhost"
	switch {
	case hostname.IsAddress(key):
		r.entry, err = parseAddressRule(host, path, hasScheme || host != authority)
	case isWordAlone:
		err = errors.New("a word alone may be a top-level domain, part of a name, or no rule at all")
	case path == "" || path == "/":
		r.domain = key
	default:
		r.entry, err = notation.Parse("!**." + key + path)
	}
	return r, err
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
