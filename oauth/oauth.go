// Package oauth checks the redirect_uri of an authorization request against those that a
// client has registered.
//
// OAuth compares bytes, so canonical text is wrong here (RFC 6749 section 3.1.2, RFC 8252
// section 7, RFC 9700 section 2.1). For any other redirect use package allowlist.
package oauth

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/internal/syntax/redact"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// RedirectURIs are the registered redirect URIs of one client. They are immutable and safe for
// concurrent use. The zero RedirectURIs allow nothing.
type RedirectURIs struct {
	// Each URI is held as it was registered. One with http is held without its port.
	registered map[string]bool
}

// NewRedirectURIs checks the URIs that a client registers. Each must be an absolute URL in
// the grammar of RFC 3986, with https, with an app's scheme, or with http on a loopback
// address or localhost. It may have no fragment, user name or dot segment, and no star in its
// host. The error names each URI that is refused, and its cause.
func NewRedirectURIs(registered ...string) (RedirectURIs, error) {
	r := RedirectURIs{make(map[string]bool, len(registered))}
	var errs []error
	for _, text := range registered {
		v := parse(text)
		if problem := checkRegistered(&v); problem != "" {
			errs = append(errs, fmt.Errorf("oauth: %s: %s", redact.Quote(text), problem))
		}
		r.registered[withoutPort(text)] = true
	}
	if errs != nil {
		return RedirectURIs{}, errors.Join(errs...)
	}
	return r, nil
}

// Check returns text itself if it equals a registered URI. With http, which is only ever on
// loopback, the port may differ and nothing else. Otherwise Check returns "" and a
// *urlclassifier.Error.
func (r RedirectURIs) Check(text string) (string, error) {
	if r.registered[withoutPort(text)] {
		return text, nil
	}
	_, err := urlclassifier.Check(unregistered{}, parse(text))
	return "", err
}

// withoutPort cuts a valid port out of an http URI, and returns any other text as it is.
func withoutPort(text string) string {
	const prefix = "http://"
	if len(text) < len(prefix) || !strings.EqualFold(text[:len(prefix)], prefix) {
		return text
	}
	end := len(text)
	if n := strings.IndexAny(text[len(prefix):], "/?#"); n >= 0 {
		end = len(prefix) + n
	}
	host, port := hostname.SplitPort(text[len(prefix):end])
	if _, ok := hostname.ParsePort(strings.TrimPrefix(port, ":")); !ok || port[1] == '0' {
		return text
	}
	return text[:len(prefix)] + host + text[end:]
}

// parse reads Machine text, and takes any scheme that is not built in for an app's.
func parse(text string) urlvalue.Value {
	context := urlvalue.Context{Mode: urlvalue.Machine}
	name, _, _ := strings.Cut(text, ":")
	if app, err := scheme.App(name); err == nil {
		context.Schemes = []*scheme.Scheme{app}
	}
	return context.Parse(text)
}

// checkRegistered says why a URI cannot be registered, or returns "".
func checkRegistered(v *urlvalue.Value) string {
	u := inspect.Open(v)
	beforeQuery, _, _ := strings.Cut(u.Original, "?")
	_, afterSlashes, _ := strings.Cut(beforeQuery, "://")
	authority, _, _ := strings.Cut(afterSlashes, "/")
	_, afterScheme, _ := strings.Cut(beforeQuery, ":")
	switch {
	case strings.Contains(u.Original, "#"):
		return "a redirect URI has no fragment"
	case strings.Contains(authority, "*"):
		return "a redirect URI is compared byte by byte, so its host has no star; register each URI in full"
	case pathform.HasDots(afterScheme, pathform.EscapedDots):
		return `the path has a "." or ".." segment; register the path that it leads to`
	case !u.Valid():
		return fmt.Sprintf("%s (%s)", u.Fault().Sentence(), u.Fault().Code())
	case u.Is(parsed.Relative):
		return `a redirect URI is absolute; start it with its scheme, like "https://"`
	case u.Is(parsed.HasUser):
		return "a redirect URI has no user name"
	case u.Scheme == scheme.HTTP && u.HostText() != "localhost" && !u.Addr().IsLoopback():
		return "http is only for a loopback address or localhost; register it with https"
	case u.Scheme == scheme.HTTP && hasOddPort(authority):
		return "the port is empty or has a leading zero; write it plainly, or leave it out"
	case u.Scheme != scheme.HTTPS && u.Scheme != scheme.HTTP && !u.Is(parsed.App):
		return "the scheme is not https, http or an app's"
	}
	return ""
}

func hasOddPort(authority string) bool {
	_, port := hostname.SplitPort(authority)
	return port == ":" || strings.HasPrefix(port, ":0")
}

// unregistered refuses every URL, and so gives the error for one that is not registered.
type unregistered struct{}

func (unregistered) Classify(v urlvalue.Value) verdict.Classification {
	return unregistered{}.Explain(v).Class
}

func (unregistered) Explain(v urlvalue.Value) verdict.Explanation {
	if u := inspect.Open(&v); !inspect.Absolute(u) {
		return inspect.NotAbsolute(u, true)
	}
	return inspect.Refused(verdict.NoRuleMatches, "")
}
