package main

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/urltest"
)

// defaultSite returns the site with its default lists. Nothing listens at its address.
func defaultSite(tb testing.TB) (config, http.Handler) {
	log.SetOutput(io.Discard) // the site logs each refused redirect
	tb.Cleanup(func() { log.SetOutput(os.Stderr) })
	c, _, err := parseFlags(nil)
	if err != nil {
		tb.Fatal(err)
	}
	return c, newSite(netip.MustParseAddrPort("127.0.0.1:8080"), c)
}

func TestWhatUsersMayLinkTo(t *testing.T) {
	c, _ := defaultSite(t)
	for text, want := range map[string]bool{
		"/hello":                            true,
		"https://www.example.com/a":         true,
		"http://www.example.com/a":          false,
		"https://example.com.other.example": false,
	} {
		if _, err := c.links.Check(text); (err == nil) != want {
			t.Errorf("%s: got %v; want allowed to be %v", text, err, want)
		}
	}
}

// A change to the default list shows here, in code review.
func Example_links() {
	c, _, _ := parseFlags(nil)
	fmt.Println(urlclassifier.Describe(c.links))
	// Output:
	// allow list, with any query and fragment
	//   /**
	//   **.example.com
}

// FuzzLinks fails if the default list allows more than was meant.
func FuzzLinks(f *testing.F) {
	c, _ := defaultSite(f)
	meant := regexp.MustCompile(`^(/$|/[^/]|https://([\w-]+\.)*example\.com\.?/)`)
	urltest.Seed(f, c.links)
	f.Fuzz(func(t *testing.T, text string) {
		if safe, err := c.links.Check(text); err == nil && !meant.MatchString(safe) {
			t.Errorf("%q is allowed", safe)
		}
	})
}

// FuzzLogin fails if the login page has an open redirect.
func FuzzLogin(f *testing.F) {
	c, site := defaultSite(f)
	urltest.Seed(f, c.redirects)
	f.Fuzz(func(t *testing.T, next string) {
		w := httptest.NewRecorder()
		site.ServeHTTP(w, httptest.NewRequest(http.MethodGet, "/login?next="+url.QueryEscape(next), nil))
		if err := urltest.CheckLink(c.redirects, "/login", w.Header().Get("Location")); err != nil {
			t.Error(err)
		}
	})
}

func TestTheThreeJobs(t *testing.T) {
	server := httptest.NewUnstartedServer(nil)
	c, _, err := parseFlags([]string{"-redirects", "/**, partner.example", "-redirects", "!/admin"})
	if err != nil {
		t.Fatal(err)
	}
	site := newSite(netip.MustParseAddrPort(server.Listener.Addr().String()), c)
	server.Config.Handler = site
	server.Start()
	defer server.Close()
	for path, want := range map[string]string{
		"/":                                     `<a href="about:invalid">javascript:alert(1)</a>`,
		"/login?next=https://partner.example":   "303 https://partner.example/ ",
		"/login?next=/admin":                    "303 / ",
		"/?":                                    `<a href="hello?from=home">`,
		"/login?next=/hello":                    "303 /hello ",
		"/login?next=//other.example/":          "303 / ",
		"/preview?url=" + server.URL + "/hello": "200  Hello.",
		"/preview?url=" + server.URL + "/login": "403  Refused: the path is not one of the allowed paths.",
	} {
		w := httptest.NewRecorder()
		site.ServeHTTP(w, httptest.NewRequest(http.MethodGet, path, nil))
		if got := fmt.Sprintf("%d %s %s", w.Code, w.Header().Get("Location"), w.Body); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", path, got, want)
		}
	}
}
