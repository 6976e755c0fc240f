package peers

import (
	"context"
	"crypto/tls"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/netip"
	"net/url"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/hashicorp/go-retryablehttp"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// This file runs the client inside the programs that people build on it. All servers are on loopback.

var (
	anyWebURL = allowlist.MustNew("http*://**:*")
	loopback  = []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}
)

func reverseProxy(t *testing.T, target string, opts guard.ClientOptions) *httputil.ReverseProxy {
	u, err := url.Parse(target)
	if err != nil {
		t.Fatal(err)
	}
	return &httputil.ReverseProxy{
		Rewrite:   func(r *httputil.ProxyRequest) { r.SetURL(u) },
		Transport: guard.NewClient(anyWebURL, opts).Transport,
		ErrorLog:  log.New(io.Discard, "", 0),
	}
}

// retrying is the recipe of docs/client.md.
func retrying(opts guard.ClientOptions) *retryablehttp.Client {
	c := retryablehttp.NewClient()
	c.HTTPClient = guard.NewClient(anyWebURL, opts)
	c.CheckRetry = func(ctx context.Context, response *http.Response, err error) (bool, error) {
		if errors.Is(err, guard.ErrAddrNotAllowed) || errors.Is(err, urlclassifier.ErrNotAMatch) || errors.Is(err, urlclassifier.ErrInvalid) {
			return false, err
		}
		return retryablehttp.DefaultRetryPolicy(ctx, response, err)
	}
	c.Logger, c.RetryMax, c.RetryWaitMin, c.RetryWaitMax = nil, 1, time.Millisecond, time.Millisecond
	return c
}

func TestAWebSocketOutlivesTheLimits(t *testing.T) {
	echo := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		conn, err := websocket.Accept(w, r, nil)
		for err == nil {
			var message []byte
			if _, message, err = conn.Read(r.Context()); err == nil {
				err = conn.Write(r.Context(), websocket.MessageText, message)
			}
		}
	}))
	defer echo.Close()
	opts := guard.ClientOptions{AllowAddrs: loopback, Timeout: 300 * time.Millisecond, MaxBodyBytes: 4}
	front := httptest.NewServer(reverseProxy(t, echo.URL, opts))
	defer front.Close()
	for _, server := range []string{echo.URL, front.URL} {
		text := "ws" + strings.TrimPrefix(server, "http")
		conn, _, err := websocket.Dial(t.Context(), text, &websocket.DialOptions{HTTPClient: guard.NewClient(anyWebURL, opts)}) //nolint:bodyclose // the library owns it
		if err != nil {
			t.Fatal(err)
		}
		time.Sleep(opts.Timeout + 50*time.Millisecond)
		err = conn.Write(t.Context(), websocket.MessageText, []byte("longer than a body"))
		if _, message, readErr := conn.Read(t.Context()); string(message) != "longer than a body" {
			t.Errorf("got %q, %v, %v", message, err, readErr)
		}
		_ = conn.CloseNow()
		_, _, err = websocket.Dial(t.Context(), text, &websocket.DialOptions{HTTPClient: guard.NewClient(anyWebURL, guard.ClientOptions{})}) //nolint:bodyclose // likewise
		if !errors.Is(err, guard.ErrAddrNotAllowed) {
			t.Errorf("got %v", err)
		}
	}
}

func TestARetryLibraryRetriesOutagesAndNoRefusal(t *testing.T) {
	var requests atomic.Int32
	flaky := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if requests.Add(1) == 1 {
			w.WriteHeader(http.StatusBadGateway)
		}
		_, _ = io.Copy(w, r.Body)
	}))
	defer flaky.Close()
	response, err := retrying(guard.ClientOptions{AllowAddrs: loopback}).Post(flaky.URL, "text/plain", []byte("event"))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); string(body) != "event" || requests.Load() != 2 {
		t.Errorf("got %q after %d requests", body, requests.Load())
	}
	if _, err := retrying(guard.ClientOptions{}).Get(flaky.URL); !errors.Is(err, guard.ErrAddrNotAllowed) || !strings.Contains(err.Error(), "after 1 attempt") { //nolint:bodyclose // there is none
		t.Errorf("got %v", err)
	}
}

func TestSilentServersAndProxiesLeaveNothingBehind(t *testing.T) {
	var open, accepted atomic.Int32
	silent := func() string {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { listener.Close() })
		go func() {
			for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
				open.Add(1)
				accepted.Add(1)
				go func() { _, _ = io.Copy(io.Discard, conn); conn.Close(); open.Add(-1) }()
			}
		}()
		return listener.Addr().String()
	}
	server, proxy := silent(), silent()
	programs := []func(target string, opts guard.ClientOptions) (failed bool){
		func(target string, opts guard.ClientOptions) bool {
			w := httptest.NewRecorder()
			reverseProxy(t, target, opts).ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil))
			return w.Code == http.StatusBadGateway
		},
		func(target string, opts guard.ClientOptions) bool {
			_, _, err := websocket.Dial(t.Context(), target, &websocket.DialOptions{HTTPClient: guard.NewClient(anyWebURL, opts)}) //nolint:bodyclose // there is none
			return err != nil
		},
		func(target string, opts guard.ClientOptions) bool {
			_, err := retrying(opts).Get(target) //nolint:bodyclose // there is none
			return err != nil
		},
	}
	before := runtime.NumGoroutine()
	var requests sync.WaitGroup
	for i := range 3 * 100 {
		opts := guard.ClientOptions{AllowAddrs: loopback, Timeout: 250 * time.Millisecond}
		if name := []string{"", "http", "https", "socks5", ""}[i%5]; name != "" {
			opts.Proxy = http.ProxyURL(&url.URL{Scheme: name, Host: proxy})
		}
		if i%7 < 3 {
			opts.Transport = &http.Transport{TLSClientConfig: &tls.Config{}}
		}
		requests.Go(func() {
			if !programs[i%3]([]string{"http://", "https://"}[i%2]+server, opts) {
				t.Errorf("request %d did not fail", i)
			}
		})
		time.Sleep(time.Millisecond)
	}
	requests.Wait()
	for deadline := time.Now().Add(5 * time.Second); open.Load() > 0 || runtime.NumGoroutine() > before; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d connections and %d goroutines are left", open.Load(), runtime.NumGoroutine()-before)
		}
	}
	if accepted.Load() < 100 {
		t.Errorf("only %d connections were made", accepted.Load())
	}
}

func TestAServerReceivesWhatABrowserWouldSend(t *testing.T) {
	texts, err := testkit.JSONLines(testkit.Corpus(t, "browser-requests.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	echo := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { io.WriteString(w, r.RequestURI) }))
	defer echo.Close()
	origin := regexp.MustCompile(`^https?://[^/?#]*`)
	var questions []question
	for _, text := range texts {
		if _, err := anyWebURL.Check(text); err == nil && origin.MatchString(text) {
			questions = append(questions, question{Text: origin.ReplaceAllLiteralString(text, echo.URL), Base: echo.URL})
		}
	}
	client, differences := guard.NewClient(anyWebURL, guard.ClientOptions{AllowAddrs: loopback}), map[string]int{}
	for i, d := range ask[question, destination](t, "node", "testdata/resolve.mjs", questions) {
		response, err := client.Get(questions[i].Text)
		if err != nil {
			t.Errorf("%s: %v", questions[i].Text, err)
			continue
		}
		got, _ := io.ReadAll(response.Body)
		response.Body.Close()
		// Node does not tell an empty query from none.
		switch path, query, _ := strings.Cut(string(got), "?"); {
		case strings.TrimPrefix(d.Search, "?") != query:
			t.Errorf("%s: we send the query %s, and Node %s", questions[i].Text, query, d.Search)
		case path == d.Pathname:
		case path == strings.NewReplacer("|", "%7C", "^", "%5E").Replace(d.Pathname):
			differences["| or ^ in the path"]++
		default:
			t.Errorf("%s: we send the path %s, and Node %s", questions[i].Text, path, d.Pathname)
		}
	}
	if t.Logf("%d requests, which differ in %v", len(questions), differences); len(questions) < 11_000 {
		t.Error("too few requests were tried")
	}
}
