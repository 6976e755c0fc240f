package guard

import (
	"net/http"

	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/classify/node"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// Middleware checks the redirects that next writes: the Location header of each 3xx response, and each
// Refresh header. An allowed target is normalized. A refused target is replaced by the fallback, and
// the body is dropped, because it may repeat the target. Other responses are not changed.
//
// If next sets one of these headers several times, only one value is sent. That is the fallback if any
// value is refused, and otherwise the first value.
//
// Like any wrapper of a ResponseWriter, the middleware keeps [http.MaxBytesReader] from closing the
// connection. Put [http.MaxBytesHandler] outside the middleware.
func (g Redirector) Middleware(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		guarded := &responseWriter{ResponseWriter: w, guard: &g, request: r}
		// A handler that writes nothing, or panics, leaves its headers for others to send.
		defer guarded.checkHeaders()
		next.ServeHTTP(guarded, r)
	})
}

// checkHeaders replaces the headers at every moment but a call of WriteHeader, and decides whether
// the body is dropped.
func (w *responseWriter) checkHeaders() {
	// Without a status from the handler, an outer wrapper may still make this a redirect.
	mayRedirect := w.redirects || !w.hasStatus
	repeatsRefusal := w.replaceHeaders(mayRedirect)
	w.dropBodyIf(repeatsRefusal)
}

// replaceHeaders replaces the Refresh header, and the Location if the response may redirect. It
// reports whether the body may repeat a target that was refused.
func (w *responseWriter) replaceHeaders(mayRedirect bool) (repeatsRefusal bool) {
	if w.hijacked {
		return false // the handler writes to the connection, and these headers are never sent
	}
	// Fast path: most responses have neither header, and one look at the keys shows that.
	if !hasLocationOrRefresh(w.Header()) {
		return false
	}
	locationAllowed := true
	if mayRedirect {
		locationAllowed = w.replace("Location", &w.location, w.checkTarget)
	}
	refreshAllowed := w.replace("Refresh", &w.refresh, w.checkRefresh)

	// Only the body of a redirect repeats its Location.
	refusedRedirect := w.redirects && !locationAllowed
	return refusedRedirect || !refreshAllowed
}

// dropBodyIf drops the body and the headers that describe it, unless the response has begun.
func (w *responseWriter) dropBodyIf(repeatsRefusal bool) {
	if !repeatsRefusal || w.started {
		return
	}
	w.dropBody = true
	for _, name := range headersOfBody {
		takeHeader(w.Header(), name)
	}
}

// headersOfBody describe a body, and so would be false once it is dropped.
var headersOfBody = [...]string{"Content-Length", "Content-Encoding", "Content-Type", "Etag"}

// A checkedHeader is what the last check left in a header.
type checkedHeader struct {
	value   string // "" until there is one
	refused bool   // the value is the fallback for a refused target
}

// replace leaves one checked value of a header, and reports whether all that the handler wrote were
// allowed. Browsers join several into one text that nobody has checked.
//
// Check returns what to send instead of a value, and whether the value was allowed.
func (w *responseWriter) replace(name string, checked *checkedHeader, check func(string) (string, bool)) (allowed bool) {
	header := w.Header()
	if isChecked(header, name, checked.value) {
		stillHasFallback := checked.refused && header.Get(name) != ""
		return !stillHasFallback
	}
	values := takeHeader(header, name)
	if len(values) == 0 {
		return true
	}
	safe, allowed := checkEach(values, check)
	// A plain server has sent the earlier value by now, so that is kept before the fallback.
	hasSentOne := w.started && checked.value != ""
	if allowed || !hasSentOne {
		*checked = checkedHeader{value: safe, refused: !allowed}
	}
	header.Set(name, checked.value)
	return allowed
}

// checkEach returns what to send for the first value that is refused, or else for the first value.
// It checks them all, so that OnRefuse is told of each refusal.
func checkEach(values []string, check func(string) (string, bool)) (safe string, allowed bool) {
	safe, allowed = check(values[0])
	for _, value := range values[1:] {
		replacement, ok := check(value)
		isFirstRefusal := allowed && !ok
		if isFirstRefusal {
			safe, allowed = replacement, false
		}
	}
	return safe, allowed
}

func (w *responseWriter) checkTarget(target string) (string, bool) {
	if target == w.guard.fallback() {
		return target, true // as Redirect writes it within the middleware
	}
	return w.guard.forWritten(w.request, target).check(w.request, target, w.checkResolved)
}

// checkResolved is checkAsWritten for a target that Redirect may have resolved against
// the Base already. On the Base's own origin, "https://site.example/a" is "/a".
func (w *responseWriter) checkResolved(allow node.Node, target urlvalue.Value) (string, error) {
	safe, asWritten := checkAsWritten(allow, target)
	if asWritten == nil {
		return safe, nil
	}
	base := inspect.Open(&w.guard.Context.Base)
	onThisSite := inspect.Open(&target).ReadAsRelativeTo(base)
	// Fast path: the target is unchanged, and would be refused again.
	if !onThisSite {
		return "", asWritten
	}
	safe, asRelative := checkAsWritten(allow, target)
	if asRelative != nil {
		return "", asWritten
	}
	return safe, nil
}

func (w *responseWriter) checkRefresh(value string) (string, bool) {
	delay, target, err := parseRefresh(value)
	if err != nil {
		w.guard.refuse(w.request, err)
		return formatRefresh("0", w.guard.fallback()), false
	}
	if target == "" {
		return delay, true // the page reloads itself
	}
	location, ok := w.checkTarget(target)
	return formatRefresh(delay, location), ok
}
