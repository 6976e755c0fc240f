package urltest_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"path"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"github.com/urlclassifier/urlclassifier/allowlist"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/urltest"
)

// This file tries the fuzz test of the package comment on redirect checks as people write them by hand.

var targets = allowlist.MustNew("/**", "**.shop.com")

// login returns a handler that redirects to the parameter "next" if ok accepts it, and otherwise to "/".
func login(ok func(next string) bool) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		next := r.FormValue("next")
		if !ok(next) {
			next = "/"
		}
		http.Redirect(w, r, next, http.StatusFound)
	})
}

func parsedAnd(ok func(*url.URL) bool) func(string) bool {
	return func(next string) bool {
		u, err := url.Parse(next)
		return err == nil && ok(u)
	}
}

func checkLogin(app http.Handler, next string) error {
	w := httptest.NewRecorder()
	app.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/login?next="+url.QueryEscape(next), nil))
	return urltest.CheckLink(targets, "/login", w.Header().Get("Location"))
}

func startsWithOneSlash(s string) bool {
	return strings.HasPrefix(s, "/") && !strings.HasPrefix(s, "//")
}

func isHTTPS(u *url.URL) bool { return u.Scheme == "https" }

var faultyChecks = map[string]func(string) bool{
	"starts with a slash":         func(s string) bool { return strings.HasPrefix(s, "/") },
	"starts with one slash":       startsWithOneSlash,
	"nor a slash and a backslash": func(s string) bool { return startsWithOneSlash(s) && !strings.HasPrefix(s, `/\`) },
	"nor any backslash":           func(s string) bool { return startsWithOneSlash(s) && !strings.Contains(s, `\`) },
	"nor a control character, but http.Redirect cleans the path": func(s string) bool {
		return startsWithOneSlash(s) && !strings.HasPrefix(s, `/\`) && !strings.ContainsFunc(s, unicode.IsControl)
	},
	"has no two slashes":            func(s string) bool { return !strings.Contains(s, "//") },
	"does not start with http":      func(s string) bool { return !strings.HasPrefix(s, "http") && !strings.HasPrefix(s, "//") },
	"starts with the origin":        func(s string) bool { return strings.HasPrefix(s, "https://shop.com") },
	"ends in the domain":            func(s string) bool { return strings.HasPrefix(s, "https://") && strings.HasSuffix(s, ".shop.com") },
	"contains the origin":           func(s string) bool { return strings.Contains(s, "https://shop.com/") },
	"is not absolute":               parsedAnd(func(u *url.URL) bool { return !u.IsAbs() }),
	"has an empty host":             parsedAnd(func(u *url.URL) bool { return u.Host == "" }),
	"has no scheme and no host":     parsedAnd(func(u *url.URL) bool { return u.Scheme == "" && u.Host == "" }),
	"has a clean path":              parsedAnd(func(u *url.URL) bool { return u.Scheme == "" && u.Host == "" && path.Clean(u.Path) == u.Path }),
	"the host ends in the name":     parsedAnd(func(u *url.URL) bool { return isHTTPS(u) && strings.HasSuffix(u.Host, "shop.com") }),
	"the host starts with it":       parsedAnd(func(u *url.URL) bool { return isHTTPS(u) && u.Port() == "" && strings.HasPrefix(u.Host, "shop.com") }),
	"the host, with any scheme":     parsedAnd(func(u *url.URL) bool { return u.Host == "shop.com" }),
	"the host, on any port":         parsedAnd(func(u *url.URL) bool { return isHTTPS(u) && u.Hostname() == "shop.com" }),
	"a regexp with no anchor":       regexp.MustCompile(`https://shop\.com/`).MatchString,
	"a regexp with a bare dot":      regexp.MustCompile(`^https://www.shop.com/`).MatchString,
	"a regexp with a later one":     regexp.MustCompile(`^https://[a-z]+\.shop.com/`).MatchString,
	"the name starts with the host": parsedAnd(func(u *url.URL) bool { return isHTTPS(u) && len(u.Host) > 5 && strings.HasPrefix("shop.com", u.Host) }), //nolint:gocritic // the reversed arguments are the fault
	"a regexp with any subdomain":   regexp.MustCompile(`^https://.*\.shop\.com/`).MatchString,
	"a regexp with no slash":        regexp.MustCompile(`^https://[^/]+\.shop\.com/`).MatchString,
	"a regexp for one line":         regexp.MustCompile(`(?m)^https://shop\.com/`).MatchString,
}

func TestTheSeedsAloneCatchEachFaultyCheck(t *testing.T) {
	examples := urltest.Examples(targets)
	for name, check := range faultyChecks {
		t.Run(name, func(t *testing.T) {
			for _, next := range examples {
				err := checkLogin(login(check), next)
				// Only a link that is known to leave counts, and not one that cannot be read.
				if err != nil && strings.Contains(err.Error(), "takes a browser to") {
					return
				}
			}
			t.Error("no example shows the fault")
		})
	}
}

func FuzzCorrectChecksRaiseNoAlarm(f *testing.F) {
	hasOddByte := func(s string) bool { return strings.Contains(s, `\`) || strings.ContainsFunc(s, unicode.IsControl) }
	redirector, links := guard.Redirector{Allow: targets}, guard.Links{Allow: targets}
	apps := map[string]http.Handler{
		"a plain path": login(func(s string) bool { return startsWithOneSlash(s) && !hasOddByte(s) }),
		"a parsed URL": login(parsedAnd(func(u *url.URL) bool {
			return isHTTPS(u) && u.User == nil && (u.Host == "shop.com" || u.Host == "www.shop.com")
		})),
		"a regexp": login(regexp.MustCompile(`^(https://([a-z]{1,20}\.)?shop\.com)?/([\w-][\w./-]*)?(\?[\w=&%-]*)?$`).MatchString),
		"Redirector": http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			redirector.Redirect(w, r, r.FormValue("next"), http.StatusFound)
		}),
		"Middleware": redirector.Middleware(login(func(string) bool { return true })),
		"Links": http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Location", string(links.Href(r.FormValue("next"))))
		}),
	}
	urltest.Seed(f, targets)
	f.Fuzz(func(t *testing.T, next string) {
		for name, app := range apps {
			if err := checkLogin(app, next); err != nil {
				t.Errorf("%s, for %q: %v", name, next, err)
			}
		}
	})
}
