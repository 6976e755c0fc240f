package peers

import (
	"strings"
	"testing"

	"github.com/microcosm-cc/bluemonday"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/scheme"
)

func sanitizer() *bluemonday.Policy {
	links := guard.Links{Allow: urlclassifier.NewBuilder().Schemes(scheme.HTTPS).
		HostGlobs("**.example.com").NotPathGlobs("/admin/**").MustBuild()}
	p := bluemonday.NewPolicy()
	p.AllowAttrs("href").OnElements("a")
	p.AllowURLSchemeWithCustomPolicy("https", links.AllowURL)
	return p
}

func keeps(p *bluemonday.Policy, href string) bool {
	return strings.Contains(p.Sanitize(`<a href="`+href+`">text</a>`), "href")
}

func TestBluemondayAsksAllowURL(t *testing.T) {
	for href, want := range map[string]bool{
		"https://www.example.com/a?b=1&amp;c=2#d": true,
		"HTTPS://EXAMPLE.com/é":                   true,
		"https://other.example/":                  false,
		"https://example.com@other.example/":      false,
		"https://example.com&#64;other.example/":  false,
		"https://example.com/x/../admin/y":        false,
		"https://example.com/x/%2e%2e/admin/y":    false,
		`https://example.com/admin\y`:             false,
		"https:other.example":                     false,
		"javascript:alert(1)":                     false,
		"//other.example/":                        false,
	} {
		if got := keeps(sanitizer(), href); got != want {
			t.Errorf("%q: kept is %v, want %v", href, got, want)
		}
	}
}

// This is the recipe of docs/links.md.
func TestTheRecipeForUGCPolicy(t *testing.T) {
	links := guard.Links{Allow: allowlist.MustNew("/**", "http*://**:*", "mailto:", "!bad.example")}
	p := bluemonday.UGCPolicy().AllowRelativeURLs(false)
	for _, name := range []string{"http", "https", "mailto"} {
		p.AllowURLSchemeWithCustomPolicy(name, links.AllowURL)
	}
	for href, want := range map[string]bool{"http://good.example/": true, "mailto:ann@example.com": true, "http://bad.example/": false, "//bad.example/": false} {
		t.Run(href, func(t *testing.T) {
			if got := keeps(p, href); got != want {
				t.Errorf("kept is %v, want %v", got, want)
			}
		})
	}
}

// These are the limits that docs/links.md names.
func TestWhatBluemondayDoesNotAsk(t *testing.T) {
	if !keeps(sanitizer().AllowRelativeURLs(true), "//other.example/") {
		t.Error("relative URLs now reach AllowURL")
	}
	if !keeps(sanitizer().AllowURLSchemes("https"), "https://other.example/") {
		t.Error("a later AllowURLSchemes now keeps the custom policy")
	}
	srcset := sanitizer().AllowAttrs("srcset").OnElements("img")
	if !strings.Contains(srcset.Sanitize(`<img srcset="https://other.example/a.png">`), "other.example") {
		t.Error("srcset now reaches AllowURL")
	}
}
