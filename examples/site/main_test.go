package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"testing"
)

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
