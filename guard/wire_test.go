package guard_test

import (
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestTheWireKeepsWhatABrowserKeeps(t *testing.T) {
	s := started(t)
	opts := guard.ClientOptions{AllowAddrs: loopback}
	g := guard.Redirector{Allow: anyHost}
	for text, want := range map[string]string{
		"/i.png?ids[]=1&a={b|c}^\\`&d=100%": "/i.png?ids[]=1&a={b|c}^\\`&d=100%", "/?ids%5B%5D=1&b[]=é<\">": "/?ids%5B%5D=1&b[]=%C3%A9%3C%22%3E",
		"/[a]/%5Ba%5D/[é]|": "/[a]/%5Ba%5D/[%C3%A9]%7C", "/%5Bb/[a/../x%5b[": "/%5Bb/x%5b[", "/a%2Fb/[": "/a%2Fb/[",
	} {
		direct, err := get(guard.NewClient(anyHost, opts), s.URL+text)
		redirected := fetches(t, opts, s.URL+"/?to="+url.QueryEscape(text))
		saved, _ := guard.Preflight(t.Context(), anyHost, opts, s.URL+text)
		if host := s.Listener.Addr().String(); !strings.HasSuffix(direct, host+want) || redirected != direct || saved != s.URL+want {
			t.Errorf("%s: sent %q and %q, saved %q; %v", text, direct, redirected, saved, err)
		}
		redirect := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { g.Redirect(w, r, text+"#[", http.StatusFound) })
		for _, h := range []http.Handler{redirect, g.Middleware(redirect)} {
			w := httptest.NewRecorder()
			if h.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/", nil)); w.Header().Get("Location") != want+"#%5B" {
				t.Errorf("%s: got %v", text, w.Header())
			}
		}
		if link, _ := (guard.Links{Allow: anyHost}).Check(text); strings.ContainsAny(link, "[]{}|") {
			t.Errorf("%s: the link is %s", text, link)
		}
	}
	for target, want := range map[string]string{"#top": "/[a]/b?c[]=1#top", "x": "/[a]/x"} {
		w := httptest.NewRecorder()
		if g.Redirect(w, httptest.NewRequest(http.MethodGet, "/[a]/b?c[]=1", nil), target, http.StatusFound); w.Header().Get("Location") != want {
			t.Errorf("%s: got %v", target, w.Header())
		}
	}
}

// Whatever is sent must be another spelling of what was checked.
func FuzzWireText(f *testing.F) {
	for _, text := range append(urltest.Seeds(), "/[a]/../%5B[?[%") {
		f.Add(text)
	}
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS, scheme.Mailto, urltest.App).MustBuild()
	context := urlvalue.Context{Base: urlvalue.Parse("https://site.example/[a]/b?c[]"), Schemes: []*scheme.Scheme{urltest.App}}
	f.Fuzz(func(t *testing.T, text string) {
		checked, err := urlclassifier.Check(policy, context.Parse(text))
		if err != nil || strings.TrimSpace(text) == "" {
			return
		}
		w := httptest.NewRecorder()
		guard.Redirector{Allow: policy, Context: context}.Redirect(w, nil, text, http.StatusFound)
		if again, err := policy.Check(w.Header().Get("Location")); again != checked {
			t.Fatalf("%q is checked as %q, and sent as %q: %v", text, checked, w.Header().Get("Location"), err)
		}
	})
}

func TestARelativeRedirectGoesByTheURLThatWasSent(t *testing.T) {
	s := started(t)
	for text, want := range map[string]string{
		"/a%2Fb/é?to=next": "/a%2Fb/next", "/a%2Fb/é?to=%3Fq": "/a%2Fb/%C3%A9?q", "/a/b/..?to=../c": "/c", "/x/..//127.0.0.2/é?to=next": "//127.0.0.2/next", "/a%2Fb/é?to=/c": "/c",
	} {
		body, err := get(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback}), s.URL+text)
		if !strings.HasSuffix(body, s.Listener.Addr().String()+want) {
			t.Errorf("%s: got %q, %v", text, body, err)
		}
	}
}

func TestCookiesGoByTheURLThatWasSent(t *testing.T) {
	s := newRecorder(t)
	s.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.RawQuery != "" {
			w.Header().Set("Set-Cookie", r.URL.RawQuery)
		}
		io.WriteString(w, r.Header.Get("Cookie"))
	})
	s.Start()
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback})
	client.Jar, _ = cookiejar.New(nil)
	for _, step := range [][2]string{
		{"/?all=1", ""}, {"/private/x?private=1", "all=1"}, {"/private/../public/x?public=1", "all=1"},
		{"/public/y", "public=1; all=1"}, {"/private/../public/y", "public=1; all=1"}, {"/public/../private/y", "private=1; all=1"},
	} {
		if got, err := get(client, s.URL+step[0]); got != step[1] {
			t.Errorf("%s: got %q, %v", step[0], got, err)
		}
	}
	client.Jar.SetCookies(&url.URL{Scheme: "http", Host: "other.example"}, []*http.Cookie{{Name: "other", Value: "1"}})
	r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL+"/", nil)
	r.Host = "other.example" // which we do not send
	r.Header.Set("Cookie", "own=1")
	response, err := client.Do(r)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if got, _ := io.ReadAll(response.Body); string(got) != "own=1; all=1" {
		t.Errorf("got %q", got)
	}
}

func TestMiddlewareLeavesTheLocationOfA201AfterEarlyHints(t *testing.T) {
	for status, want := range map[int]string{http.StatusCreated: "https://other.example/new", http.StatusFound: "/"} {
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
	}
}
