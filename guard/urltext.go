package guard

import (
	"net/url"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// This file makes up for the places where net/url loses part of a URL's text.

// urlText returns u as it was written. If a path mixes escapes with bytes that need one,
// u.String escapes the decoded path instead, and so turns "/a%2Fb/é" into "/a/b/%C3%A9".
func urlText(u *url.URL) string {
	written := *u
	// String still passes over a raw form that the caller has left stale.
	written.RawPath, written.RawFragment = escapeExcept(u.RawPath, rawInPath), percent.Escape(u.RawFragment)
	return written.String()
}

// cutAuthority splits the text of a URL around its authority, if "//" starts one.
func cutAuthority(text string) (before, authority, after string) {
	start := strings.IndexAny(text, "/?#")
	if start < 0 || !strings.HasPrefix(text[start:], "//") {
		return "", "", text
	}
	withinPath := start > 0 && text[start-1] != ':' // as in "a//b"
	if withinPath {
		return "", "", text
	}
	start += len("//")
	end := len(text)
	n := strings.IndexAny(text[start:], "/?#")
	if n >= 0 {
		end = start + n
	}
	return text[:start], text[start:end], text[end:]
}
