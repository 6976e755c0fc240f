package guard

import (
	"bufio"
	"context"
	"io"
	"net"
	"net/http"
)

// A responseWriter checks the headers each time that it hands over to the writer below,
// because it cannot know when that sends them. Under http.TimeoutHandler they are read only
// when the handler returns, and on HTTP/2 a 101 is not the last status.
//
// This file says when the headers are checked, and middleware.go says how.
type responseWriter struct {
	http.ResponseWriter
	guard   *Redirector
	request *http.Request

	location, refresh checkedHeader

	hasStatus bool // the handler has given a final status
	redirects bool // one of its statuses was a 3xx
	started   bool // the response has begun, so its body is no longer dropped for a late header
	hijacked  bool
	dropBody  bool
}

func (w *responseWriter) WriteHeader(code int) {
	isFinal := code >= http.StatusOK
	if isRedirect(code) {
		w.redirects = true
	}
	// No browser follows the Location of a 103, and the final status may be a 201 that needs it.
	repeatsRefusal := w.replaceHeaders(w.redirects)
	if isFinal { // a 103 has no body, and the handler may remove its headers again
		w.dropBodyIf(repeatsRefusal)
		w.hasStatus = true
		w.started = true
	}
	w.ResponseWriter.WriteHeader(code)
}

// body checks the headers, and returns where the body goes.
func (w *responseWriter) body() io.Writer {
	w.checkHeaders()
	if w.dropBody && !w.started {
		w.ResponseWriter.WriteHeader(http.StatusOK) // as the Write that is dropped would have
	}
	w.started = true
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
	hasEnded := first < sniffLength
	if err != nil || hasEnded {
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
	if err == nil {
		w.hijacked = true
	}
	return conn, buffered, err
}

// CloseNotify is deprecated in net/http, but gin's Context.Stream panics on a writer that lacks it.
// If no writer below can serve it, the end of the request's context stands in.
func (w *responseWriter) CloseNotify() <-chan bool {
	if closed := closeNotifyOf(w.ResponseWriter); closed != nil {
		return closed
	}
	closed := make(chan bool, 1)
	context.AfterFunc(w.request.Context(), func() { closed <- true })
	return closed
}

// closeNotifyOf returns the channel of the first writer from w down that has CloseNotify, or nil.
func closeNotifyOf(w http.ResponseWriter) <-chan bool {
	// gin's writer always has the method, and panics in it if the writer below gin has not.
	defer func() { _ = recover() }()
	for ; w != nil; w = unwrap(w) {
		if notifier, ok := w.(interface{ CloseNotify() <-chan bool }); ok {
			return notifier.CloseNotify()
		}
	}
	return nil
}

// unwrap returns the writer below w, as http.ResponseController finds it, or nil.
func unwrap(w http.ResponseWriter) http.ResponseWriter {
	if wrapper, ok := w.(interface{ Unwrap() http.ResponseWriter }); ok {
		return wrapper.Unwrap()
	}
	return nil
}

// Unwrap lets http.ResponseController reach the deadlines and full duplex.
func (w *responseWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
