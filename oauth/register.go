package oauth

import (
	"fmt"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/hostname"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/internal/syntax/pathform"
	"github.com/urlclassifier/urlclassifier/scheme"
)

// This file says which URIs a client may register.

// A registration is a URI that a client wants to register.
type registration struct {
	*parsed.URL
	authority string // as it was written
}

func readRegistration(text string) registration {
	v := parse(text)
	beforeQuery, _, _ := strings.Cut(text, "?")
	_, afterSlashes, _ := strings.Cut(beforeQuery, "://")
	authority, _, _ := strings.Cut(afterSlashes, "/")
	return registration{inspect.Open(&v), authority}
}

// isLoopbackHTTP reports whether the URI is one on which a native app listens (RFC 8252 section 7.3).
func (r registration) isLoopbackHTTP() bool {
	isLoopback := r.HostText() == "localhost" || r.Addr().IsLoopback()
	return r.Scheme == scheme.HTTP && isLoopback
}

// problem says why the URI cannot be registered, or returns "".
func (r registration) problem(o Options) string {
	beforeQuery, _, _ := strings.Cut(r.Original, "?")
	_, afterScheme, _ := strings.Cut(beforeQuery, ":")
	switch {
	case strings.Contains(r.Original, "#"):
		return "a redirect URI must not have a fragment"
	case strings.Contains(r.authority, "*"):
		return "a redirect URI is compared byte by byte, so its host must not have a star; register each URI in full"
	case pathform.HasDots(afterScheme, pathform.EscapedDots):
		return `the path has a "." or ".." segment; register the path that it leads to`
	case startsWithHostAndPort(beforeQuery):
		return `the scheme is missing before this host and port; start it with "https://", or with "http://" on loopback`
	case !r.Valid():
		return fmt.Sprintf("%s (%s)", r.Fault().Sentence(), r.Fault().Code())
	case r.Is(parsed.Relative):
		return `a redirect URI must be absolute; start it with its scheme, like "https://"`
	case r.Is(parsed.HasUser):
		return "a redirect URI must not have a user name"
	case r.Scheme == scheme.HTTP:
		return r.problemWithHTTP(o)
	case r.Scheme != scheme.HTTPS && !r.Is(parsed.App):
		return "the scheme is not https, http or an app's"
	}
	return ""
}

func (r registration) problemWithHTTP(o Options) string {
	staysOnThisMachine := r.isLoopbackHTTP() || strings.HasSuffix(r.HostText(), ".localhost") // RFC 6761 section 6.3
	_, port := hostname.SplitPort(r.authority)
	switch {
	case !staysOnThisMachine && !o.AllowHTTP:
		return "http is only for a loopback address or localhost; register it with https, or set oauth.Options.AllowHTTP"
	case port == ":" || strings.HasPrefix(port, ":0"):
		return "the port is empty or has a leading zero; write it plainly, or leave it out"
	}
	return ""
}

// startsWithHostAndPort tells "localhost:3000/callback", whose host has the form of a scheme,
// from an app's URI such as "myapp:1".
func startsWithHostAndPort(text string) bool {
	authority, _, hasPath := strings.Cut(text, "/")
	host, digits := hostname.SplitPort(authority)
	port, hasPort := hostname.ParsePort(strings.TrimPrefix(digits, ":"))
	if !hasPort {
		return false
	}
	const lowestWebPort = 80
	isPlainlyHost := strings.EqualFold(host, "localhost") || strings.ContainsAny(host, ".[")
	isService := hasPath && port >= lowestWebPort // as in "web:3000/callback"
	return isPlainlyHost || isService
}
