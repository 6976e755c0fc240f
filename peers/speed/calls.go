package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

// This file has the rows for the calls that the README shows, and for the other guards.

func checks(texts []string, check func(string) (string, error)) work {
	return each(texts, func(text string) bool { _, err := check(text); return err == nil })
}

func numbered(format string) (texts []string) {
	for i := range 2000 {
		texts = append(texts, fmt.Sprintf(format, i))
	}
	return texts
}

// callRows are the calls that take any URL, on one list of real URLs.
func callRows(t traffic) []row {
	on := func(name string, check func() func(string) (string, error)) row {
		return beside(t.name+": "+name, 0, t.urls, func() work { return checks(t.urls, check()) })
	}
	return []row{
		on("List.Check, the README's two entries", func() func(string) (string, error) { return readmeTargets().Check }),
		on("List.Check, 1,000 mixed entries", func() func(string) (string, error) {
			return allowlist.MustNew(mixedEntries(t.urls, 1000)...).Check
		}),
		on("Links.Check", func() func(string) (string, error) {
			return guard.Links{Allow: allowlist.MustNew("/**", "http*://**:*", "mailto:")}.Check
		}),
	}
}

func readmeTargets() allowlist.List { return allowlist.MustNew("/**", "**.example.com") }

// A sink is a ResponseWriter that costs nearly nothing.
type sink struct{ header http.Header }

func (s *sink) Header() http.Header         { return s.header }
func (s *sink) Write(b []byte) (int, error) { return len(b), nil }
func (s *sink) WriteHeader(int)             {}

func redirects(targets []string, redirect func(http.ResponseWriter, *http.Request, string, int)) work {
	w := &sink{http.Header{}}
	r := httptest.NewRequest(http.MethodPost, "/login", nil) // so that http.Redirect writes no body either
	return each(targets, func(target string) bool {
		clear(w.header)
		redirect(w, r, target, http.StatusFound)
		return w.header["Location"][0] == target
	})
}

// pages is the work of serving a response with four headers and no redirect.
func pages(g guard.Redirector, times []string) work {
	w := &sink{http.Header{"Content-Type": {"text/html"}, "Cache-Control": {"no-store"}, "Vary": {"Cookie"}, "X-Request-Id": {"1"}}}
	r, body := httptest.NewRequest(http.MethodGet, "/page", nil), []byte("hello")
	handler := g.Middleware(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(body) }))
	return each(times, func(string) bool { handler.ServeHTTP(w, r); return true })
}

// guardRows are the calls that need URLs of one shape, which are generated.
func guardRows() []row {
	g := guard.Redirector{Allow: readmeTargets()}
	search, repositories := numbered("https://example.com/search?q=two+words&page=%d&sort=new"), numbered("https://git.example/ann/tools%d.git")
	redirectTo := func(name string, targets []string) row {
		return row{"call: Redirect to " + name, "http.Redirect", 0, func() (work, work) {
			return redirects(targets, g.Redirect), redirects(targets, http.Redirect)
		}}
	}
	return []row{
		beside("call: Capture, the README's policy", 0, repositories, func() work {
			repos := urlclassifier.HTTPS("git.example").
				Paths("/{owner}/{repo}.git", "/{owner}/{repo}").Where("owner", `[\w-]+`).Where("repo", `\w[\w.-]*`).
				NoQuery().NoFragment().MustBuild()
			return each(repositories, func(text string) bool {
				_, err := urlclassifier.Capture(repos, urlvalue.Parse(text))
				return err == nil
			})
		}),
		redirectTo("a path", numbered("/account/orders/%d?tab=open")),
		redirectTo("a host", search),
		beside("call: Middleware, no redirect", 0, search, func() work { return pages(g, search) }),
		beside("call: CheckHost", 0, numbered("https://www.site%d.example.com/"), func() work {
			return checks(numbered("www.site%d.example.com"), func(host string) (string, error) { return urlclassifier.CheckHost(g.Allow, host) })
		}),
	}
}
