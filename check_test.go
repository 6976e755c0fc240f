package urlclassifier_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/query"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
	"github.com/urlclassifier/urlclassifier/verdict"
)

func TestFragmentsAreFitForHTTPRedirect(t *testing.T) {
	veto := web().NotPathGlobs("/admin/**").MustBuild()
	for text, want := range map[string]string{
		"/#/../admin/x": "/?#/../admin/x", "#/..": "/?#/..", "/a#b/../..?c": "/a?#b/../..?c", "#top": "/#top",
		"/a#top": "/a#top", "/?q#/../x": "/?q#/../x", "/#?/../x": "/#?/../x", "https://a/#/../x": "https://a/#/../x",
		"/a#/../b": "/a?#/../b", "/a#b..": "/a#b..",
	} {
		t.Run(text, func(t *testing.T) {
			checks(t, veto, text, want)
		})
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
	r, matches := testkit.Seeded(11), 0
	for range 20_000 {
		text := testkit.Pick(r, testkit.Odd(r), testkit.OddApp(r), testkit.OddData(r), testkit.OddRelative(r), "/"+testkit.OddRelative(r))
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

func TestCheckErrors(t *testing.T) {
	p := web().NotPathGlobs("/admin/**").Query(query.NewBuilder().MayHaveKeys().MustBuild()).MustBuild()
	_, err := p.Check("/admin/a")
	want := urlclassifier.Explanation{Class: notAMatch, Reason: verdict.PathDenied, Rule: "/admin/**"}
	if e, ok := errors.AsType[*urlclassifier.Error](err); !ok || e.Explanation != want || !errors.Is(err, urlclassifier.ErrNotAMatch) || errors.Is(err, urlclassifier.ErrInvalid) {
		t.Errorf("got %#v", err)
	}
	if _, err = p.Check("https://ann:secret@example.com/"); !errors.Is(err, urlclassifier.ErrInvalid) || errors.Is(err, urlclassifier.ErrNotAMatch) {
		t.Errorf("got %#v", err)
	}
	testkit.ErrorHas(t, err, `"https://ann:xxxxx@example.com/" is INVALID`, "(password)")
	if _, err = p.Check("/?%1B" + strings.Repeat("k", 10_000)); len(err.Error()) > 550 || strings.Contains(err.Error(), "\x1b") {
		t.Errorf("got %.600q", err)
	}
}

func TestAnErrorShowsOnlyWhatApplies(t *testing.T) {
	p := web().NotPathGlobs("/admin/**").EncodedDots(urlclassifier.DoNotMatch).MustBuild()
	for _, c := range []struct{ name, text, end string }{
		{"a rule", "/admin/a", `(path-denied: "/admin/**")`},
		{"no rule", "ftp://a/", "(scheme-not-allowed)"},
		{"Tolerate would help", "/..", "(root-parent); see Tolerate(urlvalue.RootParent)"},
		{"Tolerate would not help", "/%2e", "(encoded-dots)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			if _, err := p.Check(c.text); !strings.HasSuffix(fmt.Sprint(err), c.end) {
				t.Errorf("%q: got %v; want an error that ends in %s", c.text, err, c.end)
			}
		})
	}
}

func TestCheckOfASchemeThatOnlyTheCallerKnows(t *testing.T) {
	checks(t, constant(match), "OTHER://A/b c", "other://a/b%20c")
	t.Run("canonical text is not parsed again, under the default limit", func(t *testing.T) {
		text := "other:" + strings.Repeat("a", 2<<20)
		got, err := urlclassifier.Check(constant(match), urlvalue.Context{MaxLength: len(text)}.Parse(text))
		if got != text {
			t.Errorf("got %d bytes and %v; want the %d bytes that were given", len(got), err, len(text))
		}
	})
}
