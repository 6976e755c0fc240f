package guard_test

import (
	"crypto/tls"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
)

// This file has servers that try to hold the client, and programs that use its transport alone.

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
	for _, proxy := range []string{"", "http://", "https://", "socks5://"} {
		for _, given := range []*http.Transport{nil, {TLSClientConfig: &tls.Config{}}, {TLSHandshakeTimeout: time.Hour, ResponseHeaderTimeout: time.Hour}} {
			opts, target := guard.ClientOptions{AllowAddrs: loopback, Timeout: 30 * time.Millisecond, Transport: given}, address
			if proxy != "" {
				opts.Proxy, target = through(proxy+address), started(t).Listener.Addr().String()
			}
			for _, name := range []string{"http://", "https://"} {
				r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, name+target, nil)
				response, err := guard.NewClient(anyHost, opts).Transport.RoundTrip(r)
				if err == nil {
					response.Body.Close()
				}
				if !isTimeout(err) {
					t.Errorf("%s through %q: got %v", name, proxy, err)
				}
			}
		}
	}
	for deadline := time.Now().Add(5 * time.Second); open.Load() > 0; time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d connections are still open", open.Load())
		}
	}
}

func TestTheTransportAloneLetsABodyAndItsConnectionOutlastTheTimeout(t *testing.T) {
	const timeout = 300 * time.Millisecond
	for _, h2 := range []bool{false, true} {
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
	}
}

func TestAnUpgradedConnectionIsNoBody(t *testing.T) {
	s := newRecorder(t)
	s.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		conn, _, _ := http.NewResponseController(w).Hijack()
		defer conn.Close()
		io.WriteString(conn, "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: echo\r\n\r\n")
		all, _ := io.ReadAll(conn)
		_, _ = conn.Write(all)
	})
	s.Start()
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, MaxBodyBytes: 2})
	r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL, nil)
	r.Header = http.Header{"Connection": {"Upgrade"}, "Upgrade": {"echo"}}
	response, err := client.Transport.RoundTrip(r)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	io.WriteString(response.Body.(io.Writer), "more than two")
	err = response.Body.(interface{ CloseWrite() error }).CloseWrite()
	if echo, readErr := io.ReadAll(response.Body); string(echo) != "more than two" {
		t.Errorf("got %q, %v, %v", echo, err, readErr)
	}
	_, err = get(client, s.URL)
	urltest.ErrorHas(t, err, "did not ask")
}

func TestEachProxyHasItsOwnTunnels(t *testing.T) {
	target := secure(t)
	lenient, strict := newProxy(t, target), newProxy(t)
	lenient.Start()
	strict.Start()
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Transport: trusting(target, "h2"), Proxy: func(r *http.Request) (*url.URL, error) {
		if r.URL.Path == "/staff" {
			return through(lenient.URL)(r)
		}
		return url.Parse(strings.Replace(strict.URL, "://", "://tenant"+r.URL.RawQuery+"@", 1))
	}})
	defer client.CloseIdleConnections()
	for i := range 100 { // which is more proxies than are kept
		staff, err := client.Get(target.URL + "/staff")
		if err != nil || staff.ProtoMajor != 2 {
			t.Fatal(staff, err)
		}
		staff.Body.Close()
		if tenant, err := client.Get(target.URL + "/tenant?" + strconv.Itoa(i)); err == nil {
			tenant.Body.Close()
			t.Fatal("the tenant rode the staff's tunnel")
		}
	}
}

func TestAnHTTPSProxyThatOffersHTTP2(t *testing.T) {
	plain, target := started(t), secure(t)
	proxy := newProxy(t, plain, target)
	proxy.EnableHTTP2, proxy.TLS = true, &tls.Config{NextProtos: []string{"h2", "http/1.1"}}
	proxy.StartTLS()
	opts := guard.ClientOptions{AllowAddrs: loopback, Transport: trusting(target, "h2", "http/1.1"), Proxy: through(proxy.URL)}
	for s, want := range map[*recorder]string{plain: "HTTP/1.1 ", target: "HTTP/2.0 "} {
		if body := fetches(t, opts, s.URL); !strings.HasPrefix(body, want) {
			t.Errorf("got %q", body)
		}
	}
	opts.Transport = nil // the proxy's certificate is still checked
	_, err := get(guard.NewClient(anyHost, opts), plain.URL)
	urltest.ErrorHas(t, err, "certificate")
}
