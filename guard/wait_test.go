package guard_test

// This file has servers that try to hold the client, and programs that use its transport alone.

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"net/http/httptrace"
	"os"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier/guard"
)

// silent returns the address of a listener that answers nothing, and a count of its open connections.
func silent(t *testing.T) (string, *atomic.Int32) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	var open atomic.Int32
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			open.Add(1)
			go func() { _, _ = io.Copy(io.Discard, conn); conn.Close(); open.Add(-1) }()
		}
	}()
	return listener.Addr().String(), &open
}

func isTimeout(err error) bool {
	netErr, ok := err.(net.Error) //nolint:errorlint // as url.Error asks
	return ok && netErr.Timeout()
}

func TestNoHandshakeOrWaitOutlastsTheTimeout(t *testing.T) {
	address, open := silent(t)
	transports := map[string]*http.Transport{"no transport": nil, "no limits": {TLSClientConfig: &tls.Config{}}, "a long TLS limit": {TLSHandshakeTimeout: time.Hour}}
	for _, proxy := range []string{"no", "http", "https", "socks5"} {
		for name, given := range transports {
			for _, scheme := range []string{"http", "https"} {
				t.Run(scheme+", "+proxy+" proxy, "+name, func(t *testing.T) {
					opts, target := guard.ClientOptions{AllowAddrs: loopback, Timeout: 15 * time.Millisecond, Transport: given}, address
					if proxy != "no" {
						opts.Proxy, target = through(proxy+"://"+address), started(t).Listener.Addr().String()
					}
					_, err := get(transportAlone(opts), scheme+"://"+target)
					if !isTimeout(err) || !errors.Is(err, context.DeadlineExceeded) {
						t.Errorf("got %v, want a time-out", err)
					}
				})
			}
		}
	}
	eventually(t, "every connection is closed", func() bool { return open.Load() == 0 })
}

// transportAlone returns a client that sets no deadline, as a ReverseProxy sets none.
func transportAlone(opts guard.ClientOptions) *http.Client {
	return &http.Client{Transport: guard.NewClient(anyHost, opts).Transport}
}

func TestTheTransportAloneBoundsALookupBehindAProxy(t *testing.T) {
	opts := guard.ClientOptions{Proxy: through(started(t).URL), Resolver: newNameServer(t).resolver, Timeout: 20 * time.Millisecond}
	if _, err := get(transportAlone(opts), "http://slow.test/"); !isTimeout(err) || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want a time-out", err)
	}
}

func TestTLSHandshakeTimeoutHoldsForAnHTTPSProxy(t *testing.T) {
	address, _ := silent(t)
	opts := guard.ClientOptions{
		AllowAddrs: loopback, Proxy: through("https://" + address), Timeout: time.Hour, Transport: &http.Transport{TLSHandshakeTimeout: 20 * time.Millisecond},
	}
	if _, err := get(transportAlone(opts), started(t).URL); !isTimeout(err) {
		t.Errorf("got %v, want a time-out", err)
	}
}

func TestTheWaitForTheHeaders(t *testing.T) {
	const timeout = 300 * time.Millisecond
	server := newRecorder(t)
	server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		if r.Method == http.MethodGet {
			time.Sleep(2 * timeout)
		}
		io.WriteString(w, "done")
	})
	server.Start()
	dns := newNameServer(t)
	dns.set("site.test", "127.0.0.1")
	// A resolver that speaks HTTP inherits the trace of the request that it works for.
	overHTTP := &net.Resolver{PreferGo: true, Dial: func(ctx context.Context, network, address string) (net.Conn, error) {
		if trace := httptrace.ContextClientTrace(ctx); trace != nil && trace.WroteRequest != nil {
			trace.WroteRequest(httptrace.WroteRequestInfo{})
		}
		return dns.resolver.Dial(ctx, network, address)
	}}
	for _, c := range []struct {
		name                         string
		clientTimeout, headerTimeout time.Duration
		upload, timesOut             bool
	}{
		{name: "ends after Timeout", timesOut: true},
		{name: "goes by the deadline of the request", clientTimeout: time.Minute},
		{name: "goes by ResponseHeaderTimeout", headerTimeout: time.Minute},
		{name: "starts at the end of the upload", upload: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Timeout: timeout, Resolver: overHTTP, Transport: &http.Transport{ResponseHeaderTimeout: c.headerTimeout}})
			client.Timeout = c.clientTimeout
			r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL, nil)
			if c.upload {
				slowly := readerFunc(func([]byte) (int, error) { time.Sleep(2 * timeout); return 0, io.EOF })
				r, _ = http.NewRequestWithContext(t.Context(), http.MethodPut, server.named("site.test"), slowly)
			}
			got, err := send(client, r)
			if c.timesOut && !isTimeout(err) || !c.timesOut && got != "done" {
				t.Errorf("got %q, %v", got, err)
			}
		})
	}
}

// An ownContext is of a type that package context does not know. So a goroutine watches it for each
// context that is derived from it, until that one is cancelled.
type ownContext struct {
	context.Context
	done chan struct{}
}

func (c ownContext) Done() <-chan struct{} { return c.done }

func derivedContexts() int { return strings.Count(allStacks(), "propagateCancel.func") }

func TestALongLivedContextKeepsNothingOfARequest(t *testing.T) {
	server, closed, upgrading := started(t), started(t), switching(t)
	closed.Close()
	for _, c := range []struct {
		name, method, url string
		finish            func(io.ReadCloser)
	}{
		{"the body is read", http.MethodGet, server.URL, func(body io.ReadCloser) { _, _ = io.Copy(io.Discard, body) }},
		{"the body is closed", http.MethodGet, server.URL, func(body io.ReadCloser) { body.Close() }},
		{"there is no body", http.MethodHead, server.URL, func(io.ReadCloser) {}},
		{"an upgrade", http.MethodGet, upgrading.URL + "?x", func(body io.ReadCloser) { body.Close() }},
		{"an error", http.MethodGet, closed.URL, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			ctx := ownContext{context.Background(), make(chan struct{})}
			r, _ := http.NewRequestWithContext(ctx, c.method, c.url, nil)
			r.Header.Set("Upgrade", "x")
			response, err := transportAlone(guard.ClientOptions{AllowAddrs: loopback}).Do(r)
			if err == nil {
				defer response.Body.Close()
				if response.ContentLength > 0 && c.method == http.MethodGet && derivedContexts() == 0 {
					t.Error("the context of an unread body is not seen")
				}
				c.finish(response.Body)
			}
			eventually(t, "no derived context is left", func() bool { return derivedContexts() == 0 })
		})
	}
}

// net/http keeps a connection whose request has ended, for the next request.
func TestASpareHTTP2ConnectionOutlastsTheTimeout(t *testing.T) {
	const timeout = 500 * time.Millisecond
	server := secure(t)
	client := transportAlone(guard.ClientOptions{AllowAddrs: loopback, Timeout: timeout, Transport: trusting(server, "h2")})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	givenUp := make(chan struct{})
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{TLSHandshakeStart: func() { cancel(); <-givenUp }})
	r, _ := http.NewRequestWithContext(ctx, http.MethodGet, server.URL, nil)
	_, err := client.Do(r) //nolint:bodyclose // there is no response
	close(givenUp)
	if !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	time.Sleep(timeout + 50*time.Millisecond)
	if _, err := get(client, server.URL); err != nil || server.connections.Load() != 1 {
		t.Errorf("got %v, on %d connections", err, server.connections.Load())
	}
}

// HTTP/2's WriteByteTimeout is a deadline on a connection that many requests share.
func TestARequestLeavesTheDeadlineOfASharedConnectionAlone(t *testing.T) {
	t.Run("over TLS", func(t *testing.T) {
		server := secure(t)
		leavesTheDeadline(t, server, trusting(server, "h2"))
	})
	t.Run("in clear", func(t *testing.T) {
		server := newRecorder(t)
		server.Config.Protocols = new(http.Protocols)
		server.Config.Protocols.SetUnencryptedHTTP2(true)
		server.Start()
		leavesTheDeadline(t, server, &http.Transport{Protocols: server.Config.Protocols})
	})
}

func leavesTheDeadline(t *testing.T, server *recorder, transport *http.Transport) {
	client := transportAlone(guard.ClientOptions{AllowAddrs: loopback, Transport: transport})
	defer client.CloseIdleConnections()
	var shared net.Conn
	// With a deadline, the context outlives the body, and so Body.Close waits until net/http has ended the
	// stream. A stream that ended later would see the failed write below, and close the connection first.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	ctx = httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{GotConn: func(info httptrace.GotConnInfo) { shared = info.Conn }})
	first, _ := http.NewRequestWithContext(ctx, http.MethodGet, server.URL, nil)
	response, err := client.Do(first)
	if err != nil {
		t.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, response.Body)
	response.Body.Close()
	if secured, ok := shared.(*tls.Conn); ok {
		shared = secured.NetConn()
	}
	if _, isTCP := shared.(*net.TCPConn); !isTCP {
		t.Error("a trace cannot reach the TCP connection")
	}

	_ = shared.SetWriteDeadline(time.Now())
	second, _ := http.NewRequestWithContext(t.Context(), http.MethodPost, server.URL, io.MultiReader(strings.NewReader("x")))
	_, err = send(client, second)
	if !errors.Is(err, os.ErrDeadlineExceeded) || strings.Contains(err.Error(), "ClientOptions.Timeout") {
		t.Errorf("got %v, want the error of the connection's own deadline", err)
	}
}

func TestTheTransportAloneLetsABodyAndItsConnectionOutlastTheTimeout(t *testing.T) {
	const timeout = 300 * time.Millisecond
	for i, h2 := range []bool{false, true} {
		t.Run([]string{"HTTP/1", "HTTP/2"}[i], func(t *testing.T) {
			s := newRecorder(t)
			s.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				w.(http.Flusher).Flush()
				time.Sleep(timeout + 50*time.Millisecond)
				io.WriteString(w, "late")
			})
			s.EnableHTTP2 = h2
			s.StartTLS()
			client := &http.Client{Transport: guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Timeout: timeout, Transport: trusting(s, "h2", "http/1.1")}).Transport}
			for range 2 {
				response, err := client.Get(s.URL)
				if err != nil {
					t.Fatal(err)
				}
				body, err := io.ReadAll(response.Body)
				if response.Body.Close(); string(body) != "late" || s.connections.Load() != 1 {
					t.Errorf("got %q, %v, on %d connections", body, err, s.connections.Load())
				}
			}
			client.CloseIdleConnections()
		})
	}
}
