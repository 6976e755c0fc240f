package urlvalue

import (
	"strings"
	"unicode"

	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/scheme"
)

var inSchemeName = func() (t [256]bool) {
	for _, c := range []byte("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-.") {
		t[c] = true
	}
	return t
}()

// cutScheme returns the scheme of text and the place after its colon, or nil and 0 if
// text names none. isLower is false if the name has a capital letter.
func (c *Context) cutScheme(text string) (s *scheme.Scheme, at int, isLower bool) {
	switch {
	case strings.HasPrefix(text, "https:"): // Fast path: the commonest scheme.
		return scheme.HTTPS, len("https:"), true
	case strings.HasPrefix(text, "http:"): // Fast path: the next commonest.
		return scheme.HTTP, len("http:"), true
	}
	n := 0
	for n < len(text) && inSchemeName[text[n]] {
		n++
	}
	endsInColon := n < len(text) && text[n] == ':'
	if !endsInColon || !unicode.IsLetter(rune(text[0])) {
		return nil, 0, true
	}
	name := text[:n]
	return c.lookUpScheme(name), n + len(":"), !strings.ContainsFunc(name, unicode.IsUpper)
}

// lookUpScheme returns the built-in or custom scheme with a name, or scheme.Unknown.
func (c *Context) lookUpScheme(name string) *scheme.Scheme {
	if s, builtIn := scheme.Lookup(name); builtIn {
		return s
	}
	for _, custom := range c.Schemes {
		if strings.EqualFold(custom.Name(), name) {
			return custom
		}
	}
	return scheme.Unknown
}

// schemeFlags returns the flags that every URL of a scheme with a path has.
func schemeFlags(s *scheme.Scheme) parsed.Flags {
	switch {
	case isWeb(s):
		return parsed.Web
	case s.Has(parsed.AppScheme):
		return parsed.App
	}
	return 0
}

// isWeb reports whether s is one of the URL Standard's special schemes, other than file.
func isWeb(s *scheme.Scheme) bool {
	return s == scheme.HTTPS || s == scheme.HTTP || s == scheme.WSS || s == scheme.WS || s == scheme.FTP
}
