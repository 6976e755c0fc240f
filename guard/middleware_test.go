package guard_test

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func guarded(t *testing.T, h http.HandlerFunc) *httptest.Server {
	server := httptest.NewServer(guard.Redirector{Allow: site}.Middleware(h))
	t.Cleanup(server.Close)
	return server
}

// fetch returns the response as it came over the wire, without following it.
func fetch(t *testing.T, server *httptest.Server) string {
	t.Helper()
	client := server.Client()
	client.CheckRedirect = func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	response, err := client.Get(server.URL)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprintf("%d %q %q %s", response.StatusCode, response.Header["Location"], response.Header["Refresh"], body)
}

func TestMiddlewareHeaders(t *testing.T) {
	const away = "//other.example/"
	for _, c := range []struct {
		code   int
		header http.Header
		want   string
	}{
		{302, http.Header{"Location": {"a b"}}, `302 ["/a%20b"] [] body`},
		{308, http.Header{"Location": {away}, "Content-Length": {"4"}}, `308 ["/"] [] `},
		{302, http.Header{"Location": {"/a", away}}, `302 ["/"] [] `},
		{302, http.Header{"Location": {"/a"}, "location": {away}}, `302 ["/"] [] `},
		{302, http.Header{"Location": {"/a", "/b"}}, `302 ["/a"] [] body`},
		{300, nil, `300 [] [] body`},
		{201, http.Header{"Location": {away}}, `201 ["//other.example/"] [] body`},
		{200, http.Header{"Refresh": {"5"}}, `200 [] ["5"] body`},
		{200, http.Header{"Refresh": {"1.5 , URL = 'a b'c"}}, `200 [] ["1.5; url=/a%20b"] body`},
		{200, http.Header{"Refresh": {"0;/a?b=c"}}, `200 [] ["0; url=/a?b=c"] body`},
		{200, http.Header{"Refresh": {"3;url=" + away}}, `200 [] ["3; url=/"] `},
		{404, http.Header{"refresh": {`0 "` + away}}, `404 [] ["0; url=/"] `},
		{200, http.Header{"Refresh": {"5", away}}, `200 [] ["0; url=/"] `},
		{200, http.Header{"Refresh": {"0;url=/a", "1;url=" + away}}, `200 [] ["1; url=/"] `},
	} {
		got := fetch(t, guarded(t, func(w http.ResponseWriter, _ *http.Request) {
			maps.Copy(w.Header(), c.header)
			w.WriteHeader(c.code)
			io.WriteString(w, "body")
		}))
		if got != c.want {
			t.Errorf("%v: got %s, want %s", c.header, got, c.want)
		}
	}
}

func TestEveryWayToSendHeadersIsChecked(t *testing.T) {
	leave := func(w http.ResponseWriter) { w.Header().Set("Refresh", "0; url=//other.example/") }
	for name, h := range map[string]func(http.ResponseWriter){
		"nothing":      leave,
		"Write":        func(w http.ResponseWriter) { leave(w); io.WriteString(w, "a"); leave(w) },
		"Flush":        func(w http.ResponseWriter) { leave(w); w.(http.Flusher).Flush() },
		"ReadFrom":     func(w http.ResponseWriter) { leave(w); w.(io.ReaderFrom).ReadFrom(bytes.NewReader(make([]byte, 9000))) },
		"empty source": func(w http.ResponseWriter) { w.(io.ReaderFrom).ReadFrom(strings.NewReader("")); leave(w) },
		"early hints":  func(w http.ResponseWriter) { w.WriteHeader(http.StatusEarlyHints); leave(w) },
	} {
		if got := fetch(t, guarded(t, func(w http.ResponseWriter, _ *http.Request) { h(w) })); got != `200 [] ["0; url=/"] ` {
			t.Errorf("%s: got %.80s", name, got)
		}
	}
	server := guarded(t, func(w http.ResponseWriter, r *http.Request) {
		http.Redirect(w, r, "https://other.example/", http.StatusFound)
	})
	if got := fetch(t, server); got != `302 ["/"] [] ` {
		t.Errorf("http.Redirect: got %s", got)
	}
}

func TestStreamingAndHijackingKeepWorking(t *testing.T) {
	long := strings.Repeat("a", 9000)
	server := guarded(t, func(w http.ResponseWriter, _ *http.Request) { w.(io.ReaderFrom).ReadFrom(strings.NewReader(long)) })
	if got := fetch(t, server); got != "200 [] [] "+long {
		t.Errorf("ReadFrom: got %d bytes", len(got))
	}

	server = guarded(t, func(w http.ResponseWriter, _ *http.Request) {
		conn, _, err := w.(http.Hijacker).Hijack()
		if err != nil {
			t.Error(err)
			return
		}
		defer conn.Close()
		io.WriteString(conn, "HTTP/1.0 200 OK\r\n\r\nraw")
	})
	if got := fetch(t, server); got != "200 [] [] raw" {
		t.Errorf("Hijack: got %s", got)
	}

	server = guarded(t, func(w http.ResponseWriter, r *http.Request) {
		c := http.NewResponseController(w)
		io.WriteString(w, "first\n")
		if err := errors.Join(c.SetWriteDeadline(time.Now().Add(time.Minute)), c.EnableFullDuplex(), c.Flush()); err != nil {
			t.Error(err)
		}
		<-r.Context().Done()
	})
	response, err := server.Client().Get(server.URL)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if line, err := bufio.NewReader(response.Body).ReadString('\n'); line != "first\n" {
		t.Errorf("Flush: got %q, %v", line, err)
	}
}

// lateStatus is an outer wrapper that sends a redirect if the handler has set a Location.
func lateStatus(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		next.ServeHTTP(w, r)
		w.WriteHeader(http.StatusFound)
	})
}

func TestHeadersThatAreSentLate(t *testing.T) {
	const away = "https://other.example/"
	timeout := func(h http.Handler) http.Handler { return http.TimeoutHandler(h, time.Minute, "") }
	plain := func(h http.Handler) http.Handler { return h }
	redirect := func(w http.ResponseWriter, target string) {
		w.Header().Set("Location", target)
		w.WriteHeader(http.StatusFound)
	}
	for name, c := range map[string]struct {
		outer   func(http.Handler) http.Handler
		handler func(http.ResponseWriter)
		want    string
	}{
		"a second redirect":        {timeout, func(w http.ResponseWriter) { redirect(w, "/login"); redirect(w, away) }, `302 ["/login"] [] `},
		"a Location after its 302": {timeout, func(w http.ResponseWriter) { w.WriteHeader(http.StatusFound); w.Header().Set("Location", away) }, `302 ["/"] [] `},
		"a Refresh after the body": {timeout, func(w http.ResponseWriter) { io.WriteString(w, "a"); w.Header().Set("Refresh", "0;"+away) }, `200 [] ["0; url=/"] a`},
		"an outer status":          {lateStatus, func(w http.ResponseWriter) { w.Header().Set("Location", away) }, `302 ["/"] [] `},
		"a redirect after a 101":   {plain, func(w http.ResponseWriter) { w.WriteHeader(http.StatusSwitchingProtocols); redirect(w, away) }, `302 ["/"] [] `},
	} {
		server := httptest.NewUnstartedServer(c.outer(guard.Redirector{Allow: site}.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { c.handler(w) }))))
		server.EnableHTTP2, server.Config.ErrorLog = true, log.New(io.Discard, "", 0)
		server.StartTLS()
		if got := fetch(t, server); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
		server.Close()
	}
}

func TestMiddlewarePassesWhatItsOwnRedirectorResolved(t *testing.T) {
	g := guard.Redirector{Allow: site, Context: urlvalue.Context{Base: urlvalue.Parse("https://site.example/a/")}}
	location := func(target string) http.HandlerFunc {
		return func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, target, http.StatusFound) }
	}
	for want, h := range map[string]http.HandlerFunc{
		`302 ["https://site.example/a/b"] [] `: func(w http.ResponseWriter, r *http.Request) { g.Redirect(w, r, "b", http.StatusFound) },
		`200 [] ["1; url=https://site.example/a/b"] body`: func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Refresh", "1; url=b")
			w.WriteHeader(http.StatusEarlyHints)
			io.WriteString(w, "body")
		},
	} {
		server := httptest.NewServer(g.Middleware(h))
		if got := fetch(t, server); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		server.Close()
	}
	for _, target := range []string{"https://site.example/admin/x", "https://site.example:8443/", "http://site.example/", "https://ann@site.example/"} {
		if w := serve(g.Middleware(location(target)), "/"); w.Header().Get("Location") != "/" {
			t.Errorf("%s passes", target)
		}
	}
}

func TestMaxBytesHandlerOutsideTheMiddlewareClosesTheConnection(t *testing.T) {
	read := http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { _, _ = io.ReadAll(r.Body) })
	server := httptest.NewServer(http.MaxBytesHandler(guard.Redirector{}.Middleware(read), 1))
	defer server.Close()
	response, err := server.Client().Post(server.URL, "", strings.NewReader("long"))
	if err != nil {
		t.Fatal(err)
	}
	if response.Body.Close(); !response.Close {
		t.Error("the connection stays open")
	}
}
