package guard_test

// This file runs the exchanges of exchanges_test.go through a plain http.Client and through ours,
// and compares what the server received and what the caller got.

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier/guard"
)

// A setting is one way to run an exchange.
type setting struct{ protocol, route, use string }

func settings() (all []setting) {
	for _, protocol := range []string{"http", "https", "h2"} {
		for _, route := range []string{"direct", "proxy"} {
			for _, use := range []string{"client", "copy", "wrapped", "ReverseProxy"} {
				all = append(all, setting{protocol, route, use})
			}
		}
	}
	return all
}

func TestTheClientDoesWhatAPlainClientDoes(t *testing.T) {
	for _, e := range exchanges {
		t.Run(e.name, func(t *testing.T) {
			if e.slow && testing.Short() {
				t.Skip("this exchange must outlast the time-out")
			}
			var waiting sync.WaitGroup // t.Parallel would let only a few slow exchanges wait at once
			for _, s := range settings() {
				subtest := func() { t.Run(s.protocol+","+s.route+","+s.use, func(t *testing.T) { compare(t, e, s) }) }
				if e.slow {
					waiting.Go(subtest)
				} else {
					subtest()
				}
			}
			waiting.Wait()
		})
	}
}

func compare(t *testing.T, e exchange, s setting) {
	// On a busy machine, net/http gives up a connection whose writer has not reported within 50 ms.
	// So the number of connections, and nothing else, gets further tries.
	const tries = 3
	var plainConnections, ourConnections int32
	for range tries {
		var plain, ours string
		plain, plainConnections = record(t, e, s, newPlainClient)
		ours, ourConnections = record(t, e, s, newGuardedClient)
		if ours != plain {
			t.Fatalf("our client:\n%s\n\na plain client:\n%s", ours, plain)
		}
		if !strings.Contains(plain, e.shows) {
			t.Fatalf("the exchange does not show %q:\n%s", e.shows, plain)
		}
		if ourConnections == plainConnections {
			return
		}
	}
	t.Errorf("our client opens %d connections, and a plain client %d", ourConnections, plainConnections)
}

func newPlainClient(opts guard.ClientOptions) *http.Client {
	opts.Transport.Proxy = opts.Proxy
	return &http.Client{Transport: opts.Transport, Timeout: opts.Timeout}
}

func newGuardedClient(opts guard.ClientOptions) *http.Client { return guard.NewClient(anyHost, opts) }

// A run is one exchange in one setting, with its own servers.
type run struct {
	ctx    context.Context
	client *http.Client
	site   string        // the URL that paths are added to
	signal chan struct{} // for one side to wait for the other

	mu    sync.Mutex
	notes map[string][]string // by who saw it
}

func (r *run) note(who string, what ...any) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.notes[who] = append(r.notes[who], who+": "+fmt.Sprintln(what...))
}

type contextKey struct{}

var anyPort = regexp.MustCompile(`127\.0\.0\.1:\d+`)

// record runs an exchange after a login, and returns all that was seen and the number of connections.
func record(t *testing.T, e exchange, s setting, newClient func(guard.ClientOptions) *http.Client) (string, int32) {
	r := &run{ctx: context.WithValue(t.Context(), contextKey{}, "kept"), signal: make(chan struct{}), notes: map[string][]string{}}
	server := r.startServer(t, e, s.protocol)
	opts := guard.ClientOptions{AllowAddrs: loopback, Timeout: time.Minute, MaxBodyBytes: 1 << 20, Transport: &http.Transport{}}
	if s.protocol != "http" {
		opts.Transport = trusting(server)
		opts.Transport.ForceAttemptHTTP2 = s.protocol == "h2"
	}
	firstHop := server
	if s.route == "proxy" {
		firstHop = startKeepAliveProxy(t, server)
		opts.Proxy = through(firstHop.URL)
	}
	if e.slow {
		opts.Timeout = shortTimeout
	}
	if e.transport != nil {
		e.transport(opts.Transport)
	}
	client := newClient(opts)
	defer client.CloseIdleConnections()
	client.Jar, _ = cookiejar.New(nil)
	if e.client != nil {
		e.client(client)
	}

	r.client, r.site = client, server.URL
	r.fetch(r.request(http.MethodGet, "/login", nil))
	r.use(t, s.use)
	if e.client != nil {
		e.client(r.client)
	}
	e.call(r)

	r.mu.Lock()
	defer r.mu.Unlock()
	seen := slices.Concat(r.notes["server"], r.notes["ModifyResponse"], r.notes["caller"])
	return anyPort.ReplaceAllString(strings.Join(seen, ""), "SERVER"), firstHop.connections.Load()
}

func (r *run) startServer(t *testing.T, e exchange, protocol string) *recorder {
	server := newRecorder(t)
	server.Config.ErrorLog = log.New(io.Discard, "", 0)
	server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		// We send the canonical URL and its Host. So dot segments are resolved, and the Host is left out.
		target := request.URL.ResolveReference(&url.URL{}).RequestURI()
		r.note("server", request.Proto, request.Method, target, request.ContentLength, request.Header)
		w.Header()["Date"] = nil
		if target == "/login" {
			http.SetCookie(w, &http.Cookie{Name: "session", Value: "ann"})
			return
		}
		e.serve(r, w, request)
	})
	if protocol == "http" {
		server.Start()
		return server
	}
	server.EnableHTTP2 = protocol == "h2"
	server.StartTLS()
	return server
}

// startKeepAliveProxy starts a proxy that keeps its connections open for http URLs too.
func startKeepAliveProxy(t *testing.T, target *recorder) *recorder {
	proxy := newProxy(t, target)
	tunnel := proxy.Config.Handler
	forward := newReverseProxy(target.URL, target.Client().Transport)
	proxy.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodConnect {
			tunnel.ServeHTTP(w, r)
			return
		}
		forward.ServeHTTP(w, r)
	})
	proxy.Start()
	return proxy
}

func newReverseProxy(target string, transport http.RoundTripper) *httputil.ReverseProxy {
	u, _ := url.Parse(target)
	return &httputil.ReverseProxy{
		Rewrite:   func(r *httputil.ProxyRequest) { r.SetURL(u); r.Out.Host = "front.test" },
		Transport: transport,
		ErrorLog:  log.New(io.Discard, "", 0),
	}
}

// use replaces the client of r by what a program builds on it.
func (r *run) use(t *testing.T, use string) {
	switch use {
	case "copy":
		anonymous := *r.client
		anonymous.Jar = nil
		r.client = &anonymous
	case "wrapped":
		jar, _ := cookiejar.New(nil)
		r.client = &http.Client{Transport: tracing{r.client.Transport}, Jar: jar}
	case "ReverseProxy":
		proxy := newReverseProxy(r.site, r.client.Transport)
		proxy.ModifyResponse = func(response *http.Response) error {
			r.note("ModifyResponse", response.StatusCode, response.Request.Context().Err())
			return nil
		}
		front := httptest.NewServer(proxy)
		t.Cleanup(front.Close)
		r.client, r.site = front.Client(), front.URL
	}
}

func (r *run) request(method, path string, body io.Reader) *http.Request {
	request, err := http.NewRequestWithContext(r.ctx, method, r.site+path, body)
	if err != nil {
		panic(err)
	}
	return request
}

// fetch notes all that a caller gets for a request.
func (r *run) fetch(request *http.Request) {
	r.fetchWith(request, func(io.Reader) {})
}

// fetchWith is fetch, but lets first use the body before the rest of it is read.
func (r *run) fetchWith(request *http.Request, first func(body io.Reader)) {
	response, err := r.client.Do(request)
	if err != nil {
		r.note("caller", kindOf(err))
		return
	}
	defer response.Body.Close()
	first(response.Body)
	body, err := io.ReadAll(response.Body)
	response.Header.Del("Date")
	r.note("caller", response.Proto, response.Status, response.ContentLength, response.Uncompressed, response.Header)
	r.note("caller", "body", string(body), kindOf(err), "trailers", response.Trailer, "NoBody", response.Body == http.NoBody)
	ctx := response.Request.Context()
	r.note("caller", "context", ctx.Err(), ctx.Value(contextKey{}))
	if r.client.Jar != nil {
		r.note("caller", "jar", r.client.Jar.Cookies(request.URL))
	}
}

func kindOf(err error) string {
	switch {
	case err == nil:
		return "no error"
	case errors.Is(err, context.Canceled):
		return "canceled"
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Sprint("deadline exceeded; time-out: ", isTimeout(err))
	}
	return fmt.Sprintf("%T", errors.Unwrap(err))
}
