package guard

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"net/http/httptrace"
	"os"
	"sync"
	"sync/atomic"
	"time"
)

// This file bounds the two waits that net/http may leave open: for the handshakes of a connection,
// and for the headers of a response. A ReverseProxy uses the transport without client.Timeout.

const never = time.Duration(math.MaxInt64)

// handshakes ends each connection that is not ready in time. net/http lets the socks5, CONNECT and
// TLS handshakes go on after their request has ended, and bounds only some of them.
//
// net/http tells us that a connection is ready only by giving it to a request. So a spare
// connection, which no request ever gets, ends at the same time.
type handshakes struct {
	mu     sync.Mutex
	timers map[net.Conn]*time.Timer
}

func (h *handshakes) start(conn net.Conn, deadline time.Time) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.timers[conn] = time.AfterFunc(time.Until(deadline), func() {
		// It cannot happen that this is false, unless a request gets the connection at this very moment.
		if h.stop(conn) {
			_ = conn.SetDeadline(deadline) // which fails only if conn is closed already
		}
	})
}

// stop reports whether conn was still in its handshakes. It never touches conn, which HTTP/2 shares.
func (h *handshakes) stop(conn net.Conn) bool {
	if secured, ok := conn.(*tls.Conn); ok {
		return h.stop(secured.NetConn())
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	timer, waiting := h.timers[conn]
	if waiting {
		timer.Stop()
		delete(h.timers, conn)
	}
	return waiting
}

// roundTrip sends r within the limits of ClientOptions.Timeout.
func (h *handshakes) roundTrip(next *http.Transport, r *http.Request, limit time.Duration) (response *http.Response, err error) {
	var connected atomic.Bool
	r = r.WithContext(httptrace.WithClientTrace(r.Context(), &httptrace.ClientTrace{
		GetConn: func(string) { connected.Store(false) }, // net/http may try a second connection
		GotConn: func(info httptrace.GotConnInfo) {
			connected.Store(true)
			h.stop(info.Conn)
		},
	}))
	_, hasDeadline := r.Context().Deadline()
	if hasDeadline || next.ResponseHeaderTimeout > 0 {
		response, err = next.RoundTrip(r)
	} else {
		response, err = awaitHeaders(next, r, limit)
	}
	if !connected.Load() && errors.Is(err, os.ErrDeadlineExceeded) {
		return nil, timeoutError{fmt.Errorf("guard: no connection was ready within the %v of ClientOptions.Timeout: %w", limit, err)}
	}
	return response, err
}

// awaitHeaders is Transport.ResponseHeaderTimeout for one request. Setting that field would also
// cut short the requests that have a longer deadline of their own.
func awaitHeaders(next *http.Transport, r *http.Request, limit time.Duration) (*http.Response, error) {
	ctx, release := context.WithCancel(r.Context())
	var settled atomic.Bool // by the response or by the timer, whichever comes first
	timer := time.AfterFunc(never, func() {
		if !settled.Swap(true) {
			release()
		}
	})
	defer timer.Stop()
	response, err := next.RoundTrip(r.WithContext(httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		GetConn:      func(string) { timer.Stop() }, // net/http may send the request again
		WroteRequest: func(httptrace.WroteRequestInfo) { timer.Reset(limit) },
	})))
	timedOut := settled.Swap(true)
	if timedOut {
		// It cannot happen that there is a response, unless it came at the very moment of the time-out.
		if err == nil {
			_ = response.Body.Close()
		}
		return nil, timeoutError{fmt.Errorf("guard: no response came within the %v of ClientOptions.Timeout", limit)}
	}
	bodyNeedsContext := err == nil && response.Body != http.NoBody && response.StatusCode != http.StatusSwitchingProtocols
	if !bodyNeedsContext {
		release()
		return response, err
	}
	response.Body = releasingBody{response.Body, release}
	return response, nil
}

// A releasingBody frees the context of awaitHeaders, which the caller's context holds until then.
type releasingBody struct {
	io.ReadCloser
	release context.CancelFunc
}

func (b releasingBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if errors.Is(err, io.EOF) {
		b.release()
	}
	return n, err
}

func (b releasingBody) Close() error {
	defer b.release()
	return b.ReadCloser.Close()
}

// A timeoutError is a net.Error, and context.DeadlineExceeded to errors.Is, as that of http.Client is.
type timeoutError struct{ error }

func (e timeoutError) Unwrap() error      { return e.error }
func (timeoutError) Is(target error) bool { return target == context.DeadlineExceeded }
func (timeoutError) Timeout() bool        { return true }
func (timeoutError) Temporary() bool      { return true }
