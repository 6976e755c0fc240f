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
	text = norm.NFC.String(strings.TrimFunc(text, isPadding))
	if s, at, _ := c.cutScheme(text); at > 0 && s != scheme.Unknown {
		return text
	}
	authority, rest := text, ""
	if i := strings.IndexAny(text, `/\?#`); i >= 0 {
		authority, rest = text[:i], text[i:]
	}
	at := strings.LastIndexByte(authority, '@')
	user := authority[:max(at, 0)]
	host, port := hostname.SplitPort(authority[at+1:])
	switch {
	case strings.Contains(user, ":"), // "sip:ann@example.com" has a scheme
		port == ":" && strings.HasPrefix(rest, "/"), // and so has "com.example.app://open"
		strings.Trim(port, ":0123456789") != "",
		!namesHost(host):
		return text
	case user != "" && port == "" && (rest == "" || rest[0] == '?'):
		return "mailto:" + text
	}
	return "https://" + text
}

// isPadding reports whether r is an invisible character that pasting leaves around a URL. Chat
// apps add direction marks such as U+200E, which keep a URL in order within right-to-left text.
func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' || unicode.Is(unicode.Bidi_Control, r)
}

// namesHost reports whether a person means a host by text, rather than a file.
func namesHost(text string) bool {
	host, f := hostname.Parse(text)
	if f != fault.None {
		return false
	}
	if host.Address {
		// A browser can read "2024" as an address, but nobody means one by it.
		return !host.Corners.Has(fault.AmbiguousIPv4) || strings.Contains(text, ".")
	}
	name := hostname.Bare(host.Text)
	return name == "localhost" || strings.HasSuffix(name, ".localhost") ||
		strings.Contains(name, ".") && hostname.ICANNSuffix(name) != ""
}
