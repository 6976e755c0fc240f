package guard

import (
	"net/http"
	"net/url"

	"github.com/urlclassifier/urlclassifier/internal/syntax/percent"
)

// This file makes http.Client follow a redirect to where a browser would.

// resolveRedirect returns where the request after a redirect goes. http.Client has resolved the
// Location against the URL that it was given, and we may have sent another path. From
// "/a/b/..", which is sent as "/a/", it takes "next" for "/a/b/next".
func resolveRedirect(redirect *http.Response, target *url.URL) *url.URL {
	previous := routeBefore(redirect)
	if previous == nil {
		return target
	}
	location, err := url.Parse(redirect.Header.Get("Location"))
	if err != nil {
		return target
	}
	changedByCaller := target.EscapedPath() != previous.given.ResolveReference(location).EscapedPath()
	if changedByCaller { // as a CheckRedirect may do
		return target
	}
	fromSent := previous.url.ResolveReference(location)
	resolved := *target
	resolved.Path, resolved.RawPath = fromSent.Path, fromSent.RawPath
	return &resolved
}

// escapeLocation escapes the Location of a redirect, if http.Client would misread it. The client
// loses the "%2F" of "/a%2Fb/é" as it resolves the path, and fails on the "%" of "#100%".
func escapeLocation(response *http.Response) {
	if !isRedirect(response.StatusCode) {
		return
	}
	written := response.Header.Get("Location")
	before, authority, rest := cutAuthority(written)
	path, query, fragment := cutTail(rest)
	if fragment != "" {
		fragment = "#" + percent.Escape(fragment[len("#"):])
	}
	// A stray "%" stays in the path, so that it is refused as it would be in a first request.
	escaped := before + authority + escapeExcept(path, rawInPath+"%") + query + fragment
	meant, err := url.Parse(escaped)
	if err != nil {
		return
	}
	read, err := url.Parse(written)
	if err != nil || read.EscapedPath() != meant.EscapedPath() {
		response.Header["Location"][0] = escaped
	}
}
