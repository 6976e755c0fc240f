package guard_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestTheWireKeepsWhatABrowserKeeps(t *testing.T) {
	s := started(t)
	opts := guard.ClientOptions{AllowAddrs: loopback}
	g := guard.Redirector{Allow: anyHost}
	for text, want := range map[string]string{
		"/i.png?ids[]=1&a={b|c}^\\`&d=100%": "/i.png?ids[]=1&a={b|c}^\\`&d=100%", "/?ids%5B%5D=1&b[]=é<\">": "/?ids%5B%5D=1&b[]=%C3%A9%3C%22%3E",
		"/[a]/%5Ba%5D/[é]|": "/[a]/%5Ba%5D/[%C3%A9]%7C", "/%5Bb/[a/../x%5b[": "/%5Bb/x%5b[", "/a%2Fb/[": "/a%2Fb/[", "/[a]/b/..": "/[a]/",
	} {
		t.Run(text, func(t *testing.T) {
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
		})
	}
	for target, want := range map[string]string{"#top": "/[a]/b?c[]=1#top", "x": "/[a]/x"} {
		t.Run(target, func(t *testing.T) {
			w := httptest.NewRecorder()
			if g.Redirect(w, httptest.NewRequest(http.MethodGet, "/[a]/b?c[]=1", nil), target, http.StatusFound); w.Header().Get("Location") != want {
				t.Errorf("%s: got %v", target, w.Header())
			}
		})
	}
}

// Whatever is sent must be another spelling of what was checked.
func FuzzWireText(f *testing.F) {
	for _, text := range append(testkit.Seeds(), "/[a]/../%5B[?[%") {
		f.Add(text)
	}
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTP, scheme.HTTPS, scheme.Mailto, testkit.App).MustBuild()
	context := urlvalue.Context{Base: urlvalue.Parse("https://site.example/[a]/b?c[]"), Schemes: []*scheme.Scheme{testkit.App}}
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

func TestAQueryIsSentEscapedIfARuleNeededToTolerateIt(t *testing.T) {
	const text, escaped = "/?dry_run=1%&x[]=1", "/?dry_run=1%25&x%5B%5D=1"
	s := started(t)
	web := func() *urlclassifier.Builder { return urlclassifier.NewBuilder().Schemes(scheme.HTTP) }
	dryRun := query.NewBuilder().MustHaveKeys("dry_run").MustBuild()
	hasDryRun := urlclassifier.Func(func(v urlvalue.Value) urlclassifier.Classification {
		written, _ := v.Query()
		if values, _ := url.ParseQuery(written); values.Has("dry_run") {
			return urlclassifier.Match
		}
		return urlclassifier.NotAMatch
	})
	tolerant := web().Query(dryRun).Tolerate(urlvalue.BadEscape).MustBuild()
	for _, c := range []struct {
		name            string
		allow, internal urlclassifier.Classifier
		text, want      string
	}{
		{"the builder tolerates", tolerant, nil, text, escaped},
		{"Tolerate does", urlclassifier.Tolerate(web().Query(dryRun).MustBuild(), urlvalue.BadEscape), nil, text, escaped},
		{"behind a function", urlclassifier.Func(tolerant.Classify), nil, text, escaped},
		{"a function reads the query", urlclassifier.And(anyHost, hasDryRun), nil, text, escaped},
		{"a function ignores the query", urlclassifier.Func(anyHost.Classify), nil, text, text},
		{"a deny rule", web().NotQuery(query.NewBuilder().MustHaveKeys("drop").MustBuild()).Tolerate(urlvalue.BadEscape).MustBuild(), nil, text, escaped},
		{"Internal has the rule", anyHost, tolerant, text, escaped},
		{"Internal has no rule on the query", anyHost, anyHost, text, text},
		{"Internal does not have the URL", anyHost, allowlist.MustNew("other.example"), text, text},
		{"no rule on the query", web().Tolerate(urlvalue.BadEscape).MustBuild(), nil, text, text},
		{"another member of an Or matches", urlclassifier.Or(tolerant, anyHost), nil, text, text},
		{"the other reading of the path", web().Query(dryRun).Tolerate(urlvalue.BadEscape).EncodedDots(urlclassifier.MatchAsPath).MustBuild(), nil, "/a/%2e%2e" + text, "/a/%2e%2e" + escaped},
		{"nothing to tolerate", tolerant, nil, "/?dry_run=1%25&x[]=1", "/?dry_run=1%25&x[]=1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			opts := guard.ClientOptions{AllowAddrs: loopback, Internal: c.internal}
			if body, err := get(guard.NewClient(c.allow, opts), s.URL+c.text); !strings.HasSuffix(body, s.port()+c.want) {
				t.Errorf("the client sends %q, %v; want %q", body, err, c.want)
			}
			if saved, err := guard.Preflight(t.Context(), c.allow, opts, s.URL+c.text); saved != s.URL+c.want {
				t.Errorf("Preflight gives %q, %v; want %q", saved, err, c.want)
			}
			if c.internal != nil {
				return
			}
			g := guard.Redirector{Allow: c.allow}
			for _, h := range []http.Handler{redirectingTo(g, s.URL+c.text), g.Middleware(http.RedirectHandler(s.URL+c.text, http.StatusFound))} {
				if got := serve(h, "/").Header().Get("Location"); got != s.URL+c.want {
					t.Errorf("the Location is %q, want %q", got, c.want)
				}
			}
		})
	}
}

func redirectingTo(g guard.Redirector, target string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { g.Redirect(w, r, target, http.StatusFound) })
}

func TestAnAppURLKeepsItsEscapedQuery(t *testing.T) {
	dryRun := query.NewBuilder().MustHaveKeys("dry_run").MustBuild()
	policy := urlclassifier.NewBuilder().Schemes(testkit.App).Query(dryRun).Tolerate(urlvalue.BadEscape).MustBuild()
	target := testkit.App.Name() + "://cb?dry_run=1%"
	for i, g := range []guard.Redirector{{Allow: policy}, {Allow: foreign{policy}}} {
		t.Run([]string{"a policy", "a caller's type"}[i], func(t *testing.T) {
			if got := serve(redirectingTo(g, target), "/").Header().Get("Location"); got != target+"25" {
				t.Errorf("got %q, want %q", got, target+"25")
			}
		})
	}
}

// A foreign classifier hides the schemes of the one inside it.
type foreign struct{ inner urlclassifier.Classifier }

func (f foreign) Classify(v urlvalue.Value) urlclassifier.Classification { return f.inner.Classify(v) }
