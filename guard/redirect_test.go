package guard_test

import (
	"net/http"
	"net/http/httptest"
	"testing"
	"testing/fstest"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

var site = urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS).Relative().Hosts("example.com").NotPathGlobs("/admin/**").MustBuild()

func serve(h http.Handler, path string) *httptest.ResponseRecorder {
	w, r := httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, path, nil)
	r.Host = "other.example"
	h.ServeHTTP(w, r)
	return w
}

func TestRedirect(t *testing.T) {
	const refused = "/refused"
	for _, c := range []struct{ path, target, want string }{
		{"/login", "HTTPS://Example.com:443/a/../b c", "https://example.com/b%20c"},
		{"/login", "/a//b/?x#y", "/a//b/?x#y"},
		{"/docs/a%2Fb?old", "?page=2", "/docs/a%2Fb?page=2"},
		{"/docs/page", "edit", "/docs/edit"},
		{"/docs/page", "../admin/", refused},
		{"/admin/page", "edit", refused},
		{"/login", "//other.example/", refused},
		{"/login", "http://other.example/", refused},
		{"/login", `/\other.example`, refused},
		{"/login", "/\t/other.example", refused},
		{"/login", "/a\r\nSet-Cookie: b", refused},
		{"//other.example/x", "edit", refused},
		{"//example.com/x", "?page=2", refused},
		{"/%2F/other.example/x", "edit", "/%2F/other.example/edit"},
		{`/\other.example/x`, "edit", "/%5Cother.example/edit"},
		{"//other.example/x", "/home", "/home"},
		{"/search?q=go", "#results", "/search?q=go#results"},
		{"/search", "#results", "/search#results"},
		{"/search?q=%00", "next", "/next"},
		{"/r/a%2Fb/c|d", "?x", "/r/a%2Fb/c%7Cd?x"},
		{"http://proxied.example/a/b?q", "#f", "/a/b?q#f"},
		{"/login", "/a?name=%D6%D0&q=100%", "/a?name=%D6%D0&q=100%"},
		{"/%00", "https://example.com/", "https://example.com/"},
	} {
		t.Run(c.path+" to "+c.target, func(t *testing.T) {
			var errs []error
			g := guard.Redirector{Allow: site, Fallback: refused, OnRefuse: func(_ *http.Request, err error) { errs = append(errs, err) }}
			redirect := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { g.Redirect(w, r, c.target, http.StatusSeeOther) })
			raw := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("Location", c.target)
				w.WriteHeader(http.StatusSeeOther)
			})
			for _, h := range []http.Handler{redirect, g.Middleware(raw), g.Middleware(redirect)} {
				errs = nil
				if w := serve(h, c.path); w.Code != http.StatusSeeOther || w.Header().Get("Location") != c.want || w.Body.Len() != 0 || (len(errs) == 1) != (c.want == refused) {
					t.Errorf("%+v: got %d %q, %v", c, w.Code, w.Header().Get("Location"), errs)
				}
			}
		})
	}
}

func TestRedirectSettings(t *testing.T) {
	complain := func(_ *http.Request, err error) { t.Errorf("OnRefuse: %v", err) }
	for _, c := range []struct {
		g            guard.Redirector
		target, want string
	}{
		{guard.Redirector{}, "/a", "/"},
		{guard.Redirector{Allow: (*urlclassifier.Policy)(nil)}, "/a", "/"},
		{guard.Redirector{Allow: site, OnRefuse: complain}, " ", "/"},
		{guard.Redirector{Allow: site}, "edit", "/app/docs/edit"},
		{guard.Redirector{Allow: site, Context: urlvalue.Context{Base: urlvalue.Parse("https://site.example/a/")}}, "b", "https://site.example/a/b"},
		{guard.Redirector{Allow: site, Context: urlvalue.Context{Base: urlvalue.Parse("https:site.example")}}, "/b", "/"},
		{guard.Redirector{Allow: site, Context: urlvalue.Context{Mode: urlvalue.User}}, "example.com", "https://example.com/"},
	} {
		t.Run(c.target, func(t *testing.T) {
			h := http.StripPrefix("/app", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { c.g.Redirect(w, r, c.target, 0) }))
			if w := serve(h, "/app/docs/page"); w.Code != http.StatusFound || w.Header().Get("Location") != c.want {
				t.Errorf("%q: got %d %q, want %q", c.target, w.Code, w.Header().Get("Location"), c.want)
			}
		})
	}
}

func TestTheBaseIsWhatTheClientSent(t *testing.T) {
	files := http.StripPrefix("/static/", http.FileServerFS(fstest.MapFS{"docs/index.html": {}}))
	if w := serve(guard.Redirector{Allow: site}.Middleware(files), "/static/docs"); w.Header().Get("Location") != "/static/docs/" {
		t.Errorf("got %q", w.Header().Get("Location"))
	}
	w := serve(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		r.URL.Path = "/elsewhere/page"
		guard.Redirector{Allow: site}.Redirect(w, r, "edit", http.StatusFound)
	}), "/docs/page")
	unserved, _ := http.NewRequest(http.MethodGet, "https://a/r/a%2Fb/c|d?q", nil)
	direct := httptest.NewRecorder()
	guard.Redirector{Allow: site}.Redirect(direct, unserved, "#f", http.StatusFound)
	if got := w.Header().Get("Location") + " " + direct.Header().Get("Location"); got != "/docs/edit /r/a%2Fb/c%7Cd?q#f" {
		t.Errorf("got %s", got)
	}
}

func TestWithNoPageATargetResolvesAgainstTheRoot(t *testing.T) {
	for name, r := range map[string]*http.Request{"no request": nil, "no URL": {}, "OPTIONS *": httptest.NewRequest(http.MethodOptions, "*", nil)} {
		t.Run(name, func(t *testing.T) {
			w := httptest.NewRecorder()
			guard.Redirector{Allow: site}.Redirect(w, r, "edit", http.StatusFound)
			if got := w.Header().Get("Location"); got != "/edit" {
				t.Errorf("got %q, want /edit", got)
			}
		})
	}
}

func TestMiddlewareReadsInTheModeOfItsContext(t *testing.T) {
	g := guard.Redirector{Allow: site, Context: urlvalue.Context{Mode: urlvalue.User}}
	h := http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Location", "ⓔxample.com")
		w.WriteHeader(http.StatusFound)
	})
	if got := serve(g.Middleware(h), "/").Header().Get("Location"); got != "https://example.com/" {
		t.Errorf("got %q", got)
	}
}
