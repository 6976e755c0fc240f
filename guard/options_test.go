package guard_test

import (
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestNamesAreJudgedByTheirAddresses(t *testing.T) {
	server, dns := started(t), newNameServer(t)
	dns.set("good.test", "127.0.0.1")
	dns.set("bad.test", "127.0.0.2", "::1")
	dns.set("mixed.test", "::1", "127.0.0.2", "127.0.0.1")
	dns.set("empty.test")
	opts := guard.ClientOptions{AllowAddrs: loopback, Resolver: dns.resolver}
	refuses(t, opts, server.named("bad.test"), guard.ErrAddrNotAllowed, "not in AllowAddrs; Internal would allow it", server)
	refuses(t, opts, server.named("unknown.test"), nil, "no such host", server)
	refuses(t, opts, server.named("empty.test"), nil, "no such host", server)
	fetches(t, opts, server.named("good.test"))
	fetches(t, opts, server.named("mixed.test"))

	denying := opts
	denying.DenyAddrs, denying.Internal = loopback, anyHost
	refuses(t, denying, server.named("good.test"), guard.ErrAddrNotAllowed, "is in DenyAddrs", server)
	opts.Timeout = 50 * time.Millisecond
	refuses(t, opts, server.named("slow.test"), context.DeadlineExceeded, "", server)
}

func TestIPv6(t *testing.T) {
	listener, err := net.Listen("tcp", "[::1]:0")
	if err != nil {
		t.Skipf("this machine has no IPv6 loopback: %v", err)
	}
	server, dns := newRecorder(t), newNameServer(t)
	server.Listener.Close()
	server.Listener = listener
	server.Start()
	dns.set("six.test", "::1")
	for _, text := range []string{server.URL, "http://six.test:" + server.port()} {
		refuses(t, guard.ClientOptions{AllowAddrs: loopback, Resolver: dns.resolver}, text, guard.ErrAddrNotAllowed, "::1 is not public", server)
		fetches(t, guard.ClientOptions{AllowAddrs: []netip.Prefix{netip.MustParsePrefix("::1/128")}, Resolver: dns.resolver}, text)
	}
}

func TestAnAnswerThatChangesAfterPreflight(t *testing.T) {
	server, dns := started(t), newNameServer(t)
	opts := guard.ClientOptions{AllowAddrs: []netip.Prefix{netip.MustParsePrefix("127.0.0.2/32")}, Resolver: dns.resolver}
	dns.set("hook.test", "127.0.0.2")
	saved, err := guard.Preflight(t.Context(), anyHost, opts, " "+server.named("HOOK.test")+"/a/../b c")
	if saved != server.named("hook.test")+"/b%20c" {
		t.Fatalf("got %q, %v", saved, err)
	}
	dns.set("hook.test", "127.0.0.1")
	refuses(t, opts, saved, guard.ErrAddrNotAllowed, "127.0.0.1", server)
	for _, text := range []string{"", "not a url", "hook.test/a", "ftp://hook.test/"} {
		t.Run(text, func(t *testing.T) {
			if _, err := guard.Preflight(t.Context(), anyHost, opts, text); !errors.Is(err, urlclassifier.ErrNotAMatch) {
				t.Errorf("%q: got %v", text, err)
			}
		})
	}
}

func TestInternalOpensOneServiceAndLendsNoConnection(t *testing.T) {
	dns := newNameServer(t)
	dns.set("jira.example.com", "127.0.0.1")
	dns.set("other.example.com", "127.0.0.1")
	other, tlsServer := started(t), secure(t)
	for protocol, server := range map[string]*recorder{"HTTP/1.1": started(t), "HTTP/2.0": tlsServer} {
		t.Run(protocol, func(t *testing.T) {
			jira := server.named("jira.example.com")
			opts := guard.ClientOptions{Internal: allowlist.MustNew(jira+"/api/**", jira+"/admin/**"), Resolver: dns.resolver, Transport: trusting(tlsServer, "h2")}
			for _, text := range []string{jira + "/other", server.named("other.example.com") + "/api", server.URL + "/api", other.named("jira.example.com") + "/api"} {
				refuses(t, opts, text, guard.ErrAddrNotAllowed, "Internal would allow it", server, other)
			}
			refuses(t, opts, jira+"/admin/a", urlclassifier.ErrNotAMatch, "path-denied", server)

			client := guard.NewClient(anyHost, opts)
			for _, path := range []string{"/api/a", "/other", "/api/b", "/api/?to=/other"} {
				response, err := client.Get(jira + path)
				if strings.HasSuffix(path, "/other") != errors.Is(err, guard.ErrAddrNotAllowed) || err == nil && response.Proto != protocol {
					t.Errorf("%s over %s: got %v", path, protocol, err)
				}
				if err == nil {
					_, _ = io.Copy(io.Discard, response.Body)
					response.Body.Close()
				}
			}
			if client.CloseIdleConnections(); server.connections.Load() != 1 || server.requests.Load() != 3 {
				t.Errorf("%s: %d connections and %d requests", protocol, server.connections.Load(), server.requests.Load())
			}
		})
	}
}

func TestContradictoryOptionsFailEveryRequest(t *testing.T) {
	server := started(t)
	for cause, opts := range map[string]guard.ClientOptions{
		"no Proxy to trust":      {TrustProxy: true},
		"is negative":            {MaxBodyBytes: -1},
		"DenyAddrs[0]":           {DenyAddrs: []netip.Prefix{{}}},
		"as ClientOptions.Proxy": {Transport: &http.Transport{Proxy: through(server.URL)}},
		"give one like":          {Proxy: http.ProxyURL(&url.URL{Scheme: "http", Host: ":" + server.port()})},
		"not an http, https or":  {Proxy: through("ftp://127.0.0.1")},
		"cannot be parsed":       {Proxy: func(*http.Request) (*url.URL, error) { return url.Parse(server.named("u:secret@a b")) }},
	} {
		opts.AllowAddrs = loopback
		refuses(t, opts, server.URL, nil, cause, server)
	}
}

// tracing clones each request under a context of its own, as otelhttp does.
type tracing struct{ next http.RoundTripper }

func (w tracing) RoundTrip(r *http.Request) (*http.Response, error) {
	return w.next.RoundTrip(r.Clone(context.WithValue(r.Context(), w, "span")))
}

func TestAWrappedTransportKeepsEveryCheck(t *testing.T) {
	server, other := started(t), started(t)
	opts := guard.ClientOptions{Internal: allowlist.MustNew(server.URL), Credentials: true, MaxBodyBytes: 100}
	client := &http.Client{Transport: tracing{guard.NewClient(anyHost, opts).Transport}}
	for path, want := range map[string]error{
		"/": nil, "/admin/a": urlclassifier.ErrNotAMatch, "/?to=" + other.URL: guard.ErrAddrNotAllowed, "/" + strings.Repeat("a", 100): guard.ErrBodyTooLarge,
		"/?to=" + server.named("ann:pw@127.0.0.1"): urlclassifier.ErrInvalid,
	} {
		t.Run(path, func(t *testing.T) {
			if _, err := get(client, server.named("a:b@127.0.0.1")+path); !errors.Is(err, want) || other.connections.Load() != 0 {
				t.Errorf("%s: got %v", path, err)
			}
		})
	}
}

func TestDialer(t *testing.T) {
	server, dns := started(t), newNameServer(t)
	dns.set("mail.test", "127.0.0.1")
	address := "mail.test:" + server.port()
	for i, d := range []guard.Dialer{{}, {AllowAddrs: loopback, DenyAddrs: loopback}} {
		t.Run([]string{"the zero Dialer", "a denied address"}[i], func(t *testing.T) {
			d.Resolver = dns.resolver
			for _, to := range [][2]string{{"tcp", address}, {"udp4", address}, {"tcp", ":" + server.port()}, {"unix", filepath.Join(t.TempDir(), "socket")}} {
				if _, err := d.DialContext(t.Context(), to[0], to[1]); !errors.Is(err, guard.ErrAddrNotAllowed) || server.connections.Load() != 0 {
					t.Errorf("%v: got %v", to, err)
				}
			}
		})
	}
	d := guard.Dialer{AllowAddrs: loopback, Resolver: dns.resolver}
	if _, err := get(&http.Client{Transport: &http.Transport{DialContext: d.DialContext}}, "http://"+address); err != nil {
		t.Error(err)
	}
	d.DenyAddrs = []netip.Prefix{{}}
	if _, err := d.DialContext(t.Context(), "tcp", address); err == nil || !strings.Contains(err.Error(), "DenyAddrs[0]") {
		t.Errorf("a prefix that denies nothing: got %v", err)
	}
	d.DenyAddrs, d.Timeout = nil, 20*time.Millisecond
	if _, err := d.DialContext(t.Context(), "tcp", "slow.test:1"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

// Preflight connects to nothing, so this address is only a value.
func TestPreflightRefusesAZoneAsTheDialerDoes(t *testing.T) {
	zones := urlclassifier.Tolerate(anyHost, urlvalue.ZoneID)
	if _, err := guard.Preflight(t.Context(), zones, guard.ClientOptions{}, "http://[2606:4700::1%25eth0]/"); !errors.Is(err, guard.ErrAddrNotAllowed) {
		t.Errorf("got %v", err)
	}
}
