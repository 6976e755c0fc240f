package guard_test

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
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
		{302, http.Header{" Location": {away}}, `302 ["/"] [] `},
		{302, http.Header{"": {away}}, `302 [] [] body`},
		{302, http.Header{"Location": {"/a"}, "location": {away}}, `302 ["/"] [] `},
		{302, http.Header{"Location": {"/a", "/b"}}, `302 ["/a"] [] body`},
		{300, nil, `300 [] [] body`},
		{201, http.Header{"Location": {away}}, `201 ["//other.example/"] [] body`},
		{302, http.Header{"Location": {""}}, `302 ["/"] [] `},
		{302, http.Header{"Location": {}}, `302 [] [] body`},
		{302, http.Header{"Location": {away, "/a"}}, `302 ["/"] [] `},
		{200, http.Header{"Refresh": {"1;url=" + away, "2;url=" + away}}, `200 [] ["1; url=/"] `},
		{200, http.Header{"Refresh": {"5"}}, `200 [] ["5"] body`},
		{200, http.Header{"Refresh": {"1.5 , URL = 'a b'c"}}, `200 [] ["1.5; url=/a%20b"] body`},
		{200, http.Header{"Refresh": {"0;/a?b=c"}}, `200 [] ["0; url=/a?b=c"] body`},
		{200, http.Header{"Refresh": {"3;url=" + away}}, `200 [] ["3; url=/"] `},
		{404, http.Header{"refresh": {`0 "` + away}}, `404 [] ["0; url=/"] `},
		{200, http.Header{"Refresh": {"5", away}}, `200 [] ["0; url=/"] `},
		{200, http.Header{"Refresh": {"0;url=/a", "1;url=" + away}}, `200 [] ["1; url=/"] `},
	} {
		t.Run(fmt.Sprint(c.code, c.header), func(t *testing.T) {
			got := fetch(t, guarded(t, func(w http.ResponseWriter, _ *http.Request) {
				maps.Copy(w.Header(), c.header)
				w.WriteHeader(c.code)
				io.WriteString(w, "body")
			}))
			if got != c.want {
				t.Errorf("%v: got %s, want %s", c.header, got, c.want)
			}
		})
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
		t.Run(name, func(t *testing.T) {
			const want = `200 [] ["0; url=/"] `
			if got := fetch(t, guarded(t, func(w http.ResponseWriter, _ *http.Request) { h(w) })); got != want {
				t.Errorf("%s: got %.80s, want %s", name, got, want)
			}
		})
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
		t.Run(name, func(t *testing.T) {
			server := httptest.NewUnstartedServer(c.outer(guard.Redirector{Allow: site}.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { c.handler(w) }))))
			server.EnableHTTP2, server.Config.ErrorLog = true, log.New(io.Discard, "", 0)
			server.StartTLS()
			if got := fetch(t, server); got != c.want {
				t.Errorf("%s: got %s, want %s", name, got, c.want)
			}
			server.Close()
		})
	}
}

func TestMiddlewarePassesWhatItsOwnRedirectorResolved(t *testing.T) {
	g := guard.Redirector{Allow: site, Context: urlvalue.Context{Base: urlvalue.Parse("https://site.example/a/")}}
	for want, h := range map[string]http.HandlerFunc{
		`302 ["https://site.example/a/b"] [] `: func(w http.ResponseWriter, r *http.Request) { g.Redirect(w, r, "b", http.StatusFound) },
		`200 [] ["1; url=https://site.example/a/b"] body`: func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Refresh", "1; url=b")
			w.WriteHeader(http.StatusEarlyHints)
			io.WriteString(w, "body")
		},
	} {
		t.Run(want, func(t *testing.T) {
			server := httptest.NewServer(g.Middleware(h))
			if got := fetch(t, server); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
			server.Close()
		})
	}
}

func TestOnlyTheOriginOfTheBaseIsThisSite(t *testing.T) {
	const base, refused = "https://site.example/a/", "/"
	app := urlclassifier.NewBuilder().Schemes(testkit.App).Relative().MustBuild()
	absolute := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Absolute().MustBuild()
	for _, c := range []struct {
		name               string
		allow              urlclassifier.Classifier
		base, target, want string
	}{
		{"the same origin", site, base, "https://site.example/b", "https://site.example/b"},
		{"a path that is denied", site, base, "https://site.example/admin/x", refused},
		{"another host", site, base, "https://other.example/", refused},
		{"another port", site, base, "https://site.example:8443/", refused},
		{"another scheme", site, base, "http://site.example/", refused},
		{"another scheme on the same port", site, base, "http://site.example:443/", refused},
		{"a user name", site, base, "https://ann@site.example/", refused},
		{"not the user name of the base", site, "https://ann@site.example/", "https://site.example/", refused},
		{"a base with an error", site, "https://site.example/%00", "https://site.example/", refused},
		{"no host on either side", app, "myapp:/a", "myapp:/b", refused},
		{"allowed as written, but not as a relative URL", absolute, base, "https://site.example/b", "https://site.example/b"},
	} {
		t.Run(c.name, func(t *testing.T) {
			context := urlvalue.Context{Schemes: []*scheme.Scheme{testkit.App}}
			context.Base = context.Parse(c.base)
			refusals := 0
			g := guard.Redirector{Allow: c.allow, Context: context, OnRefuse: func(*http.Request, error) { refusals++ }}
			got := serve(g.Middleware(http.RedirectHandler(c.target, http.StatusFound)), "/").Header().Get("Location")
			if got != c.want || (refusals > 0) != (c.want == refused) {
				t.Errorf("%q under the base %q: got %q and %d refusals, want %q", c.target, c.base, got, refusals, c.want)
			}
		})
	}
}

func TestTheRefusalIsOfTheTargetAsItWasWritten(t *testing.T) {
	var got error
	g := guard.Redirector{
		Allow:    site,
		Context:  urlvalue.Context{Base: urlvalue.Parse("https://site.example/")},
		OnRefuse: func(_ *http.Request, err error) { got = err },
	}
	serve(g.Middleware(http.RedirectHandler("https://site.example/admin/x", http.StatusFound)), "/")
	testkit.ErrorHas(t, got, "host-not-allowed")
}

// The writer below is a recorder, which shows the headers as the handler leaves them. That is
// what http.TimeoutHandler sends.
func TestTheOrderOfAHandlersCalls(t *testing.T) {
	const away = "https://other.example/"
	set := func(key, value string) func(http.ResponseWriter) {
		return func(w http.ResponseWriter) { w.Header()[key] = []string{value} }
	}
	add := func(key, value string) func(http.ResponseWriter) {
		return func(w http.ResponseWriter) { w.Header().Add(key, value) }
	}
	remove := func(key string) func(http.ResponseWriter) {
		return func(w http.ResponseWriter) { w.Header().Del(key) }
	}
	status := func(code int) func(http.ResponseWriter) {
		return func(w http.ResponseWriter) { w.WriteHeader(code) }
	}
	write := func(w http.ResponseWriter) { io.WriteString(w, "body") }
	readNothing := func(w http.ResponseWriter) { w.(io.ReaderFrom).ReadFrom(strings.NewReader("")) }
	type calls = []func(http.ResponseWriter)
	for _, c := range []struct {
		name  string
		calls calls
		want  string
	}{
		{"a 200 keeps its body beside a refused Location", calls{set("Location", away), write}, "[] map[Location:[/]] body"},
		{"a dropped body takes its headers with it", calls{set("Location", away), set("Etag", "1"), status(302), write}, "[302] map[Location:[/]] "},
		{"a body that is kept keeps them", calls{set("Location", "/a"), set("Etag", "1"), status(302), write}, "[302] map[Etag:[1] Location:[/a]] body"},
		{"a dropped Write still gives a status", calls{set("Refresh", "0;"+away), write, write}, "[200] map[Refresh:[0; url=/]] "},
		{"a refusal after the status keeps the body", calls{status(200), set("Refresh", "0;"+away), write}, "[200] map[Refresh:[0; url=/]] body"},
		{"an empty source does not start the response", calls{readNothing, set("Refresh", "0;"+away), write}, "[200] map[Refresh:[0; url=/]] "},
		{"a refusal after early hints drops it", calls{status(103), set("Refresh", "0;"+away), write}, "[103 200] map[Refresh:[0; url=/]] "},
		{"a refusal before early hints drops it", calls{set("Refresh", "0;"+away), status(103), set("Etag", "1"), write}, "[103 200] map[Refresh:[0; url=/]] "},
		{"a refusal in early hints alone keeps it", calls{set("Etag", "1"), set("Refresh", "0;"+away), status(103), remove("Refresh"), status(200), write}, "[103 200] map[Etag:[1]] body"},
		{"a refusal in early hints keeps the body beside a Location", calls{set("Refresh", "0;"+away), status(103), remove("Refresh"), set("Location", "/a"), status(201), write}, "[103 201] map[Location:[/a]] body"},
		{"a refusal in early hints, and then an allowed value", calls{set("Refresh", "0;"+away), status(103), set("Refresh", "0;/a"), write}, "[103] map[Refresh:[0; url=/a]] body"},
		{"early hints are not the last status", calls{status(103), set("Location", away)}, "[103] map[Location:[/]] "},
		{"a 201 after early hints keeps its Location", calls{set("Location", away), status(103), status(201), write}, "[103 201] map[Location:[" + away + "]] body"},
		{"a refusal after early hints gives the fallback", calls{set("Refresh", "0;/a"), status(103), set("Refresh", "0;"+away), status(200)}, "[103 200] map[Refresh:[0; url=/]] "},
		{"an allowed Location replaces an earlier one", calls{set("Location", "/a"), status(302), set("Location", "/b")}, "[302] map[Location:[/b]] "},
		{"a second value after the check", calls{set("Location", "/a"), status(302), add("Location", away)}, "[302] map[Location:[/a]] "},
		{"the checked value under a second key", calls{set("Location", "/a"), status(302), set("location", "/a")}, "[302] map[Location:[/a]] "},
	} {
		t.Run(c.name, func(t *testing.T) {
			w := &statusRecorder{header: http.Header{}}
			guard.Redirector{Allow: site}.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				for _, call := range c.calls {
					call(w)
				}
			})).ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil))
			if got := fmt.Sprintf("%v %v %s", w.statuses, w.header, w.body.String()); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

// A statusRecorder keeps every status that it is given, and adds no header of its own.
type statusRecorder struct {
	header   http.Header
	statuses []int
	body     strings.Builder
}

func (w *statusRecorder) Header() http.Header         { return w.header }
func (w *statusRecorder) WriteHeader(code int)        { w.statuses = append(w.statuses, code) }
func (w *statusRecorder) Write(b []byte) (int, error) { return w.body.Write(b) }

func TestTheFallbackIsTrusted(t *testing.T) {
	refusals := 0
	g := guard.Redirector{Allow: site, Fallback: "https://login.example/", OnRefuse: func(*http.Request, error) { refusals++ }}
	w := serve(g.Middleware(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		g.Redirect(w, r, "https://other.example/", http.StatusFound)
	})), "/")
	if got := w.Header().Get("Location"); got != g.Fallback || refusals != 1 {
		t.Errorf("got %q and %d refusals; want %q and 1", got, refusals, g.Fallback)
	}
}

func TestATargetIsCheckedOnce(t *testing.T) {
	checks := 0
	allow := urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { checks++; return urlclassifier.Match })
	serve(guard.Redirector{Allow: allow}.Middleware(http.RedirectHandler("/a", http.StatusFound)), "/")
	if checks != 1 {
		t.Errorf("got %d checks, want 1", checks)
	}
}

// A hijacker is a writer whose Hijack gives err.
type hijacker struct {
	http.ResponseWriter
	err error
}

func (w hijacker) Hijack() (net.Conn, *bufio.ReadWriter, error) { return nil, nil, w.err }

func TestHeadersAreLeftAloneOnlyAfterAHijackThatWorked(t *testing.T) {
	const away = "https://other.example/"
	for name, c := range map[string]struct {
		err  error
		want string
	}{"it works": {nil, away}, "it fails": {http.ErrNotSupported, "/"}} {
		t.Run(name, func(t *testing.T) {
			w := hijacker{httptest.NewRecorder(), c.err}
			guard.Redirector{Allow: site}.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				_, _, _ = w.(http.Hijacker).Hijack()
				w.Header().Set("Location", away)
			})).ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil))
			if got := w.Header().Get("Location"); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

// A faultyReader gives its error together with its first read, and more bytes after that.
type faultyReader struct{ err error }

func (r *faultyReader) Read(b []byte) (int, error) {
	if r.err == nil {
		return 1, io.EOF
	}
	err := r.err
	r.err = nil
	return len(b), err
}

func TestReadFromStopsAtAnError(t *testing.T) {
	serve(guard.Redirector{}.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, err := w.(io.ReaderFrom).ReadFrom(&faultyReader{io.ErrUnexpectedEOF})
		if !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("got %v, want the error of the reader", err)
		}
	})), "/")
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

func TestMiddlewareLeavesTheLocationOfA201AfterEarlyHints(t *testing.T) {
	for status, want := range map[int]string{http.StatusCreated: "https://other.example/new", http.StatusFound: "/"} {
		t.Run(http.StatusText(status), func(t *testing.T) {
			s := httptest.NewServer(guard.Redirector{Allow: allowlist.MustNew("/**")}.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("Location", "https://other.example/new")
				w.WriteHeader(http.StatusEarlyHints)
				w.WriteHeader(status)
			})))
			defer s.Close()
			r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL, nil)
			response, err := s.Client().Transport.RoundTrip(r)
			if err != nil {
				t.Fatal(err)
			}
			if response.Body.Close(); response.Header.Get("Location") != want {
				t.Errorf("%d: got %v", status, response.Header)
			}
		})
	}
}
