package guard_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

func TestThroughAProxy(t *testing.T) {
	plain, tlsServer, dns := started(t), secure(t), newNameServer(t)
	dns.set("good.example.com", "127.0.0.2")
	dns.set("mixed.example.com", "127.0.0.2", "127.0.0.3")
	dns.set("proxy.example.com", "127.0.0.1")
	for i, start := range []func(*httptest.Server){(*httptest.Server).Start, (*httptest.Server).StartTLS} {
		t.Run([]string{"http", "https"}[i], func(t *testing.T) {
			proxy := newProxy(t, plain, tlsServer)
			start(proxy.Server)
			// The proxy's own address is not allowed, and is even denied.
			opts := guard.ClientOptions{
				Proxy: through(proxy.named("proxy.example.com")), Resolver: dns.resolver, Transport: trusting(tlsServer, "h2", "http/1.1"),
				AllowAddrs: []netip.Prefix{netip.MustParsePrefix("127.0.0.2/32")}, DenyAddrs: loopback,
			}
			for protocol, server := range map[string]*recorder{"HTTP/1.1": plain, "HTTP/2.0": tlsServer} {
				good := server.named("good.example.com")
				refuses(t, opts, good+"/admin/a", urlclassifier.ErrNotAMatch, "path-denied", proxy, server)
				refuses(t, opts, server.named("mixed.example.com"), guard.ErrAddrNotAllowed, "127.0.0.3", proxy, server)
				refuses(t, opts, server.named("127.0.0.3"), guard.ErrAddrNotAllowed, "127.0.0.3", proxy, server)
				refuses(t, opts, server.named("unknown.example.com"), nil, "cannot be looked up", proxy, server)
				before := proxy.requests.Load()
				if got := fetches(t, opts, good+"/a/../b"); got != protocol+" good.example.com:"+server.port()+"/b" {
					t.Errorf("got %q", got)
				}
				_, err := get(guard.NewClient(anyHost, opts), good+"/?to="+server.named("mixed.example.com"))
				if !errors.Is(err, guard.ErrAddrNotAllowed) || proxy.requests.Load() != before+2 {
					t.Errorf("a hop: got %v after %d requests", err, proxy.requests.Load()-before)
				}
			}
		})
	}
}

func TestTheProxyIsNeverATarget(t *testing.T) {
	proxy, dns := newProxy(t), newNameServer(t)
	proxy.Start()
	dns.set("proxy.example.com", "127.0.0.1")
	dns.set("alias.example.com", "127.0.0.2")
	opts := guard.ClientOptions{Proxy: through(proxy.named("proxy.example.com")), Resolver: dns.resolver, AllowAddrs: loopback, Internal: anyHost}
	for _, host := range []string{"127.0.0.1", "[::ffff:127.0.0.1]", "PROXY.example.com.", "alias.example.com"} {
		refuses(t, opts, proxy.named(host), guard.ErrAddrNotAllowed, "the proxy itself", proxy)
	}
	opts.TrustProxy = true
	refuses(t, opts, proxy.named("proxy.example.com"), guard.ErrAddrNotAllowed, "the proxy itself", proxy)
}

// Preflight connects to nothing, so these addresses are only values.
func TestWhichTargetsOnTheProxysPortAreTheProxy(t *testing.T) {
	dns := newNameServer(t)
	for _, c := range []struct {
		proxy, target string
		trust         bool
		want          string
	}{
		{"8.8.8.8", "[64:ff9b::8.8.8.8]", false, "the proxy itself"},
		{"8.8.8.8", "8.8.4.4", false, "<nil>"},
		{"8.8.8.8", "127.0.0.1", false, "<nil>"},
		{"127.0.0.1", "8.8.8.8", false, "<nil>"},
		{"unknown.test", "8.8.8.8", false, "the proxy cannot be looked up"},
		{"unknown.test", "www.example.com", true, "<nil>"},
	} {
		t.Run(c.target+" through "+c.proxy, func(t *testing.T) {
			opts := guard.ClientOptions{Proxy: through("http://" + c.proxy), TrustProxy: c.trust, Resolver: dns.resolver, AllowAddrs: loopback}
			if _, err := guard.Preflight(t.Context(), anyHost, opts, "http://"+c.target); !strings.Contains(fmt.Sprint(err), c.want) {
				t.Errorf("got %v, want %s", err, c.want)
			}
		})
	}
}

func TestTrustProxyLeavesNoAddressUnchecked(t *testing.T) {
	server := started(t)
	proxy := newProxy(t, server)
	proxy.Start()
	opts := guard.ClientOptions{Proxy: through(proxy.URL), TrustProxy: true, Internal: anyHost, DenyAddrs: loopback}
	refuses(t, opts, server.URL, guard.ErrAddrNotAllowed, "DenyAddrs", proxy, server)
}

func TestAProxyThatIsDown(t *testing.T) {
	target, proxy := started(t), started(t)
	proxy.Close()
	for _, scheme := range []string{"http", "https", "socks5"} {
		t.Run(scheme, func(t *testing.T) {
			opts := guard.ClientOptions{Proxy: through(scheme + "://" + proxy.Listener.Addr().String()), AllowAddrs: loopback}
			if _, err := get(guard.NewClient(anyHost, opts), target.URL); !errors.Is(err, syscall.ECONNREFUSED) || isTimeout(err) {
				t.Errorf("got %v, want a refused connection", err)
			}
		})
	}
}

func TestTrustProxy(t *testing.T) {
	server, dns := started(t), newNameServer(t)
	proxy := newProxy(t, server)
	proxy.Start()
	opts := guard.ClientOptions{Proxy: through(proxy.URL), TrustProxy: true, Resolver: dns.resolver, Internal: allowlist.MustNew(server.named("jira.corp"))}
	for _, host := range []string{"localhost", "db.internal", "router.home.arpa", "127.0.0.1", "[::1]"} {
		refuses(t, opts, server.named(host), guard.ErrAddrNotAllowed, "Internal would allow it", proxy, server)
	}
	fetches(t, opts, server.named("www.example.com"))
	if fetches(t, opts, server.named("jira.corp")); server.requests.Load() != 2 || dns.queries.Load() != 0 {
		t.Errorf("%d requests and %d lookups", server.requests.Load(), dns.queries.Load())
	}
}

func TestWithNoProxyForARequestItIsCheckedAsAlways(t *testing.T) {
	server, dns := started(t), newNameServer(t)
	dns.set("direct.example.com", "127.0.0.1")
	opts := guard.ClientOptions{Proxy: http.ProxyURL(nil), TrustProxy: true, Resolver: dns.resolver}
	refuses(t, opts, server.named("direct.example.com"), guard.ErrAddrNotAllowed, "127.0.0.1", server)
	opts.AllowAddrs = loopback
	fetches(t, opts, server.named("direct.example.com"))
}

// runProxy starts a program on a free loopback port, and returns its address.
func runProxy(t *testing.T, name string, args func(port string) []string) string {
	path := testkit.Tool(t, name)
	reserved, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address := reserved.Addr().String()
	reserved.Close()
	cmd := exec.CommandContext(t.Context(), path, args(address[len("127.0.0.1:"):])...)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() }) // the end of the test has killed it
	eventually(t, name+" listens", func() bool {
		conn, err := net.Dial("tcp", address)
		return err == nil && conn.Close() == nil
	})
	return address
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

func worksThrough(t *testing.T, proxyURL string) {
	plain, tlsServer := started(t), secure(t)
	for protocol, server := range map[string]*recorder{"HTTP/1.1": plain, "HTTP/2.0": tlsServer} {
		opts := guard.ClientOptions{Proxy: through(proxyURL), Transport: trusting(tlsServer, "h2")}
		refuses(t, opts, server.URL, guard.ErrAddrNotAllowed, "127.0.0.1", server)
		opts.AllowAddrs = loopback
		if got := fetches(t, opts, server.URL+"/?to=/a%252Fb"); got != protocol+" "+server.Listener.Addr().String()+"/a%2Fb" {
			t.Errorf("got %q", got)
		}
		// Without its credentials the proxy lets nothing through, which shows that it is in the way.
		anonymous, _ := url.Parse(proxyURL)
		opts.Proxy = http.ProxyURL(anonymous)
		if _, _ = get(guard.NewClient(anyHost, opts), server.URL); server.requests.Load() != 2 {
			t.Errorf("%d requests arrived", server.requests.Load())
		}
	}
}

func TestThroughTinyproxy(t *testing.T) {
	worksThrough(t, "http://"+runProxy(t, "tinyproxy", func(port string) []string {
		file := filepath.Join(t.TempDir(), "tinyproxy.conf")
		settings := "Listen 127.0.0.1\nPort " + port + "\nAllow 127.0.0.1\nTimeout 30\nBasicAuth " + strings.Replace(proxyUser, ":", " ", 1) + "\n"
		if err := os.WriteFile(file, []byte(settings), 0o600); err != nil {
			t.Fatal(err)
		}
		return []string{"-d", "-c", file}
	}))
}

func TestThroughMicrosocks(t *testing.T) {
	user, password, _ := strings.Cut(proxyUser, ":")
	worksThrough(t, "socks5://"+runProxy(t, "microsocks", func(port string) []string { return []string{"-i", "127.0.0.1", "-p", port, "-u", user, "-P", password} }))
}

func TestCancellation(t *testing.T) {
	proxy, dns := newProxy(t), newNameServer(t)
	proxy.Start()
	for i, opts := range []guard.ClientOptions{{Resolver: dns.resolver}, {Resolver: dns.resolver, Proxy: through(proxy.URL)}} {
		t.Run([]string{"direct", "through a proxy"}[i], func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			time.AfterFunc(20*time.Millisecond, cancel)
			request, _ := http.NewRequestWithContext(ctx, http.MethodGet, "http://slow.test/", nil)
			client := guard.NewClient(anyHost, opts)
			response, err := client.Do(request)
			if client.CloseIdleConnections(); err == nil {
				response.Body.Close()
			}
			_, early := guard.Preflight(ctx, anyHost, opts, "http://slow.test/")
			if !errors.Is(err, context.Canceled) || !errors.Is(early, context.Canceled) || proxy.connections.Load() != 0 {
				t.Errorf("got %v and %v", err, early)
			}
		})
	}
}

// clientGoroutines counts the goroutines of any HTTP client's connections.
func clientGoroutines() int {
	return len(regexp.MustCompile(`persistConn\)\.(read|write)Loop\(|ClientConn\)\.readLoop\(|Transport\)\.dialConnFor\(`).FindAllString(allStacks(), -1))
}

func allStacks() string {
	stacks := make([]byte, 16<<20)
	return string(stacks[:runtime.Stack(stacks, true)])
}

func TestManyGoroutinesOnOneClient(t *testing.T) {
	plain, tlsServer, dns := started(t), secure(t), newNameServer(t)
	proxy := newProxy(t, plain, tlsServer)
	proxy.Start()
	dns.set("jira.example.com", "127.0.0.1")
	dns.set("bad.example.com", "127.0.0.1")
	before := clientGoroutines()
	client := guard.NewClient(anyHost, guard.ClientOptions{
		Internal: allowlist.MustNew("http*://jira.example.com:*"), Resolver: dns.resolver, Transport: trusting(tlsServer, "h2"), Credentials: true, MaxBodyBytes: 1000,
		Proxy: func(r *http.Request) (*url.URL, error) {
			if r.URL.Path == "/direct" {
				return nil, nil
			}
			return through(proxy.URL)(r)
		},
	})
	var group sync.WaitGroup
	for i := range 100 {
		group.Go(func() {
			server, path := []*recorder{plain, tlsServer}[i%2], []string{"/direct", "/proxied"}[i/2%2]
			for _, host := range []string{"jira", "bad", "jira"} {
				response, err := client.Get(server.named(fmt.Sprintf("user%d:pw@%s.example.com", i, host)) + path)
				var body []byte
				if err == nil {
					body, err = io.ReadAll(response.Body)
					response.Body.Close()
				}
				if host == "bad" && !errors.Is(err, guard.ErrAddrNotAllowed) || host == "jira" && !strings.HasSuffix(string(body), fmt.Sprintf("%s as user%d|pw", path, i)) {
					t.Errorf("%d, %s: got %q, %v", i, host, body, err)
				}
			}
		})
	}
	if group.Wait(); plain.requests.Load()+tlsServer.requests.Load() != 200 || clientGoroutines() == 0 {
		t.Errorf("%d requests arrived, and %d goroutines are seen", plain.requests.Load()+tlsServer.requests.Load(), clientGoroutines())
	}
	eventually(t, "no goroutine or connection is left", func() bool {
		client.CloseIdleConnections()
		return clientGoroutines() <= before && plain.open.Load()+tlsServer.open.Load()+proxy.open.Load() == 0
	})
}
