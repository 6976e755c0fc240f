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

// dials holds the connections that were dialled for one request. Each starts with a deadline,
// because net/http lets the socks5, CONNECT and TLS handshakes go on after their request has
// ended, and bounds only some of them.
type dials struct {
	mu    sync.Mutex
	conns []net.Conn
}

func (d *dials) add(conn net.Conn, deadline time.Time) {
	_ = conn.SetDeadline(deadline) // which fails only on a closed connection
	d.mu.Lock()
	defer d.mu.Unlock()
	d.conns = append(d.conns, conn)
}

// handshakeDone lifts the deadline of a new HTTP/2 connection, even if its request has given up.
// net/http would hand the next request the error of an HTTP/2 connection that ended unused.
func (d *dials) handshakeDone(state tls.ConnectionState, _ error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	// A trace does not say which of several connections is meant. Those wait for liftDeadline.
	if state.NegotiatedProtocol == "h2" && len(d.conns) == 1 {
		_ = d.conns[0].SetDeadline(time.Time{})
	}
}

// liftDeadline is for a connection that a request has got, and whose handshakes are therefore over.
// An HTTP/2 connection that is in use is left alone: its deadline is that of WriteByteTimeout.
func liftDeadline(info httptrace.GotConnInfo, pool *http.Transport) {
	secured, isTLS := info.Conn.(*tls.Conn)
	negotiatedHTTP2 := isTLS && secured.ConnectionState().NegotiatedProtocol == "h2"
	onlyHTTP2 := pool.Protocols != nil && !pool.Protocols.HTTP1()
	isHTTP2 := negotiatedHTTP2 || onlyHTTP2
	if !isHTTP2 || !info.Reused {
		_ = info.Conn.SetDeadline(time.Time{}) // if it is closed, the request will say so
	}
}

// sendWithin sends r within the limits of ClientOptions.Timeout.
func sendWithin(limit time.Duration, next *http.Transport, r *http.Request) (response *http.Response, err error) {
	var connected atomic.Bool
	r = r.WithContext(httptrace.WithClientTrace(r.Context(), &httptrace.ClientTrace{
		GetConn:          func(string) { connected.Store(false) }, // net/http may try a second connection
		TLSHandshakeDone: routeOf(r.Context()).dials.handshakeDone,
		GotConn: func(info httptrace.GotConnInfo) {
			connected.Store(true)
			liftDeadline(info, next)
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
func awaitHeaders(next http.RoundTripper, r *http.Request, limit time.Duration) (*http.Response, error) {
	ctx, release := context.WithCancel(r.Context())
	var settled atomic.Bool // by the response or by the timer, whichever comes first
	timer := time.AfterFunc(never, func() {
		if !settled.Swap(true) {
			release()
		}
	})
	defer timer.Stop()
	response, err := next.RoundTrip(r.WithContext(httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
		WroteRequest: func(httptrace.WroteRequestInfo) { timer.Reset(limit) },
		// net/http may send the request again, and a resolver that speaks HTTP calls these hooks too.
		GetConn: func(string) { timer.Stop() },
		GotConn: func(httptrace.GotConnInfo) { timer.Stop() },
	})))
	timedOut := settled.Swap(true)
	if timedOut {
		if err == nil { // the response came at the very moment of the time-out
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
