package guard_test

import (
	"html/template"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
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
		var got strings.Builder
		if err := page.Execute(&got, text); err != nil || got.String() != want {
			t.Errorf("%q: got %s, %v", text, &got, err)
		}
	}
	if got := (guard.Links{}).Href("/"); got != "about:invalid" {
		t.Errorf("a nil classifier gives %q", got)
	}
}

func TestAllowURL(t *testing.T) {
	tolerant := urlclassifier.NewBuilder().Schemes(scheme.HTTPS).Hosts("example.com").Tolerate(urltest.AllCorners).MustBuild()
	links := guard.Links{Allow: tolerant, Context: urlvalue.Context{Mode: urlvalue.User}}
	for text, want := range map[string]bool{
		"https://EXAMPLE.com/a b": true, "https://other.example/": false, "example.com/a": false, "https://example.com/a/%2e%2e": false, "https:example.com": false,
	} {
		if u, _ := url.Parse(text); links.AllowURL(u) != want || (guard.Links{}).AllowURL(u) || links.AllowURL(nil) {
			t.Errorf("%q: want %v", text, want)
		}
	}
}
