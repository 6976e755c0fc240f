package guard

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// http.Client goes by the URL that it was given, for a relative redirect and for its cookie jar.
// We may send another: "/public" for "/private/../public". This file makes up for that.

// pinLocation makes the Location of a redirect lead where it does from the URL that was sent.
func pinLocation(response *http.Response, given, sent *url.URL) {
	locations := response.Header["Location"]
	if len(locations) == 0 || locations[0] == "" || !isRedirect(response.StatusCode) {
		return
	}
	location := escapeLocation(locations[0])
	if cmp.Or(given.EscapedPath(), "/") != sent.EscapedPath() {
		location = rooted(location, sent.EscapedPath())
	}
	locations[0] = location
}

// rooted puts the path of a page before a reference that needs it. The result still names no host.
func rooted(reference, page string) string {
	firstSegment := reference
	if end := strings.IndexAny(reference, "/?#"); end >= 0 {
		firstSegment = reference[:end]
	}
	hasScheme := strings.Contains(firstSegment, ":")
	if hasScheme || strings.HasPrefix(reference, "/") {
		return reference
	}
	if firstSegment != "" {
		page = page[:strings.LastIndexByte(page, '/')+1]
	}
	if strings.HasPrefix(page, "//") {
		page = "/." + page // or its first segment would be read as a host
	}
	return page + reference
}

// exchangeCookies gives a checked request the jar's cookies for its own URL, in the place of
// those that the client added for the given one. Cookies that the caller set stay.
func exchangeCookies(jar http.CookieJar, given, checked *http.Request) {
	if jar == nil || given.Header == nil {
		return
	}
	asked := *given.URL
	asked.Host = cmp.Or(given.Host, asked.Host) // as the client does
	if asked.Host == checked.URL.Host && cmp.Or(asked.Path, "/") == checked.URL.Path {
		return
	}
	pairs := cookiePairs(checked.Header)
	for _, added := range cookiePairs(cookieHeader(jar.Cookies(&asked))) {
		i := slices.Index(pairs, added)
		if i < 0 {
			return // the request comes from a copy of the client that has another jar, or none
		}
		pairs = slices.Delete(pairs, i, i+1)
	}
	pairs = append(pairs, cookiePairs(cookieHeader(jar.Cookies(checked.URL)))...)
	checked.Header = checked.Header.Clone()
	checked.Header.Del("Cookie")
	if len(pairs) > 0 {
		checked.Header.Set("Cookie", strings.Join(pairs, "; "))
	}
}

// cookieHeader spells cookies as the client does.
func cookieHeader(cookies []*http.Cookie) http.Header {
	r := http.Request{Header: http.Header{}}
	for _, cookie := range cookies {
		r.AddCookie(cookie)
	}
	return r.Header
}

func cookiePairs(h http.Header) (pairs []string) {
	for _, line := range h["Cookie"] {
		pairs = append(pairs, strings.Split(line, "; ")...)
	}
	return pairs
}

// pinCookiePaths names the path of each new cookie that leaves it to the URL, so that a jar
// files it under the one that was sent.
func pinCookiePaths(response *http.Response, given, sent *url.URL) {
	directory := cookieDirectory(sent)
	if directory == cookieDirectory(given) {
		return
	}
	// An attribute has no room for these, and would end at a ";". Escaped, the path matches no other.
	directory = percent.EscapeFunc(directory, func(c byte) bool { return c == ';' || c < ' ' || c > '~' })
	lines := response.Header["Set-Cookie"]
	for i, line := range lines {
		cookie, err := http.ParseSetCookie(line)
		if err == nil && !strings.HasPrefix(cookie.Path, "/") {
			lines[i] = line + "; Path=" + directory
		}
	}
}

// cookieDirectory returns the default path of RFC 6265 section 5.1.4.
func cookieDirectory(u *url.URL) string {
	end := strings.LastIndexByte(u.Path, '/')
	if end <= 0 {
		return "/"
	}
	return u.Path[:end]
}
