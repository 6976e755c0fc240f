package guard_test

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
)

var (
	loopback = []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}
	anyHost  = urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS, scheme.FTP).NotPathGlobs("/admin/**").MustBuild()
)

// A recorder is a server that notes its connections, echoes each request, and follows "?to=".
type recorder struct {
	*httptest.Server
	connections, requests, open atomic.Int32
}

func newRecorder(t *testing.T) *recorder {
	s := &recorder{}
	s.Server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.requests.Add(1); r.URL.Query().Has("to") {
			w.Header().Set("Location", r.URL.Query().Get("to"))
			w.WriteHeader(http.StatusFound)
		}
		fmt.Fprint(w, r.Proto, " ", r.Host, r.RequestURI)
		if user, password, ok := r.BasicAuth(); ok {
			fmt.Fprint(w, " as ", user, "|", password)
		}
		if referer := r.Referer(); strings.Contains(referer, "@") {
			t.Errorf("the Referer is %s", referer)
		}
	}))
	s.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		switch state {
		case http.StateNew:
			s.connections.Add(1)
			s.open.Add(1)
		case http.StateClosed, http.StateHijacked:
			s.open.Add(-1)
		}
	}
	t.Cleanup(s.Close)
	return s
}

func started(t *testing.T) *recorder {
	s := newRecorder(t)
	s.Start()
	return s
}

func get(client *http.Client, url string) (string, error) {
	r, err := http.NewRequest(http.MethodGet, url, nil)
	if err != nil {
		return "", err
	}
	return send(client, r)
}

func send(client *http.Client, r *http.Request) (string, error) {
	defer client.CloseIdleConnections()
	response, err := client.Do(r)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	return string(body), err
}

func TestTheClassifiedURLIsSent(t *testing.T) {
	server, proxy := started(t), started(t)
	t.Setenv("HTTP_PROXY", proxy.URL)
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback})
	want := "HTTP/1.1 " + server.Listener.Addr().String() + "/b?c[]"
	for _, path := range []string{"/admin/../b?c[]", "/?to=/a/../b?c[]"} {
		t.Run(path, func(t *testing.T) {
			if got, err := get(client, server.URL+path); got != want {
				t.Errorf("%s: got %q, %v", path, got, err)
			}
		})
	}
	request, _ := http.NewRequest(http.MethodGet, server.URL+"/admin/../b?c[]", nil)
	request.Host = "other.example"
	response, err := client.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if got, _ := io.ReadAll(response.Body); string(got) != want || request.URL.Path != "/admin/../b" || proxy.connections.Load() != 0 || client.Timeout != 30*time.Second {
		t.Errorf("got %q, and the caller's URL is %v", got, request.URL)
	}
}

func TestARefusedRequestOrHopNeverArrives(t *testing.T) {
	first, second := started(t), started(t)
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback})
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return nil }
	address := second.Listener.Addr().String()
	for target, want := range map[string]error{
		second.URL + "/admin/a":                               urlclassifier.ErrNotAMatch,
		second.URL + "/admin%2Fa":                             urlclassifier.ErrNotAMatch,
		"ftp://" + address:                                    urlclassifier.ErrNotAMatch,
		second.URL + "/a/%2e%2e/b":                            urlclassifier.ErrInvalid,
		"http://ann@" + address:                               urlclassifier.ErrInvalid,
		strings.Replace(second.URL, "127.0.0.1", "0x7f.1", 1): urlclassifier.ErrInvalid,
	} {
		t.Run(target, func(t *testing.T) {
			for _, u := range []string{target, first.URL + "/?to=" + url.QueryEscape(target)} {
				if _, err := get(client, u); !errors.Is(err, want) {
					t.Errorf("%s: got %v, want %v", u, err, want)
				}
			}
		})
	}
	if _, err := get(client, "//"+address); !errors.Is(err, urlclassifier.ErrNotAMatch) {
		t.Errorf("a relative URL: got %v", err)
	}
	if _, err := get(guard.NewClient(nil, guard.ClientOptions{AllowAddrs: loopback}), second.URL); !errors.Is(err, urlclassifier.ErrInvalid) {
		t.Errorf("a nil classifier: got %v", err)
	}
	if first.requests.Load() != 6 || second.connections.Load() != 0 {
		t.Errorf("%d requests reached the first server, and %d connections the second", first.requests.Load(), second.connections.Load())
	}
}

func TestTheAddressIsCheckedAfterResolution(t *testing.T) {
	server := started(t)
	named := strings.Replace(server.URL, "127.0.0.1", "localhost", 1)
	for i, opts := range []guard.ClientOptions{{}, {Transport: &http.Transport{}}, {AllowAddrs: []netip.Prefix{{}, netip.MustParsePrefix("192.0.2.0/24")}}} {
		t.Run([]string{"no options", "a transport", "other ranges"}[i], func(t *testing.T) {
			for _, u := range []string{server.URL, named} {
				if _, err := get(guard.NewClient(anyHost, opts), u); !errors.Is(err, guard.ErrAddrNotAllowed) || server.connections.Load() != 0 {
					t.Errorf("%s: got %v after %d connections", u, err, server.connections.Load())
				}
			}
		})
	}
	if _, err := get(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback}), named); err != nil {
		t.Error(err)
	}
}

func TestSuppliedTransports(t *testing.T) {
	server := newRecorder(t)
	server.EnableHTTP2 = true
	server.StartTLS()
	fails := errors.New("a dialer of the caller was used")
	dialContext := func(context.Context, string, string) (net.Conn, error) { return nil, fails }
	dial := func(string, string) (net.Conn, error) { return nil, fails }
	for field, transport := range map[string]*http.Transport{
		"Proxy":          {Proxy: func(*http.Request) (*url.URL, error) { return nil, fails }},
		"DialContext":    {DialContext: dialContext},
		"DialTLSContext": {DialTLSContext: dialContext},
		"Dial":           {Dial: dial},
		"DialTLS":        {DialTLS: dial},
		"TLSNextProto":   {TLSNextProto: map[string]func(string, *tls.Conn) http.RoundTripper{"h2": nil}},
	} {
		t.Run(field, func(t *testing.T) {
			_, err := get(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Transport: transport}), server.URL)
			testkit.ErrorHas(t, err, "has its own "+field+",")
		})
	}
	if server.connections.Load() != 0 {
		t.Error("a request was sent")
	}
	own := &http.Transport{TLSClientConfig: server.Client().Transport.(*http.Transport).TLSClientConfig.Clone()}
	own.TLSClientConfig.NextProtos = []string{"h2", "http/1.1"} // as net/http leaves them after a first request
	if got, err := get(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Transport: own}), server.URL); !strings.HasPrefix(got, "HTTP/2.0 ") || own.DialContext != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestTimeout(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }))
	defer server.Close()
	if _, err := get(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Timeout: 20 * time.Millisecond}), server.URL); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestEscapesSurviveNetURL(t *testing.T) {
	server := started(t)
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback})
	for target, want := range map[string]string{"/a%2Fb/é": "/a%2Fb/%C3%A9", "/a%2Fb/c|d": "/a%2Fb/c%7Cd", "/?n=%D6%D0&q=100%": "/?n=%D6%D0&q=100%"} {
		t.Run(target, func(t *testing.T) {
			for _, path := range []string{target, "/?to=" + url.QueryEscape(target+"#a%,b"), "/?to=" + url.QueryEscape(server.URL+target)} {
				if got, err := get(client, server.URL+path); !strings.HasSuffix(got, server.Listener.Addr().String()+want) {
					t.Errorf("%s: got %q, %v", path, got, err)
				}
			}
		})
	}
}

func TestATransportThatAsksForHTTP1GetsIt(t *testing.T) {
	both := newRecorder(t)
	both.EnableHTTP2, both.TLS = true, &tls.Config{NextProtos: []string{"h2", "http/1.1"}}
	both.StartTLS()
	for target, transport := range map[*recorder]*http.Transport{
		both:       trusting(both),
		started(t): {TLSNextProto: map[string]func(string, *tls.Conn) http.RoundTripper{}},
	} {
		t.Run(strings.Split(target.URL, ":")[0], func(t *testing.T) {
			if got, err := get(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Transport: transport}), target.URL); !strings.HasPrefix(got, "HTTP/1.1 ") {
				t.Errorf("%s: got %q, %v", target.URL, got, err)
			}
		})
	}
}

func TestARefusalClosesTheRequestBody(t *testing.T) {
	body, upload := io.Pipe()
	r, _ := http.NewRequestWithContext(t.Context(), http.MethodPut, started(t).URL+"/admin/a", body)
	if _, err := send(guard.NewClient(anyHost, guard.ClientOptions{}), r); !errors.Is(err, urlclassifier.ErrNotAMatch) {
		t.Fatalf("got %v", err)
	}
	if _, err := upload.Write([]byte("x")); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want a closed pipe", err)
	}
}

func TestRequestsThatAProgramPutsTogetherItself(t *testing.T) {
	server := started(t)
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Credentials: true})
	defer client.CloseIdleConnections()
	roundTrip := func(r *http.Request) (*http.Response, error) {
		r.URL, _ = url.Parse(server.named("ann@127.0.0.1") + "/?to=%25zz")
		response, err := client.Transport.RoundTrip(r)
		if err == nil {
			response.Body.Close()
		}
		return response, err
	}
	badLocation, err := roundTrip(&http.Request{Header: http.Header{}}) //nolint:bodyclose // roundTrip closes it
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		request *http.Request
		want    string
	}{
		"no header":                    {&http.Request{}, "http: nil Request.Header"},
		"a Response with no Request":   {&http.Request{Header: http.Header{}, Response: &http.Response{}}, "<nil>"},
		"after an unreadable Location": {&http.Request{Header: http.Header{}, Response: badLocation}, "<nil>"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := roundTrip(c.request); fmt.Sprint(err) != c.want { //nolint:bodyclose // likewise
				t.Errorf("got %v, want %s", err, c.want)
			}
		})
	}
}
