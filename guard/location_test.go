package guard_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier/guard"
)

func TestARelativeRedirectGoesByTheURLThatWasSent(t *testing.T) {
	s := started(t)
	for text, want := range map[string]string{
		"/a%2Fb/é?to=next": "/a%2Fb/next", "/a%2Fb/é?to=%3Fq": "/a%2Fb/%C3%A9?q", "/a/b/..?to=../c": "/c", "/x/..//127.0.0.2/é?to=next": "//127.0.0.2/next", "/a%2Fb/é?to=/c": "/c",
		"/a/b/..?to=c/d%3Fto=e": "/a/c/e", // the second hop starts from a URL that http.Client has wrong
	} {
		t.Run(text, func(t *testing.T) {
			body, err := get(guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback}), s.URL+text)
			if !strings.HasSuffix(body, s.Listener.Addr().String()+want) {
				t.Errorf("%s: got %q, %v", text, body, err)
			}
		})
	}
}

func TestAPathThatCheckRedirectSetsIsSent(t *testing.T) {
	s := started(t)
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback})
	client.CheckRedirect = func(r *http.Request, _ []*http.Request) error { r.URL.Path = "/own"; return nil }
	if body, err := get(client, s.URL+"/a/b/..?to=next"); !strings.HasSuffix(body, s.port()+"/own") {
		t.Errorf("got %q, %v", body, err)
	}
}

func TestALocationChangesOnlyWhereTheClientWouldMisreadIt(t *testing.T) {
	s := started(t)
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback})
	defer client.CloseIdleConnections()
	for location, want := range map[string]string{
		"next": "next", "#top": "#top", "/é?é#é": "/é?é#é", "/a|b": "/a|b", "/100%/é": "/100%/é",
		"/a%2Fb/é?é": "/a%2Fb/%C3%A9?é", "/[é]": "/[%C3%A9]", "/a#100%": "/a#100%25", "a//%2Fé": "a//%2F%C3%A9",
	} {
		t.Run(location, func(t *testing.T) {
			r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, s.URL+"/d/./x?to="+url.QueryEscape(location), nil)
			response, err := client.Transport.RoundTrip(r)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			if got := response.Header.Get("Location"); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		})
	}
}

func TestTheLocationOfA201IsLeftAlone(t *testing.T) {
	const location = "/a%2Fb/é#100%"
	s := newRecorder(t)
	s.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Location", location)
		w.WriteHeader(http.StatusCreated)
	})
	s.Start()
	response, err := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback}).Get(s.URL)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if got := response.Header.Get("Location"); got != location {
		t.Errorf("got %q", got)
	}
}
