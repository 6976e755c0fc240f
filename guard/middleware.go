package guard

import (
	"bufio"
	"io"
	"maps"
	"net"
	"net/http"
	"slices"
	"strings"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/classify/inspect"
	"github.com/urlclassifier/urlclassifier/internal/syntax/parsed"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

// Middleware checks the Location of each 3xx response, and each Refresh header, that
// next writes. An allowed target is replaced by its canonical text. A refused one is
// replaced by the fallback, and the body, which may repeat it, is dropped. Other
// responses pass untouched.
//
// Of several headers with one name, one is sent: the fallback if any is refused, and
// otherwise the first.
//
// Like any wrapper of a ResponseWriter, it keeps http.MaxBytesReader from telling the server
// to close the connection. Put http.MaxBytesHandler outside it.
func (g Redirector) Middleware(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		guarded := &responseWriter{ResponseWriter: w, guard: &g, request: r}
		// A handler that writes nothing, or panics, leaves its headers for others to send.
		defer guarded.checkHeaders()
		next.ServeHTTP(guarded, r)
	})
}

// A responseWriter checks the headers each time that it hands over to the writer below,
// because it cannot know when that sends them. Under http.TimeoutHandler they are read only
// when the handler returns, and on HTTP/2 a 101 is not the last status.
type responseWriter struct {
	http.ResponseWriter
	guard   *Redirector
	request *http.Request

	location, refresh string // the checked values; "" until there is one

	hasStatus bool // the handler has given a final status
	redirects bool // one of its statuses was a 3xx
	started   bool // the response has begun, so its body is no longer dropped for a late header
	hijacked  bool
	dropBody  bool
}

func (w *responseWriter) checkHeaders() {
	// Without a status from the handler, an outer wrapper may still make this a redirect.
	w.checkHeadersOf(w.redirects || !w.hasStatus)
}

func (w *responseWriter) checkHeadersOf(mayRedirect bool) {
	if w.hijacked {
		return
	}
	refusedLocation := mayRedirect && !w.replace("Location", &w.location, w.checkTarget)
	refusedRefresh := !w.replace("Refresh", &w.refresh, w.checkRefresh)
	if !w.started && (w.dropBody || refusedRefresh || refusedLocation && w.redirects) {
		w.dropBody = true
		for _, name := range [...]string{"Content-Length", "Content-Encoding", "Content-Type", "Etag"} {
			takeHeader(w.Header(), name)
		}
	}
}

// replace leaves one checked value of a header, and reports whether all were allowed.
// Browsers join several into one text that nobody has checked.
func (w *responseWriter) replace(name string, checked *string, check func(string) (string, bool)) (allowed bool) {
	header := w.Header()
	if isChecked(header, name, *checked) {
		return true
	}
	allowed, earlier := true, *checked
	for i, value := range takeHeader(header, name) {
		safe, ok := check(value)
		if !ok && w.started && earlier != "" {
			safe = earlier // as a plain server has sent it by now
		}
		if i == 0 || !ok && allowed {
			*checked = safe
			header.Set(name, safe)
		}
		allowed = allowed && ok
	}
	return allowed
}

// isChecked reports whether a header is absent, or has just the value that was checked.
func isChecked(h http.Header, name, checked string) bool {
	for key, values := range h {
		if namesHeader(key, name) && (key != name || len(values) != 1 || checked == "" || values[0] != checked) {
			return false
		}
	}
	return true
}

// namesHeader allows for a handler that writes the map directly, under a key in any letter
// case or with spaces around it.
func namesHeader(key, name string) bool { return strings.EqualFold(strings.TrimSpace(key), name) }

func (w *responseWriter) checkTarget(target string) (string, bool) {
	if target == w.guard.fallback() {
		return target, true // as Redirect writes it within the middleware
	}
	return w.guard.forWritten(w.request, target).check(w.request, target, w.checkResolved)
}

// checkResolved is urlclassifier.Check for a target that Redirect may have resolved against
// the Base already. On the Base's own origin, "https://site.example/a" is "/a".
func (w *responseWriter) checkResolved(allow verdict.Classifier, target urlvalue.Value) (string, error) {
	safe, err := urlclassifier.Check(allow, target)
	u, base := inspect.Open(&target), inspect.Open(&w.guard.Context.Base)
	if err == nil || !base.Valid() || !u.HasHost() || u.Scheme != base.Scheme || u.HostText() != base.HostText() ||
		u.Port != base.Port || u.User() != base.User() {
		return safe, err
	}
	u.Flags |= parsed.Relative | parsed.Inherited
	if safe, asRelative := urlclassifier.Check(allow, target); asRelative == nil {
		return safe, nil
	}
	return "", err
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

// takeHeader removes a header and returns its values.
func takeHeader(h http.Header, name string) []string {
	var found http.Header
	for key, values := range h {
		if namesHeader(key, name) {
			if found == nil {
				found = http.Header{}
			}
			found[key] = values
			delete(h, key)
		}
	}
	if found == nil {
		return nil
	}
	var values []string
	for _, key := range slices.Sorted(maps.Keys(found)) {
		values = append(values, found[key]...)
	}
	return values
}

func (w *responseWriter) WriteHeader(code int) {
	w.hasStatus = w.hasStatus || code >= http.StatusOK
	w.redirects = w.redirects || isRedirect(code)
	// No browser follows the Location of a 103, and the final status may be a 201 that needs it.
	w.checkHeadersOf(w.redirects)
	w.started = w.started || w.hasStatus
	w.ResponseWriter.WriteHeader(code)
}

// body checks the headers, and returns where the body goes.
func (w *responseWriter) body() io.Writer {
	if w.checkHeaders(); w.dropBody && !w.started {
		w.ResponseWriter.WriteHeader(http.StatusOK) // as the Write that is dropped would have
	}
	if w.started = true; w.dropBody {
		return io.Discard
	}
	return w.ResponseWriter
}

func (w *responseWriter) Write(b []byte) (int, error) { return w.body().Write(b) }

// ReadFrom keeps the server's sendfile within reach. The first bytes go through Write,
// because the server sends no headers for an empty source.
func (w *responseWriter) ReadFrom(r io.Reader) (int64, error) {
	const sniffLength = 512
	first, err := io.Copy(struct{ io.Writer }{w}, io.LimitReader(r, sniffLength))
	if err != nil || first < sniffLength {
		return first, err
	}
	rest, err := io.Copy(w.body(), r)
	return first + rest, err
}

func (w *responseWriter) Flush() { _ = w.FlushError() } // http.Flusher has no error

func (w *responseWriter) FlushError() error {
	w.body()
	return http.NewResponseController(w.ResponseWriter).Flush()
}

func (w *responseWriter) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	conn, buffered, err := http.NewResponseController(w.ResponseWriter).Hijack()
	w.hijacked = w.hijacked || err == nil
	return conn, buffered, err
}

// Unwrap lets http.ResponseController reach the deadlines and full duplex.
func (w *responseWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
