package guard

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"sync"
	"time"
)

// A transport sees every request of a client, the redirects too, whatever its CheckRedirect says.
type transport struct {
	*gate
	client   *http.Client    // that NewClient returned, for its Jar
	template *http.Transport // of each pool; it sends nothing itself

	mu    sync.Mutex
	pools map[pool]*http.Transport
}

func newTransport(g *gate, client *http.Client) *transport {
	t := &transport{gate: g, client: client, template: withDefaults(g.opts.Transport)}
	t.pools = map[pool]*http.Transport{{}: t.newPool(pool{}, nil)}
	return t
}

// RoundTrip bounds the wait for the headers itself, because a ReverseProxy and others use the
// transport without the client and its Timeout.
func (t *transport) RoundTrip(r *http.Request) (*http.Response, error) {
	ctx, cancel := context.WithCancelCause(r.Context())
	release := func() { cancel(nil) }
	timeout := &timeoutError{t.opts.Timeout}
	timer := time.AfterFunc(t.opts.Timeout, func() { cancel(timeout) })
	response, err := t.send(r.WithContext(liftingDeadline(ctx)))
	inTime := timer.Stop()
	switch {
	case err != nil && errors.Is(context.Cause(ctx), timeout):
		return nil, timeout
	case err != nil:
		release()
		return nil, err
	case !inTime: // the body has been cancelled
		_ = response.Body.Close()
		return nil, timeout
	}
	if response.StatusCode == http.StatusSwitchingProtocols {
		release() // the connection is no longer net/http's
		return upgraded(r, response)
	}
	response.Body = guardBody(response.Body, t.opts.MaxBodyBytes, release)
	return response, nil
}

// send checks a request, and sends the one that was classified in its place.
func (t *transport) send(r *http.Request) (*http.Response, error) {
	checked, route, err := t.admit(r, urlText(cmp.Or(r.URL, &url.URL{Scheme: "https"})))
	if err != nil {
		if r.Body != nil {
			_ = r.Body.Close() // a RoundTripper must, and the refusal is the error to report
		}
		return nil, err
	}
	exchangeCookies(t.client.Jar, r, checked)
	response, err := t.poolFor(route).RoundTrip(checked)
	if err != nil {
		return nil, err
	}
	pinLocation(response, r.URL, checked.URL)
	pinCookiePaths(response, r.URL, checked.URL)
	return response, nil
}

// upgraded returns a response whose body is the connection, which no limit applies to. So a
// server must not get that by itself.
func upgraded(r *http.Request, response *http.Response) (*http.Response, error) {
	if r.Header.Get("Upgrade") == "" {
		_ = response.Body.Close() // the server's fault is the error to report
		return nil, errors.New("guard: the server switched protocols, though the request did not ask for that")
	}
	return response, nil
}

// CloseIdleConnections serves the client's method of that name.
func (t *transport) CloseIdleConnections() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, next := range t.pools {
		next.CloseIdleConnections()
	}
}

// A timeoutError is a net.Error, and context.DeadlineExceeded to errors.Is, as that of http.Client is.
type timeoutError struct{ after time.Duration }

func (e *timeoutError) Error() string {
	return fmt.Sprintf("guard: no response came within the %v of ClientOptions.Timeout", e.after)
}

func (*timeoutError) Unwrap() error   { return context.DeadlineExceeded }
func (*timeoutError) Timeout() bool   { return true }
func (*timeoutError) Temporary() bool { return true }
