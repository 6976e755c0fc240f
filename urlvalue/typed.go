package urlvalue

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// completeTyped turns what a person typed into what a coder would have written.
func (c *Context) completeTyped(text string) string {
	text = strings.TrimFunc(text, isInvisible)
	text = norm.NFC.String(text)

	// "example.com:8080" parses as a URL of the unknown scheme "example.com", so only a known scheme settles it.
	s, _, _ := c.cutScheme(text)
	hasKnownScheme := s != nil && s != scheme.Unknown
	if hasKnownScheme {
		return text
	}
	return missingScheme(text) + text
}

// isInvisible reports whether r is a space, a byte order mark or a zero-width space, which come along with pasted text.
func isInvisible(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b'
}

// missingScheme returns what a person left out before text: "https://", "mailto:" or nothing.
func missingScheme(text string) string {
	authority, rest := text, ""
	end := strings.IndexAny(text, `/\?#`)
	if end >= 0 {
		authority, rest = text[:end], text[end:]
	}
	atSign := strings.LastIndexByte(authority, '@')
	user := authority[:max(atSign, 0)]
	host, port := hostname.SplitPort(authority[atSign+1:])

	hasUnknownScheme := strings.Contains(user, ":") || // "sip:ann@example.com"
		isSchemeDelimiter(port, rest) || // "com.example.app://open"
		strings.Trim(port, ":0123456789") != "" // "com.example.app:open"
	if hasUnknownScheme || !namesHost(host) {
		return ""
	}
	endsOrHasQuery := rest == "" || rest[0] == '?'
	isMailAddress := user != "" && port == "" && endsOrHasQuery
	if isMailAddress {
		return "mailto:"
	}
	return "https://"
}

// isSchemeDelimiter reports whether what looks like an empty port is the colon of ":/".
func isSchemeDelimiter(port, rest string) bool { return port == ":" && strings.HasPrefix(rest, "/") }

// namesHost reports whether a person means a host by text, rather than a file.
func namesHost(text string) bool {
	host, f := hostname.Parse(text)
	if f != fault.None { // Fast path: with a fault the host is empty, and would pass none of the tests below.
		return false
	}
	if host.Address {
		// A browser can read "2024" as an address, but nobody means one by it.
		isLoneNumber := host.Corners.Has(fault.AmbiguousIPv4) && !strings.Contains(text, ".")
		return !isLoneNumber
	}
	name := hostname.Bare(host.Text)
	if name == "localhost" || strings.HasSuffix(name, ".localhost") {
		return true
	}
	// "example.com" ends in a top-level domain, and "index.html" does not.
	return strings.Contains(name, ".") && hostname.ICANNSuffix(name) != ""
}
