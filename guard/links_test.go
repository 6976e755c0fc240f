package guard_test

import (
	"fmt"
	"html/template"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestHrefInATemplate(t *testing.T) {
	app, _ := scheme.New("app", 0, scheme.Authority)
	links := guard.Links{
		Allow:   urlclassifier.NewBuilder().Schemes(scheme.HTTPS, scheme.Tel, app).Hosts("example.com").MustBuild(),
		Context: urlvalue.Context{Schemes: []*scheme.Scheme{app}},
	}
	page := template.Must(template.New("").Funcs(template.FuncMap{"href": links.Href}).Parse(`<a href='{{href .}}'>{{.}}</a>`))
	for text, want := range map[string]string{
		"HTTPS://example.com/?a&b='<i>": `<a href='https://example.com/?a&amp;b=%27%3Ci%3E'>HTTPS://example.com/?a&amp;b=&#39;&lt;i&gt;</a>`,
		"tel:1":                         `<a href='tel:1'>tel:1</a>`,
		"app://example.com":             `<a href='app://example.com'>app://example.com</a>`,
		"javascript:a":                  `<a href='about:invalid'>javascript:a</a>`,
	} {
		t.Run(text, func(t *testing.T) {
			var got strings.Builder
			if err := page.Execute(&got, text); err != nil || got.String() != want {
				t.Errorf("%q: got %s, %v", text, &got, err)
			}
		})
	}
	if got := (guard.Links{}).Href("/"); got != "about:invalid" {
		t.Errorf("a nil classifier gives %q", got)
	}
}

func TestAllowURL(t *testing.T) {
	tolerant := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Hosts("example.com").Tolerate(testkit.AllCorners).MustBuild()
	links := guard.Links{Allow: tolerant, Context: urlvalue.Context{Mode: urlvalue.User}}
	for text, want := range map[string]bool{
		"https://EXAMPLE.com/a b": true, "https://other.example/": false, "example.com/a": false, "https://example.com/a/%2e%2e": false, "https:example.com": false,
	} {
		t.Run(text, func(t *testing.T) {
			if u, _ := url.Parse(text); links.AllowURL(u) != want || (guard.Links{}).AllowURL(u) || links.AllowURL(nil) {
				t.Errorf("%q: want %v", text, want)
			}
		})
	}
}

func TestLinksKeepTheirDestination(t *testing.T) {
	web := func() *urlclassifier.Builder { return urlclassifier.NewBuilder().Schemes(scheme.HTTPS) }
	local := web().Relative().NotPathGlobs().MustBuild()
	matchAll := urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { return urlclassifier.Match })
	type embedding struct{ *urlclassifier.Policy }
	kept := []urlclassifier.Classifier{local, urlclassifier.Or(site, local), urlclassifier.And(local, web().Require(local).MustBuild())}
	rooted := []urlclassifier.Classifier{site, urlclassifier.And(local, site), web().Require(matchAll).MustBuild(), matchAll, embedding{local}}
	const refused = "about:invalid"
	for text, want := range map[string][2]template.URL{
		"js/app.png": {"js/app.png", "/js/app.png"}, "?page=2": {"?page=2", "/?page=2"}, "": {"", "/"}, "#top": {"#top", "#top"},
		"../guide/a b.html": {"../guide/a%20b.html", refused}, "a/../../b/.": {"../b/", refused}, "...//a": {"...//a", "/...//a"}, "./x": {"x", "/x"}, ".": {"./", "/"},
		"a/../b:c": {"./b:c", "/b:c"}, "/#/../x": {"/#/../x", "/#/../x"}, "x?q=100%#%FF": {"x?q=100%25#%FF", "/x?q=100%25#%FF"},
		"/../a": {refused, refused}, ".//other.example": {refused, refused}, "..//a": {refused, refused}, "%2e%2e/a": {refused, refused}, `\\a`: {refused, refused},
	} {
		t.Run(text, func(t *testing.T) {
			for i, classifiers := range [][]urlclassifier.Classifier{kept, rooted} {
				for j, c := range classifiers {
					if got := (guard.Links{Allow: c}).Href(text); got != want[i] {
						t.Errorf("classifier %d.%d, %q: got %q, want %q", i, j, text, got, want[i])
					}
				}
			}
		})
	}
	page := guard.Links{Allow: site, Context: urlvalue.Context{Base: urlvalue.Parse("/docs/v1/")}}
	if got, err := page.Check("../a"); got != "/docs/a" {
		t.Errorf("with a base: got %q, %v", got, err)
	}
	_, err := guard.Links{Allow: web().Hosts("example.com").MustBuild()}.Check("../a")
	testkit.ErrorHas(t, err, "host-not-allowed")
}

func TestGuardsKnowTheSchemesOfTheirClassifier(t *testing.T) {
	const text = "myapp://Item/x"
	allow := urlclassifier.Or(site, urlclassifier.NewBuilder().Schemes(testkit.App).MustBuild())
	u, _ := url.Parse(text)
	w := httptest.NewRecorder()
	guard.Redirector{Allow: allow}.Redirect(w, httptest.NewRequest(http.MethodGet, "/", nil), text, http.StatusFound)
	if links := (guard.Links{Allow: allow}); links.Href(text) != text || !links.AllowURL(u) || w.Header().Get("Location") != text {
		t.Errorf("got %q and %q", links.Href(text), w.Header().Get("Location"))
	}
}

func TestHrefAsAValue(t *testing.T) {
	page := template.Must(template.New("").Funcs(template.FuncMap{"href": guard.Links{Allow: site}.Href}).Parse(`<a href="/out?u={{href . | urlquery}}">`))
	var got strings.Builder
	if err := page.Execute(&got, "/a?b&c=%20"); err != nil || got.String() != `<a href="/out?u=%2Fa%3Fb%26c%3D%2520">` {
		t.Errorf("got %s, %v", &got, err)
	}
}

func TestAllowURLReadsTheWrittenAndThePrintedPath(t *testing.T) {
	links := guard.Links{Allow: urlclassifier.NewBuilder().Schemes(scheme.HTTPS).PathGlobs("/a/*/*", "/x*/*").MustBuild()}
	for text, want := range map[string]bool{
		"https://h/a/b/é?q=100%&n=%D6%D0": true, "https://h/a%2Fb/é": false, "https://h/x%2Fb/é": false, "https://h/a/b/%2e%2e%2Fé": false,
	} {
		t.Run(text, func(t *testing.T) {
			if u, _ := url.Parse(text); links.AllowURL(u) != want {
				t.Errorf("%q: want %v", text, want)
			}
		})
	}
}

func TestALinkIsTriedFromTheRootOnlyIfThereIsNoBase(t *testing.T) {
	links := guard.Links{Allow: site, Context: urlvalue.Context{Base: urlvalue.Parse("/admin/page")}}
	if got, err := links.Check("delete"); err == nil {
		t.Errorf("delete, on /admin/page: got %q, want an error", got)
	}
}

func TestALinkIsTriedFromTheRootWhateverRefusedIt(t *testing.T) {
	elsewhere := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Hosts("example.com").MustBuild()
	if got, err := (guard.Links{Allow: urlclassifier.Or(elsewhere, site)}).Check("a"); got != "/a" {
		t.Errorf("a: got %q, %v; want /a", got, err)
	}
}

func TestTheReasonForARefusedRelativeLink(t *testing.T) {
	for text, want := range map[string]string{"../a": "(root-parent)", "admin/a": `(path-denied: "/admin/**")`} {
		t.Run(text, func(t *testing.T) {
			_, err := guard.Links{Allow: site}.Check(text)
			testkit.ErrorHas(t, err, want)
		})
	}
}

func TestALinkKeepsTheReadingThatMatched(t *testing.T) {
	const text = "/a/%2e%2e/b#top"
	asPath := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).PathGlobs("/a/**").EncodedDots(urlclassifier.MatchAsPath).MustBuild()
	if got, err := (guard.Links{Allow: asPath}).Check(text); got != text {
		t.Errorf("%q: got %q, %v; want it as it is", text, got, err)
	}
}

func TestAllowURLKeepsMachineMode(t *testing.T) {
	u, _ := url.Parse("https://example.com/?a b")
	for mode, want := range map[urlvalue.Mode]bool{urlvalue.Coder: true, urlvalue.Machine: false} {
		t.Run(fmt.Sprint("mode ", mode), func(t *testing.T) {
			if got := (guard.Links{Allow: site, Context: urlvalue.Context{Mode: mode}}).AllowURL(u); got != want {
				t.Errorf("%v in mode %d: got %v, want %v", u, mode, got, want)
			}
		})
	}
}

func TestLinksKnowTheSchemesOfBothContextAndClassifier(t *testing.T) {
	ssh, _ := scheme.New("ssh", 22, scheme.Authority)
	matchAll := urlclassifier.Func(func(urlvalue.Value) urlclassifier.Classification { return urlclassifier.Match })
	links := guard.Links{
		Allow:   urlclassifier.Or(urlclassifier.NewBuilder().Schemes(testkit.App).MustBuild(), matchAll),
		Context: urlvalue.Context{Schemes: []*scheme.Scheme{ssh}},
	}
	for text, want := range map[string]string{"ssh://a:22": "ssh://a", "myapp://Item": "myapp://Item"} {
		t.Run(text, func(t *testing.T) {
			if got, err := links.Check(text); got != want {
				t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
			}
		})
	}
}
