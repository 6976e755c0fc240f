package guard

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/verdict"
)

const mask = "xxxxx"

// cutUserinfo splits the text of a URL around what stands before the "@" of its authority.
func cutUserinfo(text string) (before, userinfo, after string, found bool) {
	before, authority, rest := cutAuthority(text)
	at := strings.LastIndexByte(authority, '@')
	return before, authority[:max(at, 0)], authority[at+1:] + rest, at >= 0
}

// locationHasCredentials reports whether r follows a redirect whose Location has credentials.
// After a relative Location, the URL of r has those of the request before it.
func locationHasCredentials(r *http.Request) bool {
	if r.Response == nil {
		return false
	}
	_, _, _, found := cutUserinfo(r.Response.Header.Get("Location"))
	return found
}

// cutCredentials returns the text to classify, which never has a password, and the credentials
// to send. Those that cannot be sent leave a mask behind, which makes the text INVALID.
func (g *gate) cutCredentials(r *http.Request, text string) (string, *url.Userinfo) {
	before, userinfo, after, found := cutUserinfo(text)
	if !found {
		return text, nil
	}
	if g.opts.Credentials && !locationHasCredentials(r) {
		// net/url refuses a backslash here, at which a browser would end the host.
		u, err := url.Parse("//" + userinfo + "@host")
		if err == nil {
			return before + after, u.User
		}
	}
	hasPassword := strings.Contains(userinfo, ":")
	if g.opts.Credentials || hasPassword {
		return before + mask + ":" + mask + "@" + after, nil
	}
	return text, nil // the classifier may have a rule on user names
}

// explainCredentials adds to a refusal what would allow the credentials of the URL, if they were its cause.
func (g *gate) explainCredentials(r *http.Request, err error) error {
	refusal, ok := errors.AsType[*urlclassifier.Error](err)
	causes := []verdict.Reason{verdict.Password, verdict.Username, verdict.MultipleAt}
	if !ok || !slices.Contains(causes, refusal.Reason) {
		return err
	}
	switch {
	case r.Response != nil:
		return fmt.Errorf("%w; no option allows credentials in the Location of a redirect", err)
	case g.opts.Credentials:
		return fmt.Errorf("%w; write the credentials with percent-escapes", err)
	}
	return fmt.Errorf("%w; ClientOptions.Credentials would allow them", err)
}

// authenticate gives a checked request the credentials of its URL, or those of the request
// that redirected to it from the same origin. A header of the caller's own stays.
func authenticate(r *http.Request, route *route) {
	previous := routeBefore(r.Response)
	staysInOrigin := previous != nil && previous.url.Scheme == r.URL.Scheme && previous.url.Host == r.URL.Host
	if route.user == nil && staysInOrigin {
		route.user = previous.user
	}
	if route.user != nil && r.Header != nil && r.Header.Get("Authorization") == "" {
		password, _ := route.user.Password()
		r.Header = r.Header.Clone()
		r.SetBasicAuth(route.user.Username(), password)
	}
}
