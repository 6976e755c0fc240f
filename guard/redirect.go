package guard

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/fault"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Redirector redirects only to targets that a classifier matches. The zero
// Redirector sends every redirect to "/".
type Redirector struct {
	Allow verdict.Classifier

	// Context says how targets are read. If it has no Base, a target such as "edit"
	// or "?page=2" resolves against the request's path. The Host header is never used.
	Context urlvalue.Context

	// Fallback is where a refused or empty target goes; "" is "/". It is trusted, and
	// written as it is.
	Fallback string

	// OnRefuse, if not nil, is told of each refused target. An empty target is no refusal.
	OnRefuse func(*http.Request, error)
}

// Redirect answers r with a redirect to the canonical text of target, or to the
// fallback. It writes no body. A code outside 300 to 399 becomes 302.
func (g Redirector) Redirect(w http.ResponseWriter, r *http.Request, target string, code int) {
	if !isRedirect(code) {
		code = http.StatusFound
	}
	location, _ := g.check(r, target)
	takeHeader(w.Header(), "Location")
	// http.Redirect would rewrite the path after it was checked.
	w.Header().Set("Location", location)
	w.WriteHeader(code)
}

func isRedirect(code int) bool { return code/100 == 3 }

// check returns where to go instead of target, and whether target was allowed.
func (g Redirector) check(r *http.Request, target string) (location string, ok bool) {
	if strings.Trim(target, asciiSpace) == "" {
		return g.fallback(), false
	}
	location, err := urlclassifier.Check(g.Allow, g.parse(r, target))
	if err != nil {
		g.refuse(r, err)
		return g.fallback(), false
	}
	return location, true
}

func (g Redirector) refuse(r *http.Request, err error) {
	if g.OnRefuse != nil {
		g.OnRefuse(r, err)
	}
}

func (g Redirector) fallback() string {
	if g.Fallback == "" {
		return "/"
	}
	return g.Fallback
}

func (g Redirector) parse(r *http.Request, target string) urlvalue.Value {
	context := g.Context
	// A rooted target needs no base, so an odd request path cannot spoil it.
	rooted := strings.HasPrefix(strings.TrimLeft(target, asciiSpace), "/")
	if !rooted && inspect.Open(&context.Base).Fault() == fault.NoURL {
		// After "/.", the path "//other.example/x" cannot be read as a host.
		context.Base = urlvalue.Parse("/./" + strings.TrimPrefix(requestPath(r), "/"))
	}
	return context.Parse(target)
}

// requestPath returns the path that the client asked for, which is longer than r.URL's
// behind http.StripPrefix.
func requestPath(r *http.Request) string {
	if r == nil || r.URL == nil {
		return "/"
	}
	path := r.URL.EscapedPath()
	if asked, err := url.ParseRequestURI(r.RequestURI); err == nil && strings.HasSuffix(asked.EscapedPath(), path) {
		return asked.EscapedPath()
	}
	return path
}
