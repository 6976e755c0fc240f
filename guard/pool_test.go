package guard_test

import (
	"crypto/tls"
	"io"
	"net/http"
	"net/url"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// tenants starts a proxy that takes any user name, and returns options that give each query its own.
func tenants(t *testing.T, target *recorder) (*recorder, guard.ClientOptions) {
	proxy := newProxy(t, target)
	tunnel := proxy.Config.Handler
	proxy.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodConnect { // an http URL gets an empty page from the proxy itself
			r.Header.Set("Proxy-Authorization", proxyAuthorization)
			tunnel.ServeHTTP(w, r)
		}
	})
	proxy.Start()
	return proxy, guard.ClientOptions{AllowAddrs: loopback, Proxy: func(r *http.Request) (*url.URL, error) {
		return url.Parse(strings.Replace(proxy.URL, "://", "://tenant"+r.URL.RawQuery+"@", 1))
	}}
}

func fetchAs(t *testing.T, client *http.Client, target *recorder, tenant int) {
	t.Helper()
	response, err := client.Get(target.URL + "?" + strconv.Itoa(tenant))
	if err != nil {
		t.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, response.Body)
	response.Body.Close()
}

func TestEachOfManyProxiesKeepsItsTunnelUntilItIsClosed(t *testing.T) {
	proxies := 300
	if testing.Short() {
		proxies = 70
	}
	target := secure(t)
	proxy, opts := tenants(t, target)
	opts.Transport = trusting(target, "h2")
	opts.Transport.MaxIdleConns = 10 // which net/http does not hold HTTP/2 to
	client := guard.NewClient(anyHost, opts)

	var inUse []io.Closer
	for tenant := range proxies {
		response, err := client.Get(target.URL + "?" + strconv.Itoa(tenant))
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		inUse = append(inUse, response.Body)
	}
	for _, body := range inUse {
		body.Close()
	}
	for range 2 {
		runtime.GC() // a pool that has a connection must outlive this
		for tenant := range proxies {
			fetchAs(t, client, target, tenant)
		}
	}
	if got := int(proxy.connections.Load()); got != proxies {
		t.Errorf("%d tunnels were opened for %d proxies", got, proxies)
	}
	eventually(t, "every tunnel is closed", func() bool {
		client.CloseIdleConnections()
		return target.open.Load() == 0
	})
}

func TestMaxIdleConnsHoldsAcrossProxies(t *testing.T) {
	target := started(t)
	proxy, opts := tenants(t, target)
	opts.Transport = &http.Transport{MaxIdleConns: 3}
	client := guard.NewClient(anyHost, opts)
	defer client.CloseIdleConnections()
	for tenant := 1; tenant <= 20; tenant++ {
		fetchAs(t, client, target, tenant)
		fetchAs(t, client, target, 0) // which is never the one that has been idle longest
		runtime.GC()
	}
	fetchAs(t, client, target, 19)
	if got := proxy.connections.Load(); got != 21 {
		t.Errorf("%d connections were opened for 21 proxies", got)
	}
	eventually(t, "3 connections are open", func() bool { return proxy.open.Load() == 3 })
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
	for i := range 100 {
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
		t.Run(want, func(t *testing.T) {
			if body := fetches(t, opts, s.URL); !strings.HasPrefix(body, want) {
				t.Errorf("got %q", body)
			}
		})
	}
	opts.Transport = nil // the proxy's certificate is still checked
	_, err := get(guard.NewClient(anyHost, opts), plain.URL)
	testkit.ErrorHas(t, err, "certificate")
}
