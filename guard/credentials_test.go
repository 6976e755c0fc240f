package guard_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/urlclassifier/urlclassifier"
	"github.com/urlclassifier/urlclassifier/authority"
	"github.com/urlclassifier/urlclassifier/guard"
	"github.com/urlclassifier/urlclassifier/internal/testkit"
	"github.com/urlclassifier/urlclassifier/scheme"
	"github.com/urlclassifier/urlclassifier/urlvalue"
)

func TestCredentials(t *testing.T) {
	server, other := started(t), started(t)
	opts := guard.ClientOptions{AllowAddrs: loopback, Credentials: true}
	as := func(userinfo string) string { return server.named(userinfo + "@127.0.0.1") }
	for userinfo, want := range map[string]string{"ann:secret": "ann|secret", "secret:": "secret|", "secret": "secret|", "a%40b:s%2Fe%3Acret": "a@b|s/e:cret", "a@b:secret": "a@b|secret"} {
		t.Run(userinfo, func(t *testing.T) {
			for _, path := range []string{"/", "/?to=/b", "/?to=" + url.QueryEscape(server.URL+"/?to=/c")} {
				if got := fetches(t, opts, as(userinfo)+path); !strings.HasSuffix(got, " as "+want) {
					t.Errorf("%s at %s: got %q", userinfo, path, got)
				}
			}
			for _, away := range []string{other.URL, "//" + other.Listener.Addr().String(), other.URL + "/?to=" + server.URL, server.named("localhost")} {
				if got := fetches(t, opts, as(userinfo)+"/?to="+url.QueryEscape(away)); strings.Contains(got, " as ") {
					t.Errorf("the credentials follow to %s: %q", away, got)
				}
			}
			refuses(t, guard.ClientOptions{AllowAddrs: loopback}, as(userinfo), urlclassifier.ErrInvalid, "ClientOptions.Credentials would allow", server)
			for _, o := range []guard.ClientOptions{opts, {}, {Credentials: true}} {
				_, early := guard.Preflight(t.Context(), anyHost, o, as(userinfo)+"/admin/a")
				_, late := get(guard.NewClient(anyHost, o), as(userinfo)+"/admin/a")
				if early == nil || late == nil || strings.Contains(early.Error()+errors.Unwrap(late).Error(), "cret") {
					t.Errorf("%s: got %v and %v", userinfo, early, late)
				}
			}
		})
	}
	before := other.connections.Load()
	_, err := get(guard.NewClient(anyHost, opts), server.URL+"/?to="+url.QueryEscape(other.named("ann:pw@127.0.0.1")))
	if testkit.ErrorHas(t, err, "Location of a redirect"); !errors.Is(err, urlclassifier.ErrInvalid) || other.connections.Load() != before {
		t.Errorf("got %v", err)
	}
	for _, text := range []string{as(`localhost\`), as("ann:se\tcret"), as("ann:se cret"), as("ann:se/cret")} {
		t.Run(text, func(t *testing.T) {
			if _, err := guard.Preflight(t.Context(), anyHost, opts, text); !errors.Is(err, urlclassifier.ErrInvalid) || strings.Contains(err.Error(), "cret") {
				t.Errorf("%q: got %v", text, err)
			}
		})
	}
	blind := urlclassifier.Func(func(u urlvalue.Value) urlclassifier.Classification {
		if strings.Contains(u.Original(), "secret") {
			t.Errorf("a classifier sees %s", u.Original())
		}
		return urlclassifier.Match
	})
	if _, err := get(guard.NewClient(blind, opts), as("ann:secret")); err != nil {
		t.Error(err)
	}
}

func TestCredentialsDoNotFollowARedirectFromHTTPSToHTTP(t *testing.T) {
	server := secure(t)
	proxy := newProxy(t, server)
	tunnel := proxy.Config.Handler
	proxy.Config.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodConnect {
			tunnel.ServeHTTP(w, r)
			return
		}
		fmt.Fprintf(w, "in clear: %q", r.Header.Get("Authorization")) // so one port can serve both schemes
	})
	proxy.Start()
	client := guard.NewClient(anyHost, guard.ClientOptions{AllowAddrs: loopback, Credentials: true, Transport: trusting(server, "h2"), Proxy: through(proxy.URL)})
	if got, err := get(client, server.named("ann:secret@127.0.0.1")+"/?to=http://"+server.Listener.Addr().String()); got != `in clear: ""` {
		t.Errorf("got %s, %v; want no credentials", got, err)
	}
}

func TestTheCallersOwnCredentialsWin(t *testing.T) {
	server := started(t)
	opts := guard.ClientOptions{AllowAddrs: loopback, Credentials: true}
	asAnn := server.named("ann:secret@127.0.0.1")
	t.Run("an Authorization header", func(t *testing.T) {
		r, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, asAnn, nil)
		r.SetBasicAuth("bob", "own")
		if got, err := send(guard.NewClient(anyHost, opts), r); !strings.HasSuffix(got, " as bob|own") {
			t.Errorf("got %q, %v", got, err)
		}
	})
	t.Run("a user that CheckRedirect sets, on the next hop too", func(t *testing.T) {
		client := guard.NewClient(anyHost, opts)
		client.CheckRedirect = func(r *http.Request, via []*http.Request) error {
			if len(via) == 1 {
				r.URL.User = url.UserPassword("bob", "own")
			}
			return nil
		}
		if got, err := get(client, asAnn+"/?to="+url.QueryEscape("/?to="+server.URL)); !strings.HasSuffix(got, " as bob|own") {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

func TestWithCredentialsNoClassifierCanAllowAUserInALocation(t *testing.T) {
	server := started(t)
	anyUser := authority.NewBuilder().Hosts("127.0.0.1").Usernames("token").MustBuild()
	policy := urlclassifier.NewBuilder().Schemes(scheme.HTTP).Authority(anyUser).MustBuild()
	text := server.URL + "/?to=" + url.QueryEscape(server.named("token@127.0.0.1"))
	if _, err := get(guard.NewClient(policy, guard.ClientOptions{AllowAddrs: loopback}), text); err != nil {
		t.Errorf("without Credentials the policy decides, but got %v", err)
	}
	if _, err := get(guard.NewClient(policy, guard.ClientOptions{AllowAddrs: loopback, Credentials: true}), text); !errors.Is(err, urlclassifier.ErrInvalid) {
		t.Errorf("got %v, want INVALID", err)
	}
}

func TestAdviceOnCredentials(t *testing.T) {
	_, err := guard.Preflight(t.Context(), anyHost, guard.ClientOptions{Credentials: true}, "http://ann:a b@127.0.0.1/")
	testkit.ErrorHas(t, err, "write the credentials with percent-escapes")
	_, err = guard.Preflight(t.Context(), anyHost, guard.ClientOptions{}, "http://127.0.0.1/admin/a")
	if err == nil || strings.Contains(err.Error(), "redentials") {
		t.Errorf("got %v, want a refusal with no word on credentials", err)
	}
}
