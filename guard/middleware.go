package guard

import (
	"bufio"
	"io"
	"maps"
	"net"
	"net/http"
	"slices"
	"strings"
)

// Middleware checks the Location of each 3xx response, and each Refresh header, that
// next writes. An allowed target is replaced by its canonical text. A refused one is
// replaced by the fallback, and the body, which may repeat it, is dropped. Other
// responses pass untouched.
//
// Of several headers with one name, one is sent: the fallback if any is refused, and
// otherwise the first.
func (g Redirector) Middleware(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		guarded := &responseWriter{ResponseWriter: w, guard: &g, request: r}
		// A handler that writes nothing, or panics, leaves its headers for others to send.
		defer guarded.commit(http.StatusOK)
		next.ServeHTTP(guarded, r)
	})
}

type responseWriter struct {
	http.ResponseWriter
	guard     *Redirector
	request   *http.Request
	committed bool // the headers were checked for the last time
	dropBody  bool
}

// commit checks the headers before they are sent with a status.
func (w *responseWriter) commit(code int) {
	if w.committed {
		return
	}
	// More headers follow an informational response.
	w.committed = code >= http.StatusOK || code == http.StatusSwitchingProtocols
	if isRedirect(code) {
		w.replace("Location", w.checkTarget)
	}
	w.replace("Refresh", w.checkRefresh)
	if w.dropBody {
		for _, name := range [...]string{"Content-Length", "Content-Encoding", "Content-Type", "Etag"} {
			takeHeader(w.Header(), name)
		}
	}
}

// replace leaves one checked value of a header. Browsers join several into one text
// that nobody has checked.
func (w *responseWriter) replace(name string, check func(string) (string, bool)) {
	refused := false
	for i, value := range takeHeader(w.Header(), name) {
		checked, ok := check(value)
		if i == 0 || !ok && !refused {
			w.Header().Set(name, checked)
		}
		refused = refused || !ok
	}
	w.dropBody = w.dropBody || refused
}

func (w *responseWriter) checkTarget(target string) (string, bool) {
	if target == w.guard.fallback() {
		return target, true // as Redirect writes it within the middleware
	}
	return w.guard.check(w.request, target)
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

// takeHeader removes a header and returns its values. A handler can write the map
// directly, under a key in any letter case or with spaces around it.
func takeHeader(h http.Header, name string) []string {
	var found http.Header
	for key, values := range h {
		if strings.EqualFold(strings.TrimSpace(key), name) {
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
	w.commit(code)
	w.ResponseWriter.WriteHeader(code)
}

// body returns where the body goes. It sends the checked headers before a dropped body,
// so that the handler cannot change them afterwards.
func (w *responseWriter) body() io.Writer {
	if !w.committed {
		if w.commit(http.StatusOK); w.dropBody {
			w.ResponseWriter.WriteHeader(http.StatusOK)
		}
	}
	if w.dropBody {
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
	if !w.committed {
		w.WriteHeader(http.StatusOK)
	}
	return http.NewResponseController(w.ResponseWriter).Flush()
}

func (w *responseWriter) Hijack() (net.Conn, *bufio.ReadWriter, error) {
	conn, buffered, err := http.NewResponseController(w.ResponseWriter).Hijack()
	w.committed = w.committed || err == nil
	return conn, buffered, err
}

// Unwrap lets http.ResponseController reach the deadlines and full duplex.
func (w *responseWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
