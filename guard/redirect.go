package guard

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// A Redirector prevents open redirects. It redirects only to targets that Allow matches, and sends all
// others to Fallback. The zero Redirector sends every redirect to "/".
type Redirector struct {
	Allow verdict.Classifier

	// Context sets the mode and the base URL. With no Base, a target such as "edit" or "?page=2" is
	// resolved against the path and query of the request. The Host header is never used.
	Context urlvalue.Context

	// Fallback is where a refused or empty target goes. If it is empty, it is "/". It is not checked,
	// and is written as it is.
	Fallback string

	// OnRefuse, if set, is called with the error for each refused target. It is not called for an empty
	// target.
	OnRefuse func(*http.Request, error)
}

// Redirect answers r with a redirect to target if that is allowed, and otherwise to the fallback. It
// writes the target in normalized form, but does not percent-encode characters that a browser leaves as
// they are. It writes no body. A code outside 300 to 399 becomes 302.
func (g Redirector) Redirect(w http.ResponseWriter, r *http.Request, target string, code int) {
	if !isRedirect(code) {
		code = http.StatusFound
	}
	location, _ := g.check(r, target, checkAsWritten)
	header := w.Header()
	takeHeader(header, "Location")
	// http.Redirect would rewrite the path after it was checked.
	header["Location"] = []string{location}
	w.WriteHeader(code)
}

func isRedirect(code int) bool { return code/100 == 3 }

// A targetCheck returns the canonical text of a target that is allowed.
type targetCheck func(allow node.Node, target urlvalue.Value) (string, error)

func checkAsWritten(allow node.Node, target urlvalue.Value) (string, error) {
	return allow.CheckedText(&target)
}

// check returns where to go instead of target, and whether target was allowed.
func (g Redirector) check(r *http.Request, target string, check targetCheck) (location string, ok bool) {
	trimmed := strings.TrimLeft(target, asciiSpace)
	if trimmed == "" {
		return g.fallback(), false
	}
	allow, context := node.Of(g.Allow), g.Context
	setBase(&context, allow, r, trimmed)
	v := allow.Parse(context, target)
	location, err := check(allow, v)
	if err != nil {
		g.refuse(r, err)
		return g.fallback(), false
	}
	matches := func(raw urlvalue.Value) bool {
		again, _ := check(allow, raw)
		return again == location
	}
	return onTheWire(location, &v, context.Base.Original(), matches), true
}

// forWritten returns the Redirector that checks a target which a handler has written. Machine mode
// refuses raw brackets, but Redirect itself keeps those of the page: "#top" on "/list?ids[]=1"
// becomes "/list?ids[]=1#top". If Machine mode objects to nothing else, Coder mode reads the target.
func (g Redirector) forWritten(r *http.Request, target string) Redirector {
	if g.Context.Mode != urlvalue.Machine {
		return g
	}
	allow, context := node.Of(g.Allow), g.Context
	setBase(&context, allow, r, "#") // a bare fragment takes the whole page
	strict := allow.Parse(context, escapeFromPage(target, context.Base.Original()))
	wellFormed := inspect.Open(&strict).Scheme != nil
	if wellFormed {
		g.Context.Mode = urlvalue.Coder
	}
	return g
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

// setBase gives a context the base URL for a target, which starts with no white space.
func setBase(context *urlvalue.Context, allow node.Node, r *http.Request, target string) {
	allow.Recognize(&context.Base)
	// A target takes only what it needs from the request, so the rest cannot spoil it.
	if strings.HasPrefix(target, "/") || inspect.HasBase(context) {
		return
	}
	// Fast path: a target with a scheme takes nothing from a base.
	if strings.HasPrefix(target, "https:") || strings.HasPrefix(target, "http:") {
		return
	}
	path, query, hasQuery := strings.Cut(requestTarget(r), "?")
	// After "/.", the path "//other.example/x" cannot be read as a host.
	page := "/./" + escapeExcept(strings.TrimPrefix(path, "/"), rawInPath)
	if hasQuery && strings.HasPrefix(target, "#") {
		page += "?" + escapeExcept(query, rawInQuery)
	}
	context.Base = urlvalue.Parse(page)
}

// requestTarget returns the path and query that the client sent, against which it will
// resolve a Location. Handlers such as http.StripPrefix change r.URL, but not RequestURI.
func requestTarget(r *http.Request) string {
	switch {
	case r == nil || r.URL == nil:
		return "/"
	case strings.HasPrefix(r.RequestURI, "/"):
		return r.RequestURI
	case r.RequestURI == "": // the request came from no server
		// Behind a stand-in host, the path starts with a slash and cannot be taken for an authority.
		_, _, target := cutAuthority(urlText(&url.URL{Host: "host", Path: r.URL.Path, RawPath: r.URL.RawPath, RawQuery: r.URL.RawQuery}))
		return target
	}
	before, _, after := cutAuthority(r.RequestURI)
	if before != "" { // the request line has a whole URL, as one for a proxy does
		return after
	}
	return "/" // for "OPTIONS *" and CONNECT
}
