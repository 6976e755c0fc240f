package blocklist

import (
	"errors"
	"net/netip"
	"slices"
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/list/notation"
	"github.com/urlclassifier/urlclassifier/internal/match/hostindex"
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

var errDamagedName = errors.New("this is no valid name")

// shapeOf returns the shape of a line that is trimmed, and has no comment.
func shapeOf(text string) shape {
	// Fast path: most lines are a name in lower case.
	if isLowerCaseName(text) {
		return plainLine
	}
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

func isLowerCaseName(text string) bool {
	n, plain := hostname.Scan(text)
	return plain && n == len(text)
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

// scopeOfDomain returns what a domain covers, which may have a mark for subdomains. An exception
// allows, so it means no more than it says: "*.a.example" leaves out a.example itself.
func scopeOfDomain(written string, r rank) hostindex.Scope {
	if !r.blocks() && strings.HasPrefix(written, "*.") {
		return hostindex.Child | hostindex.Deeper
	}
	return hostindex.Subtree
}

// parseHostsLine returns the address, and the names after it without those of the usual preamble.
func parseHostsLine(text string) (addr netip.Addr, names []string, err error) {
	fields := strings.FieldsFunc(text, rulefile.IsSpace)
	addr, err = netip.ParseAddr(fields[0])
	if err != nil {
		return addr, nil, errors.New("the line has several words, and starts with no address as a hosts file does")
	}
	return addr, slices.DeleteFunc(fields[1:], notation.IsPreamble), nil
}
