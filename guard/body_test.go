package guard_test

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
)

// switching starts a server that answers 101 with the protocol in its query, and echoes all that follows.
func switching(t *testing.T) *recorder {
	s := newRecorder(t)
	s.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		conn, _, _ := http.NewResponseController(w).Hijack()
		defer conn.Close()
		io.WriteString(conn, "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: "+r.URL.RawQuery+"\r\n\r\n")
		all, _ := io.ReadAll(conn)
		_, _ = conn.Write(all)
	})
	s.Start()
	return s
}

func TestOnlyAWebSocketIsExemptFromMaxBodyBytes(t *testing.T) {
	const message = "more than four"
	server := switching(t)
	for _, c := range []struct {
		name, method, connection, asked, answered string
		limit                                     int64
		want                                      error
	}{
		{"a WebSocket", http.MethodGet, "Upgrade", "websocket", "websocket", 4, nil},
		{"a WebSocket in other spellings", "", "keep-alive, upgrade", "WebSocket", "WEBSOCKET", 4, nil},
		{"a POST with only Upgrade", http.MethodPost, "", "x", "x", 4, guard.ErrBodyTooLarge},
		{"a POST", http.MethodPost, "Upgrade", "websocket", "websocket", 4, guard.ErrBodyTooLarge},
		{"no Connection header", http.MethodGet, "", "websocket", "websocket", 4, guard.ErrBodyTooLarge},
		{"another protocol is asked for", http.MethodGet, "Upgrade", "x", "websocket", 4, guard.ErrBodyTooLarge},
		{"another protocol is given", http.MethodGet, "Upgrade", "websocket", "x", 4, guard.ErrBodyTooLarge},
		{"another protocol and no limit", http.MethodGet, "Upgrade", "x", "x", 0, nil},
	} {
		t.Run(c.name, func(t *testing.T) {
			r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL+"?"+c.answered, nil)
			r.Method, r.Header = c.method, http.Header{"Connection": strings.Fields(c.connection), "Upgrade": {c.asked}}
			response, err := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, MaxBodyBytes: c.limit}).Transport.RoundTrip(r)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			io.WriteString(response.Body.(io.Writer), message)
			if err := response.Body.(interface{ CloseWrite() error }).CloseWrite(); err != nil {
				t.Fatal(err)
			}
			want := message
			if c.want != nil {
				want = message[:c.limit]
			}
			if echo, err := io.ReadAll(response.Body); string(echo) != want || !errors.Is(err, c.want) {
				t.Errorf("got %q, %v; want %q, %v", echo, err, want, c.want)
			}
		})
	}
}

func TestWebSocketHeadersExemptNoOrdinaryBody(t *testing.T) {
	server := newRecorder(t)
	server.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Upgrade", "websocket")
		io.WriteString(w, "more than four")
	})
	server.Start()
	r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, server.URL, nil)
	r.Header = http.Header{"Connection": {"Upgrade"}, "Upgrade": {"websocket"}}
	if got, err := send(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, MaxBodyBytes: 4}), r); !errors.Is(err, guard.ErrBodyTooLarge) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAnUpgradeThatWasNotAskedForIsAnError(t *testing.T) {
	_, err := get(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback}), switching(t).URL+"?websocket")
	testkit.ErrorHas(t, err, "did not ask")
}

func TestMaxBodyBytesCountsDecompressedBytes(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		size, _ := strconv.Atoi(r.URL.RawQuery)
		w.Header().Set("Content-Encoding", "gzip")
		compressed := gzip.NewWriter(w)
		defer compressed.Close()
		io.WriteString(compressed, strings.Repeat("a", size))
	}))
	defer server.Close()
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, MaxBodyBytes: 5000})
	for size, want := range map[int]error{0: nil, 5000: nil, 5001: guard.ErrBodyTooLarge, 1 << 20: guard.ErrBodyTooLarge} {
		t.Run(strconv.Itoa(size), func(t *testing.T) {
			if body, err := get(client, fmt.Sprint(server.URL, "?", size)); !errors.Is(err, want) || len(body) != min(size, 5000) {
				t.Errorf("%d bytes: got %d, %v", size, len(body), err)
			}
		})
	}
}

func TestAnEmptyBodyIsStillNoBody(t *testing.T) {
	r, _ := http.NewRequestWithContext(t.Context(), http.MethodHead, started(t).URL, nil)
	response, err := transportAlone(guard.ClientOptions{AllowAddrs: loopback, MaxBodyBytes: 4}).Do(r)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if response.Body != http.NoBody {
		t.Errorf("got a body of the type %T", response.Body)
	}
}

func TestAPostDoesNotBecomeAWebSocketThroughARedirect(t *testing.T) {
	target := newRecorder(t)
	target.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		conn, _, _ := http.NewResponseController(w).Hijack()
		defer conn.Close()
		io.WriteString(conn, "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\nmore than four")
	})
	target.Start()
	twoHops := started(t).URL + "?to=/%3Fto=" + target.URL
	for method, want := range map[string]error{http.MethodGet: nil, http.MethodPost: guard.ErrBodyTooLarge} {
		t.Run(method, func(t *testing.T) {
			r, _ := http.NewRequestWithContext(t.Context(), method, twoHops, nil)
			r.Header = http.Header{"Connection": {"Upgrade"}, "Upgrade": {"websocket"}}
			if got, err := send(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, MaxBodyBytes: 4}), r); !errors.Is(err, want) {
				t.Errorf("got %q, %v; want %v", got, err, want)
			}
		})
	}
}
