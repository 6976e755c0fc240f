package urlclassifier_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/fragment"
	"github.com/urlclassifier/urlclassifier/internal/urltest"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestAbsolute(t *testing.T) {
	p := web().Absolute().MustBuild()
	for _, text := range []string{"not a url", "example.com/hook", "", "//example.com/", "#a"} {
		urltest.Explains(t, p, text, verdict.RelativeURL, "")
	}
	urltest.ExpectIn(t, urlvalue.Context{Base: urlvalue.Parse("https://example.com/")}, p, cases{match: {"http://a/"}, notAMatch: {"/a"}})
	urltest.ExpectIn(t, urlvalue.Context{Mode: urlvalue.User}, p, cases{match: {"example.com/hook"}})
	_, err := web().Absolute().Relative().Build()
	urltest.ErrorHas(t, err, "only one of them")
}

func TestLegacyEscapesAreOrdinaryUntilARuleDecodesThem(t *testing.T) {
	queries, fragments := []string{"/?name=%D6%D0%CE%C4", "/?q=100%"}, []string{"/#a%,b", "/#%FF"}
	keys := query.NewBuilder().MustHaveKeys("x").MustBuild()
	anyFragment := fragment.NewBuilder().Matches(func(string, bool) bool { return true }).MustBuild()
	expect(t, web(), cases{match: append(queries, fragments...), invalid: {"/%D6", "/100%", "/?%u0412", "/?%00"}})
	expect(t, web().NotQuery(keys), cases{match: fragments, invalid: queries})
	expect(t, web().Fragment(anyFragment), cases{match: queries, invalid: fragments})
	expect(t, web().NotQuery(keys).Fragment(anyFragment).Tolerate(urlvalue.BadEscape, urlvalue.NonUTF8Escape), cases{match: append(queries, fragments...)})
	_, err := web().NotQuery(keys).MustBuild().Check("/?q=100%")
	urltest.ErrorHas(t, err, "(bad-escape); see Tolerate(urlvalue.BadEscape)")
	if _, err = urlclassifier.Check(anyValid, urlvalue.Context{Mode: urlvalue.Machine}.Parse("/?%")); strings.Contains(err.Error(), "Tolerate") {
		t.Errorf("nothing can tolerate this: %v", err)
	}
}

func TestFragmentsAreFitForHTTPRedirect(t *testing.T) {
	veto := web().NotPathGlobs("/admin/**").MustBuild()
	for text, want := range map[string]string{
		"/#/../admin/x": "/?#/../admin/x", "#/..": "/?#/..", "/a#b/../..?c": "/a?#b/../..?c", "#top": "/#top",
		"/a#top": "/a#top", "/?q#/../x": "/?q#/../x", "/#?/../x": "/#?/../x", "https://a/#/../x": "https://a/#/../x",
	} {
		checks(t, veto, text, want)
	}
	checks(t, web().MustBuild(), "#top", "#top")
	checks(t, web().PathGlobs("/a/*/b").MustBuild(), "/a//b", "")
	checks(t, web().PathGlobs("/a/**").MustBuild(), "/a//b", "/a//b")
}

func TestWhatCheckReturnsIsSafeToPassOn(t *testing.T) {
	policies := []*urlclassifier.Policy{
		web().MustBuild(), rich().MustBuild(), web().Absolute().MustBuild(), urlclassifier.NewBuilder().Schemes(scheme.HTTP).MustBuild(),
		web().Relative().NotPathGlobs("/admin/**").MustBuild(), web().PathGlobs("/", "/a/*/a", "/a", "/a/*/").MustBuild(),
	}
	r, matches := urltest.Seeded(11), 0
	for range 20_000 {
		text := urltest.Pick(r, urltest.Odd(r), urltest.OddApp(r), urltest.OddData(r), urltest.OddRelative(r), "/"+urltest.OddRelative(r))
		for i, p := range policies {
			safe, err := p.Check(text)
			if err != nil {
				continue
			}
			if again, err := p.Check(safe); again != safe {
				t.Fatalf("policy %d does not match its own output %q for %q: %q, %v", i, safe, text, again, err)
			}
			w := httptest.NewRecorder()
			http.Redirect(w, &http.Request{URL: &url.URL{Path: "/admin/login"}}, safe, http.StatusFound)
			location := w.Header().Get("Location")
			sent, _, _ := strings.Cut(location, "#")
			if matches++; p.Classify(urlvalue.Parse(sent)) != match || urlvalue.Parse(sent).Host() != urlvalue.Parse(safe).Host() {
				t.Fatalf("policy %d, %q: http.Redirect turns %q into %q", i, text, safe, location)
			}
		}
	}
	if matches < 10_000 {
		t.Errorf("only %d matches", matches)
	}
}
